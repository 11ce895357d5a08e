"""The top-down drawing: subtrees are pushed together until their outlines meet (Reingold and Tilford)."""

from bisect import bisect_left, bisect_right
from operator import sub

from sygide.drawing.canvas import Layout
from sygide.drawing.cells import Row, width_of

_GAP = 2
# By whether a line leaves to the left, to the right, upwards and downwards.
_JOINTS = {
    (False, False, True, True): "│",
    (False, True, False, True): "┌",
    (True, False, False, True): "┐",
    (True, True, False, True): "┬",
    (True, True, True, False): "┴",
    (True, True, True, True): "┼",
}


class _Contour:
    """One side of a subtree: an x for each level, the deepest first, all to be read plus `shift`."""

    __slots__ = ("shift", "xs")

    def __init__(self, x: int) -> None:
        """A leaf's side. It claims the level below too, or another's edges would seem to hang from it."""
        self.xs = [x, x]
        self.shift = 0

    def over(self, behind: "_Contour") -> "_Contour":
        """This side, continued by the other where that goes deeper. Costs the shorter one's length."""
        if len(self.xs) >= len(behind.xs):
            return self
        behind.xs[-len(self.xs) :] = [x + self.shift - behind.shift for x in self.xs]
        return behind

    def crown(self, origin: int, x: int) -> None:
        """Measure from `origin`, and add a level on top."""
        self.shift -= origin
        self.xs.append(x - self.shift)


class Downward(Layout):
    def _place(self) -> None:
        self._reaches = [(width - 1) // 2 for width in self._widths]  # the cells left of each box's centre
        self._centres = self._offsets()
        for point in self._shown:
            if self._parents[point] >= 0:
                self._centres[point] += self._centres[self._parents[point]]
        margin = min(self._centres[level[0]] - self._reaches[level[0]] for level in self._levels)
        self._tops = [0]  # each level's first row; the row before holds the edges that lead to it
        for level in self._levels:
            for point in level:
                self._centres[point] -= margin
                self._xs[point] = self._centres[point] - self._reaches[point]
                self._ys[point] = self._tops[-1]
            self._tops.append(self._tops[-1] + max(len(self._captions[point]) for point in level) + 1)

    def _offsets(self) -> list[int]:
        """Each point's centre, measured from its parent's."""
        offsets = [0] * len(self._parents)
        outlines: list[tuple[_Contour, _Contour]] = []  # of finished subtrees but leaves, the leftmost on top
        for point in reversed(self._shown):
            if not (children := self._children.get(point)):
                continue
            left, right = self._pack(children, outlines, offsets)
            middle = offsets[children[-1]] // 2
            if len(children) > 2:
                # A stem that just misses a child's looks like a mistake.
                middle = next((offsets[c] for c in children[1:-1] if abs(offsets[c] - middle) <= 1), middle)
            for child in children:
                offsets[child] -= middle
            left.crown(middle, -self._reaches[point])
            right.crown(middle, self._widths[point] - self._reaches[point])
            outlines.append((left, right))
        self._pack(self._children[-1], outlines, offsets)
        return offsets

    def _pack(
        self, siblings: list[int], outlines: list[tuple[_Contour, _Contour]], offsets: list[int]
    ) -> tuple[_Contour, _Contour]:
        """Set the siblings side by side, measuring from the first, and give their joint outline."""
        first = siblings[0]
        if first in self._children:
            left, right = outlines.pop()
        else:
            left, right = (
                _Contour(-self._reaches[first]),
                _Contour(self._widths[first] - self._reaches[first]),
            )
        leaves: list[int] = []  # since the last subtree
        for sibling in siblings[1:]:
            if sibling not in self._children:
                start = max(right.xs[-2:]) + _GAP
                offsets[sibling] = start + right.shift + self._reaches[sibling]
                right.xs[-1] = right.xs[-2] = start + self._widths[sibling]
                leaves.append(sibling)
                continue
            near, far = outlines.pop()
            overlaps = list(map(sub, reversed(right.xs), reversed(near.xs)))
            offset = offsets[sibling] = max(overlaps) + right.shift - near.shift + _GAP
            # Leaves between two subtrees share the room that deeper levels force open.
            room = max(overlaps) - max(overlaps[:2])
            for rank, leaf in enumerate(leaves, 1):
                offsets[leaf] += room * rank // (len(leaves) + 1)
            leaves.clear()
            near.shift += offset
            far.shift += offset
            left, right = left.over(near), far.over(right)
        return left, right

    def _paint(self, y: int, row: Row) -> None:
        depth = bisect_right(self._tops, y) - 1
        if y == self._tops[depth + 1] - 1:
            self._paint_edges(depth, row)
            return
        line = y - self._tops[depth]
        for point in self._around(depth, row):
            if line < len(self._captions[point]):
                text = self._captions[point][line]
                size = width_of(text)
                before = self._reaches[point] - max(0, size - 1) // 2
                after = self._widths[point] - size - before
                row.put(self._xs[point], " " * before + text + " " * after, point, line)
            elif point in self._children:
                row.put(self._centres[point], "│")

    def _paint_edges(self, depth: int, row: Row) -> None:
        stems = {self._centres[point]: point for point in self._around(depth, row) if point in self._children}
        drops = {self._centres[point]: self._parents[point] for point in self._around(depth + 1, row)}
        for x, parent in sorted((stems | drops).items()):
            children = self._children[parent]
            from_left, to_right = self._centres[children[0]] < x, x < self._centres[children[-1]]
            row.fill("─" if from_left else " ", x)
            if row.left <= x < row.right:
                row.put(x, _JOINTS[from_left, to_right, x in stems, x in drops])

    def _around(self, depth: int, row: Row) -> list[int]:
        """The level's points whose centres are in the window, and one more on each side."""
        level, centre = self._levels[depth], self._centres.__getitem__
        start = bisect_left(level, row.left, key=centre)
        return level[max(0, start - 1) : bisect_left(level, row.right, key=centre) + 1]
