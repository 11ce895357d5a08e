"""Matrices as one SVG document, laid out as in the terminal."""

from collections.abc import Iterable, Iterator

from sygide.core.matrix import Matrix
from sygide.drawing.cells import width_of
from sygide.drawing.matrices.entries import wholes
from sygide.drawing.matrices.layout import Place, layout, tag_text
from sygide.drawing.pictures import CELL
from sygide.drawing.svg import FONT, MARGIN, escaped

_ROOM = 110  # columns
_ROW = 24
_LIP = 4  # of a bracket


def svg(matrices: Iterable[Matrix]) -> str:
    """The matrices stand one below the other."""
    body, columns, top = [], 0, MARGIN
    for matrix in matrices:
        if matrix.title:
            body.append(
                f'<text x="{MARGIN}" y="{top + 13}" font-weight="bold">{escaped(matrix.title)}</text>'
            )
            top += _ROW
        for whole in wholes(matrix):
            places = layout(whole, _ROOM)
            body += [f'<g transform="translate({MARGIN} {top})">']
            body += [*(shape for place in places for shape in _shapes(place)), "</g>"]
            columns = max(columns, width_of(matrix.title), places[0].right)
            top += (places[0].bottom + 1) * _ROW + MARGIN
    width = columns * CELL + 2 * MARGIN
    size = f'width="{width}" height="{top}"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {top}" {FONT}>'
    return "\n".join([opening, f'<rect {size} fill="#fff"/>', *body, "</svg>\n"])


def _shapes(place: Place) -> Iterator[str]:
    entry, y = place.entry, place.line * _ROW
    if entry.name:
        yield f'<text x="{place.column * CELL}" y="{y + 17}" fill="#5c6069">{escaped(entry.name)}</text>'
    if entry.value:
        yield f'<text x="{place.left * CELL}" y="{y + 17}" xml:space="preserve">{escaped(entry.value)}</text>'
    if entry.tag:
        x, width = place.tag * CELL, (len(tag_text(entry)) - 1) * CELL
        yield f'<rect x="{x}.5" y="{y + 4}.5" width="{width}" height="15" fill="none" stroke="#000"/>'
        centre = f'x="{x + width // 2}.5" y="{y + 16}" text-anchor="middle"'
        yield f'<text {centre} font-size="11">{entry.tag}</text>'
    if entry.inner:
        top, bottom = place.top * _ROW + 2, (place.bottom + 1) * _ROW - 3
        left, right = place.left * CELL + 2 + _LIP, place.right * CELL - 3 - _LIP
        opening = f"M{left}.5 {top}.5h-{_LIP}V{bottom}.5h{_LIP}"
        closing = f"M{right}.5 {top}.5h{_LIP}V{bottom}.5h-{_LIP}"
        yield f'<path fill="none" stroke="#000" d="{opening}{closing}"/>'
