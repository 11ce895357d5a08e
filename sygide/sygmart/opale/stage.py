"""OPALE over a whole text, as one stage of a pipeline."""

from collections import Counter
from dataclasses import dataclass, field, replace

from sygide.core.events import RuleInfo, StageFinished, StageStarted
from sygide.core.limits import Limits
from sygide.core.names import composed
from sygide.core.passage import Passage
from sygide.core.source import Source
from sygide.core.structure import Label, Point, Structure
from sygide.core.variables import Definition, Values
from sygide.sygmart.dictionaries.runtime import StringDictionary
from sygide.sygmart.flow import Flow
from sygide.sygmart.machine import Machine
from sygide.sygmart.opale.analysis import Analysis, Solution
from sygide.sygmart.opale.words import Word, Words, pieces_of
from sygide.sygmart.transducer.program import Rule, Transducer
from sygide.sygmart.transducer.runtime import MOST_IDLE_STEPS
from sygide.sygmart.transducer.view import View
from sygide.sygmart.world import World


@dataclass
class OpaleStage:
    grammar: Transducer
    dictionary: StringDictionary
    world: World
    limits: Limits
    from_right: bool = False
    reads_output: bool = False  # that of the AGATE stage before it, instead of the input
    applications: Counter[Rule] = field(default_factory=Counter)

    @property
    def definition(self) -> Definition:
        return self.grammar.definition

    def counts(self) -> list[tuple[RuleInfo, int]]:
        return [(rule.info, self.applications[rule]) for rule in self.grammar.rules]

    def run(self, flow: Flow) -> None:
        grammar, listener = self.grammar, flow.listener
        if self.reads_output:
            flow.passage = Passage.whole(replace(flow.passage.source, text=flow.texts.pop()))
        if listener:
            listener(StageStarted(grammar.name, grammar.span, 0, _empty(self.definition), "OPALE"))
        flow.structure = self._analyse(flow)
        if listener:
            listener(StageFinished(grammar.name, grammar.span, 0, flow.structure, "OPALE"))

    def analyse_for(self, text: str, caller: Machine) -> Structure:
        """For a TELESI rule, whose journal must see what happens to the registers."""
        passage = Passage.whole(Source(caller.world.passage.source.path, text))
        return self._analyse(Flow(caller.structure, passage, journal=caller.journal))

    def _analyse(self, flow: Flow) -> Structure:
        structure, self.world.passage = _empty(self.definition), flow.passage
        view = flow.listener and View(self.definition, flow.listener, flow.journal)
        run = Analysis(
            self.grammar, structure, self.world, self.limits, self.applications, flow.journal, view
        )
        run.dictionary, run.from_right, run.words = self.dictionary, self.from_right, Words(flow.passage)
        run.eom = run.blank()
        rules = self.grammar.first
        while word := run.words.peek():
            found = self._split(run, word, rules, flow)
            if found is None:
                continue
            run.words.position, rules = word.end, self.grammar.later
            for eom, solutions in found[::-1] if self.from_right else found:
                _add_word(structure.root(), eom, solutions)
        return structure

    def _split(
        self, run: Analysis, whole: Word, rules: list[Rule], flow: Flow
    ) -> list[tuple[Values, list[Solution]]] | None:
        """The words that FRM makes of one. None if it defines tags that cut it, and so must start again."""
        found: list[tuple[Values, list[Solution]]] = []
        waiting = [whole]
        while waiting:
            word, had_tags = waiting.pop(), run.words.tags
            solutions = run.analyse(word, self.grammar.later if found else rules)
            if not found and run.words.tags != had_tags and run.words.peek() != whole:
                run.journal.rollback(0)
                return None
            found.append((run.eom.values, solutions))
            rest = solutions[0].rest if solutions else ""
            if not any(solution.knows or solution.is_mute for solution in solutions):
                text = composed(word.text)
                unknown = text.removeprefix(rest) if self.from_right else text.removesuffix(rest.lstrip())
                if unknown and (unknown != text or not rest):
                    flow.unknown[unknown] += 1
            if rest:
                pieces = pieces_of(rest, word, self.from_right)
                waiting += pieces if self.from_right else pieces[::-1]
                if len(found) > len(whole.text) + MOST_IDLE_STEPS:
                    run.word = whole.text
                    raise run.stuck("is split by FRM for ever")
        return found


def _empty(definition: Definition) -> Structure:
    structure = Structure(definition)
    Point(Label(definition.null), structure.add_dimension())
    return structure


def _add_word(root: Point, eom: Values, solutions: list[Solution]) -> None:
    spoken = [solution for solution in solutions if not solution.is_mute]
    if spoken or not solutions:
        word = Point(Label(eom), root)
        for solution in spoken:
            point = Point(solution.label, word)
            for piece in solution.pieces:
                Point(Label(piece), point)
