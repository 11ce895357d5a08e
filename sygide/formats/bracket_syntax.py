"""The text of a bracketed file: how names are escaped, and where each tree starts and ends."""

import re
from collections.abc import Iterator
from itertools import accumulate

from sygide.core.diagnostics import SygideError
from sygide.core.source import Source

# Treebanks have `\/`, `\*` and even `(SYM \)`, so a backslash escapes nothing but what is listed here.
_CODES = {"(": "[", ")": "]", " ": "_", "\\": "\\"}
_CHARACTERS = {code: character for character, code in _CODES.items()}
_ESCAPE = re.compile(r"\\([\[\]_\\]|u\{[0-9a-f]{1,4}\})")
_UNSAFE = re.compile(r"[()\s\x00-\x1f\x7f-\x9f\ufeff]|\\(?=[\[\]_\\()\s\x00-\x1f\x7f-\x9f\ufeff]|u\{)")

NAME = r"[^\s()]+"
TOKEN = re.compile(r"\(\s*[^\s()]*|\)|[^\s()]+")

_NAME_APART = re.compile(r"\(\s+[^\s()]")
_BRACKET = re.compile(r"[()]")
_CONTENT = re.compile(r"[^\s\ufeff]")
_REST_OF_LINE = re.compile(r"[^\r\n]*")
_OPENING_A_LINE = re.compile(r"[\r\n]\(")
_NOT_BRACKETS = bytes(byte for byte in range(256) if byte not in b"()")
_STEPS = bytes.maketrans(b"()", b"\x01\xff")  # +1 and -1, as signed bytes


def escape(name: str) -> str:
    return _UNSAFE.sub(lambda found: "\\" + _CODES.get(found[0], f"u{{{ord(found[0]):x}}}"), name)


def unescape(name: str) -> str:
    return _ESCAPE.sub(_character, name) if "\\" in name else name


def _character(found: re.Match[str]) -> str:
    character = _CHARACTERS.get(found[1]) or chr(int(found[1][2:-1], 16))
    return found[0] if "\ud800" <= character <= "\udfff" else character


def tokens_of(tree: str) -> list[str]:
    """As `TOKEN` finds them."""
    tokens = tree.replace("(", " (").replace(")", " ) ").split()
    return TOKEN.findall(tree) if "(" in tokens and _NAME_APART.search(tree) else tokens


def tree_extents(source: Source) -> Iterator[tuple[int, int]]:
    """The start and end of each tree."""
    text, start, end = source.text, 0, 0
    while found := _CONTENT.search(text, end):
        if found[0] != "(":
            raise _outside(source, found.start(), start if end else None)
        # Of many trees on one line, only the first pays for looking at the whole line.
        may_fill_line = not end or bool(text[end : found.start()].strip(" \t"))
        start = found.start()
        end = (may_fill_line and _end_of_one_line_tree(text, start)) or _end_of_tree(source, start)
        yield start, end


def _end_of_one_line_tree(text: str, start: int) -> int | None:
    """The usual case, with no loop in Python."""
    found = _REST_OF_LINE.match(text, start)
    assert found is not None
    line = found[0].rstrip()
    steps = line.encode("ascii", "ignore").translate(_STEPS, _NOT_BRACKETS)
    if line[-1] != ")" or steps.count(1) * 2 != len(steps):
        return None
    return start + len(line) if all(accumulate(memoryview(steps).cast("b")[:-1])) else None


def _end_of_tree(source: Source, start: int) -> int:
    text, depth = source.text, 0
    for bracket in _BRACKET.finditer(text, start):
        depth += 1 if bracket[0] == "(" else -1
        if not depth:
            return bracket.end()
    following = _OPENING_A_LINE.search(text, start)
    end = following.start() if following else len(text)
    missing = text.count("(", start, end) - text.count(")", start, end)
    lack = "a ')' is missing" if missing == 1 else f"{missing} ')' are missing"
    raise SygideError(f"unbalanced brackets: this tree is never closed; {lack}", source.span(start))


def swallowed_tree(tree: str) -> int | None:
    """Where a line starts just as the tree does: a missing ')' that a later stray one has made up for."""
    if "\n" not in tree and "\r" not in tree:
        return None
    root = TOKEN.findall(tree[:200])[0].rstrip()
    found = re.search(rf"[\r\n]{re.escape(root)}[\s(]", tree)
    return found.start() + 1 if found else None


def _outside(source: Source, offset: int, last_start: int | None) -> SygideError:
    token = TOKEN.match(source.text, offset)
    assert token is not None
    span = source.span(offset, token.end())
    line = None if last_start is None else source.position(last_start)[0]
    if token[0] == ")":
        hint = f"; the tree that starts on line {line} is already closed" if line else ""
        return SygideError(f"unbalanced brackets: this ')' closes nothing{hint}", span)
    hint = "the tree before it may have a ')' too many" if line else "a tree starts with '('"
    return SygideError(f"'{token[0][:40]}' is outside any tree; {hint}", span)
