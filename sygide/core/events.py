"""What an engine tells a listener. No event is built when nobody listens."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from sygide.core.scenes import Scene
from sygide.core.source import Span
from sygide.core.structure import Point, Structure
from sygide.core.variables import Variable


@dataclass(frozen=True, slots=True)
class RuleInfo:
    """A rule as users know it."""

    grammar: str
    name: str
    span: Span
    expansion: str = ""  # the `-D` listing: the result with its generated lists, a line a dimension

    def __hash__(self) -> int:
        return hash(self.name) + self.span.line


class NamedPoint(NamedTuple):
    dimension: int  # from 0
    name: str
    point: Point


@dataclass(frozen=True, slots=True)
class Event:
    """`depth` counts the calls under way: recursive, vertical, horizontal and test calls."""

    name: str
    span: Span | None
    depth: int

    def describe(self) -> str:
        """One line for a trace."""
        return self.name


@dataclass(frozen=True, slots=True)
class StageStarted(Event):
    """Until the next such event, the run works on `structure`, and writes only through the journal."""

    structure: Structure
    language: str = ""

    def describe(self) -> str:
        return f"stage {self.language} {self.name}".replace("  ", " ")


@dataclass(frozen=True, slots=True)
class StageFinished(Event):
    structure: Structure
    language: str
    text: str | None = None  # if it wrote one
    scene: Callable[[], Scene] | None = None

    def describe(self) -> str:
        return f"end of {self.language} {self.name}"


@dataclass(frozen=True, slots=True)
class Stepped(Event):
    """A step of a formalism that draws its own scenes. `name` tells what happened.

    The scene is only made if the step is looked at, which is after the run.
    """

    scene: Callable[[], Scene]
    rule: RuleInfo | None = None  # that applied, or that `failed`
    grain: Literal["rule", "pass", "grammar", "word"] = "rule"
    failed: bool = False


@dataclass(frozen=True, slots=True)
class SearchStarted(Event):
    """A transducer starts on a word or a point, `name`. Until the next such event, or the stage's end, the
    run shows `structure`: the tree of its attempts, which grows through the journal.
    """

    structure: Structure
    captions: tuple[Variable, ...]  # the variables that tell each attempt and how it ended
    subject: Point | None = None  # in the stage's own structure

    def describe(self) -> str:
        return f"word '{self.name}'"


@dataclass(frozen=True, slots=True)
class SearchStepped(Event):
    """`name` tells what happened at `point`; `span` is the rule, or the dictionary's entry."""

    outcome: Literal["read", "applied", "refused", "dead end", "solution"]
    point: Point
    rule: RuleInfo | None = None


@dataclass(frozen=True, slots=True)
class GrammarEntered(Event):
    mode: str
    reason: str = ""  # what called it, if it was not reached by an arc

    def describe(self) -> str:
        return f"grammar {self.name} ({self.mode})" + (f", {self.reason}" if self.reason else "")


@dataclass(frozen=True, slots=True)
class PassStarted(Event):
    """The matches of a pass are chosen, and none is applied yet. `name` is the grammar's."""

    number: int
    matches: int

    def describe(self) -> str:
        found = {0: "no match", 1: "1 match"}.get(self.matches, f"{self.matches} matches")
        return f"pass {self.number} of {self.name}: {found}"


@dataclass(frozen=True, slots=True)
class RuleMatched(Event):
    """Just before a rule rewrites: `points` are its schema's."""

    rule: RuleInfo
    points: tuple[NamedPoint, ...]

    def describe(self) -> str:
        return f"rule {self.name} matches"


@dataclass(frozen=True, slots=True)
class RuleApplied(Event):
    """Just after it, and before its recursive calls: `points` are its result's."""

    rule: RuleInfo
    points: tuple[NamedPoint, ...]

    def describe(self) -> str:
        return f"rule {self.name} applied"


@dataclass(frozen=True, slots=True)
class ArcTried(Event):
    """`name` is the arc's target. An arc that swaps or copies dimensions has done so by now."""

    origin: str
    refusal: str = ""  # why it was not taken

    def describe(self) -> str:
        return f"{self.origin} --> {self.name}" + (f" refused: {self.refusal}" if self.refusal else "")


@dataclass(frozen=True, slots=True)
class Undone(Event):
    """Everything since the grammar `name` was last entered at this depth has just been undone."""

    reason: str
    is_test: bool = False  # if so, it is a test's whole walk that is undone

    def describe(self) -> str:
        return f"grammar {self.name} undone: {self.reason}"


Listener = Callable[[Event], None]
