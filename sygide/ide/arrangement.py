"""How the panes share the screen: a column can be widened, and a deck enlarged."""

from textual.containers import Vertical
from textual.screen import Screen
from textual.widget import Widget

from sygide.ide.widgets.deck import Deck, deck_of


class Arrangement(Screen[None]):
    """The columns are `source` and `run`. The classes that it sets take effect in `ide.tcss`."""

    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (120, "-wide")]  # noqa: RUF012  Textual declares it so.
    VERTICAL_BREAKPOINTS = [(0, "-short"), (34, "-tall")]  # noqa: RUF012

    def __init__(self, first_report: Widget) -> None:
        super().__init__()
        self.enlarged: Deck | None = None
        self._first_report = self._last_report = first_report

    def bring_up(self, pane: Widget) -> None:
        """Show a report; if it is on show already, go to it."""
        deck = deck_of(pane)
        self._last_report = pane
        if not deck.region:
            self._shrink()
            self._widen(None)
        deck.bring_up(pane, focus=deck.current is pane)

    def enlarge(self, pane: Widget, enlarged: bool = True) -> None:
        """Give the pane's deck its whole column, or take that back."""
        deck = deck_of(pane)
        if enlarged or deck is self.enlarged:
            self._shrink()
        if enlarged:
            self.enlarged, self._last_report = deck, pane
            self._widen(None)
            deck.add_class("-enlarged")
            is_cut = pane.has_class("-roomy") and pane.virtual_size.width > deck.size.width
            self.set_class(is_cut and deck is deck_of(self._first_report), "-one-report")
            deck.query_ancestor(Vertical).add_class("-one-deck")
            deck.bring_up(pane, focus=self.focused is None or deck.parent in self.focused.ancestors)

    def toggle_enlarged(self) -> None:
        """The deck in use is the one that has the keyboard, or else the last that was asked for."""
        if self.enlarged:
            self._shrink()
        else:
            in_use = (deck for deck in self.query(Deck) if deck.has_focus_within)
            self.enlarge(next(in_use, deck_of(self._last_report)).current)

    def _shrink(self) -> None:
        if deck := self.enlarged:
            deck.remove_class("-enlarged")
            deck.query_ancestor(Vertical).remove_class("-one-deck")
            self.remove_class("-one-report")
            self.enlarged = None

    def _go_to(self, widget: Widget, column: str) -> None:
        if self.enlarged and (self.enlarged.parent in widget.ancestors or self.has_class("-one-report")):
            self._shrink()
        widened = self.has_class(f"-only-{column}")
        self._widen(column if widget.has_focus != widened else None)
        self.set_focus(widget)

    def _make_room(self, widget: Widget, column: str) -> None:
        if self.has_class("-only-source" if column == "run" else "-only-run"):
            self._widen(None)
        if self.enlarged and self.enlarged.parent is widget.parent:
            self._shrink()

    def _widen(self, column: str | None) -> None:
        for each in ("source", "run"):
            self.set_class(each == column, f"-only-{each}")
