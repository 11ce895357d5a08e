"""The syntax tree of a format file."""

from dataclasses import dataclass
from pathlib import Path

from lark import v_args

from sygide.sygmart.expressions.syntax import GRAMMAR, Assignments, ExpressionBuilder
from sygide.sygmart.statements import Word, make_parser


@dataclass(frozen=True, slots=True)
class FormatDeclaration:
    name: Word
    assignments: Assignments


@v_args(inline=True)
class _Builder(ExpressionBuilder):
    def format(self, name: Word, assignments: Assignments) -> FormatDeclaration:
        return FormatDeclaration(name, assignments)


PARSER = make_parser(
    [GRAMMAR, Path(__file__).with_name("grammar.lark")], ["refer", "bare_keyword", "format"], _Builder()
)
