"""Picking one sentence of a file, however long."""

from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.worker import Worker

from sygide.core.diagnostics import SygideError
from sygide.debug.engine import Engine
from sygide.debug.inputs import WHOLE, Sentence
from sygide.debug.requests import Search
from sygide.debug.session import Cancelled
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.dialogs import Chooser
from sygide.ide.widgets.rows import Row

OTHER_FILE = "other file"


class SentenceChooser(Chooser[Sentence | str]):
    """Gives a sentence, or OTHER_FILE."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+o", f"dismiss({OTHER_FILE!r})")]

    def __init__(self, engine: Engine, current: Sentence) -> None:
        self._title = Chunk(f" Sentences of {current.path.rpartition('/')[2]}", "title")
        super().__init__(self._title.text[1:], "Type words, labels or a number", [("^o", "Another file")])
        self._engine, self._current = engine, current
        self._searching: Worker[None] | None = None
        self._submitted = False
        self.choices.empty = "Reading…"

    def search(self, text: str) -> None:
        self._submitted = False
        self._searching = self.run_worker(partial(self._search, text), exclusive=True)

    def submit(self) -> None:
        # A quick typist's Enter is meant for the list that is still on its way.
        self._submitted = self._searching is not None
        if not self._submitted:
            super().submit()

    async def _search(self, text: str) -> None:
        try:
            found = await self._engine.ask(Search(self._current.path, text))
            self.choices.empty = "No sentence has all these words." if text else "This file has no sentence."
        except Cancelled:
            found = []
        except SygideError as error:
            found, self.choices.empty = [], error.diagnostic.message

        def row(rank: int) -> Row:
            index, title = found[rank]
            choose = partial(self.choose, Sentence(self._current.path, index))
            return Row([Chunk(f"{index + 1 or 'all':>6}  ", "quiet"), Chunk(title)], choose)

        self._searching = None
        offers_whole = bool(found) and found[0][0] == WHOLE
        self.heading.update([self._title], [Chunk(f"{len(found) - offers_whole} found ", "quiet")])
        self.choices.set_count(len(found), row)
        self.choices.move_to(0 if text else self._current.index + offers_whole)
        if self._submitted:
            self.submit()
