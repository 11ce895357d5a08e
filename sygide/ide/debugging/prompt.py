"""Asking for one line of text."""

from collections.abc import Awaitable, Callable

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.content import Content
from textual.widgets import Input, Static

from sygide.core.diagnostics import SygideError, printable
from sygide.debug.session import Cancelled
from sygide.ide.widgets.bar import Bar, Chunk
from sygide.ide.widgets.dialogs import Dialog, key_chunks
from sygide.ide.widgets.fields import Field


class Prompt(Dialog[str]):
    """It stays open, with the error, for as long as `take` refuses the text."""

    def __init__(
        self, title: str, help_: str, take: Callable[[str], Awaitable[None]], text: str = ""
    ) -> None:
        super().__init__()
        self._heading, self._take = title, take
        self.field = Field(text, compact=True)
        self.note = Static(Content(printable(help_)), id="note")

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog"):
            yield Bar(Chunk(f" {self._heading}", "title"))
            yield self.field
            yield self.note
            yield Bar(*key_chunks(("enter", "Done"), ("esc", "Go back")))

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self.run_worker(self._submit(event.value), exclusive=True)

    async def _submit(self, text: str) -> None:
        try:
            await self._take(text)
        except SygideError as error:
            self.note.update(Content.styled(f"✗ {printable(error.diagnostic.message)}", "$error"))
            if span := error.diagnostic.span:
                self.field.cursor_position = span.column - 1
        except Cancelled:
            return
        else:
            self.choose(text)
