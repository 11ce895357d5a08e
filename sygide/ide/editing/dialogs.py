"""The editor's dialogs."""

from collections.abc import Sequence
from functools import partial
from typing import Generic, NamedTuple

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.content import Content
from textual.widgets import Static

from sygide.core.diagnostics import printable
from sygide.core.source import Span
from sygide.ide.widgets.bar import Bar, Chunk
from sygide.ide.widgets.dialogs import Choice, Chooser, Dialog, key_chunks
from sygide.ide.widgets.fields import Field
from sygide.ide.widgets.rows import Row

_LEAD = 24  # characters shown before a match


class Prompt(Dialog[str]):
    def __init__(self, title: str, text: str, value: str = "") -> None:
        super().__init__()
        self.heading, self.text = title, text
        self.field = Field(value, compact=True)

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog"):
            yield Bar(Chunk(f" {self.heading}", "title"))
            yield Static(Content(printable(self.text)))
            yield self.field
            yield Bar(*key_chunks(("enter", "Go ahead"), ("esc", "Go back")))

    def on_input_submitted(self) -> None:
        self.choose(self.field.value.strip())


class Item(NamedTuple, Generic[Choice]):
    chunks: Sequence[Chunk]
    choice: Choice | None = None  # None for a heading


class Menu(Chooser[Choice]):
    """A list that typing narrows."""

    def __init__(self, title: str, items: Sequence[Item[Choice]], start: int = 0) -> None:
        super().__init__(title, "Type to narrow the list")
        self.choices.empty = "Nothing here has that."
        self._items, self._start = items, start
        self._texts = ["".join(chunk.text for chunk in item.chunks).casefold() for item in items]

    def search(self, text: str) -> None:
        words = text.casefold().split()
        pairs = zip(self._items, self._texts, strict=True)
        found = [item for item, shown in pairs if all(word in shown for word in words)]
        self.choices.set_count(len(found), lambda index: self._row(found[index]))
        self.choices.move_to(0 if text else self._start)

    def _row(self, item: Item[Choice]) -> Row:
        return Row(item.chunks, None if item.choice is None else partial(self.choose, item.choice))


def excerpt(span: Span) -> list[Chunk]:
    """A place, and its line with the span picked out."""
    line, start, end = span.line_text.replace("\t", " "), span.column - 1, span.end_column - 1
    before = line[:start].lstrip()
    before = before if len(before) <= _LEAD else f"…{before[1 - _LEAD :]}"
    place = Chunk(f" {f'{span.path}:{span.line}':<24} ", "quiet")
    return [place, Chunk(before), Chunk(line[start:end], "key"), Chunk(line[end : end + 200])]
