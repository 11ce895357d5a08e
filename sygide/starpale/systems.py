"""A compiled transformational system: a network of grammars."""

from dataclasses import dataclass, field
from functools import cached_property

from sygide.core.events import RuleInfo
from sygide.core.notes import At
from sygide.core.source import Source, Span
from sygide.core.variables import Definition
from sygide.starpale.images import Image
from sygide.starpale.schemas import Schema

STOP = "%STOP"


@dataclass(eq=False)
class Rule:
    name: str
    grammar: str
    source: Source
    start: int
    at: At  # of its name
    schema: Schema
    image: Image
    from_right: bool
    from_below: bool
    outranks: set[str] = field(default_factory=set)  # by ORDER, directly or not

    def span(self, at: At) -> Span:
        return self.source.span(self.start + at[0], self.start + at[1])

    def excerpt(self, at: At) -> str:
        text = " ".join(self.source.text[self.start + at[0] : self.start + at[1]].split())
        return text + ")" * (text.count("(") - text.count(")"))

    @cached_property
    def info(self) -> RuleInfo:
        return RuleInfo(self.grammar, self.name, self.span(self.at), self.image.listing())


@dataclass(frozen=True)
class Guard:
    """It holds if the schema occurs in some tree, or, if not `wanted`, in none."""

    schema: Schema
    wanted: bool


@dataclass(frozen=True)
class Arc:
    target: str
    span: Span
    guard: Guard | None


@dataclass(eq=False)
class Grammar:
    name: str
    span: Span
    is_entry: bool
    options: frozenset[str]
    passes: int | None  # at most
    guard: Guard | None = None
    rules: list[Rule] = field(default_factory=list)  # in order of priority
    arcs: list[Arc] = field(default_factory=list)


@dataclass(eq=False)
class System:
    definition: Definition
    grammars: dict[str, Grammar]

    @cached_property
    def rules(self) -> list[Rule]:
        return sorted((rule for it in self.grammars.values() for rule in it.rules), key=lambda it: it.start)

    @property
    def entries(self) -> list[Grammar]:
        return [it for it in self.grammars.values() if it.is_entry] or list(self.grammars.values())[:1]
