"""One of a scene's views, and the row in which one may stand beside the trees."""

from collections.abc import Callable, Iterator
from functools import partial

from textual.containers import Horizontal, Vertical
from textual.strip import Strip
from textual.widget import Widget

from sygide.core.scenes import View, ViewLine
from sygide.ide.widgets.bar import Bar, Chunk, width_of
from sygide.ide.widgets.rows import Row, RowList, wrapped

_STYLES = {"current": "key", "different": "changed"}  # The other tones are styles of the same name.
_ROOM_FOR_TWO = 70  # columns
_NARROWEST = 24


class ViewPane(RowList):
    def __init__(self, follow: Callable[[ViewLine], None]) -> None:
        super().__init__("Nothing to show at this step.")
        self.view: View | None = None
        self._follow = follow
        self.add_class("-roomy")

    def show_view(self, view: View | None) -> None:
        if view != self.view:
            self.view = view
            self.move_to(self._fill(), following=1)

    def on_resize(self) -> None:
        self._fill()
        self.move_to(self.cursor)

    def render_line(self, y: int) -> Strip:
        is_heading = y == 0 and self.view is not None and self.view.headed
        return super().render_line(-self.scroll_offset.y if is_heading else y)

    def _reveal(self, following: int = 0) -> None:
        super()._reveal(following)
        if self.view and self.view.headed and self.cursor == self.scroll_offset.y:
            self.scroll_to(y=self.cursor - 1, animate=False, force=True, immediate=True)

    def _fill(self) -> int:
        """Gives the row of the view's focus."""
        rows: list[Row] = []
        focus = 0
        for rank, line in enumerate(self.view.lines if self.view else ()):
            focus = len(rows) if self.view and rank == self.view.focus else focus
            rows += (Row(chunks, partial(self._follow, line)) for chunks in self._chunks(line))
        self.set_rows(rows)
        return focus

    def _chunks(self, line: ViewLine) -> Iterator[list[Chunk]]:
        chunks = [Chunk(text, _STYLES.get(tone, tone)) for text, tone in line.cells]
        if not line.wraps:
            yield [Chunk(" "), *chunks]
            return
        whole, end = "".join(it.text for it in chunks), 0
        for rank, text in enumerate(wrapped(whole, (self.size.width or 80) - 5)):
            start = whole.index(text, end)
            end = start + len(text)
            yield [Chunk("   " if rank else " "), *_between(chunks, start, end)]


def _between(chunks: list[Chunk], start: int, end: int) -> Iterator[Chunk]:
    for chunk in chunks:
        yield chunk._replace(text=chunk.text[max(0, start) : max(0, end)])
        start, end = start - len(chunk.text), end - len(chunk.text)


class Aside(Vertical):
    def __init__(self, pane: ViewPane) -> None:
        self.heading, self.pane = Bar(), pane
        super().__init__(self.heading, pane)

    def show_view(self, view: View | None) -> None:
        if view is None and self.pane.has_focus:
            self.screen.focus_previous()
        self.display = view is not None
        self.pane.show_view(view)
        if view:
            self.heading.update([Chunk(f" {view.title} ", "title")])
            widths = (width_of(Chunk(it.text) for it in line.cells) for line in view.lines if not line.wraps)
            # It only grows, so that the tree stays put while the selection moves.
            self.styles.width = max(_NARROWEST, self.outer_size.width, max(widths, default=0) + 3)


class SceneRow(Horizontal):
    def __init__(self, trees: Widget, aside: Aside, on_room: Callable[[], None]) -> None:
        super().__init__(trees, aside)
        self.has_room = False
        self._on_room = on_room

    def on_resize(self) -> None:
        if self.has_room != (self.size.width >= _ROOM_FOR_TWO):
            self.has_room = not self.has_room
            self._on_room()
