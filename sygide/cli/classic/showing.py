"""What a parameter file asks to be shown of each stage: its trace, and its result."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from sygide.core.diagnostics import SygideError
from sygide.core.events import (
    Event,
    GrammarEntered,
    Listener,
    RuleApplied,
    RuleInfo,
    SearchStepped,
    StageStarted,
)
from sygide.core.flow import Flow, Stage
from sygide.core.names import Names
from sygide.core.snapshot import snapshot
from sygide.core.structure import Structure
from sygide.core.variables import Variable
from sygide.debug.trace import Tracer
from sygide.drawing.layout import Direction
from sygide.drawing.text import draw
from sygide.formats import FORMATS
from sygide.sygmart.files import Files
from sygide.sygmart.telesi.stage import TelesiStage
from sygide.workspace.classic.parameters import Block, Stretch, Trace
from sygide.workspace.tables import Setting

Write = Callable[[str], None]


@dataclass
class _Gate:
    """Open from the entry into one grammar to the end of another, with all that they call."""

    first: str | None
    last: str | None
    is_open: bool
    closes_at: int = -1  # the depth of the last grammar, while it runs

    def follow(self, event: Event) -> bool:
        enters = isinstance(event, GrammarEntered)
        if event.depth < self.closes_at + enters:
            self.is_open, self.closes_at = False, -1
        if enters and event.name == self.first:
            self.is_open = True
        if enters and event.name == self.last and self.is_open and self.closes_at < 0:
            self.closes_at = event.depth
        return self.is_open


class ShownStage:
    def __init__(self, stage: Stage, block: Block, files: Files, write: Write) -> None:
        """Raises SygideError if the block names something that its grammar lacks."""
        self.stage, self.block, self.files, self.write = stage, block, files, write
        self.definition = definition = stage.definition
        if (named := block.definition) and not Names([(definition.name, True)]).get(named.text):
            message = f"expected the definition that this grammar refers to, '{definition.name}'"
            raise SygideError(f"{message}, not '{named.text}'", named.span)
        self.variable = self._variable()
        self._listener(block.trace)
        world = stage.memory.world if isinstance(stage, TelesiStage) else None
        if world and world.analyse and block.opale_trace.shown:
            world.analyse = partial(world.analyse, listener=self._listener(block.opale_trace))

    def run(self, flow: Flow) -> None:
        block = self.block
        for channel, name in block.channels.items():
            self.files.redirect(channel, name)
        flow.listener = self._listener(block.trace)
        self.stage.run(flow)
        if block.shows_result and block.plan.grammar:
            self.write(f"result of {block.plan.kind.upper()} {block.plan.grammar.text}\n")
            if block.details_result:
                self._list(flow.structure)
            variables = [self.variable] if self.variable else []
            self.write("\n".join(draw(snapshot(flow.structure), variables, Direction.RIGHT, True)) + "\n\n")

    def counts(self) -> list[tuple[RuleInfo, int]]:
        return self.stage.counts()

    def _variable(self) -> Variable | None:
        variables, block = (
            [it for whole in self.definition.variables for it in whole.with_parts()],
            self.block,
        )
        if block.global_variable:
            blocks = Names((name, name) for name in dict.fromkeys(it.block for it in variables))
            chosen = _found("global variable", blocks, block.global_variable)
            variables = [it for it in variables if it.block == chosen]
        if block.variable is None:
            return self.definition.default_variable()
        names = Names((it.name, it) for it in variables)
        if not names.matches(block.variable.text):
            raise SygideError(names.unknown("variable", block.variable.text), block.variable.span)
        return names.matches(block.variable.text)[0]

    def _gate(self, stretch: Stretch | None) -> _Gate:
        if stretch is None:
            return _Gate(None, None, False)
        grammars = self.stage.network.grammars if isinstance(self.stage, TelesiStage) else ()
        names = Names((grammar.name, grammar.name) for grammar in grammars)
        first, last = (_found("grammar", names, end) if end else None for end in stretch)
        return _Gate(first, last, first is None)

    def _listener(self, trace: Trace) -> Listener | None:
        if trace.shown is None:
            return None
        shown, detailed = self._gate(trace.shown), self._gate(trace.detailed)
        tracer = Tracer(self.variable, lambda line: self.write(f"{line}\n"))
        structures: list[Structure] = []

        def listen(event: Event) -> None:
            is_shown, in_detail = shown.follow(event), detailed.follow(event)
            is_search = isinstance(event, SearchStepped) and event.outcome not in ("applied", "solution")
            if isinstance(event, StageStarted):
                structures[:] = [event.structure]
                tracer(event)
            elif is_shown and (in_detail or not is_search):
                tracer(event)
                if in_detail and isinstance(event, GrammarEntered | RuleApplied):
                    self._list(structures[0])

        return listen

    def _list(self, structure: Structure) -> None:
        self.write(FORMATS["linear"].write(structure, self.variable))


def _found(what: str, names: Names[str], chosen: Setting) -> str:
    if (name := names.get(chosen.text)) is None:
        raise SygideError(names.unknown(what, chosen.text), chosen.span)
    return name
