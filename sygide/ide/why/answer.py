"""Why a rule did not apply: the reason in words, and the nearest miss on the trees."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from sygide.core.answers import Answer, Line, Spot
from sygide.debug.why.pictures import drawings
from sygide.drawing.layout import Direction
from sygide.ide.messages import PlaceChosen
from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.rows import Row, RowList, wrapped

if TYPE_CHECKING:
    from sygide.ide.workbench import Workbench

_INVITATION = (
    "Press y and choose a rule; select a point first to ask about that place. In the editor, press ^u."
)


def style_of(spot: Spot) -> str:
    return "tree.failed" if spot.failed else "tree.found"


def light(bench: Workbench, layer: str, spots: Sequence[Spot]) -> None:
    bench.trees.light(layer, [(it.dimension, it.point, it.title, style_of(it)) for it in spots])


class AnswerPane(RowList, Pane):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(_INVITATION)
        self.bench = bench
        self.answer: Answer | None = None

    def show_message(self, text: str) -> None:
        self.answer, self.empty = None, text or _INVITATION
        self._fill()
        self._light()

    def show_answer(self, answer: Answer) -> None:
        self.answer = answer
        self._fill()
        self.move_to(0)
        self._light()

    def visit(self) -> None:
        """Go to the moment of the nearest miss."""
        if self.answer and self.answer.event is not None:
            self.bench.controller.go_to(self.answer.event)

    def show(self, state: State, previous: State) -> None:
        if state.moment is not previous.moment:
            self.call_later(self._light)  # once the trees are those of the new moment

    def on_resize(self) -> None:
        self._fill()

    def _light(self) -> None:
        moment, answer = self.bench.controller.state.moment, self.answer
        light(
            self.bench, "why not", answer.spots if answer and moment and moment.step == answer.event else ()
        )

    def _fill(self) -> None:
        self.set_rows(list(self._rows(self.answer)) if self.answer else [])

    def _rows(self, answer: Answer) -> Iterator[Row]:
        width = (self.size.width or 80) - 4
        for text in wrapped(f"{answer.rule.name}: {answer.headline}", width):
            yield Row([Chunk(f" {text}", "title")], self.visit)
        for line in answer.lines:
            for rank, text in enumerate(wrapped(line.text, width)):
                yield Row(
                    [Chunk("   " if rank else " • ", "quiet"), Chunk(text)], partial(self._follow, line)
                )
        drawn = drawings(answer, Direction.DOWN)
        if any(layout.width > width for _, layout, _ in drawn):
            drawn = drawings(answer, Direction.RIGHT)
        for dimension, layout, spots in drawn:
            yield Row([Chunk(f" Dimension {dimension + 1}" * (len(drawn) > 1), "quiet")])
            for y in range(layout.height):
                chunks = [
                    Chunk(it.text, style_of(spots[it.point]) if it.point in spots else "")
                    for it in layout.row(y)
                ]
                yield Row([Chunk(" "), *chunks], self.visit)

    def _follow(self, line: Line) -> None:
        if line.event is not None:
            self.bench.controller.go_to(line.event)
        if line.span:
            self.post_message(PlaceChosen(line.span))
