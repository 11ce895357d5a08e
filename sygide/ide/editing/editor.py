"""The text of one open file, with its colours and marks."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from rich.text import Text
from textual import events
from textual.document._document import EditResult, Location
from textual.document._document_navigator import DocumentNavigator
from textual.document._edit import Edit
from textual.geometry import Region
from textual.message import Message
from textual.strip import Strip
from textual.widgets import TextArea

from sygide.core.names import NAME_PATTERN
from sygide.core.source import LINE_END, Span
from sygide.ide.editing.disk import DiskFile
from sygide.ide.editing.document import ExactDocument, Unwrapped
from sygide.ide.editing.gutter import Gutter, LineMoves
from sygide.ide.messages import CommandChosen
from sygide.ide.themes import styles_of
from sygide.ide.widgets.bar import Chunk, strip_of
from sygide.ide.widgets.fields import shown_line
from sygide.workspace.highlighting import Tokenizer

_LONG_TEXT = 60_000  # Past this, wrapping lines and matching brackets would slow typing down.
_COLOURED_COLUMNS = 2000
_BEFORE_A_NAME = re.compile(rf"{NAME_PATTERN}|[=(&%$|>]")

# The text that a span is of: the saved one, the one last checked, or the one in the editor.
Age = Literal["saved", "checked", "now"]
Mark = tuple[Span, str, Age]  # with its style's name


@dataclass
class GutterClicked(Message):
    """`line` counts from 1 in the saved file, as the lines of gutter marks and of a build's spans do."""

    path: str
    line: int


class Editor(TextArea):
    document: ExactDocument

    def __init__(self, file: DiskFile, tokenizer: Tokenizer) -> None:
        self._is_long = len(file.text) > _LONG_TEXT
        self.margin = Gutter()
        super().__init__(
            soft_wrap=not self._is_long, tab_behavior="indent", show_line_numbers=True, compact=True
        )
        self.file = file
        self.disk_differs = False  # the file was changed or deleted under this text
        self.marks: Sequence[Mark] = ()
        self.key_filter: Callable[[str], bool] | None = None  # takes keys before the editor does
        self.highlight_cursor_line = False  # It would paint over the colours and the marks.
        self.has_names = False  # whether Tab completes; in a treebank, it must stay a key like any other
        self.tokenizer = tokenizer
        self._to_reveal: Span | None = None  # asked for before the editor had a size
        self._states = [0]  # the tokenizer's, at the start of each line so far
        self._moves = {"saved": LineMoves(), "checked": LineMoves()}
        self.document = ExactDocument(file.text)
        self.document.on_replace = self._note_edit
        self.wrapped_document = (Unwrapped if self._is_long else type(self.wrapped_document))(self.document)
        self.navigator = DocumentNavigator(self.wrapped_document)

    @property
    def edited(self) -> bool:
        return self.text != self.file.text

    def use(self, tokenizer: Tokenizer) -> None:
        if tokenizer is not self.tokenizer:
            self.tokenizer, self._states = tokenizer, [0]
            self._redraw()

    def mark(self, marks: Sequence[Mark]) -> None:
        if marks != self.marks:
            self.marks = marks
            self._redraw()

    def set_gutter(self, layer: str, by_line: Mapping[int, Chunk]) -> None:
        width = self.margin.width
        if not self.margin.set(layer, {self._row(line): mark for line, mark in by_line.items()}):
            return
        if self.margin.width != width and self.is_mounted:
            self._rewrap_and_refresh_virtual_size()
        self._redraw()

    def saved_line(self, line: int) -> int:
        """Where a line of this text is in the saved file."""
        return self._moves["saved"].before(line - 1) + 1

    @property
    def gutter_width(self) -> int:
        return super().gutter_width + self.margin.width

    def render_line(self, y: int) -> Strip:
        strip, width = super().render_line(y), self.margin.width
        offset = y + self.scroll_offset.y
        if not width or offset >= self.wrapped_document.height:
            return strip
        row, section = self.wrapped_document._offset_to_line_info[offset]
        marks = strip_of(self.margin.chunks(-1 if section else row), styles_of(self))
        return Strip.join([marks.apply_style(self.rich_style), strip.crop(width)])

    def on_click(self, event: events.Click) -> None:
        if event.x < self.gutter_width and event.y + self.scroll_offset.y < self.wrapped_document.height:
            line = self.get_target_document_location(event)[0] + 1
            self.post_message(GutterClicked(self.file.name, self.saved_line(line)))

    def note_saved(self) -> None:
        self.disk_differs = False
        if self._moves["saved"]:
            self._moves["saved"] = LineMoves()
            self._redraw()

    def note_checked(self) -> None:
        if self._moves["checked"]:
            self._moves["checked"] = LineMoves()
            self._redraw()

    def rewrite(self, text: str) -> None:
        """Take another text, line ends and all, as one edit that can be undone."""
        if text == self.text:
            return
        middle, start, end = self.document.difference(text)
        cursor = self.cursor_location
        self.history.checkpoint()
        super().edit(Edit(middle, start, end, maintain_selection_offset=False))
        self.history.checkpoint()
        self.move_cursor(self.clamp_visitable(min(cursor, self.document.end)))

    async def _on_key(self, event: events.Key) -> None:
        row, column = self.cursor_location
        after_name = self.selection.is_empty and _BEFORE_A_NAME.match(self.document[row][:column][-1:])
        if not (self.key_filter and self.key_filter(event.key)):
            # Terminals send Ctrl+Space as Ctrl+@.
            if event.key != "ctrl+@" and not (event.key == "tab" and after_name and self.has_names):
                return
            self.post_message(CommandChosen("complete"))
        event.stop()
        event.prevent_default()

    def reload(self) -> None:
        """Take the disk's text, as an edit that can be undone."""
        self.file.load()
        cursor, scroll = self.cursor_location, self.scroll_offset
        self.history.checkpoint()
        super().edit(Edit(self.file.text, (0, 0), self.document.end, maintain_selection_offset=False))
        self.move_cursor(self.clamp_visitable(cursor))
        self.scroll_to(*scroll, animate=False)
        self.note_saved()

    def jump(self, span: Span, age: Age = "saved") -> None:
        self.move_cursor(self._locate(span.line, span.column, age), center=True)

    def reveal(self, span: Span) -> None:
        """Scroll to the span, and leave the cursor where the user put it."""
        self._to_reveal = None if self.size and self.virtual_size.height > 1 else span
        ends = self._locate(span.line, span.column), self._locate(span.end_line, span.end_column)
        top, bottom = (self.wrapped_document.location_to_offset(end).y for end in ends)
        height = max(1, min(bottom - top + 3, self.scrollable_content_region.height))
        self.scroll_to_region(Region(0, max(0, top - 1), 1, height), animate=False, force=True)

    def on_resize(self) -> None:
        if self._to_reveal:
            self.call_after_refresh(self.reveal, self._to_reveal)

    def edit(self, edit: Edit) -> EditResult:
        # Undoing does not pass here, and so brings back the very line ends that were removed.
        edit.text = LINE_END.sub(self.document.newline, edit.text)
        return super().edit(edit)

    def find_matching_bracket(self, bracket: str, search_from: Location) -> Location | None:
        return None if self._is_long else super().find_matching_bracket(bracket, search_from)

    def get_line(self, line_index: int) -> Text:
        line, styles = self.document[line_index], styles_of(self)
        text = shown_line(line)
        for start, end, role in self.tokenizer.tokens(line[:_COLOURED_COLUMNS], self._state(line_index)):
            text.stylize(styles[f"syntax.{role}"], start, end)
        for span, style, age in self.marks:
            top, bottom = self._row(span.line, age), self._row(span.end_line, age)
            if top <= line_index <= bottom:
                start = span.column - 1 if line_index == top else 0
                end = span.end_column - 1 if line_index == bottom else len(line)
                if line_index == top:  # Something missing at the end of a line must still show.
                    start = max(0, min(start, len(line) - 1))
                    end = max(end, start + 1)
                text.stylize(styles[style], start, end)
        return text

    def _state(self, row: int) -> int:
        states, lines = self._states, self.document.lines
        for earlier in range(len(states) - 1, row):
            states.append(self.tokenizer.state_after(lines[earlier], states[earlier]))
        return states[row]

    def _note_edit(self, top: int, bottom: int, new_bottom: int) -> None:
        del self._states[max(top, 0) + 1 :]
        for moves in self._moves.values():
            moves.note(top, bottom, new_bottom)
        self.margin.follow(top, bottom, new_bottom)

    def _row(self, line: int, age: Age = "saved") -> int:
        """Where a line of an earlier text is now."""
        return line - 1 if age == "now" else self._moves[age].now(line - 1)

    def _locate(self, line: int, column: int, age: Age = "saved") -> Location:
        return self.clamp_visitable((min(self._row(line, age), self.document.line_count - 1), column - 1))

    def _redraw(self) -> None:
        self._line_cache.clear()
        self.refresh()
