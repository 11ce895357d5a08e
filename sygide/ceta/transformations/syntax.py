"""The statements of a transformational grammar, as written."""

from typing import NamedTuple

from sygide.core.notes import At


class Word(NamedTuple):
    text: str
    at: At
    quoted: bool = False

    @property
    def is_number(self) -> bool:
        return not self.quoted and self.text.isascii() and self.text.isdigit()


Words = tuple[Word, ...]


class Group(NamedTuple):
    """One parenthesis of a figure schema. With no `symbols`, any will do."""

    negated: bool
    name: Word
    symbols: Words
    groups: tuple["Group", ...]


class Slot(NamedTuple):
    """A variable of a point."""

    variable: Word
    point: Word | None


class Holds(NamedTuple):
    name: Word
    point: Word | None


class Comparison(NamedTuple):
    left: Slot
    equal: bool
    right: Slot | Words


class Has(NamedTuple):
    keyword: Word
    point: Word | None
    groups: tuple[Group, ...]


class Connective(NamedTuple):
    operator: str  # AND, OR or NOT
    parts: tuple["Condition", ...]


Condition = Holds | Comparison | Has | Connective


class Choice(NamedTuple):
    """Routes, each a sequence of moves."""

    routes: tuple[tuple["Move", ...], ...]


class Repeat(NamedTuple):
    move: "Move"
    power: Word | None  # None for any number of times


class Filter(NamedTuple):
    condition: Condition


Move = Word | Choice | Repeat | Filter


class Operation(NamedTuple):
    operator: Word
    points: Words


class Naming(NamedTuple):
    point: Word
    symbol: Word  # or the number of the point to copy


class Assignment(NamedTuple):
    target: Slot
    value: Slot | Words


class Control(NamedTuple):
    keyword: Word
    argument: Word | None


Action = Operation | Naming | Assignment | Control


class Extension(NamedTuple):
    point: Word
    groups: tuple[Group, ...]


class Branch(NamedTuple):
    extensions: tuple[Extension, ...]
    condition: Condition | None
    arrow: Word
    actions: tuple[Action, ...]


class Symbol(NamedTuple):
    name: Word


class Variables(NamedTuple):
    names: Words
    values: Words


class Relation(NamedTuple):
    name: Word
    first: Choice
    following: Choice | None


class Property(NamedTuple):
    name: Word
    condition: Condition


class Rule(NamedTuple):
    name: Word
    symbols: Words
    groups: tuple[Group, ...]
    locals: tuple[Property, ...]
    branches: tuple[Branch, ...]


Statement = Symbol | Variables | Relation | Property | Rule
