"""What is written at each point of a drawing."""

from collections.abc import Sequence
from functools import cache

from sygide.core.diagnostics import printable
from sygide.core.snapshot import Snapshot
from sygide.core.variables import Variable
from sygide.drawing.cells import cut, width_of

LONGEST_VALUE = 32  # in cells
NOTHING = "·"


def captions(
    snapshot: Snapshot, dimension: int, variables: Sequence[Variable], numbers: bool = True
) -> list[tuple[str, ...]]:
    """For each point of the dimension (from 0): a line a variable, then `point-label` numbers."""
    labels, fitted = snapshot.trees[dimension].labels, cache(_fitted)
    lines = [[fitted(it.show(snapshot.labels[label - 1][it.slot])) for label in labels] for it in variables]
    if numbers:
        lines.append([f"{point}-{label}" for point, label in enumerate(labels, 1)])
    return list(zip(*lines, strict=True)) if lines else [(NOTHING,)] * len(labels)


def _fitted(value: str) -> str:
    # A joiner at the end would swallow the cell after it.
    text = printable(value[: 8 * LONGEST_VALUE]).rstrip("\u200d")
    if not text.strip():
        return "␣" if text else NOTHING
    if not width_of(text[0]):
        text = "◌" + text  # something for a lone accent to sit on
    return cut(text, 0, LONGEST_VALUE - 1).rstrip() + "…" if width_of(text) > LONGEST_VALUE else text
