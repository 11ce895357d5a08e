"""What every layout shares: the points on show, their boxes, and access by row."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Collection, Sequence
from typing import NamedTuple

from sygide.drawing.cells import Piece, Row, width_of


class Box(NamedTuple):
    x: int
    y: int
    width: int
    height: int


class Layout(ABC):
    """A forest placed on a grid of cells. Nothing is painted until a row is asked for."""

    def __init__(
        self, parents: Sequence[int], captions: Sequence[tuple[str, ...]], folded: Collection[int]
    ) -> None:
        self._parents = parents
        self._captions = [caption or ("",) for caption in captions]
        self._shown = self._fold(set(folded)) if folded else range(len(parents))
        self._depths = [-1] * len(parents)  # stays -1 for a hidden point
        self._levels: list[list[int]] = []  # the points of each depth, in preorder
        self._children: dict[int, list[int]] = {}  # only of points that show some; the roots are under -1
        for point in self._shown:
            parent = parents[point]
            depth = self._depths[point] = self._depths[parent] + 1 if parent >= 0 else 0
            if depth == len(self._levels):
                self._levels.append([])
            self._levels[depth].append(point)
            self._children.setdefault(parent, []).append(point)
        self._widths = [max(map(width_of, caption)) or 1 for caption in self._captions]
        self._xs = [0] * len(parents)
        self._ys = [0] * len(parents)
        if parents:
            self._place()
        self.width = max((self._xs[point] + self._widths[point] for point in self._shown), default=0)
        self.height = max((self._ys[point] + len(self._captions[point]) for point in self._shown), default=0)

    def box(self, index: int) -> Box | None:
        """Where the point's caption is; None if a fold hides it."""
        if not 0 <= index < len(self._depths) or self._depths[index] < 0:
            return None
        return Box(self._xs[index], self._ys[index], self._widths[index], len(self._captions[index]))

    def beside(self, index: int, way: int) -> int | None:
        """The nearest point on show at the same depth, before (-1) or after (1)."""
        level = self._levels[self._depths[index]] if self.box(index) else []
        rank = bisect_left(level, index) + way
        return level[rank] if 0 <= rank < len(level) else None

    def point_at(self, x: int, y: int) -> int | None:
        return self.row(y, x, 1)[0].point

    def row(self, y: int, left: int = 0, width: int | None = None) -> list[Piece]:
        """Pieces that fill the window exactly. It reaches the drawing's right edge by default."""
        row = Row(left, self.width if width is None else left + width)
        if 0 <= y < self.height:
            self._paint(y, row)
        return row.pieces()

    def _fold(self, folded: set[int]) -> Sequence[int]:
        """Mark the folded points' captions, and give the points left on show."""
        below = [0] * len(self._parents)
        for point in reversed(range(len(below))):
            if self._parents[point] >= 0:
                below[self._parents[point]] += below[point] + 1
        shown, point = [], 0
        while point < len(below):
            shown.append(point)
            if point in folded and below[point]:
                first, *others = self._captions[point]
                self._captions[point] = (f"{first} [+{below[point]}]".lstrip(), *others)
                point += below[point]
            point += 1
        return shown

    @abstractmethod
    def _place(self) -> None:
        """Set the corner of every box on show."""

    @abstractmethod
    def _paint(self, y: int, row: Row) -> None: ...
