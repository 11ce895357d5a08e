"""The syntax tree of a definition file."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lark import v_args

from sygide.sygmart.statements import Text, Tokens, Word, make_parser


@dataclass(frozen=True, slots=True)
class Declared:
    """A variable, a nested part or a value."""

    name: Word
    members: tuple["Declared", ...] = ()
    lender: tuple[Word, ...] = ()  # the variable whose values it shares
    seeds: tuple[str, ...] = ()  # a potential variable's first values


@dataclass(frozen=True, slots=True)
class Heading:
    """`DEFINIT d`, `DECLARE b`, `DECLARE b REFER d` or `FIN b`."""

    words: tuple[Word, ...]


@dataclass(frozen=True, slots=True)
class Declaration:
    keyword: Word
    variables: tuple[Declared, ...]


@v_args(inline=True)
class _Builder(Tokens):
    def heading(self, *words: Word) -> Heading:
        return Heading(words)

    def declaration(self, keyword: Word, *variables: Declared) -> Declaration:
        return Declaration(keyword, variables)

    def variable(self, name: Word, *members: Any) -> Declared:
        return Declared(name, members)

    def seeded(self, name: Word, *seeds: Text) -> Declared:
        return Declared(name, seeds=tuple(seed.text for seed in seeds))

    def borrower(self, name: Word, *lender: Word) -> Declared:
        return Declared(name, lender=lender)


PARSER = make_parser([Path(__file__).with_name("grammar.lark")], ["statement"], _Builder())
