"""A transformational system as one stage of a pipeline."""

from collections import Counter
from functools import partial

from sygide.core.answers import Answer, Line, Question
from sygide.core.conversion import convert
from sygide.core.diagnostics import SygideError
from sygide.core.events import RuleInfo, StageFinished, StageStarted
from sygide.core.flow import Flow
from sygide.core.formalism import FormalismStage, Options, Program
from sygide.core.names import Names, listed
from sygide.core.readings import Readings
from sygide.core.source import Span
from sygide.core.structure import Structure
from sygide.starpale.exchange import multitree_of, structure_of
from sygide.starpale.multitrees import NO_TREE, Node, choice
from sygide.starpale.narration import Narrator
from sygide.starpale.operators import tree_at
from sygide.starpale.reasons import explain
from sygide.starpale.runtime.engine import Engine
from sygide.starpale.scenes import scene_of
from sygide.starpale.systems import Grammar, Rule, System

_LANGUAGE = "STAR-PALE"


class PaleProgram(Program):
    def __init__(self, name: str, span: Span, system: System) -> None:
        self.name, self.span, self.system = name, span, system

    def rules(self) -> list[RuleInfo]:
        return [it.info for it in self.system.rules]

    def stage(self, options: Options) -> "PaleStage":
        return PaleStage(self, options)


class Results(Readings):
    """The multi-tree as one result, or each of its trees as one."""

    def __init__(self, multitree: Node, given: Structure, expands: bool, why: Line) -> None:
        self.multitree, self._given, self._why = multitree, given, why
        self.packs = None if expands else multitree.count
        self.count = multitree.count if expands else min(1, multitree.count)

    def shown(self, rank: int) -> Node:
        return tree_at(self.multitree, rank) if self.packs is None else self.multitree

    def structure(self, rank: int) -> Structure:
        return structure_of(self.shown(rank), self._given.definition, self._given)

    def why_none(self) -> list[Line]:
        return [self._why]


class PaleStage(FormalismStage):
    shows_one_tree = True

    def __init__(self, program: PaleProgram, options: Options) -> None:
        self.program, self.system, self.options = program, program.system, options
        self.definition = self.system.definition
        self.entries = (
            [*map(self._entry, options.entry.split(","))] if options.entry else self.system.entries[:1]
        )
        self._counts: Counter[Rule] = Counter()
        self._narrator: Narrator | None = None

    def _entry(self, name: str) -> Grammar:
        known = Names((it.name, it) for it in self.system.entries)
        if (entry := known.get(name.strip())) is None:
            raise SygideError(f"{known.unknown('entry', name)} (the entries are {listed(known)})")
        return entry

    def run(self, flow: Flow) -> None:
        program, listener = self.program, flow.listener
        given = convert(flow.structure, self.definition)
        multitree = multitree_of(given, flow.passage.span)
        self._narrator = Narrator(listener, self.definition) if listener else None
        if listener:
            start = structure_of(multitree, self.definition)
            listener(StageStarted(program.name, program.span, 0, start, _LANGUAGE))
        engine = Engine(self.system, self.options.limits.scaled(multitree.size), self._counts, self._narrator)
        made = choice([engine.run(entry, multitree) for entry in self.entries])
        expands = self.options.expand or engine.expands
        flow.readings = results = Results(made, given, expands, _why_none(engine))
        rank = min(self.options.reading, results.count - 1)
        flow.structure = given if made is NO_TREE else results.structure(rank)
        if listener:
            shown = made if made is NO_TREE else results.shown(rank)
            scene = partial(scene_of, shown, self.definition)
            listener(StageFinished(program.name, program.span, 0, flow.structure, _LANGUAGE, scene=scene))

    def counts(self) -> list[tuple[RuleInfo, int]]:
        return [(it.info, self._counts[it]) for it in self.system.rules]

    def why_not(self, question: Question) -> Answer | None:
        rule = next((it for it in self.system.rules if it.info == question.rule), None)
        if rule is None or self._narrator is None:
            return None
        return explain(rule, question, self._narrator, self.options.limits)


def _why_none(engine: Engine) -> Line:
    if grammar := engine.dead_end:
        return Line(f"no result: no arc of the grammar '{grammar.name}' leads to an end", grammar.span)
    rules = [it for it in engine.recent if it.image.rejects]
    by = f", the last by {listed((it.name for it in rules), 'or')}" if rules else ""
    return Line(f"no result: every tree was rejected{by}", rules[0].info.span if rules else None)
