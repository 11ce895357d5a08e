"""Outside a project: choose the lessons, or a sample and a folder for one's own copy of it."""

import os
from collections.abc import Callable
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

_COURSE = "Twelve short lessons, from a first rule to unification.\nDouze courtes leçons, en français aussi."


class SampleList(RowList):
    def __init__(self, summaries: list[str], summary: Static) -> None:
        super().__init__()
        self._summaries, self._summary = summaries, summary
        self.styles.height = len(summaries)

    def move_to(self, index: int, following: int = 0) -> None:
        super().move_to(index, following)
        self._summary.update(Content(self._summaries[self.cursor]))


class Welcome(Screen[Path]):
    """Gives the folder to open."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "app.quit"), Binding("l", "learn")]

    def __init__(self, learn: Callable[[], None]) -> None:
        super().__init__()
        self._learn = learn

    def action_learn(self) -> None:
        self._learn()

    def compose(self) -> ComposeResult:
        choices = sorted(samples(), key=lambda sample: sample.name != STARTER)
        summary = Static(id="summary")
        names = SampleList([*(each.summary for each in choices), _COURSE], summary)
        rows = [Row([Chunk(f" {each.name}")], partial(self._ask_folder, each)) for each in choices]
        names.set_rows([*rows, Row([Chunk(" Lessons · Leçons", "key")], self._learn)])
        with Vertical(classes="dialog"):
            yield Bar(Chunk(" Welcome to sygide", "title"))
            yield Static(Content("Choose a sample, to get a copy of your own, or take the lessons."))
            yield names
            yield summary
            yield Bar(*key_chunks(("↑↓", "Move"), ("enter", "Choose"), ("l", "Lessons"), ("esc", "Quit")))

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
