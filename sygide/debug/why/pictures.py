"""The part of the trees that an answer is about."""

from sygide.core.answers import Answer, Spot
from sygide.drawing.captions import captions
from sygide.drawing.layout import Direction, Layout, lay_out

_MOST_DRAWN = 150  # points; in a larger tree, only the part around the marks is drawn


def drawings(answer: Answer, direction: Direction) -> list[tuple[int, Layout, dict[int, Spot]]]:
    """For each dimension with spots: its number, the part around them, and the spots in that part."""
    drawn = []
    for dimension in sorted({spot.dimension for spot in answer.spots}) if answer.snapshot else ():
        assert answer.snapshot
        parents = answer.snapshot.trees[dimension].parents
        lines = captions(answer.snapshot, dimension, answer.variables, True)
        spots = {spot.point: spot for spot in answer.spots if spot.dimension == dimension}
        for index, spot in spots.items():
            lines[index] = (f"{spot.title}{':' * bool(spot.name)}{lines[index][0]}", *lines[index][1:])
        if direction is Direction.RIGHT:
            lines = [(" ".join(caption),) for caption in lines]
        new = {old: rank for rank, old in enumerate(_around(parents, set(spots)))}
        layout = lay_out([new.get(parents[old], -1) for old in new], [lines[old] for old in new], direction)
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
