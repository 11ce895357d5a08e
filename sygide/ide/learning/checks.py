"""A lesson's checks: how each one stands, and one of them in full."""

from collections.abc import Callable
from functools import partial

from textual.app import ComposeResult
from textual.containers import Vertical

from sygide.ide.learning.comparison import compared
from sygide.ide.learning.page import Line, Page
from sygide.ide.learning.words import Words
from sygide.ide.widgets.bar import Bar, Chunk
from sygide.workspace.testing import Result, Verdict


class ChecksPane(Vertical):
    def __init__(self, words: Words, on_choice: Callable[[Result], None]) -> None:
        super().__init__()
        self.results: list[Result] = []
        self.current = 0
        self.heading, self.page = Bar(), Page(self._write, id="comparison")
        self._words, self._on_choice = words, on_choice
        self._note = Chunk("")

    @property
    def all_pass(self) -> bool:
        return bool(self.results) and all(it.verdict is Verdict.PASSED for it in self.results)

    def compose(self) -> ComposeResult:
        yield self.heading
        yield self.page

    def take(self, results: list[Result]) -> None:
        """The check on show stays for as long as it fails; then comes the first that does."""
        self.results = results
        failing = [rank for rank, it in enumerate(results) if it.verdict is not Verdict.PASSED]
        self.choose(failing[0] if failing and self.current not in failing else self.current)

    def choose(self, rank: int) -> None:
        if self.results:
            self.current = rank % len(self.results)
            self._on_choice(self.results[self.current])
        self.page.redraw()
        self._draw_heading()

    def tell(self, note: Chunk) -> None:
        if note != self._note:
            self._note = note
            self._draw_heading()

    def _draw_heading(self) -> None:
        chunks = [Chunk(f" {self._words.checks} ", "title")]
        for rank, result in enumerate(self.results):
            sign, style = ("✓", "good") if result.verdict is Verdict.PASSED else ("✗", "error")
            style = "tab" if rank == self.current else style
            chunks.append(Chunk(f" {sign}{rank + 1} ", style, partial(self.choose, rank)))
        self.heading.update([*chunks, Chunk("  "), self._note], keep=self.current + 2)

    def _write(self, width: int) -> list[Line]:
        return compared(self.results[self.current], self._words, width) if self.results else []
