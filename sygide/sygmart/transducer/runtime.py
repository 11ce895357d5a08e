"""The depth-first search that OPALE and AGATE share.

A word may be long, so the search does not use Python's stack: a task is a generator, which yields the task
that it wants run. As it ends, it leaves in `solved` whether it found a solution.
"""

from collections.abc import Iterator, Sequence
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

Task = Iterator["Task"]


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
        self.scratch: Label = self.null  # each alternative finds it as the one before did
        self.solved = False
        self.is_local = True  # whether every rule tried on this word is
        self.done = False  # whether no more solutions are wanted

    @staticmethod
    def label_of(values: Sequence[Any]) -> Label:
        """For generated code, which holds EC and ED as bare values."""
        return Label(tuple(values))

    def go_on(self, rule: Rule, state: State[More]) -> Task | None:
        """Carry on from a rule that has no complementary rules: set `solved`, or give a task."""
        raise NotImplementedError

    def prune(self, rule: Rule, before: State[More]) -> None:
        """After all that follows from a rule has been tried, let its functions drop other alternatives."""

    def search(self, word: str, rules: list[Rule], state: State[More]) -> bool:
        self.word, self.guard = word, Guard(word, self.limits.attempts, self.idleness)
        self.journal, self.written, self.done = Journal(witness=self.witness), [], False
        self.is_local = True
        tasks = [self.alternatives(rules, state)]
        while tasks:
            if (task := next(tasks[-1], None)) is None:
                tasks.pop()
            else:
                tasks.append(task)
        return self.solved

    def alternatives(self, rules: list[Rule], before: State[More], are_complements: bool = False) -> Task:
        """Apply each rule that holds; of complementary rules, only until one leads to a solution."""
        any_solved, journal, scratch, guard = False, self.journal, self.scratch, self.guard
        for rule in rules:
            body = rule.body
            guard.attempts_left -= 1
            if guard.attempts_left < 0:
                raise guard.exhausted(rule)
            if not body.is_local:
                self.is_local = False
            if body.holds and not self._holds(rule, before):
                continue
            mark, kept = journal.mark(), scratch.values
            state = self._act(rule, before)
            if rule.complementary:
                yield self.alternatives(rule.complementary, state, True)
            elif rest := self.go_on(rule, state):
                yield rest
            if solved := self.solved:
                any_solved = True
            elif journal.mark() != mark:
                journal.rollback(mark)
            scratch.values = kept
            if body.functions and (solved or not (are_complements or rule.complementary)):
                self.prune(rule, before)
            if (solved or "ARS" in body.functions) if are_complements else self.done:
                break
        self.solved = any_solved

    def _holds(self, rule: Rule, state: State[More]) -> bool:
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
        body, ec, ed = rule.body, [*state.ec], [*state.ed]
        try:
            body.act(self, ec, ed)
        except RunFault as fault:
            raise self.blame(fault, rule) from None
        state.ec, state.ed, state.rule = tuple(ec), tuple(ed), rule
        if body.functions:
            state.functions |= body.functions
        self.counts[rule] += 1
        self.guard.applied(rule, before, state)
        if self.view and state.node:
            state.node, text = self.view.add(state.node, state.ec, rule.info.name), quoted(state.text)
            sentence = f"rule {rule.info.name} applied; the string is {text}"
            self.view.tell(state.node, "applied", text, sentence, rule.info)
        return state

    def dead_end(self, state: State[More], reason: str) -> None:
        self.solved = False
        if self.view and state.node:
            where = state.rule.info if state.rule else None
            self.view.tell(state.node, "dead end", reason, f"dead end: {reason}", where)

    def blame(self, fault: RunFault, rule: Rule) -> SygideError:
        return fault.blame(f"rule '{rule.info.name}', on the word {quoted(self.word)}", rule.info.span)
