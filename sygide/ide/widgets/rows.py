"""A list of any length, drawn at the cost of the rows on show."""

from collections.abc import Callable, Sequence
from typing import ClassVar, NamedTuple

from rich.cells import cell_len, chop_cells
from textual import events
from textual.binding import Binding, BindingType
from textual.geometry import Region, Size
from textual.strip import Strip

from sygide.ide.themes import styles_of
from sygide.ide.widgets.bar import Chunk, strip_of, width_of
from sygide.ide.widgets.lines import LineView


class Row(NamedTuple):
    chunks: Sequence[Chunk]
    on_choose: Callable[[], object] | None = None


def wrapped(text: str, width: int) -> list[str]:
    """The text cut into lines, at spaces where it has some."""
    width = max(width, 8)
    lines: list[str] = []
    for word in text.split(" "):
        if lines and cell_len(lines[-1]) + 1 + cell_len(word) <= width:
            lines[-1] += " " + word
        else:
            lines.extend(chop_cells(word, width) or [""])
    return lines


class RowList(LineView, can_focus=True):
    """Give it `set_rows`, or `set_count` and a function that makes a row when it is needed."""

    DEFAULT_CSS = "RowList { height: 1fr; background: $surface; overflow-x: auto; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)"),
        Binding("down", "move(1)"),
        Binding("pageup", "page(-1)"),
        Binding("pagedown", "page(1)"),
        Binding("enter", "choose"),
    ]
    ALLOW_SELECT = False

    def __init__(self, empty: str = "", id: str | None = None) -> None:
        super().__init__(id=id)
        self.empty = empty
        self.count = 0
        self.cursor = 0
        self.marks_place = False  # whether the cursor means something even without the focus
        self._row: Callable[[int], Row] = lambda index: Row(())

    @property
    def lines(self) -> list[str]:
        return ["".join(chunk.text for chunk in self._row(index).chunks) for index in range(self.count)]

    def set_rows(self, rows: Sequence[Row]) -> None:
        self.set_count(len(rows), rows.__getitem__, max((width_of(row.chunks) for row in rows), default=0))

    def set_count(self, count: int, row: Callable[[int], Row], width: int = 0) -> None:
        self.count, self._row = count, row
        self.cursor = max(0, min(self.cursor, count - 1))
        self.virtual_size = Size(width, count)
        self.refresh()

    def move_to(self, index: int, following: int = 0) -> None:
        """Put the cursor on a row, and show it with so many rows after it."""
        self.cursor = max(0, min(index, self.count - 1))
        self._reveal(following)
        self.call_after_refresh(self._reveal, following)  # New rows are only measured by then.
        self.refresh()

    def _reveal(self, following: int = 0) -> None:
        height = max(1, min(1 + following, self.scrollable_content_region.height))
        region = Region(self.scroll_offset.x, self.cursor, 1, height)
        self.scroll_to_region(region, animate=False, force=True, immediate=True)

    def on_show(self) -> None:
        self.move_to(self.cursor)

    def on_focus(self) -> None:
        self.refresh()

    def on_blur(self) -> None:
        self.refresh()

    def action_move(self, rows: int) -> None:
        self.move_to(self.cursor + rows)

    def action_page(self, way: int) -> None:
        self.action_move(way * max(1, self.size.height - 1))

    def action_scroll_home(self) -> None:
        self.action_move(-self.count)

    def action_scroll_end(self) -> None:
        self.action_move(self.count)

    def action_choose(self) -> None:
        if self.count and (choose := self._row(self.cursor).on_choose):
            choose()

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is not None and offset.y + self.scroll_offset.y < self.count:
            self.move_to(offset.y + self.scroll_offset.y)
            self.action_choose()

    def render_line(self, y: int) -> Strip:
        left, top = self.scroll_offset
        styles, index, base = styles_of(self), top + y, self.base_style
        chunks: Sequence[Chunk] = ()
        if index < self.count:
            chunks = self._row(index).chunks
            if index == self.cursor and (self.has_focus or self.marks_place):
                base += styles["cursor" if self.has_focus or not self.can_focus else "resting_cursor"]
        elif not self.count:
            chunks = [
                Chunk(f" {line}", "quiet") for line in wrapped(self.empty, self.size.width - 2)[y : y + 1]
            ]
        return strip_of(chunks, styles).crop_extend(left, left + self.size.width, None).apply_style(base)
