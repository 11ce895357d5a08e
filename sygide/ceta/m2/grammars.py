"""A compiled grammar. Sets of values, and of saturated rules, are bit masks."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from sygide.core.events import RuleInfo
from sygide.core.source import Span
from sygide.core.variables import Definition, Kind, Variable

OWN_VARIABLES = ("name", "word", "category", "function", "rule")
SIDES = "gd"  # gauche, droite
ANY = 0  # A variable that was given no value agrees with all.

Masks = tuple[int, ...]  # one for each grammatical variable


class Cargo(NamedTuple):
    """A vehicular variable on its way, with the values that it was given."""

    name: str
    values: Masks


class Value(NamedTuple):
    """The syntactic value of a word or a syntagm: all that a rule can see of it."""

    category: str
    values: Masks
    saturated: int = 0
    carried: tuple[Cargo, ...] = ()  # stack after stack, each with its top last


class Product(NamedTuple):
    """The intersection of some constituents' values, and of a constant."""

    constituents: tuple[int, ...]
    constant: int = ANY


class Formula(NamedTuple):
    variable: int
    products: tuple[Product, ...]


class Stack(NamedTuple):
    rank: int
    is_single: bool  # for a variable that is declared VEHICULAR


class Operation(NamedTuple):
    sign: str  # + creates, - suppresses, = needs and transmits, ! forbids
    name: str
    formulas: tuple[Formula, ...]
    side: int  # of the constituent where the starred path of a creation ends


@dataclass(frozen=True, eq=False)
class Rule:
    info: RuleInfo
    bit: int  # which saturates it on the left; the next one does on the right
    left: tuple[str, ...]  # one terminal category, or two non-terminal ones
    imposed: tuple[tuple[int, int, int], ...]  # constituent, variable, values
    viv: tuple[int, ...]
    result: str
    formulas: tuple[Formula, ...]
    saturates: int
    transmits: tuple[int, ...]  # the constituents whose saturations go on
    operations: tuple[Operation, ...]
    governors: tuple[int, ...]
    function: str

    @property
    def name(self) -> str:
        return self.info.name


@dataclass
class Grammar:
    variables: list[Variable] = field(default_factory=list)
    stacks: dict[str, Stack] = field(default_factory=dict)  # by vehicular variable
    rules: list[Rule] = field(default_factory=list)
    lexicon: dict[str, list[Value]] = field(default_factory=dict)
    sentence: str = ""
    span: Span | None = None  # of the SENTENCE declaration

    @cached_property
    def definition(self) -> Definition:
        own = (Variable(name, Kind.STRING, slot) for slot, name in enumerate(OWN_VARIABLES))
        return Definition("M2", (*own, *self.variables))

    @cached_property
    def by_last(self) -> dict[tuple[str, int], list[Rule]]:
        """By the category of their last constituent, and their number of constituents."""
        index: dict[tuple[str, int], list[Rule]] = {}
        for rule in self.rules:
            index.setdefault((rule.left[-1], len(rule.left)), []).append(rule)
        return index

    def show(self, values: Masks) -> str:
        pairs = zip(self.variables, values, strict=True)
        return " ".join(f"{it.name}({', '.join(it.members(mask))})" for it, mask in pairs if mask)

    def saturations(self, saturated: int) -> list[str]:
        endings = {1: ".g", 2: ".d", 3: ""}
        found = ((it, saturated // it.bit & 3) for it in self.rules)
        return [it.name + endings[sides] for it, sides in found if sides]
