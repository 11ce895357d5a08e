"""The syntax tree of a format file."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lark import Token, v_args

from sygide.core.notes import Fault
from sygide.core.parsing import Parser
from sygide.sygmart.expressions.syntax import GRAMMAR, Assignments, ExpressionBuilder
from sygide.sygmart.statements import Word, make_parser


@dataclass(frozen=True, slots=True)
class FormatDeclaration:
    name: Word
    assignments: Assignments


@dataclass(frozen=True, slots=True)
class MatrixHeading:
    """`&MATRICE: name(written, columns) -> (stored, NORM)`"""

    name: Word
    written: Word
    columns: Word
    stored: Word
    norm: Word | None


Row = tuple[Word, ...]


@v_args(inline=True)
class _Builder(ExpressionBuilder):
    def format(self, name: Word, assignments: Assignments) -> FormatDeclaration:
        return FormatDeclaration(name, assignments)

    def matrix(self, _: Token, *words: Any) -> MatrixHeading:
        return MatrixHeading(*words)


_GRAMMARS = [GRAMMAR, Path(__file__).with_name("grammar.lark")]
_LARK = make_parser(_GRAMMARS, ["refer", "bare_keyword", "format", "matrix"], _Builder())

_BLANK = r"(?:\s|/\*.*?\*/)*+"
_CAPTION = re.compile(rf"(?:/\*.*?\*/|[^:])*+:{_BLANK}", re.DOTALL)
_CELL = re.compile(rf"(?P<cell>'[^'\r\n]*'|[^\s,'/]+){_BLANK}(?P<comma>,{_BLANK})?", re.DOTALL)
_NUMBERED = re.compile(r"[0-9]*\s*:")
_FORMAT_SIGN = re.compile(r"/\*.*?\*/|([=%])", re.DOTALL)


def may_be_row(text: str, in_matrix: bool) -> bool:
    """Formats are told from rows even in a matrix, so that a forgotten `&FINMAT.` is one error."""
    caption = _CAPTION.match(text)
    rest = text[caption.end() :] if caption else text
    looks_so = _NUMBERED.match(text) and re.match("[-+'0-9]", rest)
    return bool(in_matrix or looks_so) and not any(_FORMAT_SIGN.findall(rest))


def _row(text: str) -> Row:
    caption = _CAPTION.match(text)
    if caption is None:
        raise Fault("a row of a matrix starts with ':', as in ': 1, 0, 2.'", (0, 1))
    cells: list[Word] = []
    position, is_due = caption.end(), caption.end() < len(text)
    while is_due:
        found = _CELL.match(text, position)
        if found is None:
            raise Fault("expected a number", (position, position + 1))
        cells.append(Word(found["cell"].strip("'"), found.span("cell")))
        position, is_due = found.end(), bool(found["comma"])
    if position < len(text):
        raise Fault("expected ',' or a full stop", (position, position + 1))
    return tuple(cells)


class _Parser(Parser):
    """Rows do not go through Lark: any text may come before their ':', and a matrix may be large."""

    def __init__(self) -> None:
        pass

    def parse(self, text: str, start: str) -> Any:
        return _row(text) if start == "row" else _LARK.parse(text, start)


PARSER = _Parser()
