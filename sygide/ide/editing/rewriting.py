"""Changes to many files at once. They are made in the editors, so that they can be read, and undone."""

from sygide.core.diagnostics import SygideError
from sygide.core.names import counted, listed
from sygide.core.source import Span
from sygide.ide.editing.adviser import Adviser
from sygide.ide.editing.dialogs import Prompt
from sygide.ide.editing.searching import Replacement, Search
from sygide.ide.editing.tabs import EditorTabs
from sygide.workspace.language.service import Service
from sygide.workspace.language.texts import Change, Query


class Rewriting:
    def __init__(self, tabs: EditorTabs, adviser: Adviser) -> None:
        self._tabs, self._adviser = tabs, adviser
        self._done: list[list[Change]] = []
        self._wanted, self._new = Query(""), ""

    async def rename(self) -> None:
        place = self._adviser.place
        symbol = await self._adviser.ask(Service.renameable, place)
        prompt = Prompt("Rename", f"A new name for the {symbol}, wherever it is used:", symbol.name)
        new = await self._tabs.app.push_screen_wait(prompt)
        if new and new != symbol.name:
            try:
                changes = await self._adviser.ask(Service.rename, place, new)
            except SygideError as error:
                fault = error.diagnostic
                where = f" ({fault.span.path}, line {fault.span.line})" if fault.span else ""
                raise SygideError(f"nothing was renamed: {fault.message}{where}") from None
            self._make(changes, "Renamed")

    async def search(self) -> Span | None:
        """Gives the place to go to, if one is chosen."""
        selected = self._tabs.current.selected_text if self._tabs.current else ""
        if len(selected.splitlines()) == 1:
            self._wanted = Query(selected.splitlines()[0], self._wanted.match_case, self._wanted.whole_words)
        resume = None
        while True:
            dialog = Search(self._adviser, self._wanted, self._new, resume)
            choice = await self._tabs.app.push_screen_wait(dialog)
            self._wanted, self._new = dialog.wanted, dialog.new.value
            if not isinstance(choice, Replacement):
                return choice
            changes = await self._adviser.ask(Service.replace, self._wanted, choice.text, choice.only)
            self._make(changes, "" if choice.only else "Replaced")
            if (resume := choice.only) is None:
                return None

    async def undo(self) -> None:
        if not self._done:
            raise SygideError("there is no rename or replacement to undo")
        self._apply([it._replace(before=it.after, after=it.before) for it in self._done[-1]])
        self._tabs.notify(f"Undone in {listed(it.path for it in self._done.pop())}.", markup=False)

    def _make(self, changes: list[Change], verb: str) -> None:
        self._apply(changes)
        self._done.append(changes)
        if verb:
            places, files = sum(change.places for change in changes), len(changes)
            self._tabs.notify(
                f"{verb} in {counted(places, 'place')}, in {counted(files, 'file')}. ^s saves; f9 undoes."
            )

    def _apply(self, changes: list[Change]) -> None:
        """All, or none."""
        for change in changes:
            editor = self._tabs.load(change.path)
            if editor is None or editor.text != change.before:
                raise SygideError(f"nothing was changed, because {change.path} has been edited since")
        for change in changes:
            self._tabs.editors[change.path].rewrite(change.after)
