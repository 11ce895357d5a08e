"""The suites, run again after each save: what broke, and what was mended."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.worker import Worker

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.core.names import counted
from sygide.core.source import Span
from sygide.debug.engine import Engine
from sygide.debug.inputs import Typed
from sygide.debug.session import Cancelled
from sygide.debug.suite_runs import SLICE, Accept, Key, ListCases, RunCases, Score, Scoreboard, Standing
from sygide.ide.controller import Controller
from sygide.ide.feedback.differences import difference
from sygide.ide.messages import CommandChosen, PlaceChosen
from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.deck import deck_of
from sygide.ide.widgets.dialogs import Question, key_chunks
from sygide.ide.widgets.rows import Row, RowList, wrapped
from sygide.workspace.testing import Result

_LOOKS = {
    Standing.BROKE: ("↓", "error"),
    Standing.MENDED: ("↑", "good"),
    Standing.FAILING: ("✗", "error"),
    Standing.NEW: ("?", "warning"),
}
_RUNNING = "running…"
_MOST_SHOWN = 200  # cases


class SuitePane(RowList, Pane):
    """It has an engine of its own, which starts once the save's own run is over."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("equals_sign", "ask('accept_case')"),
        Binding("plus", "ask('accept_cases')"),
        Binding("space", "ask('run_case')"),
    ]

    def __init__(self, root: Path, controller: Controller) -> None:
        super().__init__("There is no suite. Write a line '> an input' in a file such as tests.suite.")
        self.engine = Engine(root, background=True)
        self.board = Scoreboard()
        self.hindrance = ""  # why the results are not all those of the saved grammar
        self.listeners: list[Callable[[], None]] = []  # called when the results may have changed
        self._controller = controller
        self._work: Worker[None] | None = None
        self._exists = self._is_due = False
        self._problems: list[Diagnostic] = []
        self._keys: list[Key | None] = []  # each row's case

    @property
    def is_under_way(self) -> bool:
        return self.hindrance.startswith(_RUNNING)

    def show(self, state: State, previous: State) -> None:
        if state.build is not previous.build and not state.build.is_pending:
            self.workers.cancel_node(self)
            self._exists = "suite" in state.build.files.values()
            self._is_due = self._exists and state.build.ok
            self.hindrance = _RUNNING if state.build.ok else "the grammar has errors"
            if not self._exists:
                self.board, self._problems = Scoreboard(), []
            deck_of(self).offer(self, self._exists)
            self._fill()
        if self._is_due and not state.activity:
            self._is_due = False
            self._work = self.run_worker(self._rerun, exclusive=True)

    def on_show(self) -> None:
        self._fill()

    def on_resize(self) -> None:
        self._fill()

    async def on_unmount(self) -> None:
        self.workers.cancel_node(self)
        await self.engine.close()

    def action_ask(self, command: str) -> None:
        self.post_message(CommandChosen(command))

    async def accept_one(self) -> None:
        if chosen := self._chosen():
            await self._accept(dict([chosen]))

    async def accept_all(self) -> None:
        results = {key: it.result for key, it in self.board.scores.items() if it.result.can_be_accepted}
        if self.hindrance:
            self._tell(f"The results are not up to date: {self.hindrance}")
            return
        text = f"What {counted(len(results), 'case')} gave will replace what the suite expects."
        question = Question("Accept every output?", text, {"no": "Leave the suite as it is", "yes": "Accept"})
        if not results or await self.app.push_screen_wait(question) == "yes":
            await self._accept(results)

    async def run_case(self) -> None:
        if chosen := self._chosen():
            case = chosen[1].case
            self._controller.choose(Typed(case.input.strip()))
            if case.options:
                self._tell("The case's input is run without its @ options.")

    def _chosen(self) -> tuple[Key, Result] | None:
        key = self._keys[self.cursor] if self._keys else None
        if key is None or key not in self.board.scores:
            self._tell("Move to a case first.")
            return None
        return key, self.board.scores[key].result

    async def _accept(self, results: dict[Key, Result]) -> None:
        try:
            recorded = await self._controller.engine.ask(Accept(results))
        except Cancelled:
            return
        except SygideError as error:
            self._tell(error.diagnostic.message)
            return
        self._tell(
            f"Accepted {counted(recorded, 'output')}." if recorded else "There is no output to accept."
        )

    def _tell(self, message: str) -> None:
        self.notify(message, markup=False)

    async def _rerun(self) -> None:
        try:
            trials, self._problems = await self.engine.ask(ListCases())
            waiting = self.board.start(trials)
            while waiting:
                results = await self.engine.ask(RunCases(tuple(waiting[:SLICE])))
                for trial, result in zip(waiting, results, strict=False):
                    self.board.record(trial.key, result)
                del waiting[: len(results)]
                self.hindrance = f"{_RUNNING} {len(trials) - len(waiting)}/{len(trials)}"
                self._fill()
            self.hindrance = ""
        except Cancelled:
            return
        except SygideError as error:
            self.hindrance = error.diagnostic.message
        self._fill()

    def _fill(self) -> None:
        deck_of(self).note(self, self.tally())
        for listener in self.listeners:
            listener()
        if not self.display:
            return
        held = self._keys[self.cursor] if self._keys else None
        within = self.cursor - self._keys.index(held) if held else 0
        entries = list(self._entries()) if self._exists else []
        self._keys = [key for key, _ in entries]
        self.set_count(len(entries), lambda index: entries[index][1])
        if held and held in self._keys:  # Results come in while the user reads, and must not move the cursor.
            self.cursor = self._keys.index(held) + min(within, self._keys.count(held) - 1)
        elif held:
            self.cursor = 0

    def tally(self) -> Chunk:
        counts = self.board.tally()
        signs = [f"{sign}{counts[it]}" for it, (sign, _) in _LOOKS.items() if counts[it]]
        if not self._exists:
            return Chunk("")
        if self.hindrance:
            return Chunk(" ".join([*signs, "… "]), "quiet")
        is_bad = counts[Standing.BROKE] or counts[Standing.FAILING] or self._problems
        text = " ".join(["!"] * bool(self._problems) + signs) or f"✓{counts[Standing.PASSING]}"
        return Chunk(f"{text} ", "error" if is_bad else "warning" if counts[Standing.NEW] else "good")

    def _entries(self) -> Iterator[tuple[Key | None, Row]]:
        counts, notable, width = self.board.tally(), self.board.notable(), self.size.width - 6
        summary = ", ".join(f"{counts[it]} {it.value}" for it in Standing if counts[it]) or "no result"
        heading = [Chunk(f" {summary}  ", "title")]
        for line in wrapped(self.hindrance, width):  # Progress takes no row, so that nothing jumps.
            if self.is_under_way or not line:
                heading.append(Chunk(line, "quiet"))
            else:
                yield None, Row([Chunk(f" {line}", "warning")])
        yield None, Row(heading)
        if notable:
            yield None, Row(key_chunks(("=", "Accept"), ("+", "Accept all"), ("space", "Run")))
        for problem in self._problems:
            for line in wrapped(f"✗ {problem.span}: {problem.message}", width):
                yield None, self._row_to(problem.span, Chunk(f" {line}", "error"))
        for key, score in notable[:_MOST_SHOWN]:
            yield from ((key, row) for row in self._case_rows(score, width))
        if len(notable) > _MOST_SHOWN:
            yield None, Row([Chunk(f" and {len(notable) - _MOST_SHOWN} more", "quiet")])

    def _case_rows(self, score: Score, width: int) -> Iterator[Row]:
        standing, result = score
        (sign, style), case = _LOOKS[standing], result.case
        lead = f" {sign} {standing.value}  "
        for line in wrapped(case.title, width + 4 - len(lead)):
            yield self._row_to(case.span, Chunk(lead, style), Chunk(line))
            lead = " " * len(lead)
        if result.error:
            for line in wrapped(result.error.message, width):
                yield self._row_to(result.error.span, Chunk(f"     {line}", "error"))
        elif result.can_be_accepted:
            for chunks in difference(case.expected or (), result.output, width):
                yield self._row_to(case.span, Chunk("   "), *chunks)

    def _row_to(self, span: Span | None, *chunks: Chunk) -> Row:
        return Row(chunks, partial(self.post_message, PlaceChosen(span)) if span else None)
