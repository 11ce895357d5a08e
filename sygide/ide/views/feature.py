"""Places the views of the current step, and moves between readings."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, ClassVar

from sygide.core.diagnostics import SygideError
from sygide.core.scenes import View, ViewLine
from sygide.core.source import Span
from sygide.debug.session import Cancelled
from sygide.debug.views import ReadViews
from sygide.ide.debugging.prompt import Prompt
from sygide.ide.feature import Command, Feature
from sygide.ide.messages import PlaceChosen
from sygide.ide.state import State
from sygide.ide.views.numbers import short
from sygide.ide.views.pane import Aside, SceneRow, ViewPane
from sygide.ide.widgets.deck import deck_of

if TYPE_CHECKING:
    from sygide.ide.workbench import Workbench


class Views(Feature):
    row: SceneRow
    commands: ClassVar[dict[str, Command]] = {
        "next_reading": Command("Show the next reading", "+", lambda it: it.controller.shift_reading(1)),
        "previous_reading": Command(
            "Show the previous reading", "-", lambda it: it.controller.shift_reading(-1)
        ),
        "pick_reading": Command("Show a reading, by its number", "R", lambda it: it.feature(Views).pick()),
        "next_view": Command(
            "Go to this step's next view, such as a chart", "X", lambda it: it.feature(Views).visit_next()
        ),
    }

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self.views: list[View] = []
        self.tabs: dict[str, ViewPane] = {}  # under the editor, by title
        self.aside, self.below = Aside(ViewPane(self._follow)), ViewPane(self._follow)
        self.row = SceneRow(bench.trees, self.aside, self._place_beside)
        self.details = {"View": self.below}  # for the view that has no room beside the trees
        self._asked: object = None
        self._bound_for: tuple[int, Span] | None = None  # a line's source, to show once its step has come

    @property
    def beside(self) -> View | None:
        return next((view for view in self.views if view.beside), None)

    def start(self) -> None:
        deck_of(self.below).offer(self.below, False)
        self.bench.trees.on_selection = self._ask

    def show(self, state: State, previous: State) -> None:
        if state.build is not previous.build and (state.build.ok or state.build.has_others):
            self.bench.set_class(state.build.has_others, "-scenes")
        if state.moment and state.moment is not previous.moment:
            if self._bound_for and self._bound_for[0] == state.moment.step:
                self.bench.call_after_refresh(self._show_source, self._bound_for[1])
            self._bound_for = None
            self._ask()

    def pick(self) -> None:
        count = self.bench.controller.state.run.readings or 0

        async def take(text: str) -> None:
            digits = "".join(text.replace(",", " ").split())
            if not (digits.isdecimal() and len(digits) < 4000 and 1 <= int(digits) <= count):
                raise SygideError(f"type a number from 1 to {short(count)}")
            self.bench.controller.choose_reading(int(digits) - 1)

        if count > 1:
            self.bench.app.push_screen(Prompt("Show a reading", f"Its number, up to {short(count)}.", take))
        else:
            self.bench.controller.shift_reading(1)

    def visit_next(self) -> None:
        panes = [pane for pane in (*self.tabs.values(), self.aside.pane, self.below) if pane.view]
        if not panes:
            self.bench.notify("This step has nothing to show but its trees.")
            return
        here = next((rank for rank, pane in enumerate(panes) if pane.has_focus), None)
        first = next((pane for pane in panes if pane.display), panes[0])
        pane = first if here is None else panes[(here + 1) % len(panes)]
        if pane is self.aside.pane:
            self.bench.go_to_trees()
        else:
            self.bench.bring_up(pane)
        self.bench.set_focus(pane)

    def _ask(self) -> None:
        moment, selection = self.bench.controller.state.moment, self.bench.trees.selection
        if moment is None or not (moment.in_scenes or self.views):
            return
        if self._asked != (asked := (moment.run, moment.step, selection)):
            self._asked = asked
            self.bench.run_worker(partial(self._fetch, selection), group="views", exclusive=True)  # type: ignore[arg-type]

    async def _fetch(self, selection: tuple[int, int] | None) -> None:
        try:
            self.views = await self.bench.controller.engine.ask(ReadViews(selection))
        except Cancelled:
            self._asked = None
            return
        except SygideError as error:
            self.views = []
            self.bench.notify(error.diagnostic.message, severity="warning", markup=False)
        self._place_beside()
        self._place_tabs()

    def _place_beside(self) -> None:
        view, deck = self.beside, deck_of(self.below)
        self.aside.show_view(view if self.row.has_room else None)
        below, was_below = None if self.row.has_room else view, self.below.view is not None
        self.below.show_view(below)
        deck.offer(self.below, below is not None)
        self.bench.inspector = self.below if below else None
        if below:
            deck.retitle(self.below, below.title)
            if not was_below:
                deck.bring_up(self.below)
        elif deck.current is self.below:
            deck.bring_up(self.bench.usual_details)

    def _place_tabs(self) -> None:
        """A view takes the place of another, or of a list with no error; never of a report in use."""
        deck, beside = deck_of(self.bench.problems), self.beside
        views = {view.title: view for view in self.views if view is not beside}
        for title in (title for title in views if title not in self.tabs):
            self.tabs[title] = ViewPane(self._follow)
            deck.add(title, self.tabs[title])
        first = self.tabs[next(iter(views))] if views else None
        is_new = first is not None and first.view is None
        for title, pane in self.tabs.items():
            pane.show_view(views.get(title))
            deck.offer(pane, title in views)
        if first is None:
            return
        problems, current = self.bench.controller.state.problems, deck.current
        if isinstance(current, ViewPane):
            gives_way = current.view is None or (is_new and not current.has_focus)
        else:
            is_idle = current is self.bench.problems and not current.has_focus
            gives_way = is_idle and (not problems or (is_new and not problems[0].is_error))
        if gives_way:
            deck.bring_up(first)

    def _follow(self, line: ViewLine) -> None:
        moment = self.bench.controller.state.moment
        if line.event is not None and moment and line.event != moment.step:
            self._bound_for = (line.event, line.span) if line.span else None
            self.bench.controller.go_to(line.event)
        elif line.span:
            self.bench.on_place_chosen(PlaceChosen(line.span))

    def _show_source(self, span: Span) -> None:
        """The keyboard stays with the view, so that the next line is one key away."""
        focused = self.bench.focused
        if not self.bench.enlarged:
            self.bench.on_place_chosen(PlaceChosen(span))
            self.bench.call_after_refresh(self.bench.set_focus, focused)
