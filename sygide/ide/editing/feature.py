"""The editor's commands."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import TYPE_CHECKING, ClassVar

from sygide.core.diagnostics import SygideError
from sygide.debug.session import Cancelled
from sygide.ide.editing.adviser import Adviser
from sygide.ide.editing.checking import UnsavedProblems
from sygide.ide.editing.comments import toggle_comment
from sygide.ide.editing.completion import CompletionList
from sygide.ide.editing.help import help_screen
from sygide.ide.editing.managing import Managing
from sygide.ide.editing.navigation import Navigation
from sygide.ide.editing.recovery import Recovery
from sygide.ide.editing.rewriting import Rewriting
from sygide.ide.feature import Command, Feature
from sygide.ide.messages import CommandChosen
from sygide.ide.offers import refusal
from sygide.workspace.language.service import Service

if TYPE_CHECKING:
    from sygide.ide.workbench import Workbench


def _command(title: str, key: str, work: Callable[[Editing], Awaitable[None]]) -> Command:
    return Command(title, key, lambda bench: bench.feature(Editing).attempt(work))


class Editing(Feature):
    commands: ClassVar[dict[str, Command]] = {
        "complete": _command("Complete the name", "ctrl+space", lambda it: it.complete()),
        "definition": _command(
            "Go to the name's declaration; again, to its uses",
            "ctrl+d",
            lambda it: it.navigation.definition(),
        ),
        "search": _command("Search and replace in every file", "ctrl+f", lambda it: it.search()),
        "explain_word": _command("Explain the word under the cursor", "f1", lambda it: it.explain()),
        "rename": _command("Rename this name everywhere", "f2", lambda it: it.rewriting.rename()),
        "uses": _command("Find the name's uses", "f3", lambda it: it.navigation.uses()),
        "outline": _command("Show the file's outline", "f4", lambda it: it.navigation.outline()),
        "go_back": _command("Go back to where you jumped from", "f5", lambda it: it.navigation.back()),
        "undo_everywhere": _command(
            "Undo the last rename or replacement, in every file", "f9", lambda it: it.rewriting.undo()
        ),
        "comment": _command("Turn the lines into comments, or back", "f7", lambda it: it.comment()),
        "new_file": _command("New file", "", lambda it: it.managing.new()),
        "rename_file": _command("Rename this file", "", lambda it: it.managing.rename()),
        "delete_file": _command("Delete this file", "", lambda it: it.managing.delete()),
        "help": _command("Help: every command, and its key", "h", lambda it: it.help()),
        "next_problem": Command(
            "Go to the next problem", "ctrl+g", lambda bench: bench.feature(Editing).next_problem()
        ),
    }

    navigation: Navigation
    rewriting: Rewriting
    managing: Managing

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        root, tabs = bench.root, bench.tabs
        self.adviser = Adviser(root, tabs)
        self.navigation = Navigation(tabs, self.adviser)
        self.rewriting = Rewriting(tabs, self.adviser)
        self.managing = Managing(root, tabs, bench.controller.rebuild)
        self.recovery = Recovery(root, tabs)
        self.completions = CompletionList()
        self.problems = self.reports["Unsaved"] = UnsavedProblems(root, tabs, bench.problems)
        self._unsaved: dict[str, str] = {}

    def start(self) -> None:
        self.bench.tabs.mount(self.completions)
        self.bench.tabs.listeners.append(self._follow_editor)
        self.bench.watch(self.bench, "focused", self.completions.close, init=False)
        self.problems.check_soon()
        self.bench.converse(self.recovery.offer)

    async def stop(self) -> None:
        self.bench.tabs.listeners.remove(self._follow_editor)
        await self.recovery.close()
        await self.problems.close()
        await self.adviser.engine.close()

    def attempt(self, work: Callable[[Editing], Awaitable[None]]) -> None:
        async def guarded() -> None:
            tabs, cursor = self.bench.tabs, self.bench.tabs.cursor
            try:
                with suppress(Cancelled):
                    await work(self)
                if tabs.current and tabs.cursor != cursor and not tabs.region:
                    self.bench.go_to_editor()  # Another pane had its room.
            except SygideError as error:
                self.bench.notify(error.diagnostic.message, severity="warning", markup=False)

        self.bench.converse(guarded)

    async def complete(self) -> None:
        place, editor = self.adviser.place, self.bench.tabs.current
        if editor and editor.has_focus:
            completions = await self.adviser.ask(Service.completions, place)
            self.completions.offer(editor, place.line - 1, completions)

    async def comment(self) -> None:
        if editor := self.bench.tabs.current:
            toggle_comment(editor)

    async def search(self) -> None:
        self.navigation.visit(await self.rewriting.search())

    async def explain(self) -> None:
        """With no word to explain, the help screen."""
        with suppress(SygideError):
            if self.bench.tabs.has_focus_within and await self.navigation.explain():
                return
        await self.help()

    async def help(self) -> None:
        from sygide.ide.commands import COMMANDS  # That table is made from this one.

        offered = {
            name: it for name, it in COMMANDS.items() if not refusal(name, self.bench.controller.state)
        }
        if name := await self.bench.app.push_screen_wait(help_screen(offered)):
            self.bench.post_message(CommandChosen(name))

    def next_problem(self) -> None:
        (
            self.problems if self.problems.active and self.problems.problems else self.bench.problems
        ).visit_next()

    def _follow_editor(self) -> None:
        self.completions.follow()
        if (unsaved := self.bench.tabs.unsaved()) != self._unsaved:
            self._unsaved = unsaved
            self.problems.check_soon()
            self.recovery.keep_soon()
