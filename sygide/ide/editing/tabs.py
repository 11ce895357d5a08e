"""The open files."""

import asyncio
from collections.abc import Awaitable, Callable, Collection, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.message import Message

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.core.source import Span
from sygide.ide.editing import saving
from sygide.ide.editing.disk import DiskFile
from sygide.ide.editing.editor import Age, Editor, GutterClicked, Mark
from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Bar, Chunk
from sygide.workspace.highlighting import Tokenizer, tokenizer_for

__all__ = ["EditorTabs", "GutterClicked"]

_MOST_UNDERLINES = 200


class EditorTabs(Vertical, Pane):
    @dataclass
    class Synced(Message):
        """The file was just read or written."""

        file: DiskFile
        written: bool

    @dataclass
    class Moved(Message):
        """The cursor is on another line, or in another file."""

        name: str
        line: int

    def __init__(self, root: Path) -> None:
        super().__init__()
        self.editors: dict[str, Editor] = {}
        self.current: Editor | None = None
        self.listeners: list[Callable[[], None]] = []  # called after each edit or move of the cursor
        self.gutter_listeners: list[Callable[[GutterClicked], object]] = []
        self._gutters: dict[str, Mapping[tuple[str, int], Chunk]] = {}
        self.together: Collection[str] = ()  # files that are shown at once, when any of them is
        self.given_up = False  # the user has chosen to quit, with or without saving
        self._checked: tuple[Diagnostic, ...] | None = None
        self._root = root
        self._state = State()
        self._tabs = Bar(Chunk(" No file is open", "quiet"))

    def compose(self) -> ComposeResult:
        yield self._tabs

    @property
    def cursor(self) -> tuple[str, int, int] | None:
        """The path, line and column, from 1, in the text as it stands."""
        if self.current is None:
            return None
        row, column = self.current.cursor_location
        return self.current.file.name, row + 1, column + 1

    def unsaved(self) -> dict[str, str]:
        return {name: editor.text for name, editor in self.editors.items() if editor.edited}

    def set_gutter(self, layer: str, marks: Mapping[tuple[str, int], Chunk]) -> None:
        """Replace a layer's marks, given by path and line of the saved file. They then follow their lines."""
        self._gutters[layer] = dict(marks)
        for editor in self.editors.values():
            self._fill_gutter(editor, layer)

    def _fill_gutter(self, editor: Editor, layer: str) -> None:
        marks = self._gutters[layer].items()
        editor.set_gutter(layer, {line: mark for (path, line), mark in marks if path == editor.file.name})

    def on_gutter_clicked(self, event: GutterClicked) -> None:
        for listener in self.gutter_listeners:
            listener(event)

    def load(self, name: str, may_be_gone: bool = False) -> Editor | None:
        """Give the file a tab, without showing it."""
        if name not in self.editors:
            try:
                file = DiskFile(self._root / name, name, may_be_gone)
            except SygideError as error:
                self.notify(
                    error.diagnostic.message, title=f"Cannot open {name}", severity="error", markup=False
                )
                return None
            editor = self.editors[name] = Editor(file, self._tokenizer(name))
            self.current = self.current or editor
            editor.display = editor is self.current
            self._suit(editor)
            for layer in self._gutters:
                self._fill_gutter(editor, layer)
            self.mount(editor)
            self._mark()
            self.post_message(self.Synced(file, written=False))
        return self.editors[name]

    def rename(self, editor: Editor, name: str) -> None:
        """Its file has moved."""
        editor.file.name, editor.file.path = name, self._root / name
        self.editors = {each.file.name: each for each in self.editors.values()}
        self._draw_tabs()

    def show_checked(self, problems: tuple[Diagnostic, ...] | None) -> None:
        """Underline the problems of the texts as they stand; with None, those of the saved files again."""
        self._checked = problems
        for editor in self.editors.values():
            editor.note_checked()
        self._mark()

    def open(self, name: str, focus: bool = True) -> Editor | None:
        """`name` is relative to the project's folder, or absolute."""
        if self.load(name) is None:
            return None
        focus = focus or self.has_focus_within
        self.current = self.editors[name]
        for other, editor in self.editors.items():
            editor.display = other == name or (name in self.together and other in self.together)
        if focus:
            self.current.focus()
        self._draw_tabs()
        return self.current

    def jump(self, span: Span, age: Age = "saved") -> None:
        if editor := self.open(span.path):
            editor.jump(span, age)
            editor.call_after_refresh(editor.scroll_cursor_visible, center=True)
            self._draw_tabs()  # An editor that has only just been opened tells of no move.

    def switch(self, way: int) -> None:
        if self.current:
            names = list(self.editors)
            self.open(names[(names.index(self.current.file.name) + way) % len(names)])

    async def perform(self, action: str) -> None:
        """Have the current editor do one of its own actions."""
        if self.current:
            await self.current.run_action(action)

    async def save(self) -> None:
        """Save every edited file, since the run is of them all."""
        await self._catch_up()
        for editor in list(self.editors.values()):
            if editor is self.current or editor.edited:
                if await saving.save(editor):
                    self.post_message(self.Synced(editor.file, written=True))
                elif editor is not self.current:
                    self.open(editor.file.name)
        self._draw_tabs()

    async def close(self) -> None:
        await self._catch_up()
        editor = self.current
        if editor and await saving.may_close([editor], "close"):
            await self.drop(editor)

    async def drop(self, editor: Editor) -> None:
        if editor is self.current:
            self.switch(-1)
        del self.editors[editor.file.name]
        if not self.editors:
            self.current = None
        await editor.remove()
        self._draw_tabs()

    async def may_quit(
        self, put_aside: Callable[[], Awaitable[bool]] | None = None, verb: str = "quit"
    ) -> bool:
        await self._catch_up()
        self.given_up = await saving.may_close(list(self.editors.values()), verb, put_aside)
        return self.given_up

    async def _catch_up(self) -> None:
        """A control key overtakes the letters that came just before it, as they do over a slow link."""
        typed_in = asyncio.Event()
        if self.current and self.current.call_later(typed_in.set):
            await typed_in.wait()

    def follow_disk(self, paths: Collection[Path]) -> None:
        """Reload the changed files, unless that would lose something. Saving settles the others."""
        for editor in self.editors.values():
            path = editor.file.path.resolve()
            if any(path.is_relative_to(changed) for changed in paths):
                try:
                    self._follow(editor)
                except SygideError as error:
                    self._warn(editor, error.diagnostic.message)
        self._draw_tabs()

    def _follow(self, editor: Editor) -> None:
        data = editor.file.read()
        if data == editor.file.data:
            editor.disk_differs = False
        elif data is None:
            self._warn(editor, "It is no longer on disk. Saving will put it back.")
        elif editor.edited:
            self._warn(editor, "It changed on disk. Your edits are safe; you will choose when you save.")
        else:
            editor.reload()

    def _warn(self, editor: Editor, message: str) -> None:
        if not editor.disk_differs:
            editor.disk_differs = True
            self.notify(message, title=editor.file.name, severity="warning", markup=False)

    def show(self, state: State, previous: State) -> None:
        self._state = state
        if state.build is not previous.build:
            for editor in self.editors.values():
                self._suit(editor)
        self._mark()
        span = self._current_span()
        if span and state.moment is not previous.moment and (shown := self.open(span.path, focus=False)):
            shown.call_after_refresh(shown.reveal, span)

    def on_text_area_changed(self) -> None:
        self._draw_tabs()

    def on_text_area_selection_changed(self) -> None:
        self._draw_tabs()

    def _suit(self, editor: Editor) -> None:
        name = editor.file.name
        editor.use(self._tokenizer(name))
        editor.has_names = self._state.build.files.get(name) not in (None, "manifest", "suite")

    def _tokenizer(self, name: str) -> Tokenizer:
        return tokenizer_for(name, self._state.build.files.get(name))

    def _current_span(self) -> Span | None:
        """A stale run's places are those of an older text."""
        moment = self._state.moment
        return moment.span if moment and moment.step and not self._state.stale else None

    def _mark(self) -> None:
        age: Age = "saved" if self._checked is None else "checked"
        problems = (self._state.problems if self._checked is None else self._checked)[:_MOST_UNDERLINES]
        marks: list[Mark] = [
            (each.span, f"source.{each.severity.value}", age) for each in reversed(problems) if each.span
        ]
        if span := self._current_span():
            marks.insert(0, (span, "source.current_rule", "saved"))
        for name, editor in self.editors.items():
            editor.mark([mark for mark in marks if mark[0].path == name])

    def _draw_tabs(self) -> None:
        for listener in self.listeners:
            listener()
        if self.current is None:
            self._tabs.update([Chunk(" No file is open", "quiet")])
            return
        tabs = []
        for name, editor in self.editors.items():
            sign = " !" * editor.disk_differs + " ●" * editor.edited
            style = "tab" if editor is self.current else "quiet"
            tabs.append(Chunk(f" {Path(name).name}{sign} ", style, partial(self.open, name)))
        row, column = self.current.cursor_location
        keep = list(self.editors.values()).index(self.current) + 1
        self._tabs.update(tabs, [Chunk(f" {row + 1}:{column + 1} ", "quiet")], keep)
        self.post_message(self.Moved(self.current.file.name, row + 1))
