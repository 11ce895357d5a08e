"""What a formalism shows of a step besides its trees, as plain data."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from sygide.core.matrix import Matrix
from sygide.core.source import Span
from sygide.core.structure import Point, Structure

Tone = Literal["", "title", "quiet", "good", "bad", "current", "different"]
Part = Literal["matched", "rewritten", "new", "current", "different"]


class Cell(NamedTuple):
    text: str
    tone: Tone = ""


class ViewLine(NamedTuple):
    """Choosing it leads to its source and its event. A stage counts its events from its `StageStarted`, 0."""

    cells: tuple[Cell, ...]
    span: Span | None = None
    event: int | None = None
    wraps: bool = False  # as prose does


class View(NamedTuple):
    """Such as a chart. One that is `beside` the trees tells of the selected point.

    Of the others, the first is brought to the front at a step where it newly appears.
    """

    title: str
    lines: Sequence[ViewLine]
    focus: int = 0  # the line to scroll to
    beside: bool = False
    headed: bool = False  # whether its first line stays in sight
    matrix: Matrix | None = None  # that it draws, for export


class Marked(NamedTuple):
    point: Point
    name: str
    part: Part


@dataclass(frozen=True)
class Scene:
    structure: Structure | None = None  # None for the stage's own, as the journal has it at that step
    marks: Sequence[Marked] = ()
    views: Callable[[Point | None], Sequence[View]] = lambda selected: ()
