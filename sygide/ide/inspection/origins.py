"""Why this? The chains of rules and entries, and the questions that can follow."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from sygide.core.source import Span
from sygide.debug.provenance.why import Answer, Chain, Question
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.rows import Row, RowList

Visit = Callable[[int, Span | None], object]
_DEEPEST = 8
_STYLES = {"entry": "syntax.string", "format": "syntax.string", "input": "good"}


class OriginsPane(RowList):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("backspace", "back")]
    HINT = (
        "Select a point or a value and press Y, to see what made it; with none, Y lists the output's words."
    )

    def __init__(self, ask: Callable[[Question], object], visit: Visit) -> None:
        super().__init__(self.HINT)
        self._ask, self._visit = ask, visit
        self.answers: list[Answer] = []  # each led to the next

    def clear(self, message: str = HINT) -> None:
        self.answers, self.empty = [], message
        self.set_rows([])

    def show_answer(self, answer: Answer) -> None:
        self.answers.append(answer)
        heading = [Chunk(f" {answer.title}", "title")]
        if self.answers[1:]:
            heading.append(Chunk("  ⌫ back", "key"))
        rows = [Row(heading, self.action_back)]
        for chain in answer.chains:
            rows += self._chain(chain)
        if answer.chains and answer.further:
            rows.append(Row([Chunk(" its values", "title")]))
        for text, question in answer.further:
            rows.append(
                Row(
                    [Chunk("  why ", "quiet"), Chunk(text), Chunk(" ?", "quiet")],
                    partial(self._ask, question),
                )
            )
        if not (answer.chains or answer.further) and answer.title.startswith("Why"):
            rows.append(Row([Chunk("  No rule or entry has touched it.", "quiet")]))
        self.set_rows(rows)
        self.scroll_to(0, 0, animate=False)
        self.move_to(0 if answer.chains else 1)

    def action_back(self) -> None:
        if self.answers[1:]:
            *self.answers, previous, _ = self.answers
            self.show_answer(previous)

    def _chain(self, chain: Chain) -> list[Row]:
        rows = [Row([Chunk(f" {chain.title}", "title")])] if chain.title else []
        for depth, branches_off, who, text, span, step in chain.links:
            chunks = [
                Chunk(f" {'│ ' * (min(depth, _DEEPEST) - branches_off)}{'├─' * branches_off}← ", "tree.line"),
                Chunk(who, _STYLES.get(who.partition(" ")[0], "syntax.name")),
                Chunk(f"  {text}"),
                Chunk(f"  {span.path}:{span.line}" if span else "", "quiet"),
            ]
            rows.append(Row(chunks, partial(self._visit, step, span)))
        return rows
