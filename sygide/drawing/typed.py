"""SYGMART's drawings: edges typed with two characters, at the lengths that the user sets (manual §6.3.3)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sygide.core.diagnostics import printable
from sygide.core.snapshot import FlatTree
from sygide.drawing.canvas import Layout
from sygide.drawing.cells import Row, cut, width_of
from sygide.drawing.downward import Downward
from sygide.drawing.rightward import Rightward


@dataclass(frozen=True)
class Style:
    horizontal: bool
    before: int  # strokes that lead to a point
    after: int  # strokes that lead on to its children
    spacing: int  # blank lines below each point of a horizontal drawing
    upright: str
    across: str
    width: int  # of a point; 0 for whatever its values need
    compressed: bool  # whether a point may be narrower than `width`


@dataclass(frozen=True)
class Part:
    """Some points that follow one another in preorder, and that make a forest."""

    first: int  # the number of its first point in the whole dimension
    tree: FlatTree

    def names(self) -> list[str]:
        return [f"{point}-{label}" for point, label in enumerate(self.tree.labels, self.first)]


def depths(tree: FlatTree) -> list[int]:
    found: list[int] = []
    for parent in tree.parents:
        found.append(found[parent] + 1 if parent >= 0 else 0)
    return found


def parts(tree: FlatTree, level: int | None) -> Iterator[Part]:
    """The subtrees whose roots are at this level, or else the whole."""
    if level is None:
        yield Part(1, tree)
        return
    levels = depths(tree)
    bounds = [point for point, depth in enumerate(levels) if depth <= level]
    for start, end in zip(bounds, [*bounds[1:], len(levels)], strict=False):
        if levels[start] == level:
            parents = (-1, *(parent - start for parent in tree.parents[start + 1 : end]))
            yield Part(start + 1, FlatTree(parents, tree.labels[start:end]))


def fitted(value: str, width: int) -> str:
    """Cut to the width, unless that is 0."""
    text = printable(value).rstrip("\u200d")
    return cut(text, 0, width) if width and width_of(text) > width else text


def typed(part: Part, values: Sequence[tuple[str, ...]], style: Style) -> Layout:
    """`values` are each point's. Its numbers are never cut, since they would then be another's."""
    parents, captions = part.tree.parents, []
    inner = set(parents)
    width = 0 if style.compressed else style.width
    for point, (name, own) in enumerate(zip(part.names(), values, strict=True)):
        if style.horizontal:
            lines = [fitted(value, style.width) for value in own]
            captions.append((name.ljust(width), *lines, *[""] * style.spacing))
            continue
        stem = style.upright if point in inner else ""
        above = [style.upright] * (style.before if parents[point] >= 0 else 0)
        below = [stem] * (style.after if stem else 0)
        captions.append((*above, _centred(name, width), _shared(own, style.width) or stem, *below))
    return (_Horizontal if style.horizontal else _Vertical)(parents, captions, style)


def _centred(name: str, width: int) -> str:
    return (" " * ((width - 1) // 2 - (len(name) - 1) // 2) + name).ljust(width)


def _shared(values: tuple[str, ...], width: int) -> str:
    """The values on one line. If they must be cut, the first leaves the second up to half of it."""
    if not any(values):
        return ""
    *firsts, last = (fitted(value, 0) for value in values)
    room = width and max(1, width // 2, width - 1 - width_of(last))
    return fitted("/".join([*(fitted(first, room) for first in firsts), last]), width)


class _Vertical(Downward):
    def __init__(self, parents: Sequence[int], captions: Sequence[tuple[str, ...]], style: Style) -> None:
        self._strokes = str.maketrans({"│": style.upright, **dict.fromkeys("─┌┐┬┴┼", style.across)})
        super().__init__(parents, captions, ())

    def _paint_edges(self, depth: int, row: Row) -> None:
        edges = Row(row.left, row.right)
        super()._paint_edges(depth, edges)
        row.put(row.left, "".join(piece.text for piece in edges.pieces()).translate(self._strokes))


class _Horizontal(Rightward):
    def __init__(self, parents: Sequence[int], captions: Sequence[tuple[str, ...]], style: Style) -> None:
        self._style = style
        super().__init__(parents, captions, ())

    def _opening(self, parent: int) -> str:
        style = self._style
        joint = style.upright if len(self._children[parent]) > 1 else style.across
        return f" {style.across * style.after}{joint}{style.across * style.before} "

    def _edge(self, parent: int, child: int, y: int) -> str:
        if y == self._ys[parent]:
            return self._opening(parent)
        trunk = " " * (1 + self._style.after) + self._style.upright
        if y == self._ys[child]:
            return trunk + self._style.across * self._style.before
        return "" if child == self._children[parent][-1] else trunk
