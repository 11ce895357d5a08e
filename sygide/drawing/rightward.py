"""The left-to-right drawing: a first child stands beside its parent, so the leaves read down the page."""

from bisect import bisect_right

from sygide.drawing.canvas import Layout
from sygide.drawing.cells import Row, width_of

_LINK = " ── "
_FORK = " ─┬─ "


class Rightward(Layout):
    def _place(self) -> None:
        bottom = 0
        for point in self._shown:
            parent = self._parents[point]
            self._ys[point] = bottom
            if parent >= 0:
                self._xs[point] = self._xs[parent] + self._widths[parent] + len(self._opening(parent))
                if point == parent + 1:
                    self._ys[point] = self._ys[parent]
            bottom = max(bottom, self._ys[point] + len(self._captions[point]))

    def _opening(self, parent: int) -> str:
        return _FORK if len(self._children[parent]) > 1 else _LINK

    def _paint(self, y: int, row: Row) -> None:
        # Only the path from a root to one leaf crosses a row.
        leaf = self._shown[bisect_right(self._shown, y, key=self._ys.__getitem__) - 1]

        def ancestor(depth: int) -> int:
            level = self._levels[depth]
            return level[bisect_right(level, leaf) - 1]

        depths = range(self._depths[leaf] + 1)
        start = bisect_right(depths, row.left, key=lambda depth: self._xs[ancestor(depth)])
        for depth in depths[max(0, start - 1) :]:
            point = ancestor(depth)
            x, line = self._xs[point], y - self._ys[point]
            if x >= row.right:
                break
            if line < len(self._captions[point]):
                text = self._captions[point][line]
                row.put(x, text + " " * (self._widths[point] - width_of(text)), point, line)
            if point != leaf:
                row.put(x + self._widths[point], self._edge(point, ancestor(depth + 1), y))

    def _edge(self, parent: int, child: int, y: int) -> str:
        if y == self._ys[parent]:
            return self._opening(parent)
        is_last = child == self._children[parent][-1]
        if y == self._ys[child]:
            return "  └─ " if is_last else "  ├─ "
        return "" if is_last else "  │"
