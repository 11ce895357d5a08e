"""A whole structure drawn as plain lines."""

from collections.abc import Iterator, Sequence

from sygide.core.snapshot import Snapshot
from sygide.core.variables import Variable
from sygide.drawing.captions import captions
from sygide.drawing.layout import Direction, lay_out


def draw(
    snapshot: Snapshot,
    variables: Sequence[Variable],
    direction: Direction = Direction.DOWN,
    numbers: bool = True,
) -> Iterator[str]:
    """The lines of every dimension, without line ends. Each is headed `[n]` if there are several."""
    for dimension, tree in enumerate(snapshot.trees):
        if dimension:
            yield ""
        if len(snapshot.trees) > 1:
            yield f"[{dimension + 1}]"
        layout = lay_out(tree.parents, captions(snapshot, dimension, variables, numbers), direction)
        for y in range(layout.height):
            yield "".join(piece.text for piece in layout.row(y)).rstrip(" ")
