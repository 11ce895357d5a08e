"""The syntax tree of keys and of the parts under them."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lark import Token, v_args

from sygide.sygmart.expressions import syntax as expressions
from sygide.sygmart.expressions.syntax import Expression, ExpressionBuilder, NamePath, Symbol
from sygide.sygmart.statements import Word

GRAMMARS = [expressions.GRAMMAR, Path(__file__).with_name("grammar.lark")]
STARTS = [*expressions.HEADER_STARTS, "key", "part"]


@dataclass(frozen=True, slots=True)
class KeyDeclaration:
    """`&CLEX(…)`, `&CLNEX(…)`, `&SELECTD(…)` or `&SELECTX(…)`."""

    name: Word | None
    keyword: str
    variable: NamePath | Symbol
    criterion: Word | None  # MIN or MAX
    counter: NamePath | None = None
    elements: Word | None = None
    components: tuple[NamePath, ...] = ()
    prefix: bool = False


@dataclass(frozen=True, slots=True)
class PartDeclaration:
    """`&VAL(variable,value)`, or `&SINON(variable)`."""

    variable: NamePath
    value: Expression | None


def keyword_of(token: Token) -> str:
    return token[1:].strip().upper()


@v_args(inline=True)
class AddressingBuilder(ExpressionBuilder):
    def key(self, name: Any, keyword: Token, variable: Any, option: Any, criterion: Any) -> KeyDeclaration:
        return KeyDeclaration(name, keyword_of(keyword), variable, criterion, **(option or {}))

    def counter(self, path: NamePath) -> dict[str, Any]:
        return {"counter": path}

    def elements(self, name: Word) -> dict[str, Any]:
        return {"elements": name}

    def components(self, *paths: NamePath) -> dict[str, Any]:
        return {"components": paths}

    def prefix(self) -> dict[str, Any]:
        return {"prefix": True}

    def part(self, _: Token, variable: NamePath, value: Expression | None) -> PartDeclaration:
        return PartDeclaration(variable, value)
