"""Outside a project: choose a sample, and a folder for one's own copy of it."""

import os
from functools import partial
from itertools import count
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.screen import Screen
from textual.widgets import Input, Static

from sygide.core.diagnostics import SygideError, printable
from sygide.ide.widgets.bar import Bar, Chunk
from sygide.ide.widgets.dialogs import Dialog, key_chunks
from sygide.ide.widgets.rows import Row, RowList
from sygide.workspace.project import is_project
from sygide.workspace.samples import STARTER, Sample, create_project, samples


class SampleList(RowList):
    def __init__(self, choices: list[Sample], summary: Static) -> None:
        super().__init__()
        self._choices, self._summary = choices, summary
        self.styles.height = len(choices)

    def move_to(self, index: int, following: int = 0) -> None:
        super().move_to(index, following)
        self._summary.update(Content(self._choices[self.cursor].summary))


class Welcome(Screen[Path]):
    """Gives the folder to open."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "app.quit")]

    def compose(self) -> ComposeResult:
        choices = sorted(samples(), key=lambda sample: sample.name != STARTER)
        summary = Static(id="summary")
        names = SampleList(choices, summary)
        names.set_rows([Row([Chunk(f" {each.name}")], partial(self._ask_folder, each)) for each in choices])
        with Vertical(classes="dialog"):
            yield Bar(Chunk(" Welcome to sygide", "title"))
            yield Static(Content("Choose a sample. You will get a copy of your own to edit."))
            yield names
            yield summary
            yield Bar(*key_chunks(("↑↓", "Move"), ("enter", "Choose"), ("esc", "Quit")))

    def _ask_folder(self, sample: Sample) -> None:
        def take(folder: Path | None) -> None:
            if folder:
                self.dismiss(folder)

        self.app.push_screen(FolderDialog(sample), take)


class FolderDialog(Dialog[Path]):
    def __init__(self, sample: Sample) -> None:
        super().__init__()
        self._sample = sample
        self.note = Static(id="note")

    def compose(self) -> ComposeResult:
        names = (self._sample.name + (f"-{number}" if number > 1 else "") for number in count(1))
        free = next(name for name in names if _holds_project(Path(name)) or not os.path.lexists(name))
        with Vertical(classes="dialog"):
            yield Bar(Chunk(f" Where should your copy of {self._sample.name} go?", "title"))
            yield Input(free, compact=True)
            yield self.note
            yield Bar(*key_chunks(("enter", "Confirm"), ("esc", "Go back")))

    def on_input_changed(self, event: Input.Changed) -> None:
        folder = _folder(event.value)
        plan = (
            "is a project already: it will be opened as it is" if _holds_project(folder) else "will be made"
        )
        self.note.update(Content(printable(f"{folder} {plan}.")))

    def on_input_submitted(self, event: Input.Submitted) -> None:
        folder = _folder(event.value)
        try:
            if not _holds_project(folder):
                create_project(folder, self._sample.name)
        except SygideError as error:
            self.note.update(Content.styled(printable(error.diagnostic.message), "$error"))
        else:
            self.choose(folder)


def _folder(text: str) -> Path:
    return Path(os.path.expanduser(text.strip())).absolute()  # noqa: PTH111  Path's raises.


def _holds_project(folder: Path) -> bool:
    return os.path.isdir(folder) and is_project(folder)  # noqa: PTH112  Path's raises.
