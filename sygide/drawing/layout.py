"""Where the points of a tree go on a grid of terminal cells."""

from collections.abc import Collection, Sequence
from enum import Enum

from sygide.drawing.canvas import Box, Layout
from sygide.drawing.cells import Piece
from sygide.drawing.downward import Downward
from sygide.drawing.rightward import Rightward

__all__ = ["Box", "Direction", "Layout", "Piece", "lay_out"]


class Direction(Enum):
    DOWN = "down"
    RIGHT = "right"


def lay_out(
    parents: Sequence[int],
    captions: Sequence[tuple[str, ...]],
    direction: Direction = Direction.DOWN,
    folded: Collection[int] = (),
) -> Layout:
    """`parents` are a `FlatTree`'s, and a caption is the lines shown for a point.

    A folded point hides its descendants, and its caption's first line ends with their number.
    """
    return (Downward if direction is Direction.DOWN else Rightward)(parents, captions, folded)
