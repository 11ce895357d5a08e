"""A TELESI network as one stage of a pipeline."""

from collections import Counter

from sygide.core.diagnostics import Diagnostic, SygideError, warning
from sygide.core.events import Listener, RuleInfo, StageStarted
from sygide.core.journal import Journal
from sygide.core.limits import Limits
from sygide.core.structure import Label, Structure
from sygide.sygmart.conversion import convert
from sygide.sygmart.telesi.checker.reach import Reach
from sygide.sygmart.telesi.program import Grammar, Network
from sygide.sygmart.telesi.runtime.engine import Engine, Memory
from sygide.sygmart.world import World


class TelesiStage:
    def __init__(
        self, network: Network, entry: Grammar, dimensions: int | None, registers: list[Label], limits: Limits
    ) -> None:
        """With no number of dimensions, the input keeps its own, and gains those that the rules need."""
        self.network, self.entry, self.dimensions, self.limits = network, entry, dimensions, limits
        self.memory = Memory(World(registers), Counter(), {})
        reach = Reach(entry)
        self.may_undo = reach.may_undo
        self.needed, span = reach.highest_dimension()
        if dimensions is not None and dimensions < self.needed:
            raise SygideError(f"this uses dimension {self.needed}, but the run has only {dimensions}", span)

    def run(
        self,
        structure: Structure,
        listener: Listener | None,
        journal: Journal | None,
        warnings: list[Diagnostic],
    ) -> Structure:
        structure = convert(structure, self.network.definition, keep_original=listener is not None)
        structure.set_dimensions(self.dimensions or max(self.needed, len(structure.holders)))
        if listener:
            listener(StageStarted(self.network.name, self.network.span, 0, structure))
        if journal is None and self.may_undo:
            journal = Journal()
        if not Engine(self.entry, structure, self.memory, self.limits, listener, journal).transform():
            message = f"no path from '{self.entry.name}' reaches %STOP, so the input comes back unchanged"
            warnings.append(warning(message, self.entry.span))
        return structure

    def counts(self) -> list[tuple[RuleInfo, int]]:
        return [(rule.info, self.memory.counts[rule]) for it in self.network.grammars for rule in it.rules]
