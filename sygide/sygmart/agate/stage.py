"""AGATE over one dimension, as one stage of a pipeline."""

from collections.abc import Iterator
from dataclasses import dataclass

from sygide.core.conversion import convert
from sygide.core.events import StageFinished, StageStarted
from sygide.core.flow import Flow
from sygide.core.names import composed
from sygide.core.structure import Point
from sygide.sygmart.agate.generation import Generated, Generation
from sygide.sygmart.dictionaries.runtime import LabelDictionary
from sygide.sygmart.transducer.stage import TransducerStage

_LINE_WIDTH = 80


@dataclass
class AgateStage(TransducerStage[LabelDictionary | None]):
    dimension: int = 0
    leaves_only: bool = True

    def run(self, flow: Flow) -> None:
        grammar, listener = self.grammar, flow.listener
        structure = flow.structure = convert(flow.structure, self.definition)
        if listener:
            listener(StageStarted(grammar.name, grammar.span, 0, structure, "AGATE"))
        run = Generation(self, flow)
        # A dimension that no stage made is a copy of an earlier one (manual §3.6).
        root = structure.root(self.dimension % len(structure.holders))
        if root.first or any(root.label.values):
            for point in (it for it in root.subtree() if not it.first) if self.leaves_only else _around(root):
                run.generate(point)
        flow.texts.append(_lay_out(run.output, run.wraps))
        if listener:
            listener(StageFinished(grammar.name, grammar.span, 0, structure, "AGATE", flow.texts[-1]))


def _around(root: Point) -> Iterator[Point]:
    """Each point before its descendants, and again after them."""
    waiting = [(root, True)]
    while waiting:
        point, opening = waiting.pop()
        yield point
        if opening:
            waiting += [(point, False), *((child, True) for child in list(point.children())[::-1])]


def _lay_out(output: list[Generated], wraps: bool) -> str:
    words: list[list[str]] = []
    for word in output:
        if word.text and word.glued and words:
            words[-1].append(word.text)
        elif word.text:
            words.append([word.text])
    pieces: list[str] = []
    column = 0
    for text in map("".join, words):
        widths = [len(line) for line in composed(text).split("\n")]
        if column and widths[0]:
            breaks = wraps and column + 1 + widths[0] > _LINE_WIDTH
            pieces.append("\n" if breaks else " ")
            column = 0 if breaks else column + 1
        pieces.append(text)
        column = widths[-1] + (0 if "\n" in text else column)
    return "".join(pieces).removesuffix("\n") + "\n"
