"""A compiled TELESI file: what the compiler hands to the runtime."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from sygide.core.events import RuleInfo
from sygide.core.pickling import Later
from sygide.core.source import Span
from sygide.core.variables import Definition
from sygide.sygmart.expressions.environment import Environment

if TYPE_CHECKING:
    from sygide.sygmart.telesi.checker.result import Result
    from sygide.sygmart.telesi.checker.schema import Schema

# The points that a schema found, in written order; None for an absent one.
Match = tuple[Any, ...]


class Outline(NamedTuple):
    """What selection needs to know of a schema in one dimension."""

    dimension: int
    first: int  # where its first and last roots are in a match
    last: int
    anchored: bool
    forest: bool


class Probe(NamedTuple):
    """A variable of some points near a match's last root, in the first-written dimension."""

    aside: int  # so many trees to the left of that root
    depth: int  # so many levels below; ANY_DEPTH under `?`
    slot: int


ANY_DEPTH = -1


@dataclass(frozen=True)
class Matcher:
    match: Callable[[Any, Any], Match | None]  # (run, the last root in the first-written dimension)
    outlines: tuple[Outline, ...]
    names: tuple[tuple[int, str], ...]  # each point's dimension and name
    keys: Mapping[Probe, frozenset[Any]]  # one of those points must have one of these values
    reach: int | None  # how far below its root, or a forest's parent, it looks; None if without bound
    reads_afar: bool  # whether it depends on more than that
    has_effects: bool  # whether its conditions read or write files

    @property
    def dimensions(self) -> int:
        return max(outline.dimension for outline in self.outlines) + 1


class MadePoint(NamedTuple):
    dimension: int
    name: str
    above: tuple[str, ...]


@dataclass(frozen=True)
class Rewriter:
    rewrite: Callable[[Any, Match], Match]
    points: tuple[MadePoint, ...]  # what it gives back
    # Set if it is *contained*: it turns one tree into one, and neither shares a label nor reaches any other.
    drops: tuple[int, ...] | None = None  # the matched points that go, with all that stays under them


@dataclass(frozen=True)
class Body:
    matcher: Matcher
    rewriter: Rewriter
    usual_dimension: int
    listing: str
    # For whatever explains or checks a rule:
    checked: "Later[tuple[Schema, list[Result]]]"
    environment: Environment
    text: str

    @property
    def schema(self) -> "Schema":
        return self.checked.get()[0]

    @property
    def results(self) -> "list[Result]":
        return self.checked.get()[1]


class RootCode(NamedTuple):
    """A condition on the roots, or assignments to them."""

    function: Callable[[Any], Any]
    dimensions: int
    explain: Callable[[], Callable[[Any], str]] | None = None  # compiles what says why a condition fails


@dataclass(frozen=True)
class Call:
    """`kind` is empty for one pass of the grammar's rules, `$` for the grammar, `@` for the network."""

    kind: str
    grammar: "Grammar"
    excluded: frozenset[str] = frozenset()  # rules
    roots: tuple[tuple[int, int], ...] = ()  # a dimension, and where its root is among the result's points
    blocked: tuple[int, ...] = ()


@dataclass(eq=False)
class Rule:
    info: RuleInfo
    body: Body
    rank: int  # in its grammar
    calls: tuple[Call, ...] = ()
    calls_apart: bool = True  # whether no call can disturb the roots of a later one
    deactivates: frozenset[str] = frozenset()
    blocks: tuple[int, ...] = ()
    transfer: "tuple[str, Arc] | None" = None  # the variant of $TRF, and where it leads


@dataclass(eq=False)
class Arc:
    """`action` is STOP, NUL, ECHG, ECR or ECRIMG; it is empty for an arc to a grammar."""

    span: Span
    action: str = ""
    grammar: "Grammar | None" = None
    pair: tuple[int, int] | None = None
    matcher: Matcher | None = None
    negative: bool = False
    test: "Grammar | None" = None

    @property
    def title(self) -> str:
        pair = f"[{self.pair[0] + 1},{self.pair[1] + 1}]" if self.pair else ""
        return self.grammar.name if self.grammar else f"%{self.action}{pair}"


@dataclass(eq=False)
class Branch:
    """A leaf of a grammar's `&SGRM` tree, with the conditions on the way to it."""

    conditions: tuple[tuple[RootCode, Span], ...] = ()
    rules: list[Rule] = field(default_factory=list)


@dataclass(eq=False)
class Grammar:
    name: str
    span: Span
    is_entry: bool
    priority: int = 0  # for $TRF: the lower, the earlier its name first appears
    mode: str = "U"
    count: int = 1
    walk_dimension: int = 0
    vertical: Call | None = None
    horizontal: Call | None = None
    root_assignments: RootCode | None = None
    branches: list[Branch] = field(default_factory=list)
    arcs: list[Arc] = field(default_factory=list)

    @property
    def rules(self) -> list[Rule]:
        return [rule for branch in self.branches for rule in branch.rules]

    @property
    def mode_title(self) -> str:
        return f"{self.mode}({self.count})" if self.count > 1 else self.mode

    def calls(self) -> Iterator[Call]:
        yield from filter(None, (self.vertical, self.horizontal))
        for rule in self.rules:
            yield from rule.calls

    def exits(self) -> list[Arc]:
        """Its arcs, and those that `$TRF` can add."""
        return [*(rule.transfer[1] for rule in self.rules if rule.transfer), *self.arcs]


@dataclass(eq=False)
class Network:
    name: str
    span: Span
    definition: Definition
    grammars: list[Grammar]

    @property
    def entries(self) -> list[Grammar]:
        return [grammar for grammar in self.grammars if grammar.is_entry]
