"""Lark parsers whose errors speak the user's language rather than the parser's."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from io import BytesIO
from pathlib import Path
from typing import Any

from lark import Lark, Transformer, UnexpectedInput

from sygide.core import disk_cache
from sygide.core.names import NAME_PATTERN, lazy_pattern, listed
from sygide.core.notes import At, Fault
from sygide.core.pickling import Constant
from sygide.core.source import LINE_END
from sygide.core.typography import CURLY_QUOTES

_NEXT_TOKEN = lazy_pattern(rf"{NAME_PATTERN}|'[^'\n]*'|=>|--?>|[!$@]?[<>]=?|!=|\S")
_OPERATORS = {"|", "&", "||", "+", "-", "*", ":-", "^", "!"}
_COMPARISON = lazy_pattern(r"[!$@]?[<>]=?|!?=")
_QUOTING = lazy_pattern(r"/\*.*?(?:\*/|\Z)|'(?:[^'\\\r\n]|\\[^\r\n])*'|'", re.DOTALL)
_REMARK = lazy_pattern(rf"//(?:[ \t]*(?>{NAME_PATTERN}))*[ \t]*\Z")
_NAME = lazy_pattern(NAME_PATTERN)
# What people write out of habit, and what is written here.
_HABITS = {
    "==": "=",
    "<>": "!=",
    "≠": "!=",
    "=!": "!=",
    ":=": "=",
    "≤": "<=",
    "≥": ">=",
    "=<": "<=",
    "&&": "&",
}
_HABITS |= {"∧": "&", "∨": "|", "¬": "!", "×": "*", "÷": ":-", "−": "-", "–": "-", "—": "-"}
_CONNECTIVES = {"et": "&", "and": "&", "ou": "|", "or": "|"}

COMMENT_ADVICE = "a comment is written between /* and */"


class Parser(Constant):
    """A LALR parser, built on first use. `terms` and `end` are the user's words for terminals."""

    def __init__(
        self,
        grammars: Sequence[Path],
        starts: Sequence[str],
        transformer: Transformer[Any, Any],
        terms: Mapping[str, str],
        end: str = "a full stop",
    ) -> None:
        self._end = end
        self._grammars, self._starts, self._transformer, self._terms = grammars, starts, transformer, terms

    @cached_property
    def _lark(self) -> Lark:
        parts = [path.read_text(encoding="utf-8") for path in self._grammars]
        grammar = "\n".join([f"NAME: /{_for_lark(NAME_PATTERN)}/", *parts])
        # Lark's own cache is a pickle that it writes in place, and trusts.
        key = ascii((grammar, self._starts))
        if (tables := disk_cache.fetch(key)) is None:
            stream = BytesIO()
            Lark(grammar, parser="lalr", start=list(self._starts)).save(stream)
            disk_cache.put(key, tables := stream.getvalue())
        return Lark.__new__(Lark)._load(BytesIO(tables), transformer=self._transformer)

    def parse(self, text: str, start: str) -> Any:
        try:
            return self._lark.parse(text, start=start)
        except UnexpectedInput as error:
            raise self._explain(text, start, error) from None

    def _explain(self, text: str, start: str, error: UnexpectedInput) -> Fault:
        ended = getattr(getattr(error, "token", None), "type", "") == "$END"
        position = len(text) if ended else error.pos_in_stream or 0
        accepted, unclosed = self._state_after(text[:position], start)
        token = _NEXT_TOKEN.search(text, position)
        found, at = (token[0], token.span()) if token else (".", (len(text), len(text) + 1))
        words = self._describe(accepted)
        if slip := _misquoted(text, found, at, words) or _foreign(text, found, at, words):
            return slip
        if found == ")" and not unclosed:
            message = "this ')' closes nothing"
        elif unclosed and "')'" in words and found in (".", "=>", "/"):
            hint = "; division is written ':-'" if found == "/" and "an operator" in words else ""
            found = found if token or " " in self._end else self._end.strip("'")
            message, at = f"this '(' is not closed before '{found}'{hint}", (unclosed[-1], unclosed[-1] + 1)
        elif found == "," and "an operator" in words and "';'" in words:
            message = "unexpected ',': write ';' between two items, and '|' between the values of a set"
        elif _COMPARISON.fullmatch(found) and "an operator" in words and "a comparison" not in words:
            message = (
                f"unexpected '{found}': put each comparison in its own parentheses, as in "
                "(a = b) & (c = d), and separate assignments with ';'"
            )
        else:
            shown = (
                self._end.replace("a ", "the ")
                if token is None
                else found
                if found[0] == "'"
                else f"'{found}'"
            )
            message = f"expected {listed(words, 'or', most=12)} before {shown}"
        return Fault(message, at)

    def _state_after(self, prefix: str, start: str) -> tuple[set[str], list[int]]:
        """The terminals that may follow the prefix, and where its unclosed parentheses are."""
        parser = self._lark.parse_interactive(prefix, start=start)
        unclosed: list[int] = []
        for token in parser.exhaust_lexer():
            if token == "(":
                unclosed.append(token.start_pos or 0)
            elif token == ")":
                unclosed.pop()
        return parser.accepts(), unclosed  # type: ignore[no-untyped-call]

    def _describe(self, accepted: set[str]) -> list[str]:
        words = {self._terms.get(name) or self._literal(name) for name in accepted}
        operators = {f"'{operator}'" for operator in _OPERATORS}
        if "'||'" in words:
            words = (words - operators) | {"an operator"}
        if "a comparison" in words:
            words -= {"'='", "'<'", "'>'"}
        if "'^'" in words:
            words = (words - operators - {"a name", "a quoted text", "'('", "'%'"}) | {"a value"}
        return sorted(words, key=lambda word: (word[0] == "'", word))

    def _literal(self, terminal: str) -> str:
        return self._end if terminal == "$END" else f"'{self._lark.get_terminal(terminal).pattern.value}'"


def _misquoted(text: str, found: str, at: At, words: list[str]) -> Fault | None:
    """A fault with quotes or comment marks, which often lies before the place where it shows."""
    if text.startswith("/*", at[0]) or (
        at[0] and text.startswith("/*", at[0] - 1) and "*/" not in text[at[0] :]
    ):
        start = text.rindex("/*", 0, at[0] + 2)
        return Fault("this comment is never closed with */", (start, start + 2))
    if found in "“”" and "'\"'" in words:
        return Fault(f'{found} is a typographic quote; write a straight one: "', at)
    if found in CURLY_QUOTES:
        return Fault(f"{found} is a typographic quote; write text between straight quotes: 'like this'", at)
    if found == '"' and "a value" in words:
        return Fault("text is written between single quotes: 'like this'", at)
    pieces = [piece for piece in _QUOTING.finditer(text) if piece[0][0] == "'"]
    lone = next((piece for piece in pieces if piece[0] == "'" and piece.end() > at[0]), None)
    before = [piece for piece in pieces if piece.start() <= at[0]]
    if lone and before and not LINE_END.search(text, before[-1].start(), lone.start()):
        start = before[-1].start()
        message = "this quote is never closed; a quote inside a text is doubled: 'aujourd''hui'"
        if curly := re.search("[’”»]", text[start : lone.start() if lone.start() > start else None]):
            message = f"this quote is never closed: {curly[0]} is a typographic quote, not a straight one"
        return Fault(message, (start, start + 1))
    return None


def _foreign(text: str, found: str, at: At, words: list[str]) -> Fault | None:
    """Signs of other notations."""
    start = at[0]
    if text.startswith("//", start):
        return Fault(COMMENT_ADVICE, (start, start + 2))
    if (
        _NAME.match(found)
        and (remark := _REMARK.search(text, 0, start))
        and found.lower() not in _CONNECTIVES
    ):
        return Fault(f"unexpected '{found}' after '//'; {COMMENT_ADVICE}", (remark.start(), at[1]))
    if not found.isprintable() and len(found) == 1:
        return Fault(f"there is an invisible character here (U+{ord(found):04X}); delete it", at)
    if {"a value", "an operator", "'='"}.intersection(words):
        for first in (start, max(0, start - 1)):
            for habit, proper in _HABITS.items():
                if text.startswith(habit, first) and first + len(habit) > start:
                    return Fault(f"write '{proper}' instead of '{habit}'", (first, first + len(habit)))
    if "an operator" in words and found.lower() in _CONNECTIVES:
        proper = _CONNECTIVES[found.lower()]
        return Fault(f"write '{proper}' instead of '{found}', as in (a = b) {proper} (c = d)", at)
    if "an operator" in words and start and re.match("[0-9],[0-9]", text[start - 1 : start + 2]):
        return Fault("a decimal number is written with a point: 3.5", at)
    if found == "-" and start and _NAME.match(text[start - 1]) and _NAME.match(text, start + 1):
        return Fault("a name cannot hold '-'; use '_'", at)
    return None


def _for_lark(pattern: str) -> str:
    """Lark expands escapes itself, and ends a pattern at a slash."""
    return pattern.replace("/", r"\/")
