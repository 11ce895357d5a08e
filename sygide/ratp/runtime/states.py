"""Rules part of the way through their right sides. What a constituent does to one is worked out only once."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from functools import cached_property
from typing import NamedTuple

from sygide.ratp.grammars import Grammar, Rule
from sygide.ratp.runtime.dags import Flat, Node, Pending, Value, flattened
from sygide.ratp.runtime.solver import Solver, Used
from sygide.ratp.runtime.summaries import Summaries
from sygide.ratp.runtime.twins import Twins, instance, own_variables
from sygide.ratp.syntax import Equal, Goal, Path, variables_in

_MOST_REMEMBERED = 200_000

Live = tuple[list[Value], tuple[Pending, ...]]


class Dag:
    """A constituent's features. There is one object for each content, and its nodes are always restored."""

    def __init__(self, flat: Flat) -> None:
        self.flat = flat
        self.mask = self.code = 0

    @cached_property
    def live(self) -> Live:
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


_NO_PLAN = Plan((), (), [], [])


def _nothing() -> Live:
    return [], ()


class State:
    """Its roots are the variables that are kept at its dot. Its `rivals` are its earlier twins, as far on."""

    def __init__(
        self, thaw: Callable[[], Live], rule: Rule, plan: Plan, dot: int, rivals: tuple["State", ...]
    ) -> None:
        self._thaw = thaw
        self.mask = self.code = 0  # of what it wants next
        self.rule, self.plan, self.dot, self.rivals = rule, plan, dot, rivals
        self.after: dict[Dag, tuple[State | Completion, ...]] = {}
        variable = rule.syntax.right[dot].variable if rule.right and plan.kept else None
        self.slot = None if variable is None else plan.kept[dot].index(variable)

    @cached_property
    def live(self) -> Live:
        return self._thaw()


class States:
    """Kept from one sentence to the next."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.word = Dag(flattened([Node()]))
        self._twins = Twins(grammar)
        self._first: dict[Rule, State | None] = {}
        self._states: dict[Hashable, State] = {}
        self._dags: dict[tuple[str, Flat], Dag] = {}
        self._plain: dict[str, Dag] = defaultdict(lambda: Dag(self.word.flat))
        self._asked: dict[str, list[tuple[Rule, int, int]]] = {}
        self._summaries: dict[str, Summaries] = defaultdict(Summaries)

    def trim(self) -> None:
        """Call between sentences."""
        if len(self._states) + len(self._dags) > _MOST_REMEMBERED:
            self._first.clear()
            self._states.clear()
            self._dags.clear()

    def first(self, rule: Rule, solver: Solver) -> State | None:
        """None if its equations contradict one another."""
        if rule in self._first:
            return self._first[rule]
        if self.grammar.is_plain:
            self._first[rule] = State(_nothing, rule, _NO_PLAN, 0, ())
        else:
            plan = self.plan(rule)
            earlier = plan.twins[: plan.twins.index(rule)] if plan.twins else []
            rivals = (self._start(it, self.plan(it), (), solver) for it in earlier)
            self._first[rule] = self._start(rule, plan, tuple(filter(None, rivals)), solver)
        return self._first[rule]

    def _start(self, rule: Rule, plan: Plan, rivals: tuple[State, ...], solver: Solver) -> State | None:
        variables, mark = [Node() for _ in rule.syntax.variables], len(solver.trail)
        holds = all(_gives_new_arc(goal, variables) or solver.equate(goal, variables) for goal in plan.early)
        del solver.trail[mark:]
        roots: list[Value] = [variables[it] for it in plan.kept[0]]
        return self._summarised(State(lambda: (roots, ()), rule, plan, 0, rivals), roots) if holds else None

    def opened_by(self, key: str, dag: Dag) -> list[Rule]:
        """The rules that start with such a constituent, but for those that plainly cannot."""
        if key not in self._asked:
            rules, summaries = self.grammar.by_first.get(key, ()), self._summaries[key]
            self._asked[key] = [(rule, *summaries.asked_by(rule)) for rule in rules]
        return [rule for rule, mask, code in self._asked[key] if not (code ^ dag.code) & mask & dag.mask]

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
        if self.grammar.is_plain:
            if not state.after:  # Whatever comes, the result is the same.
                is_done = dot >= len(rule.right)
                return (
                    Completion(rule, self._plain[rule.left], None)
                    if is_done
                    else State(_nothing, rule, plan, dot, ()),
                )
            return next(iter(state.after.values()))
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
            made, own = self._dag(rule.left, roots[0]), instance(rule, variables, solver)
            repeats = any(isinstance(it, Completion) and it.instance == own for it in rivals)
            return (Completion(rule, made, None, own, repeats),)
        if not (plan.late or pending):
            return (Completion(rule, self._dag(rule.left, roots[0]), None),)
        return tuple(
            Completion(rule, self._dag(rule.left, roots[0], it.pending), it.used)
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
        if (state := self._states.get(key := (rule, dot, flat, rivals))) is None:
            state = self._states[key] = self._summarised(State(flat.thawed, rule, plan, dot, rivals), roots)
        return state

    def _summarised(self, state: State, roots: list[Value]) -> State:
        if state.slot is not None:
            state.mask, state.code = self._summaries[state.rule.right[state.dot]].of(roots[state.slot])
        return state

    def _dag(self, symbol: str, root: Value, pending: tuple[Pending, ...] = ()) -> Dag:
        flat = flattened([root], pending)
        if (dag := self._dags.get((symbol, flat))) is None:
            dag = self._dags[symbol, flat] = Dag(flat)
            dag.mask, dag.code = self._summaries[symbol].of(root)
        return dag


def _gives_new_arc(goal: Equal, variables: list[Node]) -> bool:
    """A short cut for `X.label = atom` and `X.label = Y`, where nothing can go wrong."""
    path, value = goal.left, goal.right
    if not isinstance(path, Path) or len(path.labels) != 1:
        return False
    owner, label = variables[path.variable], path.labels[0]
    if owner.held or owner.forward is not None or label in owner.arcs:
        return False
    if not isinstance(value, Path):
        owner.arcs[label] = value
        return True
    node = variables[value.variable]
    if value.labels or node is owner or node.forward is not None:
        return False
    owner.arcs[label], node.held = node, True
    return True
