"""Every step of the run. Moving through the list moves through the run."""

from contextlib import suppress
from functools import partial

from textual.worker import Worker

from sygide.core.diagnostics import SygideError
from sygide.debug.moments import Grain, TraceLine
from sygide.debug.requests import ReadTrace
from sygide.debug.session import Cancelled
from sygide.ide.controller import Controller
from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Chunk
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
            self.workers.cancel_node(self)
            self._page, self._asked = {}, range(0)
            self.set_count(moment.steps, self._make_row)
        self.move_to(moment.step, following=1)

    def action_move(self, rows: int) -> None:
        super().action_move(rows)
        self.action_choose()

    def _make_row(self, step: int) -> Row:
        if step not in self._asked:
            start = max(0, step - _PAGE // 2)
            self._asked = range(start, start + _PAGE)
            self._fetching = self.run_worker(partial(self._fetch, start), exclusive=True)
        depth, text, grain, is_failure = self._page.get(step, TraceLine(0, "…", None))
        indent, style = _LOOKS[grain]
        text, style = (f"✗ {text}", "error") if is_failure else (text, style)
        nesting = "│ " * depth if depth <= _DEEPEST_INDENT else f"│ {depth} deep ".ljust(2 * _DEEPEST_INDENT)
        margin = f" {step + 1:>{len(str(self.count))}} {nesting}{' ' * indent}"
        return Row([Chunk(margin, "quiet"), Chunk(text, style)], partial(self._controller.go_to, step))

    async def _fetch(self, start: int) -> None:
        with suppress(Cancelled, SygideError):  # The controller reports what became of the engine.
            self._page = dict(enumerate(await self._controller.engine.ask(ReadTrace(start, _PAGE)), start))
            self.virtual_size = self.virtual_size.with_width(
                max(
                    (
                        len(line.text) + 2 * min(line.depth, _DEEPEST_INDENT) + 8
                        for line in self._page.values()
                    ),
                    default=0,
                )
            )
            self.refresh()
