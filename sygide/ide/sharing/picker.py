"""Choosing a theme, while the whole screen wears the one under the cursor."""

from functools import partial

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.content import Content
from textual.widgets import Static

from sygide.core.diagnostics import printable
from sygide.ide.sharing.library import ThemeLibrary
from sygide.ide.widgets.bar import Bar, Chunk
from sygide.ide.widgets.dialogs import Dialog, key_chunks
from sygide.ide.widgets.rows import Row, RowList

_SAMPLES = (
    {
        "►matched": "tree.matched",
        "=rewritten": "tree.rewritten",
        "+new": "tree.new",
        "✗failed": "tree.failed",
    },
    {f"list {number}": f"list.{number}" for number in range(1, 7)},
)


class _Names(RowList):
    def __init__(self, names: list[str]) -> None:
        super().__init__()
        self.names = names

    def action_move(self, rows: int) -> None:
        super().action_move(rows)
        self.app.theme = self.names[self.cursor]


class ThemePicker(Dialog[str]):
    DEFAULT_CSS = "ThemePicker .sample { background: $surface; }"

    def __init__(self, library: ThemeLibrary) -> None:
        super().__init__()
        self.styles.background = "transparent"  # Other dialogs dim what is behind them.
        self.library = library
        self.choices = _Names(list(library.themes))

    def compose(self) -> ComposeResult:
        mistakes = (mistake.render().split("\n")[0] for mistake in self.library.mistakes.values())
        note = "\n".join([f"Your own themes go in {printable(str(self.library.folder))}", *mistakes])
        self.choices.set_rows([Row(self._chunks(it), partial(self.choose, it)) for it in self.choices.names])
        self.choices.styles.height = min(len(self.choices.names), 8) + 1
        with Vertical(classes="dialog"):
            yield Bar(Chunk(" Theme", "title"))
            yield self.choices
            for sample in _SAMPLES:
                chunks = (
                    it for text, style in sample.items() for it in (Chunk(" "), Chunk(f" {text} ", style))
                )
                yield Bar(*chunks).add_class("sample")
            yield Static(Content(note))
            yield Bar(*key_chunks(("↑↓", "Try"), ("enter", "Keep"), ("esc", "Go back")))

    def on_mount(self) -> None:
        if self.app.theme in self.choices.names:
            self.choices.action_move(self.choices.names.index(self.app.theme))

    def _chunks(self, name: str) -> list[Chunk]:
        notes = {"yours": name in self.library.own, "in use": name == self.app.theme}
        return [Chunk(f" {printable(name)}  "), Chunk(", ".join(filter(notes.get, notes)), "quiet")]
