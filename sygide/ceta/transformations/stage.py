"""A transformational grammar as one stage of a pipeline."""

from collections import Counter
from pathlib import PurePath

from sygide.ceta.transformations.reasons import Inquiry
from sygide.ceta.transformations.runtime.derivation import Derivation
from sygide.ceta.transformations.runtime.rules import Rule
from sygide.ceta.transformations.scenes import event_of
from sygide.core.answers import Answer, Question
from sygide.core.conversion import convert
from sygide.core.events import RuleInfo, StageFinished, StageStarted
from sygide.core.flow import Flow
from sygide.core.formalism import FormalismStage, Options, Program
from sygide.core.snapshot import Snapshot, snapshot
from sygide.core.source import Source
from sygide.core.variables import Definition


class CetaProgram(Program):
    def __init__(self, source: Source, grammar: list[Rule], definition: Definition) -> None:
        self.name, self.span = PurePath(source.path).stem, source.span(0)
        self.grammar, self.definition = grammar, definition

    def rules(self) -> list[RuleInfo]:
        return [rule.info for rule in self.grammar]

    def stage(self, options: Options) -> "CetaStage":
        return CetaStage(self, options)


class CetaStage(FormalismStage):
    shows_one_tree = True

    def __init__(self, program: CetaProgram, options: Options) -> None:
        self.program, self.definition, self._limits = program, program.definition, options.limits
        self._counts: Counter[Rule] = Counter()
        self._input: Snapshot | None = None

    def run(self, flow: Flow) -> None:
        program, listener = self.program, flow.listener
        structure = flow.structure = convert(flow.structure, self.definition)
        if listener:
            self._input = snapshot(structure)
            listener(StageStarted(program.name, program.span, 0, structure, "CETA"))
        derivation = Derivation(program.grammar, structure, self._limits, flow.journal)
        try:
            for step in derivation.steps():
                if listener:
                    listener(event_of(step, derivation.trees))
        finally:
            self._counts += derivation.counts
        if listener:
            listener(StageFinished(program.name, program.span, 0, structure, "CETA"))

    def counts(self) -> list[tuple[RuleInfo, int]]:
        return [(rule.info, self._counts[rule]) for rule in self.program.grammar]

    def why_not(self, question: Question) -> Answer | None:
        grammar, given = self.program.grammar, self._input
        asked = next((rule for rule in grammar if rule.info == question.rule), None)
        if asked is None or given is None:
            return None
        return Inquiry(asked, lambda: Derivation(grammar, given.structure(), self._limits)).answer(question)
