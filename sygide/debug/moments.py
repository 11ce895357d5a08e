"""A run at one step, as plain data that another process can show."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from sygide.core.events import RuleInfo
from sygide.core.snapshot import Snapshot
from sygide.core.source import Span


class Grain(Enum):
    """How far a step goes."""

    RULE = "rule"
    PASS = "pass"
    GRAMMAR = "grammar"


class Role(Enum):
    MATCHED = "matched"  # a point of the schema, before the rule rewrites
    REWRITTEN = "rewritten"  # a point of the result that the schema names too
    NEW = "new"  # a point that only the result names


class Mark(NamedTuple):
    dimension: int
    point: int  # its index in the snapshot
    name: str
    role: Role


class TraceLine(NamedTuple):
    depth: int
    text: str
    grain: Grain | None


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

    @property
    def is_last(self) -> bool:
        return self.step == self.steps - 1
