"""A schema typed as a query: its matches light up in the trees, and Enter finds it across the input file."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from functools import partial
from typing import TYPE_CHECKING, ClassVar, cast

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.widgets import Input

from sygide.core.answers import Spot
from sygide.core.diagnostics import SygideError
from sygide.core.names import counted
from sygide.debug.engine import Engine
from sygide.debug.inputs import Sentence
from sygide.debug.session import Cancelled
from sygide.debug.why.requests import FindHere, FindInFile, Hit
from sygide.ide.state import Pane, State
from sygide.ide.why.answer import light
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.deck import deck_of
from sygide.ide.widgets.fields import Field
from sygide.ide.widgets.rows import Row, RowList, wrapped

if TYPE_CHECKING:
    from textual.worker import WorkType

    from sygide.ide.workbench import Workbench

_STRETCH = 100  # sentences searched between two redraws


class QueryPane(Vertical, Pane, can_focus=True):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("down", "leave_field"), Binding("escape", "leave_field")]

    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self.bench = bench
        self.engine = Engine(bench.opened, background=True)
        self.field = Field(
            placeholder="A schema, such as  X(Y) / Y: w='NP'", compact=True, select_on_focus=False
        )
        self.results = RowList("Its matches light up as you type. Enter looks in the whole input file.")
        self.matches: list[tuple[Spot, ...]] = []
        self.hits: list[Hit] = []
        self._problem = self._progress = ""

    def compose(self) -> ComposeResult:
        yield self.field
        yield self.results

    def open(self) -> None:
        if deck_of(self).current is not self or not self.region:
            self.bench.bring_up(self)
        self.screen.set_focus(self.field)

    def on_focus(self) -> None:
        self.screen.set_focus(self.field)

    def action_leave_field(self) -> None:
        self.screen.set_focus(self.results)

    def show(self, state: State, previous: State) -> None:
        if state.moment is not previous.moment and self.field.value.strip():
            self._look_here()

    def on_input_changed(self, event: Input.Changed) -> None:
        event.stop()
        self.workers.cancel_group(self, "file")
        self.hits, self._progress = [], ""
        self._look_here()

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        self._start(partial(self._find_in_file, event.value), "file")

    def _look_here(self) -> None:
        self._start(partial(self._find_here, self.field.value.strip()), "here")

    def _start(self, work: Callable[[], Awaitable[None]], group: str) -> None:
        # Given a function, a worker that is cancelled before it starts leaves no coroutine unawaited.
        self.run_worker(cast("WorkType[None]", work), group=group, exclusive=True)

    async def _find_here(self, schema: str) -> None:
        try:
            self.matches = await self.bench.controller.engine.ask(FindHere(schema)) if schema else []
            self._problem = ""
        except Cancelled:
            return
        except SygideError as error:
            self.matches, self._problem = [], error.diagnostic.message
        light(self.bench, "query", [spot for match in self.matches for spot in match])
        self._fill()

    async def _find_in_file(self, schema: str) -> None:
        state = self.bench.controller.state
        if state.file is None or state.moment is None:
            self._progress = "the input is not from a file"
            self._fill()
            return
        # The trees searched are those of the stage on show: its input at the very start, else its result.
        stage = None if state.moment.step == 0 and not state.build.takes_text else state.moment.stage
        where = "as it is read" if stage is None else f"after {state.run.stages[stage].title}"
        self.hits, start, total = [], 0, 1
        try:
            while start < total:
                hits, total = await self.engine.ask(FindInFile(schema, state.file, stage, start, _STRETCH))
                self.hits, start = self.hits + hits, start + _STRETCH
                self._progress = f"{len(self.hits):,} of {counted(min(start, total), 'sentence')}, {where}"
                self._progress += "…" * (start < total)
                self._fill()
        except Cancelled:
            return
        except SygideError as error:
            self._progress = error.diagnostic.message
            self._fill()

    def _fill(self) -> None:
        rows = [
            Row([Chunk(f" {line}", "error")]) for line in wrapped(self._problem, self.size.width - 3) if line
        ]
        if self.field.value.strip() and not rows:
            rows.append(Row([Chunk(" Here  ", "title"), Chunk(counted(len(self.matches), "match"))]))
            rows.append(
                Row([Chunk(" In the file  ", "title"), Chunk(self._progress or "press Enter", "quiet")])
            )
            rows += [
                Row(
                    [Chunk(f"{it.sentence + 1:>6}  {it.matches}×  ", "quiet"), Chunk(it.title)],
                    partial(self._run, it),
                )
                for it in self.hits
            ]
        self.results.set_rows(rows)

    def _run(self, hit: Hit) -> None:
        if file := self.bench.controller.state.file:
            self.bench.controller.choose(Sentence(file, hit.sentence))
