"""A matrix for the terminal."""

from collections.abc import Iterator
from typing import NamedTuple

from sygide.core.matrix import Matrix
from sygide.drawing.cells import width_of
from sygide.drawing.matrices.entries import Entry, wholes
from sygide.drawing.matrices.layout import Place, layout, tag_text

_PANE = 38  # columns, which leaves two for a mark


class MatrixLine(NamedTuple):
    text: str
    path: tuple[str, ...]  # to the last attribute on the line
    atom: str | None


def lines(matrix: Matrix, room: int = _PANE) -> list[MatrixLine]:
    return [line for whole in wholes(matrix) for line in _lines(layout(whole, room))]


def _lines(places: list[Place]) -> Iterator[MatrixLine]:
    rows: list[list[tuple[int, str]]] = [[] for _ in range(places[0].bottom + 1)]
    last: dict[int, Entry] = {}
    for place in places:
        entry = last[place.line] = place.entry
        rows[place.line] += [(place.column, entry.name), (place.tag, tag_text(entry))]
        rows[place.top].append((place.left, entry.value))
        for line in range(place.top, place.bottom + 1) if entry.inner else ():
            opening, closing = ("⎢⎥", "⎡⎤", "⎣⎦", "[]")[(line == place.top) + 2 * (line == place.bottom)]
            rows[line] += [(place.left, opening), (place.right - 1, closing)]
    for line, pieces in enumerate(rows):
        text, end = "", 0
        for column, piece in sorted(it for it in pieces if it[1]):
            text, end = text + " " * (column - end) + piece, column + width_of(piece)
        yield MatrixLine(text, last[line].path, last[line].atom)
