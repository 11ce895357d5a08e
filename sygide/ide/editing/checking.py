"""Diagnostics as one types. They come from an engine of their own, and leave the saved build alone."""

import asyncio
from pathlib import Path

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.debug.engine import Engine
from sygide.debug.session import Cancelled
from sygide.ide.editing.requests import Check
from sygide.ide.editing.tabs import EditorTabs
from sygide.ide.messages import PlaceChosen
from sygide.ide.reports.problems import ProblemsPane
from sygide.ide.state import State
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.deck import deck_of

_PAUSE_SECONDS = 0.5


class UnsavedProblems(ProblemsPane):
    """While there are unsaved edits, it takes the place of the saved files' problems."""

    def __init__(self, root: Path, tabs: EditorTabs, saved: ProblemsPane) -> None:
        super().__init__()
        self.empty = "No problems in your unsaved edits."
        self.active = False
        self._root, self._tabs, self._saved = root, tabs, saved
        self._engine = Engine(root)
        self._check: asyncio.Task[None] | None = None

    def show(self, state: State, previous: State) -> None:
        if state.build is not previous.build:
            self.check_soon()

    def check_soon(self) -> None:
        if self._check:
            self._check.cancel()
        if unsaved := self._tabs.unsaved():
            self._check = asyncio.create_task(self._check_later(unsaved))
        else:
            self._present(None)

    async def close(self) -> None:
        if self._check:
            self._check.cancel()
        await self._engine.close()

    def on_place_chosen(self, event: PlaceChosen) -> None:
        event.stop()
        self._tabs.jump(event.span, "checked")

    async def _check_later(self, unsaved: dict[str, str]) -> None:
        await asyncio.sleep(_PAUSE_SECONDS)
        try:
            problems = await self._engine.ask(Check(self._root, unsaved))
        except SygideError as error:
            problems = (error.diagnostic,)
        except Cancelled:
            return
        if self.app.is_running and unsaved == self._tabs.unsaved():
            self._present(tuple(sorted(problems, key=lambda problem: not problem.is_error)))

    def _present(self, problems: tuple[Diagnostic, ...] | None) -> None:
        deck, self.active = deck_of(self), problems is not None
        self._tabs.show_checked(problems)
        if (problems or ()) != self.problems:
            self.problems, self._visited, self.marks_place = problems or (), -1, False
            self._fill()
        style = "error" if any(problem.is_error for problem in self.problems) else "warning"
        deck.note(self, Chunk(f" {len(self.problems)} " if self.problems else "", style))
        deck.offer(self, self.active)
        if deck.current is (self._saved if self.active else self):
            deck.bring_up(self if self.active else self._saved)
