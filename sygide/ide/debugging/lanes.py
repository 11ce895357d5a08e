"""Arrows in a margin, from some rows to others. Those that go to the same row share a lane."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from sygide.ide.widgets.bar import Chunk

_UP, _DOWN, _LEFT, _RIGHT = 1, 2, 4, 8
_LIGHT, _HEAVY = " │││─┘┐┤─└┌├─┴┬┼", " ┃┃┃━┛┓┫━┗┏┣━┻┳╋"
_MOST_LANES = 12


class Arrow(NamedTuple):
    source: int
    target: int
    heavy: bool


def margins(rows: int, arrows: Sequence[Arrow]) -> list[list[Chunk]]:
    """Each row's margin. Short of lanes, the longest of the light arrows are left out."""
    lanes = _lanes(arrows)
    width = max(lanes.values(), default=-1) + 2
    ways: defaultdict[tuple[int, int], int] = defaultdict(int)
    heavy: defaultdict[tuple[int, int], int] = defaultdict(int)
    for arrow in (it for it in arrows if it.target in lanes):
        x, (top, bottom) = width - 2 - lanes[arrow.target], sorted(arrow[:2])
        cells = [((x, y), _UP | _DOWN) for y in range(top + 1, bottom)]
        cells += [((x, top), _DOWN | _RIGHT), ((x, bottom), _UP | _RIGHT)]
        cells += [((it, y), _LEFT | _RIGHT) for it in range(x + 1, width) for y in (top, bottom)]
        for cell, way in cells:
            (heavy if arrow.heavy else ways)[cell] |= way

    def chunk(x: int, y: int) -> Chunk:
        way, is_heavy = heavy.get((x, y)) or ways.get((x, y), 0), (x, y) in heavy
        sign = "►" if x == width - 1 and y in lanes else (_HEAVY if is_heavy else _LIGHT)[way]
        return Chunk(sign, "good" if is_heavy else "tree.line")

    return [[chunk(x, y) for x in range(width)] for y in range(rows)]


def _lanes(arrows: Sequence[Arrow]) -> dict[int, int]:
    """By target. Lane 0 is the nearest to the text."""
    reaches: dict[int, range] = {}
    for source, target, _ in arrows:
        known = reaches.get(target, range(target, target + 1))
        reaches[target] = range(min(known.start, source), max(known.stop, source + 1))
    taken = {arrow.target for arrow in arrows if arrow.heavy}
    used: list[set[int]] = [set() for _ in range(_MOST_LANES)]
    lanes = {}
    for target in sorted(reaches, key=lambda it: (it not in taken, len(reaches[it]))):
        lane = next((index for index, rows in enumerate(used) if rows.isdisjoint(reaches[target])), None)
        if lane is not None:
            lanes[target] = lane
            used[lane].update(reaches[target])
    return lanes
