"""A TELESI network as one stage of a pipeline."""

from collections import Counter
from functools import cached_property
from weakref import WeakKeyDictionary

from sygide.core.conversion import convert
from sygide.core.diagnostics import SygideError, warning
from sygide.core.events import RuleInfo, StageFinished, StageStarted
from sygide.core.flow import Flow
from sygide.core.journal import Journal
from sygide.core.limits import Limits
from sygide.sygmart.telesi.checker.reach import needs_of
from sygide.sygmart.telesi.program import Branch, Grammar, Network
from sygide.sygmart.telesi.runtime.engine import Engine, Memory
from sygide.sygmart.telesi.runtime.express import Express
from sygide.sygmart.telesi.runtime.rule_set import RuleSet
from sygide.sygmart.world import World

RuleSets = dict[tuple[Branch, frozenset[str]], RuleSet]
_RULE_SETS: WeakKeyDictionary[Network, RuleSets] = WeakKeyDictionary()


def rule_sets_of(network: Network) -> RuleSets:
    """Its stages share them, so that a save indexes only the rules of the file that changed."""
    return _RULE_SETS.setdefault(network, {})


class TelesiStage:
    def __init__(
        self, network: Network, entry: Grammar, dimensions: int | None, world: World, limits: Limits
    ) -> None:
        """With no number of dimensions, the input keeps its own, and gains those that the rules need."""
        self.network, self.entry, self.dimensions, self.limits = network, entry, dimensions, limits
        self.definition = network.definition
        self.memory = Memory(world, Counter(), rule_sets_of(network))
        self.may_undo, self.needed, span = needs_of(entry)
        if dimensions is not None and dimensions < self.needed:
            raise SygideError(f"this uses dimension {self.needed}, but the run has only {dimensions}", span)

    def run(self, flow: Flow) -> None:
        network, listener = self.network, flow.listener
        structure = convert(flow.structure, self.definition)
        dimensions = self.dimensions or max(self.needed, len(structure.holders))
        if listener or dimensions != len(structure.holders):
            structure = structure.with_dimensions(dimensions)
        flow.structure, self.memory.world.passage = structure, flow.passage
        if listener:
            listener(StageStarted(network.name, network.span, 0, structure, "TELESI"))
        journal = Journal() if flow.journal is None and self.may_undo else flow.journal
        entry = (
            self._express.run(structure) if not listener and journal is None and self._express else self.entry
        )
        if entry and not Engine(entry, structure, self.memory, self.limits, listener, journal).transform():
            message = f"no path from '{self.entry.name}' reaches %STOP, so the input comes back unchanged"
            flow.warnings.append(warning(message, self.entry.span))
        if listener:
            listener(StageFinished(network.name, network.span, 0, structure, "TELESI"))

    @cached_property
    def _express(self) -> Express | None:
        """A user who has lowered a limit gets the engine, which counts."""
        memory, usual = self.memory, Limits()
        if self.limits.passes < usual.passes or self.limits.points < usual.points:
            return None
        return Express.of(self.entry, lambda it: memory.rules_of(it.branches[0]), memory.world, memory.counts)

    def counts(self) -> list[tuple[RuleInfo, int]]:
        return [(rule.info, self.memory.counts[rule]) for it in self.network.grammars for rule in it.rules]
