"""The syntax tree of an OPALE or an AGATE file."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lark import Token, v_args

from sygide.core.notes import Fault
from sygide.core.parsing import Parser
from sygide.sygmart.addressing.syntax import GRAMMARS, STARTS, AddressingBuilder
from sygide.sygmart.expressions.syntax import Assignments, Call, Expression, Name
from sygide.sygmart.statements import Word, make_parser
from sygide.sygmart.transducer import advice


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
        return first, later

    def final_rules(self, _: Token, names: Any) -> Any:
        return names or ()

    def rule(self, name: Word, condition: Expression | None, *parts: Any) -> WrittenRule:
        assignments, functions, complementary = (part or () for part in parts)
        return WrittenRule(name, condition, assignments, functions, complementary)


class _Advising(Parser):
    def __init__(self, plain: Parser) -> None:
        self._plain = plain

    def parse(self, text: str, start: str) -> Any:
        try:
            return self._plain.parse(text, start)
        except Fault as fault:
            raise Fault(advice.on_syntax(fault.note, text, start), fault.note.at) from None


_STARTS = [*STARTS, "initial_rules", "final_rules", "addressed_rules", "rule"]
PARSER = _Advising(make_parser([*GRAMMARS, Path(__file__).with_name("grammar.lark")], _STARTS, _Builder()))
