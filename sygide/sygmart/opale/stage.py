"""OPALE over a whole text, as one stage of a pipeline."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from sygide.core.events import Listener, StageFinished, StageStarted
from sygide.core.flow import Flow
from sygide.core.names import composed
from sygide.core.passage import Passage
from sygide.core.source import Source
from sygide.core.structure import Label, Point, Structure
from sygide.core.variables import Definition
from sygide.sygmart.dictionaries.runtime import StringDictionary
from sygide.sygmart.machine import Machine
from sygide.sygmart.opale.analysis import Analysis, Findings
from sygide.sygmart.opale.memory import Memory
from sygide.sygmart.opale.words import Word, split_off
from sygide.sygmart.transducer.stage import TransducerStage

_Analysed = tuple[Label, list[list[Label]]]  # a word's EOM, and its solutions


@dataclass
class OpaleStage(TransducerStage[StringDictionary]):
    from_right: bool = False
    reads_output: bool = False  # that of the AGATE stage before it, instead of the input

    def run(self, flow: Flow) -> None:
        grammar, listener = self.grammar, flow.listener
        if self.reads_output:
            flow.passage = Passage.whole(Source(flow.passage.source.path, flow.texts.pop()))
        if listener:
            listener(StageStarted(grammar.name, grammar.span, 0, _empty(self.definition), "OPALE"))
        flow.structure = self._analyse(flow)
        if listener:
            listener(StageFinished(grammar.name, grammar.span, 0, flow.structure, "OPALE"))

    def analyse_for(self, text: str, caller: Machine, listener: Listener | None = None) -> Structure:
        """For a TELESI rule, whose journal must see what happens to the registers."""
        passage = Passage.whole(Source(caller.world.passage.source.path, text))
        return self._analyse(Flow(caller.structure, passage, listener, caller.journal))

    def _analyse(self, flow: Flow) -> Structure:
        structure = _empty(self.definition)
        run, is_first = Analysis(self, structure, flow, self.from_right), True
        root, words = structure.root(), run.words
        while word := words.peek():
            analysed = self._parts(run, word, is_first, flow.unknown)
            if analysed is None:
                continue
            words.position, is_first = word.end, False
            for eom, solutions in analysed[::-1] if self.from_right else analysed:
                parent = Point(eom, root)
                for solution in solutions:
                    point = Point(solution[0], parent)
                    for piece in solution[1:]:
                        Point(piece, point)
        return structure

    @cached_property
    def _memories(self) -> tuple[Memory, Memory]:
        """For later words, and for the first."""
        grammar = self.grammar
        later = Memory(grammar, grammar.later)
        return later, later if grammar.first == grammar.later else Memory(grammar, grammar.first)

    def _findings(self, run: Analysis, word: Word, is_first: bool) -> Findings:
        if run.view or run.witness or self.world.on_machine:  # Whoever watches must see every search.
            return run.analyse(word, self.grammar.first if is_first else self.grammar.later)
        return self._memories[is_first].analyse(run, word)

    def _parts(
        self, run: Analysis, whole: Word, is_first: bool, unknown: Counter[str]
    ) -> list[_Analysed] | None:
        """The words that FRM makes of one. None if it defines tags that cut it, and so must start again."""
        analysed: list[_Analysed] = []
        waiting, count, had_tags = [whole], 0, run.words.tags
        while waiting:
            word = waiting.pop()
            found = self._findings(run, word, is_first and not count)
            if not count and run.words.tags != had_tags and run.words.peek() != whole:
                run.journal.rollback(0)
                return None
            count += 1
            if found.solutions or not found.is_mute:
                analysed.append((run.eom, found.solutions))
            own = word.text
            if found.rest:
                own, others = split_off(word, found.rest, self.from_right)
                waiting += others if self.from_right else others[::-1]
                if count + len(waiting) > len(whole.text) + run.guard.most_idle:
                    run.guard.word = whole.text
                    raise run.guard.stuck("never ends: FRM splits it again and again, and consumes nothing")
            if own and not (found.knows or found.is_mute):
                unknown[composed(own)] += 1
        return analysed


def _empty(definition: Definition) -> Structure:
    structure = Structure(definition)
    Point(Label(definition.null), structure.add_dimension())
    return structure
