"""The input: a sentence of a file, or one typed over it."""

from functools import partial
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.widgets import TextArea

from sygide.core.diagnostics import printable
from sygide.debug.inputs import WHOLE, Sentence
from sygide.ide.messages import CommandChosen
from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Bar, Chunk
from sygide.ide.widgets.fields import shown_line


class InputField(TextArea):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "screen.command('previous_sentence')"),
        Binding("down", "screen.command('next_sentence')"),
    ]

    def get_line(self, line_index: int) -> Text:
        return shown_line(self.document[line_index])

    def on_key(self, event: events.Key) -> None:
        if event.key == "enter":
            event.prevent_default()
            event.stop()
            self.post_message(CommandChosen("run_typed"))


class InputPane(Vertical, Pane):
    def __init__(self) -> None:
        super().__init__()
        self.field = InputField(compact=True, highlight_cursor_line=False, placeholder=_TREE_PROMPT)
        self.heading = Bar()
        self._given = ""  # the text that was put in the field, as against typed in it

    @property
    def typed(self) -> str | None:
        """The field's text, if the user has made it their own."""
        return self.field.text if self.field.text.strip() and self.field.text != self._given else None

    def compose(self) -> ComposeResult:
        yield self.heading
        yield self.field

    def on_mount(self) -> None:
        self._draw_heading(Chunk("none yet", "quiet"))

    def show(self, state: State, previous: State) -> None:
        picked, prompt = state.picked, _TEXT_PROMPT if state.build.takes_text else _TREE_PROMPT
        if picked is None:
            self.field.placeholder = prompt
        if picked is None or picked == previous.picked:
            return
        if not isinstance(picked.input, Sentence):
            self._given = ""
            self.field.placeholder = prompt
            self._draw_heading(Chunk("typed" if picked.input.text else "none needed"))
            if picked.count > 1 and picked.text:
                self._draw_heading(Chunk(f"typed: the first of {picked.count}"))
            return
        self._given = printable(picked.text)
        self.field.replace(self._given, (0, 0), self.field.document.end)  # A typed tree is an undo away.
        self.field.move_cursor((0, 0))
        self.field.placeholder = Content(printable(picked.title)) if picked.title else prompt
        number = min(picked.input.index + 1, picked.count)
        self._draw_heading(
            self._button("‹ ", "previous_sentence"),
            Chunk("all" if picked.input.index == WHOLE else f"{number}/{picked.count}"),
            self._button(" › ", "next_sentence"),
            self._button(picked.input.path.rpartition("/")[2], "pick_sentence", style=""),
        )

    def _draw_heading(self, *chunks: Chunk) -> None:
        pick = self._button(" Pick… ", "pick_sentence")
        self.heading.update([Chunk(" Input ", "title"), *chunks], [pick])

    def _button(self, text: str, command: str, style: str = "key") -> Chunk:
        return Chunk(text, style, partial(self.post_message, CommandChosen(command)))


_TEXT_PROMPT = Content("Type a sentence, then Enter")
_TREE_PROMPT = Content("Type a tree: (S (NP cats) sleep)")
