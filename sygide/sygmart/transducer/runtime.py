"""The depth-first search that OPALE and AGATE share.

A word may be long, so the search does not use Python's stack: a task is a generator, which yields the task
that it wants run, and is told whether that found a solution.
"""

from collections.abc import Generator, Sequence
from typing import Any, ClassVar, Generic

from sygide.core.diagnostics import SygideError
from sygide.core.flow import Flow
from sygide.core.journal import Journal
from sygide.core.structure import Label, Structure
from sygide.sygmart.machine import Machine, NullLabel, RunFault
from sygide.sygmart.transducer.guard import Guard
from sygide.sygmart.transducer.program import Rule
from sygide.sygmart.transducer.spelling import quoted
from sygide.sygmart.transducer.stage import TransducerStage
from sygide.sygmart.transducer.state import More, State
from sygide.sygmart.transducer.view import View

Task = Generator[Any, Any, bool]


class Search(Machine, Generic[More]):
    """Generated code finds the current alternative in `run.state`."""

    idleness: ClassVar[str]  # for the guard
    journal: Journal
    state: State[More]

    def __init__(self, stage: TransducerStage[Any], structure: Structure, flow: Flow) -> None:
        super().__init__(structure, stage.world)
        self.world.passage = flow.passage
        self.grammar, self.limits, self.counts = stage.grammar, stage.limits, stage.applications
        self.witness = flow.journal
        self.view = View(stage.definition, flow.listener, flow.journal) if flow.listener else None
        self.null = NullLabel(stage.definition.null)
        self.word = ""
        self.done = False  # whether no more solutions are wanted

    @staticmethod
    def label_of(values: Sequence[Any]) -> Label:
        """For generated code, which holds EC and ED as bare values."""
        return Label(tuple(values))

    def go_on(self, rule: Rule, state: State[More]) -> Task | bool:
        """Carry on from a rule that has applied, and has no complementary rules."""
        raise NotImplementedError

    def search(self, word: str, rules: list[Rule], state: State[More]) -> bool:
        self.word, self.guard = word, Guard(word, self.limits.attempts, self.idleness)
        self.journal, self.written, self.done = Journal(witness=self.witness), [], False
        tasks, answer = [self.alternatives(rules, state)], None
        while tasks:
            try:
                tasks.append(tasks[-1].send(answer))
                answer = None
            except StopIteration as finished:
                tasks.pop()
                answer = finished.value
        return bool(answer)

    def alternatives(self, rules: list[Rule], state: State[More]) -> Task:
        solved = False
        for rule in rules:
            if self._holds(rule, state):
                solved |= yield self.apply(rule, state, is_complement=False)
                if self.done:
                    break
        return solved

    def apply(self, rule: Rule, before: State[More], is_complement: bool) -> Task:
        mark = self.journal.mark()
        state = self._act(rule, before)
        rest = self._complement(rule, state) if rule.complementary else self.go_on(rule, state)
        solved = rest if isinstance(rest, bool) else (yield from rest)
        if not solved and self.journal.mark() != mark:
            self.journal.rollback(mark)
        return solved

    def _complement(self, rule: Rule, state: State[More]) -> Task:
        for other in rule.complementary:
            if self._holds(other, state):
                if (yield self.apply(other, state, is_complement=True)):
                    return True
                if "ARS" in other.body.functions:
                    break
        return False

    def _holds(self, rule: Rule, state: State[More]) -> bool:
        self.guard.spend(1, rule)
        self.state, latest_read = state, self._latest_read
        try:
            if rule.body.holds is None or rule.body.holds(self, state.ec, state.ed):
                return True
            if self.view and state.node and rule.body.explain:
                # The explanation tests the condition again: it must see, and leave, the same DICT(@).
                self._latest_read, latest_read = latest_read, self._latest_read
                reason = rule.body.explain()(self, state.ec, state.ed)
                self._latest_read = latest_read
                point = self.view.add(state.node, state.ec, rule.info.name)
                brief = reason.partition(" fails")[0]
                self.view.tell(point, "refused", brief, f"rule {rule.info.name} refused: {reason}", rule.info)
        except RunFault as fault:
            raise self.blame(fault, rule) from None
        return False

    def _act(self, rule: Rule, before: State[More]) -> State[More]:
        state = self.state = before.copy()
        ec, ed = list(state.ec), list(state.ed)
        try:
            rule.body.act(self, ec, ed)
        except RunFault as fault:
            raise self.blame(fault, rule) from None
        state.ec, state.ed, state.rule = tuple(ec), tuple(ed), rule
        if rule.body.functions:
            state.functions |= rule.body.functions
        self.counts[rule] += 1
        self.guard.applied(rule, before, state)
        if self.view and state.node:
            state.node, text = self.view.add(state.node, state.ec, rule.info.name), quoted(state.text)
            sentence = f"rule {rule.info.name} applied; the string is {text}"
            self.view.tell(state.node, "applied", text, sentence, rule.info)
        return state

    def dead_end(self, state: State[More], reason: str) -> bool:
        if self.view and state.node:
            where = state.rule.info if state.rule else None
            self.view.tell(state.node, "dead end", reason, f"dead end: {reason}", where)
        return False

    def blame(self, fault: RunFault, rule: Rule) -> SygideError:
        return fault.blame(f"rule '{rule.info.name}', on the word {quoted(self.word)}", rule.info.span)
