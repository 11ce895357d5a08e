"""Rules part of the way through their right sides. What a constituent does to one is worked out only once."""

from collections.abc import Hashable
from functools import cached_property
from typing import NamedTuple

from sygide.ratp.grammars import Grammar, Rule
from sygide.ratp.runtime.dags import Flat, Node, Pending, Value, flattened
from sygide.ratp.runtime.solver import Solver, Used
from sygide.ratp.runtime.twins import Twins, instance, own_variables
from sygide.ratp.syntax import Equal, Goal, variables_in

_MOST_REMEMBERED = 200_000
_CHECKED_PATHS, _CHECKED_DEPTH = 160, 3


class Dag:
    """A constituent's features. There is one object for each content, and its nodes are always restored."""

    def __init__(self, flat: Flat) -> None:
        self.flat = flat
        self.mask = self.code = 0

    @cached_property
    def live(self) -> tuple[list[Value], tuple[Pending, ...]]:
        return self.flat.thawed()


class Completion(NamedTuple):
    rule: Rule
    dag: Dag
    used: Used
    instance: Hashable = None  # if the rule has twins
    repeats: bool = False  # what an earlier twin makes of the same constituents


class Plan(NamedTuple):
    early: tuple[Equal, ...]  # tested as each constituent comes
    late: tuple[Goal, ...]
    kept: list[list[int]]  # the variables that still matter, at each dot
    twins: list[Rule]


class State(Dag):
    """Its roots are the variables that are kept at its dot. Its `rivals` are its earlier twins, as far on."""

    def __init__(self, flat: Flat, rule: Rule, plan: Plan, dot: int, rivals: tuple["State", ...]) -> None:
        super().__init__(flat)
        self.rule, self.plan, self.dot, self.rivals = rule, plan, dot, rivals
        self.after: dict[Dag, tuple[State | Completion, ...]] = {}
        variable = rule.syntax.right[dot].variable if rule.right else None
        self.slot = None if variable is None else plan.kept[dot].index(variable)


class States:
    """Kept from one sentence to the next."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.word = Dag(flattened([Node()]))
        self._twins = Twins(grammar)
        self._first: dict[Rule, State | None] = {}
        self._known: dict[Hashable, Dag] = {}
        self._fields: dict[str, dict[tuple[int, str], tuple[int, dict[str, int]]]] = {}

    def trim(self) -> None:
        """Call between sentences."""
        if len(self._known) > _MOST_REMEMBERED:
            self._first.clear()
            self._known.clear()

    def first(self, rule: Rule, solver: Solver) -> State | None:
        """None if its equations contradict one another."""
        if rule not in self._first:
            plan = self.plan(rule)
            earlier = plan.twins[: plan.twins.index(rule)] if plan.twins else []
            rivals = (self._start(it, self.plan(it), (), solver) for it in earlier)
            self._first[rule] = self._start(rule, plan, tuple(filter(None, rivals)), solver)
        return self._first[rule]

    def _start(self, rule: Rule, plan: Plan, rivals: tuple[State, ...], solver: Solver) -> State | None:
        variables = [Node() for _ in rule.syntax.variables]
        mark, holds = len(solver.trail), all(solver.equate(goal, variables) for goal in plan.early)
        del solver.trail[mark:]
        return (
            self._state(rule, plan, 0, [variables[it] for it in plan.kept[0]], (), rivals) if holds else None
        )

    def is_sentence(self, symbol: str, dag: Dag, solver: Solver) -> bool:
        """Whether it has the features that the grammar asks of its start symbol."""
        goal = self.grammar.goal
        if goal is None or goal.left != symbol:
            return True
        state = self.first(goal, solver)
        return bool(state and self.advance(state, dag, solver))

    def plan(self, rule: Rule) -> Plan:
        """Equations may come first, but not before a `freeze`, whose goal they would start too soon."""
        early, late, frozen = list[Equal](), list[Goal](), False
        for goal in rule.syntax.body:
            if isinstance(goal, Equal) and not frozen:
                early.append(goal)
            else:
                late.append(goal)
                frozen = frozen or self.grammar.may_freeze(goal)
        always, right = {0, *variables_in(tuple(late))}, [it.variable for it in rule.syntax.right]
        if twins := self._twins.of(rule):
            always.update(own_variables(rule))
        kept = [sorted(always.union(filter(None, right[dot:]))) for dot in range(len(right) + 1)]
        return Plan(tuple(early), tuple(late), kept, twins)

    def advance(self, state: State, dag: Dag, solver: Solver) -> tuple["State | Completion", ...]:
        """Give `self.word` for a word, or for nothing in an empty rule."""
        if (state.code ^ dag.code) & state.mask & dag.mask:
            return ()
        if (results := state.after.get(dag)) is None:
            mark = len(solver.trail)
            try:
                results = state.after[dag] = self._advance(state, dag, solver)
            finally:
                solver.undo(mark)
        return results

    def _advance(self, state: State, dag: Dag, solver: Solver) -> tuple["State | Completion", ...]:
        rule, plan, dot = state.rule, state.plan, state.dot + 1
        rivals = [it for rival in state.rivals for it in self.advance(rival, dag, solver)]
        roots, pending = state.live
        if state.slot is not None:
            (root,), more = dag.live
            if not solver.unify(roots[state.slot], root):
                return ()
            pending += more
        variables = dict(zip(plan.kept[state.dot], roots, strict=True))
        if dot < len(rule.right):
            waiting = solver.undecided(pending)
            if waiting is None:
                return ()
            going = tuple(it for it in rivals if isinstance(it, State))
            return (self._state(rule, plan, dot, [variables[it] for it in plan.kept[dot]], waiting, going),)
        if plan.twins:
            made, own = self._dag(rule.left, flattened(roots[:1])), instance(rule, variables, solver)
            repeats = any(isinstance(it, Completion) and it.instance == own for it in rivals)
            return (Completion(rule, made, None, own, repeats),)
        if not (plan.late or pending):
            return (Completion(rule, self._dag(rule.left, flattened(roots[:1])), None),)
        return tuple(
            Completion(rule, self._dag(rule.left, flattened(roots[:1], it.pending)), it.used)
            for it in solver.solve(plan.late, variables, pending)
        )

    def _state(
        self,
        rule: Rule,
        plan: Plan,
        dot: int,
        roots: list[Value],
        pending: tuple[Pending, ...],
        rivals: tuple[State, ...],
    ) -> State:
        flat = flattened(roots, pending)
        if not isinstance(state := self._known.get(key := (rule, dot, flat, rivals)), State):
            state = self._known[key] = State(flat, rule, plan, dot, rivals)
            if state.slot is not None:
                self._summarise(state, rule.right[dot], flat.roots[state.slot])
        return state

    def _dag(self, symbol: str, flat: Flat) -> Dag:
        if (dag := self._known.get((symbol, flat))) is None:
            dag = self._known[symbol, flat] = Dag(flat)
            self._summarise(dag, symbol, flat.roots[0])
        return dag

    def _summarise(self, dag: Dag, symbol: str, root: int | str) -> None:
        """Give each short path a byte: in `mask` if it has a value, and in `code` that value's number.

        Two DAGs that differ in a byte that both have cannot unify, and that takes one test to see.
        """
        nodes = dag.flat.nodes
        if not isinstance(root, int) or not nodes[root]:
            return
        fields, waiting = self._fields.setdefault(symbol, {}), [(root, -1, 1)]
        for node, above, depth in waiting:
            for label, value in nodes[node]:
                if isinstance(value, int) and not nodes[value]:
                    continue
                if (field := fields.get((above, label))) is None:
                    if len(fields) == _CHECKED_PATHS:
                        continue
                    field = fields[above, label] = 8 * len(fields), {}
                shift, numbers = field
                dag.mask |= 255 << shift
                if isinstance(value, str):
                    dag.code |= numbers.setdefault(value, len(numbers) % 255 + 1) << shift
                elif depth < _CHECKED_DEPTH:
                    waiting.append((value, shift, depth + 1))
