"""From text to statements, and from a statement to its syntax tree."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from lark import Token, Transformer

from sygide.core.names import composed
from sygide.core.notes import At, Fault, Note, Notes
from sygide.core.parsing import Parser

_UNREAD = re.compile(r"/\*.*?\*/|(/\*.*)|'(?:[^'\r\n]|'')*'", re.DOTALL)
_START = re.compile(r"(?<![^\r\n\ufeff])[^\S\r\n]*+((?:VARIABLES|ENTRY|GRAMMAR|RULE|ORDER)\b|-->)")
_CONTENT = re.compile(r"[^\s\ufeff]")
_DEEPEST = 120


class Term(NamedTuple):
    """`kind` is a rule of grammar.lark. `text` is a name, an operator, or a text without its quotes."""

    kind: str
    text: str
    parts: tuple["Term", ...]
    at: At
    depth: int

    def walk(self) -> Iterator["Term"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def operands(self, *operators: str) -> list["Term"]:
        if self.kind == "binary" and self.text in operators:
            return [it for part in self.parts for it in part.operands(*operators)]
        return [self]


class _Terms(Transformer[Any, Any]):
    def __default__(self, data: str, children: list[Any], meta: object) -> Any:
        if data.startswith("_"):
            return super().__default__(data, children, meta)  # type: ignore[no-untyped-call]
        parts = tuple(it for it in children if isinstance(it, Term))
        token = next((it for it in children if isinstance(it, Token)), None)
        places = [it.at if isinstance(it, Term) else (it.start_pos, it.end_pos) for it in children]
        places = [it for it in places if it[1]] or [(0, 0)]
        at, text = (places[0][0], places[-1][1]), composed(str(token or ""))
        if (depth := 1 + max((it.depth for it in parts), default=0)) > _DEEPEST:
            raise Fault("this is too long or too deeply nested; split it", at)
        return Term(str(data), text[1:-1].replace("''", "'") if data == "text" else text, parts, at, depth)


_PARSER = Parser(
    [Path(__file__).with_name("grammar.lark")],
    ["statement"],
    _Terms(),
    {"NAME": "a name", "TEXT": "a quoted text", "LINK": "a name", "BUILTIN": "a %WORD"},
    "the end of the statement",
)


def code_of(text: str) -> str:
    """With spaces for its comments, and quotes for the content of its quotes. An unclosed comment stays."""
    return _UNREAD.sub(lambda it: it[1] or re.sub(r"[^\r\n]", "'" if it[0][0] == "'" else " ", it[0]), text)


def split(text: str) -> Iterator[tuple[int, str]]:
    """Each statement's start and text. It runs from a keyword that opens a line to the next such."""
    code = code_of(text)
    starts = {found.start(1) for found in _START.finditer(code)}
    if first := _CONTENT.search(code):
        ordered = sorted({first.start(), *starts})
        for start, end in zip(ordered, [*ordered[1:], len(code)], strict=True):
            yield start, text[start : start + len(code[start:end].rstrip())]


def parse(text: str) -> tuple[Term | None, Notes]:
    notes = Notes()
    with notes.guard():
        return _PARSER.parse(text, "statement"), notes
    message, at, _ = notes[0]
    code = code_of(text)
    if code.startswith("==", at[0]) and code.count("==") == 1:
        unclosed = code.count("(", 0, at[0]) > code.count(")", 0, at[0])
        message = "a ')' is missing before '=='" if unclosed else "the left side is unfinished before '=='"
    elif not _START.match(code) and not code.startswith("/*"):
        message = "a statement starts with VARIABLES, ENTRY, GRAMMAR, RULE, ORDER or -->"
    elif code.startswith(("=>", "->"), at[0]) and "==" not in code:
        message = "write '==' between the two sides of a rule"
    return None, Notes([Note(message, at)])
