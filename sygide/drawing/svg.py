"""Pictures as one SVG document. It uses no style sheet, so that drawing programs read it as browsers do."""

from collections.abc import Iterable, Iterator
from html import escape

from sygide.core.diagnostics import printable
from sygide.drawing.cells import width_of
from sygide.drawing.layout import Box, Direction
from sygide.drawing.pictures import CELL, LINE, Picture

MARGIN = 16
_NOT_XML = {0xFFFE: "\ufffd", 0xFFFF: "\ufffd"}
FONT = 'font-family="Menlo, Consolas, \'DejaVu Sans Mono\', monospace" font-size="14"'
_QUIET = ' font-size="11" fill="#5c6069"'


def svg(pictures: Iterable[Picture]) -> str:
    """The pictures stand one below the other."""
    body, width, top = [], 0, MARGIN
    for picture in pictures:
        if picture.title:
            body.append(
                f'<text x="{MARGIN}" y="{top + 13}" font-weight="bold">{escaped(picture.title)}</text>'
            )
            top += LINE + 8
        boxes = picture.boxes()
        body += [f'<g transform="translate({MARGIN} {top})">', *_tree(picture, boxes), "</g>"]
        width = max([width, width_of(picture.title) * CELL, *(box.x + box.width for box in boxes)])
        top += max((box.y + box.height for box in boxes), default=0) + 2 * MARGIN
    width, height = width + 2 * MARGIN, max(top - MARGIN, MARGIN)
    size = f'width="{width}" height="{height}"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height}" {FONT}>'
    return "\n".join([opening, f'<rect {size} fill="#fff"/>', *body, "</svg>\n"])


def _tree(picture: Picture, boxes: list[Box]) -> Iterator[str]:
    down = picture.direction is Direction.DOWN
    pairs = ((boxes[parent], box) for parent, box in zip(picture.parents, boxes, strict=True) if parent >= 0)
    if edges := "\n".join((_slope if down else _elbow)(*pair) for pair in pairs):
        yield f'<path fill="none" stroke="#555" d="{edges}"/>'
    for point, (box, caption) in enumerate(zip(boxes, picture.captions, strict=True)):
        if point in picture.marked:
            frame = f'x="{box.x - 3}" y="{box.y}" width="{box.width + 6}" height="{box.height}"'
            yield f'<rect {frame} rx="4" fill="#ffeeb0" stroke="#8a5a00"/>'
        for line, text in enumerate(caption):
            place = f'x="{box.x + box.width // 2}" y="{box.y + line * LINE + 14}" text-anchor="middle"'
            quiet = _QUIET * (picture.numbered and line == len(caption) - 1)
            yield f'<text {place}{quiet} xml:space="preserve">{escaped(text)}</text>'


def _slope(parent: Box, child: Box) -> str:
    start = f"{parent.x + parent.width // 2} {parent.y + parent.height + 1}"
    return f"M{start}L{child.x + child.width // 2} {child.y - 1}"


def _elbow(parent: Box, child: Box) -> str:
    start = f"{parent.x + parent.width + 4} {parent.y + LINE // 2}"
    return f"M{start}H{child.x - 2 * CELL}V{child.y + LINE // 2}H{child.x - 4}"


def escaped(text: str) -> str:
    return escape(printable(text).translate(_NOT_XML))
