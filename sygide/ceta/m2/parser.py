"""From text to syntax trees, a statement at a time."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from lark import Token, Transformer

from sygide.ceta.m2.syntax import (
    Constituent,
    Declaration,
    Description,
    Production,
    Saturation,
    Setting,
    Statement,
    Transmission,
    Vehicle,
    Word,
)
from sygide.core.names import NAME_PATTERN, composed, suggestion
from sygide.core.notes import Fault, Note, Notes
from sygide.core.parsing import Parser

DECLARATIONS = ("VARIABLE", "VEHICULAR", "STACK", "SENTENCE")
COMMENT, FORM = r"/\*.*?(?:\*/|\Z)", r'"(?:[^"\r\n]|"")*+"'
_SPACE = r"(?:[\s\ufeff\x1a]+|/\*.*?\*/)*+"
_BLANK = re.compile(_SPACE, re.DOTALL)
# What starts a statement at the margin also ends the one before, so that a forgotten semicolon hides nothing.
_OPENING = rf"""(?>{NAME_PATTERN})[^\S\r\n]*-|(?:{"|".join(DECLARATIONS)})\b"""
_BODY = re.compile(rf"""(?:{COMMENT}|{FORM}|,\s*|[^;\r\n]|[\r\n](?!"|{_OPENING}))*+""", re.DOTALL)
_FORM = re.compile(rf"({FORM}){_SPACE}(?:,{_SPACE})?", re.DOTALL)
_UNREAD = re.compile(rf"{COMMENT}|{FORM}", re.DOTALL)
_FIRST_WORD = re.compile(r"(\w+)\s+\w")


class Piece(NamedTuple):
    """A statement. For a lexicon entry, `start` and `text` are those of what follows its forms."""

    start: int
    text: str
    closed: bool
    forms: tuple[Word, ...]  # placed in the file


def _word(token: Token) -> Word:
    return Word(composed(str(token)), (token.start_pos or 0, token.end_pos or 0))


class _Builder(Transformer[Token, Any]):
    NAME = SIGN = staticmethod(_word)
    names = left = product = viv = saturations = vehicles = marks = tuple

    def variable(self, parts: list[Any]) -> Declaration:
        return Declaration("VARIABLE", (parts[0],), parts[1])

    def vehicular(self, parts: list[Any]) -> Declaration:
        return Declaration("VEHICULAR", parts[0])

    def stack(self, parts: list[Any]) -> Declaration:
        return Declaration("STACK", parts[0])

    def sentence(self, parts: list[Any]) -> Declaration:
        return Declaration("SENTENCE", (parts[0],))

    def rule(self, parts: list[Any]) -> Production:
        return Production(*parts[:3], *parts[4:])

    def description(self, parts: list[Any]) -> Description:
        return Description(*parts)

    def constituent(self, parts: list[Any]) -> Constituent:
        return Constituent(parts[0], tuple(parts[1:]))

    def setting(self, parts: list[Any]) -> Setting:
        return Setting(parts[0], tuple(parts[1:]))

    def saturation(self, parts: list[Any]) -> Saturation:
        return Saturation(*parts)

    def transmission(self, parts: list[Any]) -> Transmission:
        return Transmission(*parts)

    def side(self, parts: list[Word]) -> Word | None:
        return parts[0] if parts else None

    def vehicle(self, parts: list[Any]) -> Vehicle:
        return Vehicle(parts[0], parts[1], parts[2], tuple(parts[3:]))


_PARSER = Parser(
    [Path(__file__).with_name("grammar.lark")],
    ["statement", "description"],
    _Builder(),
    {"NAME": "a name", "ARROW": "'>--'", "SIGN": "one of + - = !"},
    end="';'",
)


def split(text: str) -> Iterator[Piece]:
    position = 0
    while (blank := _BLANK.match(text, position)) and (start := blank.end()) < len(text):
        body = _BODY.match(text, start)
        assert body
        closed = text.startswith(";", body.end())
        position, forms = body.end() + closed, []
        while form := _FORM.match(text, start, body.end()):
            forms.append(Word(composed(form[1][1:-1].replace('""', '"')), form.span(1)))
            start = form.end()
        yield Piece(start, text[start : body.end()], closed, tuple(forms))


def code_of(text: str) -> str:
    """With spaces for its comments and forms."""
    return _UNREAD.sub(lambda found: " " * len(found[0]), text)


def parse_statement(text: str, is_entry: bool) -> tuple[Statement | None, Notes]:
    notes = Notes()
    try:
        return _PARSER.parse(text, "description" if is_entry else "statement"), notes
    except Fault as fault:
        notes.append((None if is_entry else _slip(text)) or fault.note)
    return None, notes


def _slip(text: str) -> Note | None:
    """The usual mistakes, told better than the parser can."""
    code = code_of(text)
    if text.startswith('"'):
        return Note("this quote is never closed", (0, 1))
    if arrow := re.search(r"-+>|=>", code):
        return Note("the arrow is written '>--', with the constituents before it", arrow.span())
    if entry := re.match(r"(\S+)\s*=", code):
        return Note('a word form is written between double quotes: "like this"', entry.span(1))
    first = _FIRST_WORD.match(code)
    if first and first[1] not in DECLARATIONS and (hint := suggestion(first[1], DECLARATIONS)):
        return Note(f"unknown declaration '{first[1]}'{hint}", first.span(1))
    return None
