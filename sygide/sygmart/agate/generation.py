"""The first word that the rules can make of one label (manual, chapter 4)."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from sygide.core.flow import Flow
from sygide.core.structure import Label, Point
from sygide.core.variables import Values
from sygide.sygmart.dictionaries.runtime import LabelDictionary
from sygide.sygmart.machine import RunFault
from sygide.sygmart.transducer.program import Rule
from sygide.sygmart.transducer.runtime import Search, Task
from sygide.sygmart.transducer.spelling import quoted
from sygide.sygmart.transducer.stage import TransducerStage
from sygide.sygmart.transducer.state import State

_MOST_EARLIER = 10


class _Layout(NamedTuple):
    glued: bool = False
    wraps: bool | None = None


@dataclass(eq=False)
class Generated:
    """What one visit of a point gave."""

    label: Label
    text: str = ""
    glued: bool = False

    def state(self) -> Any:
        return self.text

    def restore(self, state: Any) -> None:
        self.text = state


class Generation(Search[_Layout]):
    idleness = "reach no HALT or SNUL"

    def __init__(self, stage: TransducerStage[LabelDictionary | None], flow: Flow) -> None:
        super().__init__(stage, flow.structure, flow)
        self.dictionary = stage.dictionary
        self.output: list[Generated] = []
        self.wraps = True

    def generate(self, point: Point) -> None:
        self.initial, self.result = point.label, Generated(point.label)
        values = point.label.values
        name = self._name(values)
        node = self.view.start(name, values, point) if self.view else None
        state = State(values, self.null.values, _Layout(), node)
        if not self.search(name, self.grammar.later if self.output else self.grammar.first, state):
            self.dead_end(state, "no solution, so nothing is written")
        self.output.append(self.result)

    def _name(self, values: Values) -> str:
        """For the trace and for messages."""
        if text := next((value for value in values if value and isinstance(value, str)), ""):
            return text
        variable = self.grammar.definition.default_variable()
        return (variable and variable.show(values[variable.slot])) or f"number {len(self.output) + 1}"

    # What generated code calls.

    def earlier(self, rank: int, starred: bool) -> Generated:
        recent = [word for word in self.output[-_MOST_EARLIER:] if word.text or not starred]
        return recent[-rank] if rank <= len(recent) else Generated(self.null)

    def respell(self, word: Generated, text: str) -> None:
        self.journal.keep(word)
        word.text = text

    def lay_out(self, **changes: bool) -> None:
        self.state.more = self.state.more._replace(**changes)

    # The search.

    def go_on(self, rule: Rule, state: State[_Layout]) -> Task | None:
        if "HALT" in rule.body.functions or "SNUL" in rule.body.functions:
            self._finish(rule, state)
            return None
        return self._read(rule, state)

    def _read(self, rule: Rule, state: State[_Layout]) -> Task:
        try:
            readings = list(self.dictionary.readings(self, state.ec)) if self.dictionary else []
        except RunFault as fault:
            raise self.blame(fault, rule) from None
        if not readings:
            self.dead_end(state, "the dictionary has no entry")
        for reading in readings:
            after = state.copy()
            after.ed = reading.labels[0]
            if self.view and state.node:
                key = " ".join(reading.statement.text.split()).partition(":")[0].strip()
                after.node = self.view.add(state.node, after.ed, key or "entry")
                self.view.tell(after.node, "read", "", f"entry {key} read", reading.statement.span())
            if not (rules := self.grammar.addressed(after.ed)):
                self.dead_end(after, "it addresses no rule")
                continue
            yield self.alternatives(rules, after)
            if self.solved:
                return

    def _finish(self, rule: Rule, state: State[_Layout]) -> None:
        self.done = self.solved = True
        self.result.text = state.text if "HALT" in rule.body.functions else ""
        self.result.glued = state.more.glued
        if state.more.wraps is not None:
            self.wraps = state.more.wraps
        if self.view and state.node:
            written = quoted(self.result.text)
            self.view.tell(state.node, "solution", written, f"written: {written}", rule.info)
