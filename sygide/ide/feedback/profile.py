"""The rules by time, tries and hits, for the current input or for the suite."""

from functools import partial
from pathlib import Path
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.worker import Worker

from sygide.core.diagnostics import SygideError
from sygide.core.names import counted
from sygide.debug.engine import Engine
from sygide.debug.profile import COLUMNS, Costs, ProfileCases, ProfileInput, add, heading, ranked, row
from sygide.debug.session import Cancelled
from sygide.debug.suite_runs import SLICE, ListCases
from sygide.ide.messages import PlaceChosen
from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.deck import deck_of
from sygide.ide.widgets.dialogs import key_chunks
from sygide.ide.widgets.rows import Row, RowList


class ProfilePane(RowList, Pane):
    """It measures only while on show. Its engine has the usual priority, or waiting would count as time."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("space", "switch"), Binding("equals_sign", "sort")]

    def __init__(self, root: Path) -> None:
        super().__init__()
        self.engine = Engine(root)
        self.costs = Costs()
        self.of_suite = False
        self.column = next(iter(COLUMNS))
        self.note = ""
        self._state = State()
        self._work: Worker[None] | None = None
        self._is_due = True

    def show(self, state: State, previous: State) -> None:
        self._state = state
        if state.build is not previous.build or (state.picked is not previous.picked and not self.of_suite):
            self._forget()
        self._update()

    def on_show(self) -> None:
        deck_of(self).offer(self, True)
        self._update()

    async def on_unmount(self) -> None:
        self.workers.cancel_node(self)
        await self.engine.close()

    def switch(self) -> None:
        self.of_suite = not self.of_suite
        self._forget()
        self._update()

    def sort(self) -> None:
        columns = list(COLUMNS)
        self.column = columns[(columns.index(self.column) + 1) % len(columns)]
        self._fill()

    action_switch, action_sort = switch, sort

    def _forget(self) -> None:
        self.workers.cancel_node(self)
        self.costs, self._is_due = {}, True

    def _update(self) -> None:
        if self._is_due and self.display:
            self.note = "measuring…"
            self._fill()
            if not self._state.activity:
                self._is_due = False
                self._work = self.run_worker(self._measure, exclusive=True)

    async def _measure(self) -> None:
        state = self._state
        try:
            if not state.build.ok:
                self.note = "the grammar has errors"
            elif self.of_suite:
                await self._measure_suite()
            elif state.picked:
                self.costs, self.note = await self.engine.ask(ProfileInput(state.picked.input))
            else:
                self.note = "there is no input"
        except Cancelled:
            return
        except SygideError as error:
            self.note = error.diagnostic.message
        self._fill()

    async def _measure_suite(self) -> None:
        (trials, _), done = await self.engine.ask(ListCases()), 0
        while done < len(trials):
            costs, count = await self.engine.ask(ProfileCases(tuple(trials[done : done + SLICE])))
            add(self.costs, costs)
            done += count
            self.note = f"measuring… {done}/{len(trials)}"
            self._fill()
        self.note = counted(len(trials), "case")

    def _fill(self) -> None:
        scope, other = ("Suite", "Input") if self.of_suite else ("Input", "Suite")
        keys = key_chunks(("space", other), ("=", "Sort"))
        rows = [
            Row([Chunk(f" {scope} ", "title"), *keys, Chunk(f" {self.note}", "quiet")], self.switch),
            Row([Chunk(f"{heading(self.column)}  rule", "quiet")], self.sort),
        ]
        for rule, cost in ranked(self.costs, self.column):
            chunks = [Chunk(row(cost)), Chunk(f"  {rule.name}", "syntax.name")]
            where = Chunk(f"  in {rule.grammar}", "quiet")
            rows.append(Row([*chunks, where], partial(self.post_message, PlaceChosen(rule.span))))
        self.set_count(len(rows), rows.__getitem__)
