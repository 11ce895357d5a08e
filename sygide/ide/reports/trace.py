"""Every step of the run. Moving through the list moves through the run."""

from bisect import bisect_right
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from textual.worker import Worker

from sygide.core.diagnostics import SygideError
from sygide.debug.moments import Grain, TraceLine
from sygide.debug.requests import FilterTrace, ReadTrace
from sygide.debug.session import Cancelled
from sygide.ide.controller import Controller
from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.deck import deck_of
from sygide.ide.widgets.rows import Row, RowList

_PAGE = 600  # A trace may have millions of lines: only those around the window are fetched.
_DEEPEST_INDENT = 8
_LOOKS = {
    Grain.GRAMMAR: (0, "title"),
    Grain.PASS: (1, "quiet"),
    Grain.WORD: (1, "quiet"),
    Grain.READ: (2, "syntax.string"),
    Grain.RULE: (2, ""),
    None: (1, "quiet"),
}


class TracePane(RowList, Pane):
    def __init__(self, controller: Controller) -> None:
        super().__init__("After a run, its steps are listed here.")
        self.filter = ""
        self._steps: Sequence[int] = ()  # those that pass the filter
        self.marks_place = True
        self._controller = controller
        self._page: dict[int, TraceLine] = {}
        self._asked = range(0)
        self._fetching: Worker[None] | None = None

    def show(self, state: State, previous: State) -> None:
        moment = state.moment
        if moment is None or moment is previous.moment:
            return
        if previous.moment is None or previous.moment.run != moment.run:
            self.set_filter(self.filter)
        self._follow()

    def set_filter(self, text: str) -> None:
        self.filter, moment = text.strip(), self._controller.state.moment
        self.workers.cancel_node(self)
        deck_of(self).note(self, Chunk(f"“{self.filter[:12]}” " if self.filter else "", "key"))
        self._list(range(moment.steps if moment and not self.filter else 0))
        if self.filter:
            self.empty = "Filtering…"
            self.run_worker(self._filter, group="filter")  # type: ignore[arg-type]

    async def _filter(self) -> None:
        with suppress(Cancelled, SygideError):
            self._list(await self._controller.engine.ask(FilterTrace(self.filter)))
        self.empty = "No step passes the filter. T changes it."

    def _list(self, steps: Sequence[int]) -> None:
        self._steps, self._page, self._asked = steps, {}, range(0)
        self.set_count(len(steps), self._make_row)
        self._follow()

    def _follow(self) -> None:
        if moment := self._controller.state.moment:
            self.move_to(bisect_right(self._steps, moment.step) - 1, following=1)

    def action_move(self, rows: int) -> None:
        super().action_move(rows)
        self.action_choose()

    def _make_row(self, row: int) -> Row:
        if row not in self._asked:
            start = max(0, row - _PAGE // 2)
            self._asked = range(start, start + _PAGE)
            self._fetching = self.run_worker(partial(self._fetch, start), exclusive=True)
        depth, text, grain, is_failure, is_undone, _ = self._page.get(row, TraceLine(0, "…", None))
        step, (indent, style) = self._steps[row], _LOOKS[grain]
        text, style = (f"✗ {text}", "error") if is_failure else (text, "undone" if is_undone else style)
        nesting = "│ " * depth if depth <= _DEEPEST_INDENT else f"│ {depth} deep ".ljust(2 * _DEEPEST_INDENT)
        margin = (
            f" {step + 1:>{len(str(self._steps[-1] + 1))}}{'↶' if is_undone else ' '}{nesting}{' ' * indent}"
        )
        return Row([Chunk(margin, "quiet"), Chunk(text, style)], partial(self._controller.go_to, step))

    async def _fetch(self, start: int) -> None:
        with suppress(Cancelled, SygideError):  # The controller reports what became of the engine.
            self._page = dict(
                enumerate(await self._controller.engine.ask(ReadTrace(start, _PAGE, self.filter)), start)
            )
            self.virtual_size = self.virtual_size.with_width(
                max(
                    (
                        len(line.text) + 2 * min(line.depth, _DEEPEST_INDENT) + 20
                        for line in self._page.values()
                    ),
                    default=0,
                )
            )
            self.refresh()
