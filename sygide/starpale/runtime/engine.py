"""Passes, iteration, recursive calls and the walk through the network."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NoReturn, Protocol

from sygide.core.diagnostics import LimitError
from sygide.core.limits import Deadline, Limits
from sygide.core.names import listed
from sygide.core.source import Span
from sygide.starpale.multitrees import NO_TREE, Node
from sygide.starpale.operators import OPERATORS, factorised
from sygide.starpale.runtime.conjectures import Conjecture, Occurrence
from sygide.starpale.runtime.matcher import Ground, Matcher
from sygide.starpale.runtime.rewriter import Rewriter
from sygide.starpale.systems import STOP, Grammar, Guard, Rule, System
from sygide.starpale.tasks import Task, finish

_WORK_PER_POINT = 4  # what a pass may hold while it works, beside the limit on its result


class Watcher(Protocol):
    def moved(self, text: str, span: Span, multitree: Node, depth: int, failed: bool) -> None: ...

    def conjectured(self, grammar: Grammar, number: int, conjecture: Conjecture, depth: int) -> None: ...

    def rewritten(self, grammar: Grammar, before: Node, result: Node, depth: int) -> None: ...


class Engine:
    """For one input."""

    def __init__(
        self, system: System, limits: Limits, counts: Counter[Rule], watcher: Watcher | None = None
    ) -> None:
        self.system, self.limits, self.counts, self.watcher = system, limits, counts, watcher
        self.deadline = Deadline(limits.seconds)
        self.work = 0  # in the pass under way
        self.grammar = system.entries[0]
        self.recent: list[Rule] = []  # those of the last pass that applied any
        self.expands = False  # whether the last grammar asks for its trees one by one
        self.dead_end: Grammar | None = None
        self._depth = self._arcs = 0
        self._reached: set[Grammar] = set()
        self._called: dict[tuple[str, Node], Node | None] = {}  # None while under way

    def run(self, entry: Grammar, multitree: Node) -> Node:
        return finish(self._walk(entry, multitree, set())) or NO_TREE

    def spend(self, work: int) -> None:
        self.work += work
        if self.work > _WORK_PER_POINT * self.limits.points:
            self._stop("has too many occurrences or alternatives to go through", "points")
        if self.deadline.passed():
            self._stop(f"is still running after {self.limits.seconds} s", "seconds")

    def _stop(self, problem: str, limit: str = "", rules: Iterable[Rule] = ()) -> NoReturn:
        blamed = list(dict.fromkeys(rules)) or [it for it in self.recent if it in self.grammar.rules]
        blamed = blamed or self.grammar.rules
        names = f" (rule{'s' * bool(blamed[1:])} {listed(it.name for it in blamed)})" if blamed else ""
        advice = f"; if that is meant, raise the limit '{limit}'" if limit else ""
        span = blamed[0].info.span if blamed else self.grammar.span
        raise LimitError(f"the grammar '{self.grammar.name}' {problem}{names}{advice}", span)

    def _tell(self, text: str, span: Span, multitree: Node, failed: bool = False) -> None:
        if self.watcher:
            self.watcher.moved(text, span, multitree, self._depth, failed)

    def _holds(self, guard: Guard | None, multitree: Node) -> bool:
        if guard is None:
            return True
        matcher = Matcher(guard.schema, Ground(multitree, guard.schema.literal, self.spend))
        return any(True for _ in matcher.occurrences()) == guard.wanted

    def _walk(self, grammar: Grammar, given: Node, path: set[tuple[Grammar, Node]]) -> Task[Node | None]:
        """The result of the first way through the network that reaches an end."""
        self.grammar, self._arcs = grammar, self._arcs + 1
        if (grammar, given) in path:
            self._stop("is reached again with the same multi-tree, so the network would loop for ever")
        if self._arcs > self.limits.passes:
            self._stop(f"is reached after more than {self.limits.passes:,} arcs", "passes")
        if grammar not in self._reached:  # A loop of the network has one deadline.
            self._reached.add(grammar)
            self.deadline = Deadline(self.limits.seconds)
        made: Node = yield self._apply(grammar, given)
        self.expands = "expand" in grammar.options
        if not grammar.arcs or made is NO_TREE:
            return made
        path.add((grammar, given))
        for arc in grammar.arcs:
            holds = self._holds(arc.guard, made)
            self._tell(
                f"{grammar.name} --> {arc.target}{' refused' * (not holds)}", arc.span, made, not holds
            )
            if holds and arc.target == STOP:
                self.expands = "expand" in grammar.options
                return made
            if holds and (result := (yield self._walk(self.system.grammars[arc.target], made, path))):
                found: Node = result
                return found
        path.remove((grammar, given))
        self.dead_end = self.dead_end or grammar
        self._tell(f"grammar {grammar.name} undone: no arc leads on", grammar.span, given, True)
        return None

    def _apply(self, grammar: Grammar, multitree: Node) -> Task[Node]:
        self.grammar = grammar
        if not self._holds(grammar.guard, multitree):
            self._tell(
                f"grammar {grammar.name} skipped: its condition is false", grammar.span, multitree, True
            )
            return multitree
        self._tell(f"grammar {grammar.name}", grammar.span, multitree)
        rules, seen = grammar.rules, {multitree: 0}
        history: list[list[Rule]] = []
        while rules and len(history) != grammar.passes and multitree is not NO_TREE:
            before, number = multitree, len(history) + 1
            if number > self.limits.passes:
                self._stop(f"has made {self.limits.passes:,} passes", "passes")
            multitree, applied = yield self._pass(grammar, rules, number, multitree)
            history.append(applied)
            if "exhaustive" in grammar.options and applied:
                rules = [it for it in rules if it not in applied]
            elif multitree is before:
                break
            elif grammar.passes is None and (first := seen.setdefault(multitree, number)) < number:
                circle = (rule for each in history[first:] for rule in each)
                self._stop("comes back to the same multi-tree, so it would loop for ever", "", circle)
        return factorised(multitree, self.spend) if "factor" in grammar.options else multitree

    def _pass(
        self, grammar: Grammar, rules: Sequence[Rule], number: int, multitree: Node
    ) -> Task[tuple[Node, list[Rule]]]:
        """Rejected trees go first, so that the other rules see only those that are left."""
        applied: list[Rule] = []
        for rejecting in (True, False):
            own = [it for it in rules if it.image.rejects == rejecting]
            if not own or multitree is NO_TREE:
                continue
            if not self._depth:
                self.work = 0
            conjecture = Conjecture(own, Ground(multitree, "literal" in grammar.options, self.spend))
            if self.watcher:
                self.watcher.conjectured(grammar, number, conjecture, self._depth)
            if not conjecture.chosen:
                continue
            counts = Counter(it.rule for it in conjecture.chosen)
            self.counts.update(counts)
            self.recent = applied = [*applied, *counts]
            multitree = yield Rewriter(conjecture, len(self.system.definition.variables), self._call).result()
            if multitree.size > self.limits.points:
                self._stop(f"has made more than {self.limits.points:,} nodes", "points")
            if self.watcher:
                self.watcher.rewritten(grammar, conjecture.ground.multitree, multitree, self._depth)
        return multitree, applied

    def _call(self, name: str, multitree: Node, caller: Occurrence) -> Task[Node]:
        if multitree is NO_TREE:
            return multitree
        if name in OPERATORS:
            return OPERATORS[name](multitree, self.spend)
        if (key := (name, multitree)) not in self._called:
            if self._depth >= self.limits.depth:
                self._stop(f"has {self._depth:,} calls under way", "depth", [caller.rule])
            self._called[key], grammar = None, self.grammar
            self._depth += 1
            self._called[key] = yield self._apply(self.system.grammars[name], multitree)
            self._depth, self.grammar = self._depth - 1, grammar
        if (made := self._called[key]) is None:
            self._stop(f"calls '{name}' again on the same subtree, and would for ever", "", [caller.rule])
        return made
