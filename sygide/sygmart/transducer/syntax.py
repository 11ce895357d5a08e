"""The syntax tree of an OPALE or an AGATE file."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lark import Token, v_args

from sygide.sygmart.addressing.syntax import GRAMMARS, STARTS, AddressingBuilder
from sygide.sygmart.expressions.syntax import Assignments, Call, Expression, Name
from sygide.sygmart.statements import Word, make_parser


@dataclass(frozen=True, slots=True)
class WrittenRule:
    name: Word
    condition: Expression | None
    assignments: Assignments
    functions: tuple[Name | Call, ...]
    complementary: tuple[Word, ...]


@v_args(inline=True)
class _Builder(AddressingBuilder):
    def names(self, *items: Any) -> Any:
        return items

    values = functions = addressed_rules = names

    def initial_rules(self, _: Token, first: Any, later: Any) -> Any:
        return first, later or first

    def final_rules(self, _: Token, names: Any) -> Any:
        return names or ()

    def rule(self, name: Word, condition: Expression | None, *parts: Any) -> WrittenRule:
        assignments, functions, complementary = (part or () for part in parts)
        return WrittenRule(name, condition, assignments, functions, complementary)


_STARTS = [*STARTS, "initial_rules", "final_rules", "addressed_rules", "rule"]
PARSER = make_parser([*GRAMMARS, Path(__file__).with_name("grammar.lark")], _STARTS, _Builder())
