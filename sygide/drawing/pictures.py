"""Trees for a page rather than a terminal: what is shown, and where it goes in pixels."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from sygide.core.snapshot import Snapshot
from sygide.core.variables import Variable
from sygide.drawing.captions import captions
from sygide.drawing.layout import Box, Direction, Layout, lay_out

CELL = 9  # the width given to a character of a 14-pixel fixed font
LINE = 18
_DROP = 10  # added between two levels, so that edges slope enough


@dataclass(frozen=True)
class Picture:
    parents: Sequence[int]
    captions: Sequence[tuple[str, ...]]
    direction: Direction = Direction.DOWN
    title: str = ""
    marked: Collection[int] = ()
    numbered: bool = False  # whether each caption's last line is its point's numbers

    def boxes(self) -> list[Box]:
        """Each caption's, in pixels."""
        layout = lay_out(self.parents, self.captions, self.direction)
        boxes: list[Box] = []
        depths: list[int] = []
        for point, parent in enumerate(self.parents):
            depths.append(depths[parent] + 1 if parent >= 0 else 0)
            box = layout.box(point)
            assert box
            x, y = box.x * CELL, box.y * LINE
            if self.direction is Direction.DOWN:
                # On the grid, a caption of even width stands half a cell to the right of its stem.
                x, y = x + CELL // 2 * (box.width % 2), y + depths[-1] * _DROP
            else:
                y += box.y * 4
            boxes.append(Box(x, y, box.width * CELL, box.height * LINE))
        return boxes


def pictures(
    snapshot: Snapshot,
    variables: Sequence[Variable],
    direction: Direction = Direction.DOWN,
    numbers: bool = False,
) -> Iterator[Picture]:
    """One for each dimension."""
    for dimension, tree in enumerate(snapshot.trees):
        title = f"Dimension {dimension + 1}" if len(snapshot.trees) > 1 else ""
        lines = captions(snapshot, dimension, variables, numbers)
        yield Picture(tree.parents, lines, direction, title, numbered=numbers and bool(variables))


def picture_on_show(
    layout: Layout, parents: Sequence[int], direction: Direction, title: str, marked: Collection[int]
) -> Picture:
    """The points that no fold hides, with the very captions that the layout paints."""
    lines: dict[int, list[str]] = {}
    for y in range(layout.height):
        for piece in layout.row(y):
            if piece.point is not None:
                lines.setdefault(piece.point, []).append(piece.text.strip(" "))
    ranks = {point: rank for rank, point in enumerate(sorted(lines))}
    return Picture(
        [ranks.get(parents[point], -1) for point in ranks],
        [tuple(lines[point]) for point in ranks],
        direction,
        title,
        {ranks[point] for point in marked if point in ranks},
    )
