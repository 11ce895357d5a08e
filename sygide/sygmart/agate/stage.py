"""AGATE over one dimension, as one stage of a pipeline."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from sygide.core.events import RuleInfo, StageFinished, StageStarted
from sygide.core.limits import Limits
from sygide.core.structure import Point
from sygide.core.variables import Definition
from sygide.sygmart.agate.generation import Generated, Generation
from sygide.sygmart.conversion import convert
from sygide.sygmart.dictionaries.runtime import LabelDictionary
from sygide.sygmart.flow import Flow
from sygide.sygmart.transducer.program import Rule, Transducer
from sygide.sygmart.transducer.view import View
from sygide.sygmart.world import World

_LINE_WIDTH = 80


@dataclass
class AgateStage:
    grammar: Transducer
    dictionary: LabelDictionary | None
    world: World
    limits: Limits
    dimension: int = 0
    leaves_only: bool = True
    applications: Counter[Rule] = field(default_factory=Counter)

    @property
    def definition(self) -> Definition:
        return self.grammar.definition

    def counts(self) -> list[tuple[RuleInfo, int]]:
        return [(rule.info, self.applications[rule]) for rule in self.grammar.rules]

    def run(self, flow: Flow) -> None:
        grammar, listener = self.grammar, flow.listener
        structure = flow.structure = convert(flow.structure, self.definition)
        self.world.passage = flow.passage
        if listener:
            listener(StageStarted(grammar.name, grammar.span, 0, structure, "AGATE"))
        view = listener and View(self.definition, listener, flow.journal)
        run = Generation(grammar, structure, self.world, self.limits, self.applications, flow.journal, view)
        run.dictionary, run.output = self.dictionary, []
        # A dimension that no stage made is a copy of an earlier one (manual §3.6).
        root = structure.root(self.dimension % len(structure.holders))
        if root.first or any(root.label.values):
            for point in (it for it in root.subtree() if not it.first) if self.leaves_only else _around(root):
                run.generate(point, grammar.later if run.output else grammar.first)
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
        if column and not text.startswith("\n"):
            breaks = wraps and column + 1 + len(text.partition("\n")[0]) > _LINE_WIDTH
            pieces.append("\n" if breaks else " ")
            column = 0 if breaks else column + 1
        pieces.append(text)
        column = len(text.rpartition("\n")[2]) + (0 if "\n" in text else column)
    return "".join(pieces).removesuffix("\n") + "\n"
