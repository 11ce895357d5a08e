"""Several panes in one place, under a row of tabs."""

from functools import partial

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.widget import Widget

from sygide.ide.widgets.bar import Bar, Chunk, width_of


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

    def on_resize(self) -> None:
        self._draw_tabs()

    def bring_up(self, pane: Widget, focus: bool = False) -> None:
        focus = focus or self.current.has_focus
        self.current = pane
        self.set_class(pane.has_class("-roomy"), "-roomy")
        for other in self._titles:
            other.display = other is pane
        if focus:
            self.screen.set_focus(pane)
        self._draw_tabs()

    def add(self, title: str, pane: Widget) -> None:
        """Its tab comes second."""
        first, *others = self._titles.items()
        self._titles, pane.display = dict([first, (pane, title), *others]), False
        self.mount(pane)
        self._draw_tabs()

    def retitle(self, pane: Widget, title: str) -> None:
        self._titles[pane] = title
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
        """Short of room, the tabs farthest from the current one give way to arrows, which lead to them."""
        panes = [pane for pane in self._titles if pane not in self._withdrawn or pane is self.current]
        here, first, last = panes.index(self.current), 0, len(panes) - 1
        while True:
            chunks = [chunk for pane in panes[first : last + 1] for chunk in self._tab(pane)]
            if first:
                chunks.insert(0, Chunk(f"‹{first}", "key", partial(self.bring_up, panes[first - 1], True)))
            if more := panes[last + 1 :]:
                chunks.append(Chunk(f"{len(more)}›", "key", partial(self.bring_up, more[0], True)))
            if first == last or not 0 < self.size.width < width_of(chunks):
                break
            if last - here >= here - first:
                last -= 1
            else:
                first += 1
        self._tabs.update(chunks)

    def _tab(self, pane: Widget) -> tuple[Chunk, Chunk]:
        click = partial(self.bring_up, pane, focus=True)
        title = Chunk(f" {self._titles[pane]} ", "tab" if pane is self.current else "quiet", click)
        return title, self._notes.get(pane, Chunk(""))._replace(on_click=click)


def deck_of(pane: Widget) -> Deck:
    return pane.query_ancestor(Deck)
