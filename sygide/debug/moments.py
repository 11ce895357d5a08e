"""A run at one step, as plain data that another process can show."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from sygide.core.events import RuleInfo
from sygide.core.snapshot import Snapshot
from sygide.core.source import Span
from sygide.core.variables import Variable


class Grain(Enum):
    """How far a step goes."""

    RULE = "rule"
    PASS = "pass"
    GRAMMAR = "grammar"
    READ = "read"  # of a dictionary
    WORD = "word"  # to where its search is over


class Role(Enum):
    MATCHED = "matched"  # a point of the schema, before the rule rewrites
    REWRITTEN = "rewritten"  # a point of the result that the schema names too
    NEW = "new"  # a point that only the result names
    CURRENT = "current"  # the attempt that a search is at
    DIFFERENT = "different"  # from the neighbouring reading


class Mark(NamedTuple):
    dimension: int
    point: int  # its index in the snapshot
    name: str
    role: Role


class TraceLine(NamedTuple):
    depth: int
    text: str
    grain: Grain | None
    is_failure: bool = False
    is_undone: bool = False
    step: int = 0


class StageInfo(NamedTuple):
    title: str  # unique in its run
    start: int
    end: int | None  # the step that shows its result; None if a fault came first
    searches: bool  # whether it works word by word
    has_scenes: bool = False  # whether its formalism draws its own steps


class Attempts(NamedTuple):
    """What makes a moment's tree that of a search."""

    word: str
    captions: tuple[Variable, ...]
    outcomes: Mapping[int, str]  # by point, of those whose story is over


@dataclass(frozen=True)
class Moment:
    run: int  # tells one recording from another
    step: int  # from 0
    steps: int
    description: str
    snapshot: Snapshot
    identities: tuple[tuple[int, ...], ...]  # for each point, a number that it keeps throughout the run
    marks: tuple[Mark, ...] = ()
    span: Span | None = None
    rule: RuleInfo | None = None
    grammar: str = ""
    stage: int = -1  # its index among the run's
    text: str | None = None  # that the stage has just written
    attempts: Attempts | None = None
    words: dict[int, str] = field(default_factory=dict)  # of the input, by the point that each one made
    is_undone: bool = False  # whether the run goes back on this step
    in_scenes: bool = False  # whether its stage has scenes, and so may have views

    @property
    def is_last(self) -> bool:
        return self.step == self.steps - 1
