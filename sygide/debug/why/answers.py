"""A question about a rule, and its answer as plain data."""

from dataclasses import dataclass
from typing import NamedTuple

from sygide.core.events import RuleInfo
from sygide.core.snapshot import Snapshot
from sygide.core.source import Span
from sygide.core.variables import Variable
from sygide.drawing.captions import captions
from sygide.drawing.layout import Direction, Layout, lay_out

_MOST_DRAWN = 150  # points; in a larger tree, only the part around the marks is drawn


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

    def drawings(self, direction: Direction) -> list[tuple[int, Layout, dict[int, Spot]]]:
        """For each dimension with spots: its number, the part around them, and the spots in that part."""
        drawn = []
        for dimension in sorted({spot.dimension for spot in self.spots}) if self.snapshot else ():
            assert self.snapshot
            parents = self.snapshot.trees[dimension].parents
            lines = captions(self.snapshot, dimension, self.variables, True)
            spots = {spot.point: spot for spot in self.spots if spot.dimension == dimension}
            for index, spot in spots.items():
                lines[index] = (f"{spot.title}{':' * bool(spot.name)}{lines[index][0]}", *lines[index][1:])
            if direction is Direction.RIGHT:
                lines = [(" ".join(caption),) for caption in lines]
            new = {old: rank for rank, old in enumerate(_around(parents, set(spots)))}
            layout = lay_out(
                [new.get(parents[old], -1) for old in new], [lines[old] for old in new], direction
            )
            drawn.append((dimension, layout, {new[index]: spot for index, spot in spots.items()}))
        return drawn


def _around(parents: tuple[int, ...], marked: set[int]) -> list[int]:
    if len(parents) <= _MOST_DRAWN:
        return list(range(len(parents)))
    kept = set(marked)
    for index in marked:
        for _ in range(_MOST_DRAWN // 10):
            if (index := parents[index]) < 0:
                break
            kept.add(index)
    near = [index for index, parent in enumerate(parents) if parent in marked]
    return sorted(kept.union(near[:_MOST_DRAWN]))
