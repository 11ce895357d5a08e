"""Why this, list transfer and the label inspector, as the workbench sees them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, ClassVar

from textual.widget import Widget

from sygide.core.diagnostics import SygideError
from sygide.core.source import Source, Span
from sygide.debug.labels import ReadChanges, ReadStore
from sygide.debug.provenance.why import Question, WhyOutput, WhyPoint, WhyValue
from sygide.debug.requests import Answer, Request
from sygide.debug.session import Cancelled
from sygide.debug.transfer.requests import DrawApplication, ListLosses
from sygide.debug.transfer.sketch import Transfer
from sygide.debug.transfer.written import DrawRule
from sygide.ide.feature import Command, Feature
from sygide.ide.inspection.origins import OriginsPane
from sygide.ide.inspection.store import StorePane
from sygide.ide.inspection.transfer import TransferPane
from sygide.ide.messages import PlaceChosen
from sygide.ide.state import State
from sygide.ide.widgets.deck import deck_of

if TYPE_CHECKING:
    from sygide.ide.workbench import Workbench


class Inspection(Feature):
    commands: ClassVar[dict[str, Command]] = {
        "why_this": Command(
            "Why this point, value or word?", "Y", lambda bench: bench.feature(Inspection).why_this()
        ),
        "why_word": Command(
            "Why this word of the output?", "", lambda bench: bench.feature(Inspection).why(WhyOutput())
        ),
        "transfer": Command(
            "Draw where the rule's lists go", "D", lambda bench: bench.feature(Inspection).draw_lists()
        ),
        "losses": Command(
            "List the trees that the run dropped", "L", lambda bench: bench.feature(Inspection).list_losses()
        ),
        "registers": Command(
            "Show the named labels, registers and formats",
            "",
            lambda bench: bench.feature(Inspection).list_registers(),
        ),
    }

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self.origins = OriginsPane(self._ask_why, self._visit)
        self.transfer, self.store = TransferPane(self._visit), StorePane()
        self.reports = {"Why this": self.origins}
        self.details = {"Transfer": self.transfer, "Registers": self.store}
        self._bound_for: tuple[int, Span] | None = None  # a link's source, to show once its moment has come
        self._drawn: object = None  # the latest request for the transfer pane

    def start(self) -> None:
        for pane in (self.origins, self.transfer, self.store):
            deck_of(pane).offer(pane, False)
        self.bench.tabs.listeners.append(self._follow_cursor)
        self.bench.label.ask_changes = self._ask_changes

    def show(self, state: State, previous: State) -> None:
        moment = state.moment
        if moment is None or moment is previous.moment:
            return
        is_new_run = previous.moment is None or moment.run != previous.moment.run
        if is_new_run:
            self._bound_for = None
            self._drop(self.origins)
            self.origins.clear()
        if self._bound_for and self._bound_for[0] == moment.step:
            self.bench.call_after_refresh(self._show_source, self._bound_for[1])
            self._bound_for = None
        if self.store.display:
            self._ask(self.store, ReadStore(moment.step), self.store.show_store, self.store.clear)
        if self.transfer.display and not (is_new_run and self._is_editing):
            if application := self._application:
                self._draw(application)
            elif is_new_run and isinstance(self._drawn, ListLosses | DrawApplication):
                self._ask_losses()

    # Why this?

    def why_this(self) -> None:
        moment, label, view = self.bench.controller.state.moment, self.bench.label, self.bench.trees.current
        if moment and moment.in_scenes:
            self.bench.notify("Only what SYGMART's stages make can be traced back.")
        elif moment and label.has_focus and label.value:
            self.why(WhyValue(moment.step, *label.value))
        elif moment and view and view.selected is not None and not self.bench.output.has_focus:
            self.why(WhyPoint(moment.step, view.dimension, view.selected))
        else:
            self.why(WhyOutput())

    def why(self, question: Question) -> None:
        self.origins.clear("Tracing the run…")
        self._open(self.origins)
        self._ask_why(question)

    def _ask_why(self, question: Question) -> None:
        self._ask(self.origins, question, self.origins.show_answer, self.origins.clear)

    def _visit(self, step: int, span: Span | None) -> None:
        self._bound_for = (step, span) if span else None
        self.bench.controller.go_to(step)

    def _show_source(self, span: Span) -> None:
        """The keyboard stays with the chain, so that the next link is one key away."""
        self.bench.on_place_chosen(PlaceChosen(span))
        self.bench.call_after_refresh(self.bench.set_focus, self.origins)

    # List transfer.

    def draw_lists(self) -> None:
        """The drawing takes the trees' place, beside the source. Asked again, it gives the place back."""
        if self.bench.enlarged and self.bench.enlarged.current is self.transfer and self.transfer.transfer:
            self.bench.enlarge(self.transfer, False)
            self.bench.bring_up(self.bench.label if self.bench.label.count else self.bench.explanation)
            return
        self.bench.enlarge(self.transfer)
        if request := self._application or self._rule_under_cursor:
            self._draw(request)
        else:
            self.transfer.clear()

    def list_losses(self) -> None:
        self.bench.enlarge(self.transfer)
        self.bench.set_focus(self.transfer)
        self._ask_losses()

    def _ask_losses(self) -> None:
        self._drawn = request = ListLosses(self.bench.controller.state.run.variable)
        self.transfer.clear("Going through the run…")
        self._ask(self.transfer, request, self.transfer.show_losses, self.transfer.clear)

    @property
    def _application(self) -> DrawApplication | None:
        state = self.bench.controller.state
        if state.moment and state.moment.rule and not (state.moment.attempts or state.moment.in_scenes):
            return DrawApplication(state.moment.step, state.run.variable)
        return None

    @property
    def _rule_under_cursor(self) -> DrawRule | None:
        cursor, editor = self.bench.tabs.cursor, self.bench.tabs.current
        if cursor and editor and self.bench.controller.state.build.files.get(cursor[0]) == "telesi":
            return DrawRule(Source(cursor[0], editor.text), *cursor[1:])
        return None

    @property
    def _is_editing(self) -> bool:
        return self.bench.tabs.has_focus_within

    def _follow_cursor(self) -> None:
        request = self._rule_under_cursor if self.transfer.display and self._is_editing else None
        if request and request != self._drawn:
            self._draw(request)

    def _draw(self, request: Request[Transfer | None]) -> None:
        def take(transfer: Transfer | None) -> None:
            if transfer:
                self.transfer.show_transfer(transfer)
            else:
                self.transfer.clear()

        self._drawn = request
        self._ask(self.transfer, request, take, self.transfer.clear)

    # Labels.

    def _ask_changes(self) -> None:
        moment, label = self.bench.controller.state.moment, self.bench.label
        if moment and moment.rule and not moment.attempts:
            self._ask(label, ReadChanges(moment.step), partial(label.show_changes, moment.snapshot))

    def list_registers(self) -> None:
        self._open(self.store)
        moment = self.bench.controller.state.moment
        self._ask(
            self.store, ReadStore(moment.step if moment else 0), self.store.show_store, self.store.clear
        )

    def _open(self, pane: Widget) -> None:
        self.bench.bring_up(pane)
        if self.bench.has_class("-short"):
            self.bench.enlarge(pane)
        self.bench.set_focus(pane)

    def _ask(
        self,
        pane: Widget,
        request: Request[Answer],
        take: Callable[[Answer], object],
        fail: Callable[[str], object] = lambda message: None,
    ) -> None:
        """A pane waits for one answer at a time: the latest asked for."""

        async def ask() -> None:
            try:
                take(await self.bench.controller.engine.ask(request))
            except SygideError as error:
                fail(f"No answer: {error.diagnostic.message}.")
            except Cancelled:
                fail("Cancelled.")

        self.bench.run_worker(ask, group=f"inspect {id(pane)}", exclusive=True)  # type: ignore[arg-type]

    def _drop(self, pane: Widget) -> None:
        self.bench.workers.cancel_group(self.bench, f"inspect {id(pane)}")
