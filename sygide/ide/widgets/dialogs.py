"""Questions, and choosing from a filtered list."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Input, Static

from sygide.core.diagnostics import printable
from sygide.ide.widgets.bar import Bar, Chunk
from sygide.ide.widgets.fields import Field
from sygide.ide.widgets.rows import Row, RowList

Choice = TypeVar("Choice")


def key_chunks(*keys: tuple[str, str]) -> list[Chunk]:
    return [chunk for key, word in keys for chunk in (Chunk(f" {key} ", "key"), Chunk(f"{word} "))]


class Dialog(ModalScreen[Choice | None]):
    """Escape gives None."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss(None)")]

    def choose(self, choice: Choice) -> None:
        if self.is_current:  # A double click chooses twice.
            self.dismiss(choice)


class Question(Dialog[str]):
    """`answers` gives the wording of each answer by its name. The first must be a safe one."""

    def __init__(self, title: str, text: str, answers: dict[str, str]) -> None:
        super().__init__()
        self.heading, self.text, self.answers = title, text, answers

    def compose(self) -> ComposeResult:
        answers = RowList()
        rows = (Row([Chunk(f" {text}")], partial(self.choose, name)) for name, text in self.answers.items())
        answers.set_rows(list(rows))
        answers.styles.height = len(self.answers) + 1
        with Vertical(classes="dialog"):
            yield Bar(Chunk(f" {self.heading}", "title"))
            yield Static(Content(printable(self.text)))
            yield answers
            yield Bar(*key_chunks(("↑↓", "Move"), ("enter", "Choose"), ("esc", "Go back")))


class Chooser(Dialog[Choice]):
    """A field above a list. Subclasses fill the list in `search`."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)"),
        Binding("down", "move(1)"),
        Binding("pageup", "move(-10)"),
        Binding("pagedown", "move(10)"),
    ]

    def __init__(self, title: str, prompt: str, keys: Sequence[tuple[str, str]] = ()) -> None:
        super().__init__()
        self.heading = Bar(Chunk(f" {title}", "title"))
        self.field = Field(placeholder=prompt, compact=True, select_on_focus=False)
        self.choices = RowList()
        self.choices.can_focus = False
        self.choices.marks_place = True
        self._keys = key_chunks(("↑↓", "Move"), ("enter", "Choose"), *keys, ("esc", "Go back"))

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog tall"):
            yield self.heading
            yield self.field
            yield self.choices
            yield Bar(*self._keys)

    def search(self, text: str) -> None:
        raise NotImplementedError

    def on_mount(self) -> None:
        self.search("")

    def on_input_changed(self, event: Input.Changed) -> None:
        self.search(event.value)

    def on_input_submitted(self) -> None:
        self.submit()

    def submit(self) -> None:
        self.choices.action_choose()

    def action_move(self, rows: int) -> None:
        self.choices.action_move(rows)
