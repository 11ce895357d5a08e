"""Search and replace, across the project."""

import asyncio
from dataclasses import dataclass, replace
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.widgets import Input

from sygide.core.diagnostics import SygideError
from sygide.core.names import counted
from sygide.core.source import Span
from sygide.ide.editing.adviser import Adviser
from sygide.ide.editing.dialogs import excerpt
from sygide.ide.widgets.bar import Bar, Chunk
from sygide.ide.widgets.dialogs import Chooser, key_chunks
from sygide.ide.widgets.fields import Field
from sygide.ide.widgets.rows import Row
from sygide.workspace.language.service import Service
from sygide.workspace.language.texts import MOST_FOUND, Query

_PAUSE_SECONDS = 0.1


@dataclass(frozen=True)
class Replacement:
    text: str
    only: Span | None = None


class Search(Chooser[Span | Replacement]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+t", "toggle_option('match_case')"),
        Binding("ctrl+o", "toggle_option('whole_words')"),
        Binding("ctrl+n", "replace(False)"),
        Binding("ctrl+r", "replace(True)"),
    ]

    def __init__(self, adviser: Adviser, wanted: Query, new: str, resume: Span | None = None) -> None:
        super().__init__("", "Text to find in every file")
        self.wanted = wanted
        self.field.value = wanted.text
        self.field.select_on_focus = True
        self.new = Field(new, placeholder="Text to put in its place (tab comes here)", compact=True)
        self.field.styles.margin = self.new.styles.margin = (0, 1)
        self.found: list[Span] | None = None  # None while the answer is awaited
        self._adviser, self._resume = adviser, resume
        self._options = Bar()

    def compose(self) -> ComposeResult:
        keys = ("enter", "Go there"), ("^n", "Replace this one"), ("^r", "Replace all"), ("esc", "Go back")
        with Vertical(classes="dialog tall"):
            yield from (self.heading, self.field, self.new, self._options, self.choices)
            yield Bar(*key_chunks(*keys))

    def search(self, text: str) -> None:
        self.wanted, self.found = replace(self.wanted, text=self.field.value), None
        boxes = [f"[{'x' if on else ' '}]" for on in (self.wanted.match_case, self.wanted.whole_words)]
        self._options.update(key_chunks(("^t", f"{boxes[0]} Match case"), ("^o", f"{boxes[1]} Whole words")))
        # Not a coroutine, which would never be awaited if the next key cancelled it first.
        self.run_worker(self._find, exclusive=True)  # type: ignore[arg-type]

    def on_input_changed(self, event: Input.Changed) -> None:
        if event.input is self.new:
            event.prevent_default()

    def action_toggle_option(self, option: str) -> None:
        self.wanted = replace(self.wanted, **{option: not getattr(self.wanted, option)})  # type: ignore[arg-type]
        self.search(self.field.value)

    def action_replace(self, every: bool) -> None:
        if self.found:
            self.choose(Replacement(self.new.value, None if every else self.found[self.choices.cursor]))

    async def _find(self) -> None:
        await asyncio.sleep(_PAUSE_SECONDS)
        try:
            found = await self._adviser.ask(Service.search, self.wanted) if self.wanted.text else []
            self.choices.empty = "No file has that." if self.wanted.text else ""
        except SygideError as error:
            found, self.choices.empty = [], error.diagnostic.message
        self.found, resume, self._resume = found, self._resume, None
        count = f"{'the first ' * (len(found) == MOST_FOUND)}{counted(len(found), 'place')} "
        self.heading.update([Chunk(" Search and replace", "title")], [Chunk(count, "quiet")])
        self.choices.set_count(len(found), lambda i: Row(excerpt(found[i]), partial(self.choose, found[i])))
        self.choices.move_to(sum(_order(span) <= _order(resume) for span in found) if resume else 0)


def _order(span: Span) -> tuple[str, int, int]:
    return span.path, span.line, span.column
