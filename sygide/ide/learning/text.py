"""A lesson's text and task, then the hints that were asked for."""

from collections.abc import Iterator

from sygide.ide.learning.page import Line, Page, code, prose
from sygide.ide.learning.words import Words
from sygide.ide.widgets.bar import Chunk
from sygide.workspace.learning.lessons import Wording

_WIDEST = 90


class LessonText(Page):
    def __init__(self, wording: Wording, words: Words, hints: int) -> None:
        super().__init__(self._lines_for, id="lesson")
        self.wording, self.hints = wording, hints  # how many are on show
        self.solution: dict[str, str] = {}  # by file, once it is asked for
        self._words = words
        self._latest = 0  # the line of the last heading

    def show_part(self, from_start: bool) -> None:
        """Or else from the task, or the last hint."""
        self.redraw()
        self.call_after_refresh(self.scroll_to, y=0 if from_start else self._latest, animate=False)

    def _lines_for(self, width: int) -> list[Line]:
        width = min(width, _WIDEST)
        lines = list(prose(self.wording.text, width))
        for heading, body in self._sections(width):
            self._latest = len(lines)
            lines += [[Chunk(f" {heading}", "key")], *body]
        return lines[:-1]

    def _sections(self, width: int) -> Iterator[tuple[str, list[Line]]]:
        words, hints = self._words, self.wording.hints
        yield words.task, list(prose(self.wording.task, width))
        for rank, hint in enumerate(hints[: self.hints], 1):
            yield f"{words.hint} {rank}/{len(hints)}", list(prose(hint, width))
        if self.solution:
            lines: list[Line] = []
            for name, text in self.solution.items():
                lines += [[Chunk(f" {name}", "quiet")], *code(text, width), ()]
            yield words.solution, lines
