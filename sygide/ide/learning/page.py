"""Lines to read and scroll, and a lesson's text cut into such lines."""

import re
from collections.abc import Callable, Iterator, Sequence

from textual.geometry import Size
from textual.strip import Strip

from sygide.ide.themes import styles_of
from sygide.ide.widgets.bar import Chunk, strip_of, width_of
from sygide.ide.widgets.lines import LineView
from sygide.ide.widgets.rows import wrapped

Line = Sequence[Chunk]

_CODE = "syntax.list"
_TIED = re.compile(r" (?=[:;?!»](?:\s|[.,]|$))|(?<=«) ")  # French spaces, which must not end a line


class Page(LineView, can_focus=True):
    """`write` gives its lines for a width."""

    DEFAULT_CSS = "Page { background: $surface; overflow: auto auto; }"

    def __init__(self, write: Callable[[int], list[Line]], id: str) -> None:
        super().__init__(id=id)
        self.lines: list[Line] = []
        self._write = write

    def redraw(self) -> None:
        if self.size.width:
            self.lines = self._write(self.size.width - 1)  # One cell is for the scroll bar.
            self.virtual_size = Size(max(map(width_of, self.lines), default=0), len(self.lines))
            self.refresh(layout=True)

    def on_resize(self) -> None:
        self.redraw()

    def render_line(self, y: int) -> Strip:
        left, top = self.scroll_offset
        strip = strip_of(self.lines[top + y] if top + y < len(self.lines) else (), styles_of(self))
        return strip.crop_extend(left, left + self.size.width, None).apply_style(self.base_style)


def prose(text: str, width: int) -> Iterator[Line]:
    """Each paragraph is filled, and ends with a blank line. One that is indented is code, as is `this`."""
    for paragraph in filter(str.strip, re.split(r"\n\s*?\n", text.replace("\r", ""))):
        if paragraph.lstrip("\n")[0] in " \t":
            yield from code(paragraph.strip("\n"), width)
        else:
            yield from _filled(_TIED.sub("\xa0", re.sub(r"[ \t\n]+", " ", paragraph.strip())), width)
        yield ()


def code(text: str, width: int) -> Iterator[Line]:
    """A line that is too long goes on under its last column."""
    for line in text.expandtabs(4).splitlines():
        before, gap, last = f" {line.rstrip()}".rpartition("  ")
        lead = before + gap or " "
        room = width - width_of([Chunk(lead)])
        for rank, part in enumerate(wrapped(last.strip(), room)):
            yield [Chunk(" " * (width - room) if rank else lead, _CODE), Chunk(part, _CODE)]


def _filled(paragraph: str, width: int) -> Iterator[Line]:
    in_code = False
    for line in wrapped(paragraph, width - 1):
        pieces = line.replace("\xa0", " ").split("`")
        yield [Chunk(" "), *(Chunk(it, _CODE * ((rank + in_code) % 2)) for rank, it in enumerate(pieces))]
        in_code ^= len(pieces) % 2 == 0
