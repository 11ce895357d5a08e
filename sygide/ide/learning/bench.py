"""The workbench of one lesson: its text beside the editor, and its checks below."""

from dataclasses import replace
from functools import partial
from typing import ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widget import Widget

from sygide.core.diagnostics import SygideError, printable
from sygide.debug.inputs import Typed
from sygide.ide.editing.editor import Editor
from sygide.ide.feedback.feature import Feedback
from sygide.ide.learning.checks import ChecksPane
from sygide.ide.learning.text import LessonText
from sygide.ide.learning.words import WORDS
from sygide.ide.state import State
from sygide.ide.widgets.bar import Bar, Chunk, width_of
from sygide.ide.widgets.deck import deck_of
from sygide.ide.widgets.dialogs import Question
from sygide.ide.workbench import Workbench
from sygide.workspace.learning.lessons import Lesson
from sygide.workspace.learning.progress import Progress, Record
from sygide.workspace.testing import Result, Verdict


class LessonBench(Workbench):
    """With the class `-lesson`, the text and the checks take the place of the run's column."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f6", "read", priority=True),
        Binding("f7", "next_check", priority=True),
        Binding("f8", "hint", priority=True),
        Binding("f12", "leave", priority=True),
        Binding("enter", "begin"),
    ]

    def __init__(self, lesson: Lesson, title: str, language: str, progress: Progress, record: Record) -> None:
        super().__init__(progress.begin(lesson))
        self.lesson, self.record, self._progress = lesson, record, progress
        self.words = WORDS[language]
        self.text = LessonText(lesson.wording(language), self.words, record.hints)
        self.checks = ChecksPane(self.words, self._run_check)
        self._title = Bar(Chunk(f" {title}", "title"), id="lesson-title")
        self._keys = Bar(id="lesson-keys")
        self._suite = self.feature(Feedback).suite
        self.tabs.together = lesson.edit
        self.add_class("-lesson")

    def on_mount(self) -> None:
        self.mount(self._title, before=self.status)
        self.mount(self.text, after="#source")
        self.mount(self.checks, before=self.timeline)
        self.mount(self._keys)
        self._suite.listeners.append(self._take_results)
        self.tabs.listeners.append(self._tell_standing)
        self.call_after_refresh(self._greet)

    def _greet(self) -> None:
        """Where the text does not fit beside the editor, it comes first."""
        self.text.redraw()
        is_new = self.record == Record()
        self._set_reading(is_new and len(self.text.lines) > self.text.size.height + 1)

    def _show(self, state: State, previous: State) -> None:
        if self.is_attached and state.build.files and not previous.build.files and self.lesson.edit:
            for name in self.lesson.edit:
                if (editor := self.tabs.load(name)) and len(self.lesson.edit) > 1:
                    editor.border_title = Content(printable(name))
                    editor.add_class("-titled")
            self.tabs.open(self.lesson.edit[0], focus=False)
        super()._show(state, previous)
        if self.is_attached and state.build is not previous.build:
            if state.build.files and not previous.build.files:
                self._set_reading(self.has_class("-reading"))
            self.set_class(not state.build.ok and not state.build.is_pending, "-errors")
            self._tell_standing()
        if self.has_class("-lesson") and self.has_class("-errors"):
            deck_of(self.problems).bring_up(self.problems)

    # The checks

    def _take_results(self) -> None:
        if not self._suite.hindrance:
            scores = sorted(
                self._suite.board.scores.items(), key=lambda it: (it[0].path, it[1].result.number)
            )
            results = [it.result for _, it in scores if it.result.verdict is not Verdict.SKIPPED]
            if results != self.checks.results:
                self.checks.take(results)
            if self.checks.all_pass and not self.record.done:
                self._note(replace(self.record, done=True))
        self._tell_standing()

    def _run_check(self, result: Result) -> None:
        """The check on show is also the input of the run, to be stepped through."""
        input_ = Typed(result.case.input.strip())
        if self.has_class("-lesson") and self.controller.input != input_:
            self.controller.choose(input_)
            self.input.field.text = input_.text

    def _tell_standing(self) -> None:
        words, hindrance = self.words, self._suite.hindrance
        if any(editor.edited for editor in self.tabs.editors.values()):
            note = Chunk(words.unsaved, "warning")
        elif self.has_class("-errors"):
            note = Chunk(words.errors, "error")
        elif self._suite.is_under_way or not self.controller.state.build.files:
            note = Chunk(words.running, "quiet")
        elif hindrance:
            note = Chunk(hindrance, "error")
        else:
            note = Chunk(words.passed * self.checks.all_pass, "good", self.action_leave)
        self.checks.tell(note)

    def action_next_check(self) -> None:
        self._set_reading(False)
        self.checks.choose(self.checks.current + 1)

    # The text

    def action_read(self) -> None:
        self._set_reading(self.has_class("-lesson") and not self.has_class("-reading"))

    def action_begin(self) -> None:
        if self.has_class("-reading"):
            self._set_reading(False)

    def action_hint(self) -> None:
        self._set_reading(False)
        if self.text.hints < len(self.text.wording.hints):
            self.text.hints += 1
            self._note(replace(self.record, hints=self.text.hints))
        elif self.lesson.solution and not self.text.solution:
            self.converse(self._offer_solution)
        else:
            self.notify(self.words.no_hint)

    async def _offer_solution(self) -> None:
        words = self.words
        question = Question(words.offer, words.offer_text, {"no": words.not_yet, "yes": words.show})
        if await self.app.push_screen_wait(question) == "yes":
            try:
                self.text.solution = self.lesson.solved_texts()
            except SygideError as error:
                self.notify(error.diagnostic.message, severity="error")
            self._set_reading(False)

    def _note(self, record: Record) -> None:
        self.record = record
        try:
            self._progress.note(self.lesson, record)
        except SygideError as error:
            self.notify(error.diagnostic.render().split("\n")[0], severity="warning")

    # What is on show

    def _set_reading(self, reading: bool) -> None:
        """Come back to the lesson: to its text alone, or to the exercise."""
        self._shrink()
        self._widen(None)
        self.add_class("-lesson")
        self.set_class(reading, "-reading")
        self.set_focus(self.text if reading else self.tabs.current, scroll_visible=False)
        self._draw_keys()
        self.call_after_refresh(self.text.show_part, reading)

    def _show_run(self) -> None:
        self.checks.choose(self.checks.current)
        self.remove_class("-lesson", "-reading")
        self._draw_keys()

    def go_to_trees(self) -> None:
        self._show_run()
        super().go_to_trees()

    def go_to_input(self) -> None:
        self._show_run()
        super().go_to_input()

    def go_to_editor(self) -> None:
        if self.has_class("-reading"):
            self._set_reading(False)
        else:
            super().go_to_editor()

    def bring_up(self, pane: Widget) -> None:
        self._show_run()
        super().bring_up(pane)

    def enlarge(self, pane: Widget, enlarged: bool = True) -> None:
        if enlarged:
            self._show_run()
        super().enlarge(pane, enlarged)

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        if isinstance(editor := event.widget, Editor) and editor.has_focus:
            if editor is not self.tabs.current:
                self.tabs.open(editor.file.name)
            if self.has_class("-reading"):
                self._set_reading(False)

    def on_resize(self) -> None:
        self._draw_keys()

    def _draw_keys(self) -> None:
        words = self.words
        course = ("f12", words.lessons, "leave")
        if self.has_class("-reading"):
            keys = [("enter", words.begin, "begin"), ("↑↓", words.scroll, ""), course]
        elif self.has_class("-lesson"):
            keys = [
                ("^s", words.save, "command('save')"),
                ("f6", words.read, "read"),
                ("f7", words.next_check, "next_check"),
                ("f8", words.hint, "hint"),
                course,
                ("^t", words.trees, "command('trees')"),
                ("^q", words.quit, "command('quit')"),
            ]
        else:
            keys = [("f6", words.begin, "read"), course]
        chunks: list[Chunk] = []
        for key, word, action in keys:
            click = partial(self.call_later, self.run_action, action) if action else None
            pair = [Chunk(f" {key} ", "key", click), Chunk(f"{word} ", "", click)]
            chunks += pair * (width_of([*chunks, *pair]) <= self.size.width)
        self._keys.update(chunks)

    def action_leave(self) -> None:
        async def leave() -> None:
            if await self.tabs.may_quit(verb="leave") and self.is_current:
                self.dismiss()

        self.converse(leave)
