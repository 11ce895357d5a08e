"""The list of lessons, with how far the learner has got."""

import os
from collections.abc import Callable
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.screen import Screen

from sygide.core.diagnostics import SygideError
from sygide.ide.learning.bench import LessonBench
from sygide.ide.learning.words import WORDS, usual_language
from sygide.ide.sharing.settings import remember
from sygide.ide.widgets.bar import Bar, Chunk
from sygide.ide.widgets.dialogs import Question
from sygide.ide.widgets.rows import Row, RowList
from sygide.ide.workbench import Workbench
from sygide.workspace.learning.lessons import LANGUAGES, Lesson
from sygide.workspace.learning.progress import Progress, Record, key_of


class Course(Screen[None]):
    """`on_bench` is told of each lesson's workbench as it opens, and of None as it closes."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "dismiss"),
        Binding("l", "switch_language"),
        Binding("r", "start_again"),
    ]

    def __init__(
        self, lessons: list[Lesson], language: str | None, on_bench: Callable[[Workbench | None], None]
    ) -> None:
        super().__init__()
        self.lessons, self.language = lessons, language or usual_language()
        self.progress, self.rows = Progress(), RowList()
        self._asked_language, self._on_bench = language, on_bench
        self._records: list[Record] = []
        self._heading, self._keys = Bar(), Bar()
        self.rows.styles.height = len(lessons)

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog"):
            yield self._heading
            yield self.rows
            yield self._keys

    def on_mount(self) -> None:
        if self._asked_language:
            self._remember_language()
        self._fill()
        self._move_on(0)

    def _move_on(self, start: int) -> None:
        """To the next lesson that is not done."""
        ranks = [*range(start, len(self.lessons)), *range(start)]
        self.rows.move_to(next((rank for rank in ranks if not self._records[rank].done), start))

    def _fill(self) -> None:
        words, records = WORDS[self.language], {}
        try:
            records = self.progress.records()
        except SygideError as error:
            self._warn(error)
        self._records = [records.get(key_of(lesson), Record()) for lesson in self.lessons]
        rows = []
        for rank, (lesson, record) in enumerate(zip(self.lessons, self._records, strict=True)):
            is_begun = not record.done and os.path.lexists(self.progress.copy_of(lesson))
            chunks = [
                Chunk(" ✓" if record.done else "  ", "good"),
                Chunk(f" {rank + 1:>2}  ", "quiet"),
                Chunk(lesson.wording(self.language).title),
                Chunk(f"  {words.begun}" * is_begun, "quiet"),
            ]
            rows.append(Row(chunks, partial(self._open, rank)))
        self.rows.set_rows(rows)
        tally = words.tally.format(done=sum(it.done for it in self._records), count=len(rows))
        self._heading.update([Chunk(f" {words.lessons}", "title")], [Chunk(f"{tally} ")])
        keys = (
            ("enter", words.open, self.rows.action_choose),
            ("r", words.again, self.action_start_again),
            ("l", words.other_language, self.action_switch_language),
            ("esc", words.back if self.app.screen_stack.index(self) > 1 else words.quit, None),
        )
        self._keys.update(
            it for key, word, do in keys for it in (Chunk(f" {key} ", "key", do), Chunk(f"{word} ", "", do))
        )

    def _open(self, rank: int) -> None:
        def come_back(_: None) -> None:
            self._on_bench(None)
            self._fill()
            self._move_on(rank)

        if not self.is_current:  # A double click chooses twice.
            return
        lesson = self.lessons[rank]
        title = f"{rank + 1}/{len(self.lessons)}  {lesson.wording(self.language).title}"
        try:
            bench = LessonBench(lesson, title, self.language, self.progress, self._records[rank])
        except SygideError as error:
            self._warn(error)
        else:
            self._on_bench(bench)
            self.app.push_screen(bench, come_back)

    def action_switch_language(self) -> None:
        self.language = LANGUAGES[(LANGUAGES.index(self.language) + 1) % len(LANGUAGES)]
        self._remember_language()
        self._fill()

    def _remember_language(self) -> None:
        try:
            remember("language", self.language)
        except SygideError as error:
            self._warn(error)

    def action_start_again(self) -> None:
        lesson, words = self.lessons[self.rows.cursor], WORDS[self.language]

        def obey(answer: str | None) -> None:
            if answer == "again":
                try:
                    self.notify(words.put_aside.format(folder=self.progress.start_again(lesson)))
                except SygideError as error:
                    self._warn(error)
                self._fill()

        answers = {"keep": words.keep, "again": words.again}
        self.app.push_screen(Question(lesson.wording(self.language).title, words.again_text, answers), obey)

    def _warn(self, error: SygideError) -> None:
        self.notify(error.diagnostic.render().split("\n")[0], severity="warning", timeout=15)
