"""Several panes in one place, under a row of tabs."""

from functools import partial

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.widget import Widget

from sygide.ide.widgets.bar import Bar, Chunk


class Deck(Vertical):
    def __init__(self, panes: dict[str, Widget], id: str | None = None) -> None:
        super().__init__(id=id)
        self.current = next(iter(panes.values()))
        self._titles = {pane: title for title, pane in panes.items()}
        self._notes: dict[Widget, Chunk] = {}
        self._withdrawn: set[Widget] = set()
        self._tabs = Bar()

    def compose(self) -> ComposeResult:
        yield self._tabs
        yield from self._titles

    def on_mount(self) -> None:
        self.bring_up(self.current)

    def bring_up(self, pane: Widget, focus: bool = False) -> None:
        focus = focus or self.current.has_focus
        self.current = pane
        for other in self._titles:
            other.display = other is pane
        if focus:
            self.screen.set_focus(pane)
        self._draw_tabs()

    def offer(self, pane: Widget, offered: bool) -> None:
        """A pane that is not offered has a tab only while it is on show."""
        if offered == (pane in self._withdrawn):
            self._withdrawn ^= {pane}
            self._draw_tabs()

    def note(self, pane: Widget, note: Chunk) -> None:
        """Add a word to the pane's tab."""
        if self._notes.get(pane) != note:
            self._notes[pane] = note
            self._draw_tabs()

    def _draw_tabs(self) -> None:
        chunks: list[Chunk] = []
        keep = 0
        for pane, title in self._titles.items():
            if pane in self._withdrawn and pane is not self.current:
                continue
            click = partial(self.bring_up, pane, focus=True)
            chunks.append(Chunk(f" {title} ", "tab" if pane is self.current else "quiet", click))
            chunks.append(self._notes.get(pane, Chunk(""))._replace(on_click=click))
            if pane is self.current:
                keep = len(chunks)
        self._tabs.update(chunks, keep=keep)


def deck_of(pane: Widget) -> Deck:
    return pane.query_ancestor(Deck)
