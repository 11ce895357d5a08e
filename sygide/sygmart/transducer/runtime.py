"""The depth-first search that OPALE and AGATE share.

A word may be long, so the search does not use Python's stack: a task is a generator, which yields the task
that it wants run, and is told whether that found a solution.
"""

from collections import Counter
from collections.abc import Generator, Sequence
from typing import Any

from sygide.core.diagnostics import SygideError
from sygide.core.journal import Journal
from sygide.core.limits import Limits
from sygide.core.names import composed, listed
from sygide.core.structure import Label, Point, Structure
from sygide.core.variables import Values
from sygide.sygmart.expressions.strings import joined, stretch
from sygide.sygmart.machine import Machine, NullLabel, RunFault
from sygide.sygmart.transducer.program import Rule, Transducer
from sygide.sygmart.transducer.view import View
from sygide.sygmart.world import World

Task = Generator[Any, Any, bool]

MOST_IDLE_STEPS = 1000
_LONGEST_WORD_SHOWN = 60


class State:
    """Where one alternative stands. A rule changes a copy."""

    __slots__ = ("ec", "ed", "functions", "idle", "more", "node", "rule", "segment", "text")

    def __init__(self, ec: Values, ed: Values, text: str, more: Any, node: Point | None) -> None:
        self.ec, self.ed, self.text = ec, ed, text
        self.more = more  # what only OPALE or only AGATE keeps; it is replaced, never changed
        self.node = node  # in the view
        self.segment = ""
        self.functions: frozenset[str] = frozenset()  # all those met on the way
        self.rule: Rule | None = None  # the latest
        self.idle = 0  # rules applied since the search last made progress

    def copy(self) -> "State":
        other = State(self.ec, self.ed, self.text, self.more, self.node)
        other.segment, other.functions, other.rule, other.idle = (
            self.segment,
            self.functions,
            self.rule,
            self.idle,
        )
        return other


class Search(Machine):
    """Generated code finds the current alternative in `run.state`."""

    journal: Journal
    state: State

    def __init__(
        self,
        grammar: Transducer,
        structure: Structure,
        world: World,
        limits: Limits,
        counts: Counter[Rule],
        witness: Journal | None,
        view: View | None,
    ) -> None:
        super().__init__(structure, world)
        self.grammar, self.limits, self.counts, self.witness, self.view = (
            grammar,
            limits,
            counts,
            witness,
            view,
        )
        self.null = NullLabel(grammar.definition.null)
        self.word = ""
        self.done = False  # whether no more solutions are wanted
        self.tried: list[Rule] = []  # for this word

    # What generated code calls.

    @staticmethod
    def label_of(values: Sequence[Any]) -> Label:
        return Label(tuple(values))

    @staticmethod
    def replaced(
        text: str, origin: int | str, leftwards: bool, extent: int | str | None, old: str | None, new: str
    ) -> str:
        """TCHAINE. Nothing changes if the origin, or the text to replace, is not there."""
        old = None if old is None else composed(old)
        found = stretch(text, origin, leftwards, extent if old is None else len(old))
        if found is None or (old is not None and text[found[0] : found[1]] != old):
            return text
        return composed(joined(text[: found[0]], new, text[found[1] :]))

    # What OPALE and AGATE define.

    def go_on(self, state: State) -> Task:
        """Carry on from a rule that has applied, and has no complementary rules."""
        raise NotImplementedError

    def ends_here(self, rule: Rule) -> bool:
        """Whether the rule's complementary rules are passed over."""
        return False

    def prunings(self) -> Any:
        """What `applied` has ruled out so far, for `restore_prunings`."""

    def restore_prunings(self, prunings: Any) -> None:
        """The rule is cancelled, since none of its complementary rules led anywhere."""

    def applied(self, rule: Rule, state: State) -> None:
        """The functions that prune the search take effect here."""

    # The search.

    def search(self, rules: list[Rule], state: State) -> bool:
        self.journal, self.written, self.tried, self.done = Journal(witness=self.witness), [], [], False
        tasks, answer = [self.alternatives(rules, state)], None
        while tasks:
            try:
                tasks.append(tasks[-1].send(answer))
                answer = None
            except StopIteration as finished:
                tasks.pop()
                answer = finished.value
        return bool(answer)

    def alternatives(self, rules: list[Rule], state: State) -> Task:
        solved = False
        for rule in rules:
            if self._holds(rule, state):
                solved |= yield self._apply(rule, state)
                if self.done:
                    break
        return solved

    def _holds(self, rule: Rule, state: State) -> bool:
        self.state = state
        self.tried.append(rule)
        if len(self.tried) > self.limits.attempts:
            advice = (
                "prune them, or raise the limit with --limit attempts=N, or under [limits] in sygide.toml"
            )
            raise self.stuck(f"has too many alternatives ({self.limits.attempts:,} rules were tried)", advice)
        try:
            if rule.body.holds is None or rule.body.holds(self, state.ec, state.ed):
                return True
            if self.view and state.node:
                reason = rule.body.explain()(self, state.ec, state.ed)
                point = self.view.add(state.node, state.ec, rule.info.name)
                brief = reason.partition(" fails")[0]
                self.view.tell(point, "refused", brief, f"rule {rule.info.name} refused: {reason}", rule.info)
        except RunFault as fault:
            raise self.blame(fault, rule) from None
        return False

    def _apply(self, rule: Rule, before: State) -> Task:
        mark, prunings = self.journal.mark(), self.prunings() if rule.complementary else None
        state = self.state = before.copy()
        ec, ed = list(state.ec), list(state.ed)
        try:
            rule.body.act(self, ec, ed)
        except RunFault as fault:
            raise self.blame(fault, rule) from None
        state.ec, state.ed, state.rule, state.idle = tuple(ec), tuple(ed), rule, state.idle + 1
        self.counts[rule] += 1
        if rule.body.functions:
            state.functions |= rule.body.functions
            self.applied(rule, state)
        if state.idle > MOST_IDLE_STEPS:
            raise self.stuck(
                f"goes nowhere: {MOST_IDLE_STEPS:,} rules in a row consume nothing and end nothing"
            )
        if self.view and state.node:
            state.node = self.view.add(state.node, state.ec, rule.info.name)
            sentence = f"rule {rule.info.name} applied; the string is '{state.text}'"
            self.view.tell(state.node, "applied", f"'{state.text}'", sentence, rule.info)
        if not rule.complementary or self.ends_here(rule):
            solved = yield from self.go_on(state)
        elif not (solved := (yield from self._complement(rule, state))):
            self.restore_prunings(prunings)
        if not solved and self.journal.mark() != mark:
            self.journal.rollback(mark)
        return solved

    def _complement(self, rule: Rule, state: State) -> Task:
        for other in rule.complementary:
            if self._holds(other, state):
                if (yield self._apply(other, state)):
                    return True
                if self.done or "ARS" in other.body.functions:
                    break
        return False

    def dead_end(self, state: State, reason: str) -> bool:
        if self.view and state.node:
            self.view.tell(
                state.node, "dead end", reason, f"dead end: {reason}", state.rule.info if state.rule else None
            )
        return False

    def blame(self, fault: RunFault, rule: Rule) -> SygideError:
        return fault.blame(f"rule '{rule.info.name}', on the word '{self._short_word()}'", rule.info.span)

    def stuck(self, symptom: str, advice: str = "") -> SygideError:
        busiest = [rule for rule, _ in Counter(self.tried[len(self.tried) // 2 :]).most_common(6)]
        names = listed(f"'{rule.info.name}'" for rule in busiest)
        culprits = f"the rule{'s' * (len(busiest) > 1)} at work: {names}"
        parts = (f"the word '{self._short_word()}' {symptom}", culprits, advice)
        return SygideError("; ".join(filter(None, parts)), busiest[0].info.span)

    def _short_word(self) -> str:
        return self.word if len(self.word) <= _LONGEST_WORD_SHOWN else f"{self.word[:_LONGEST_WORD_SHOWN]}…"
