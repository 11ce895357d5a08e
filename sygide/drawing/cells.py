"""One row of a drawing, measured in terminal cells and cut to a window."""

from typing import NamedTuple

from rich.cells import cell_len, split_graphemes


class Piece(NamedTuple):
    text: str
    point: int | None = None  # None for edges and blanks
    line: int = 0  # which line of the point's caption


def width_of(text: str) -> int:
    return len(text) if text.isascii() else cell_len(text)


def cut(text: str, start: int, end: int) -> str:
    """The cells from `start` to `end`. Half of a wide character is a blank."""
    if text.isascii():
        return text[start:end]
    kept, x = [], 0
    for first, last, size in split_graphemes(text)[0]:
        whole = start <= x and x + size <= end
        kept.append(text[first:last] if whole else " " * (min(end, x + size) - max(start, x)))
        x += size
    return "".join(kept)


class Row:
    """Is written from left to right. What falls outside the window, or behind the pen, is left out."""

    def __init__(self, left: int, right: int) -> None:
        self.left = left
        self.right = right
        self._pen = left
        self._pieces: list[Piece] = []

    def put(self, x: int, text: str, point: int | None = None, line: int = 0) -> None:
        self.fill(" ", x)
        size = width_of(text)
        end = min(x + size, self.right)
        if end > self._pen:
            whole = end - self._pen == size
            self._add(Piece(text if whole else cut(text, self._pen - x, end - x), point, line), end)

    def fill(self, character: str, end: int) -> None:
        """Repeat the character from the pen up to `end`."""
        end = min(end, self.right)
        if end > self._pen:
            self._add(Piece(character * (end - self._pen)), end)

    def pieces(self) -> list[Piece]:
        """The finished row, with each stretch of edges and blanks as one piece."""
        self.fill(" ", self.right)
        merged: list[Piece] = []
        stretch: list[str] = []
        for piece in self._pieces:
            if piece.point is None:
                stretch.append(piece.text)
                continue
            if stretch:
                merged.append(Piece("".join(stretch)))
                stretch.clear()
            merged.append(piece)
        return [*merged, Piece("".join(stretch))] if stretch else merged

    def _add(self, piece: Piece, end: int) -> None:
        self._pieces.append(piece)
        self._pen = end
