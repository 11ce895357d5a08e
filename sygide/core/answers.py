"""A question about a rule, and its answer as plain data."""

from dataclasses import dataclass
from typing import NamedTuple

from sygide.core.events import RuleInfo
from sygide.core.snapshot import Snapshot
from sygide.core.source import Span
from sygide.core.variables import Variable


@dataclass(frozen=True)
class Question:
    """Moments are counted in the events that the engine sends, from 0."""

    rule: RuleInfo
    event: int | None = None  # ask about the pass under way then, if there is one
    pass_number: int | None = None  # or about this one of its grammar's passes, from 1
    point: tuple[int, int] | None = None  # dimension and index: at that moment, or as the grammar finds it
    word: str | None = None  # for a transducer


class Line(NamedTuple):
    text: str
    span: Span | None = None
    event: int | None = None


class Spot(NamedTuple):
    dimension: int
    point: int  # in preorder
    name: str
    failed: bool

    @property
    def title(self) -> str:
        return f"{'✗' if self.failed else '►'}{self.name}"


@dataclass(frozen=True)
class Answer:
    rule: RuleInfo
    headline: str
    lines: tuple[Line, ...] = ()
    event: int | None = None  # the moment that the snapshot shows
    snapshot: Snapshot | None = None
    variables: tuple[Variable, ...] = ()
    spots: tuple[Spot, ...] = ()
