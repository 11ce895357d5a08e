"""The marks beside the line numbers, and how lines move between saves."""

from collections.abc import Mapping

from sygide.ide.widgets.bar import Chunk, width_of


class LineMoves:
    """The edits that added or removed lines since some earlier text. Rows count from 0."""

    def __init__(self) -> None:
        self._moves: list[tuple[int, int, int]] = []

    def __bool__(self) -> bool:
        return bool(self._moves)

    def note(self, top: int, bottom: int, new_bottom: int) -> None:
        """The rows after `top` moved by `new_bottom - bottom`."""
        if new_bottom != bottom:
            self._moves.append((top, bottom, new_bottom))

    def now(self, row: int) -> int:
        for top, bottom, new_bottom in self._moves:
            if row > top:
                row = max(top, 0, row + new_bottom - bottom)
        return row

    def before(self, row: int) -> int:
        for top, bottom, new_bottom in reversed(self._moves):
            if row > top:
                row = max(top, 0, row + bottom - new_bottom)
        return row


class Gutter:
    """Layers side by side, each as wide as its widest mark."""

    def __init__(self) -> None:
        self._layers: dict[str, dict[int, Chunk]] = {}
        self._widths: dict[str, int] = {}

    @property
    def width(self) -> int:
        return sum(self._widths.values())

    def set(self, layer: str, by_row: Mapping[int, Chunk]) -> bool:
        """Tells whether that changes anything."""
        is_new = self._layers.get(layer, {}) != by_row
        self._layers[layer] = dict(by_row)
        self._widths[layer] = max((width_of([mark]) + 1 for mark in by_row.values()), default=0)
        return is_new

    def follow(self, top: int, bottom: int, new_bottom: int) -> None:
        if new_bottom != bottom:
            move = LineMoves()
            move.note(top, bottom, new_bottom)
            for layer, marks in self._layers.items():
                self._layers[layer] = {move.now(row): mark for row, mark in marks.items()}

    def chunks(self, row: int) -> list[Chunk]:
        chunks = []
        for layer, width in self._widths.items():
            if width:
                mark = self._layers[layer].get(row, Chunk(""))
                chunks += [Chunk(" " * (width - 1 - width_of([mark]))), mark, Chunk(" ")]
        return chunks
