"""A point a row, indented: the layout for trees that are deep and wordy, as searches are."""

from sygide.drawing.canvas import Layout
from sygide.drawing.cells import Row

_INDENT = 2


class Outline(Layout):
    """Captions have one line."""

    def _place(self) -> None:
        for y, point in enumerate(self._shown):
            self._xs[point], self._ys[point] = _INDENT * self._depths[point], y

    def beside(self, index: int, way: int) -> int | None:
        """The point on the row above, or below."""
        y = self._ys[index] + way
        return self._shown[y] if self.box(index) and 0 <= y < len(self._shown) else None

    def _paint(self, y: int, row: Row) -> None:
        point = branch = self._shown[y]
        edges = []
        while (parent := self._parents[branch]) >= 0:
            is_last = branch == self._children[parent][-1]
            edges.append(("└ " if is_last else "├ ") if branch == point else ("  " if is_last else "│ "))
            branch = parent
        if edges:
            row.put(0, "".join(reversed(edges)))
        row.put(self._xs[point], self._captions[point][0], point, 0)
