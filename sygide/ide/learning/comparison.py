"""One check, drawn: its input, the learner's result and the goal, side by side."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from sygide.core.diagnostics import SygideError
from sygide.core.snapshot import snapshot
from sygide.core.source import Source
from sygide.drawing.captions import captions
from sygide.drawing.layout import lay_out
from sygide.formats import FORMATS
from sygide.ide.learning.page import Line
from sygide.ide.learning.words import Words
from sygide.ide.widgets.bar import Chunk, width_of
from sygide.ide.widgets.rows import wrapped
from sygide.workspace.testing import Result

_GAP = 3
_WIDEST_SHARE = 36  # trees that are far apart are hard to compare
_MOST_LINES = 400


class _Tree(NamedTuple):
    parents: Sequence[int]
    names: list[str]


def compared(result: Result, words: Words, width: int) -> list[Line]:
    """Short of room, the input is written on a line above the two others."""
    case, third = result.case, width // 3 - _GAP
    goal = case.expected or ()
    yours = _drawn(result.output, third, words, goal)
    if result.error:
        yours = [[Chunk(line, "error")] for line in wrapped(result.error.message, width // 2)]
    columns: list[list[Line]] = [
        [[Chunk(words.input, "title")], *_drawn(case.input.splitlines(), third, words)],
        [[Chunk(words.yours, "title")], *yours],
        [[Chunk(words.goal, "title")], *_drawn(goal, third, words)],
    ]
    if sum(map(_breadth, columns)) + _GAP * 2 < width:
        return _abreast(columns, width)
    return [[Chunk(f" {words.input} ", "title"), Chunk(case.title)], *_abreast(columns[1:], width)]


def _breadth(column: Sequence[Line]) -> int:
    return max(map(width_of, column))


def _abreast(columns: Sequence[Sequence[Line]], width: int = 0) -> list[Line]:
    """The columns are equally wide if they can be."""
    breadths = [_breadth(column) + _GAP for column in columns]
    if max(breadths) <= (share := min(width // len(columns), _WIDEST_SHARE)):
        breadths = [share] * len(columns)
    lines: list[Line] = []
    for cells in zip_longest(*columns, fillvalue=()):
        chunks = [Chunk(" " * bool(width))]
        for cell, breadth in zip(cells, breadths, strict=True):
            chunks += [*cell, Chunk(" " * (breadth - width_of(cell)))]
        lines.append(chunks[:-1])
    return lines


def _drawn(lines: Sequence[str], width: int, words: Words, goal: Sequence[str] | None = None) -> list[Line]:
    """Trees are drawn, and anything else is written. What is not as in the goal is marked."""
    if not lines:
        return [[Chunk(words.nothing, "error" if goal else "quiet")]]
    if trees := _trees(lines):
        goals = trees if goal is None else _trees(goal)
        drawings = [_picture(*pair) for pair in zip_longest(trees, goals[: len(trees)])]
        if len(trees) > 1:
            drawings = [[[Chunk(f"[{rank}]", "quiet")], *it] for rank, it in enumerate(drawings, 1)]
        return _abreast(drawings)
    wanted = lines if goal is None else goal[: len(lines)]
    return [
        [Chunk(part, "" if line == other else "error")]
        for line, other in list(zip_longest(lines, wanted))[:_MOST_LINES]
        for part in wrapped(line if line == other else f"≠ {line}", width)
    ]


def _trees(lines: Sequence[str]) -> list[_Tree]:
    """None, unless the lines are all brackets."""
    bracket, source = FORMATS["bracket"], Source("", "\n".join(lines))
    definition = bracket.infer_definition(source)
    names = definition.variables
    try:
        shots = [snapshot(bracket.read(unit, definition, names[0])) for unit in bracket.units(source)]
    except SygideError:
        return []
    return [_Tree(it.trees[0].parents, [name for (name,) in captions(it, 0, names, False)]) for it in shots]


def _picture(tree: _Tree, goal: _Tree | None) -> list[Line]:
    wrong = _differing(tree, goal) if goal else {0}
    layout = lay_out(tree.parents, [("≠" * (it in wrong) + name,) for it, name in enumerate(tree.names)])
    return [
        [
            Chunk(piece.text, "quiet" if piece.point is None else "error" * (piece.point in wrong))
            for piece in layout.row(y)
        ]
        for y in range(min(layout.height, _MOST_LINES))
    ]


def _differing(tree: _Tree, goal: _Tree) -> set[int]:
    """The highest points whose name, or number of children, is not that of the goal's at the same place."""
    mine, theirs = _children(tree), _children(goal)
    wrong, pairs = set(), [(0, 0)]
    while pairs:
        point, other = pairs.pop()
        if tree.names[point] != goal.names[other] or len(mine[point]) != len(theirs[other]):
            wrong.add(point)
        else:
            pairs += zip(mine[point], theirs[other], strict=True)
    return wrong


def _children(tree: _Tree) -> list[list[int]]:
    children: list[list[int]] = [[] for _ in tree.parents]
    for point, parent in enumerate(tree.parents):
        if parent >= 0:
            children[parent].append(point)
    return children
