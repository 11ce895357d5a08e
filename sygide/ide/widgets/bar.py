"""One line of styled, clickable words: tabs, headings, keys and status."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from rich.cells import cell_len
from rich.segment import Segment
from textual import events
from textual.strip import Strip
from textual.widget import Widget

from sygide.core.diagnostics import printable
from sygide.ide.themes import Styles, styles_of


class Chunk(NamedTuple):
    text: str
    style: str = ""  # its name in the theme
    on_click: Callable[[], object] | None = None


def strip_of(chunks: Iterable[Chunk], styles: Styles) -> Strip:
    return Strip([Segment(printable(chunk.text), styles[chunk.style]) for chunk in chunks])


def width_of(chunks: Iterable[Chunk]) -> int:
    return sum(cell_len(printable(chunk.text)) for chunk in chunks)


class Bar(Widget):
    DEFAULT_CSS = "Bar { height: 1; background: $panel; }"
    ALLOW_SELECT = False

    def __init__(self, *chunks: Chunk, id: str | None = None) -> None:
        super().__init__(id=id)
        self._left = list(chunks)
        self._right: list[Chunk] = []
        self._keep = 0

    @property
    def text(self) -> str:
        return "".join(chunk.text for chunk in (*self._left, *self._right))

    def update(self, left: Iterable[Chunk], right: Iterable[Chunk] = (), keep: int = 0) -> None:
        """Short of room, `right` is left out, and `left` scrolls to keep its first `keep` chunks' end."""
        self._left, self._right, self._keep = list(left), list(right), keep
        self.refresh()

    def render_line(self, y: int) -> Strip:
        chunks, start = self._arranged()
        strip = strip_of(chunks, styles_of(self)).crop_extend(start, start + self.size.width, None)
        return strip.apply_style(self.rich_style)

    def on_click(self, event: events.Click) -> None:
        chunks, start = self._arranged()
        x = start + event.x
        for chunk in chunks:
            x -= width_of([chunk])
            if x < 0:
                if chunk.on_click:
                    chunk.on_click()
                return

    def _arranged(self) -> tuple[list[Chunk], int]:
        room = self.size.width - width_of(self._left) - width_of(self._right)
        if room >= 0:
            return [*self._left, Chunk(" " * room), *self._right], 0
        return self._left, max(0, width_of(self._left[: self._keep]) - self.size.width)
