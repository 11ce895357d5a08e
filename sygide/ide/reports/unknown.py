"""The words that the dictionary does not know: in the input, then in the whole of its file."""

from functools import partial
from pathlib import Path

from textual.worker import Worker

from sygide.core.diagnostics import SygideError
from sygide.core.names import counted
from sygide.debug.census import Census
from sygide.debug.engine import Engine
from sygide.debug.inputs import Sentence
from sygide.debug.requests import CountUnknown
from sygide.debug.session import Cancelled
from sygide.ide.controller import Controller
from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.deck import deck_of
from sygide.ide.widgets.rows import Row, RowList

_STRETCH = 100  # sentences counted between two redraws


class UnknownPane(RowList, Pane):
    """The file is counted only while this is on show, and by an engine of its own, so no run waits for it."""

    def __init__(self, root: Path, controller: Controller) -> None:
        super().__init__()
        self.engine = Engine(root, background=True)
        self.census: Census | None = None
        self._controller = controller
        self._state = State()
        self._asked = False  # since the last change to the grammar or the file
        self._counting: Worker[None] | None = None
        self._progress = ""

    def show(self, state: State, previous: State) -> None:
        self._state = state
        if state.file != previous.file:
            self.census = None
        if (state.build is not previous.build and not state.build.is_pending) or state.file != previous.file:
            self.workers.cancel_node(self)
            self._asked, self._progress = False, "counting…" if state.build.ok else "the grammar has errors"
        if state.run is not previous.run:
            count = len(state.run.unknown)
            deck_of(self).note(self, Chunk(f"{count} " * bool(count), "warning"))
        if self.display and not state.activity:
            self._update()

    def on_show(self) -> None:
        self._update()

    async def on_unmount(self) -> None:
        self.workers.cancel_node(self)
        await self.engine.close()

    def _update(self) -> None:
        build, file = self._state.build, self._state.file
        if file and build.ok and not self._asked:
            self._asked = True
            self._counting = self.run_worker(partial(self._count, file), exclusive=True)
        self._fill()

    async def _count(self, file: str) -> None:
        try:
            while self._progress and self.display:
                self.census = census = await self.engine.ask(CountUnknown(file, _STRETCH))
                self._progress = f"counting… {census.done}/{census.total}" * (census.done < census.total)
                self._fill()
            self._asked = not self._progress
        except Cancelled:
            return
        except SygideError as error:
            self.census, self._progress = None, error.diagnostic.message
            self._fill()

    def _fill(self) -> None:
        own, file, census = self._state.run.unknown, self._state.file, self.census or Census()
        rows = [_heading("In this input", _total(len(own))), *(Row(_entry(*each)) for each in own)]
        if file:
            rows.append(_heading(f"In {Path(file).name}", self._progress or _total(len(census.words))))
            if census.failed:
                text = f" ✗ {counted(len(census.failed), 'sentence')} stopped on an error"
                rows.append(Row([Chunk(text, "error")], partial(self._run, census.failed[0])))

        def row(index: int) -> Row:
            if index < len(rows):
                return rows[index]
            word, times, sentence = census.words[index - len(rows)]
            return Row(_entry(word, times), partial(self._run, sentence))

        self.set_count(len(rows) + len(census.words), row)

    def _run(self, sentence: int) -> None:
        if self._state.file:
            self._controller.choose(Sentence(self._state.file, sentence))


def _heading(title: str, note: str) -> Row:
    return Row([Chunk(f" {title}  ", "title"), Chunk(note, "quiet")])


def _total(count: int) -> str:
    return counted(count, "word") if count else "none"


def _entry(word: str, times: int) -> list[Chunk]:
    return [Chunk(f"{times:>6}  ", "quiet"), Chunk(word)]
