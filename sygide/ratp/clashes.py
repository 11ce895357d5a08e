"""Why a rule fails on given constituents: the path, the two values, and the equations that set them."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from sygide.core.answers import Line
from sygide.core.names import listed
from sygide.ratp.grammars import Clause, Rule
from sygide.ratp.runtime.chart import Chart, Edge, Failure
from sygide.ratp.runtime.dags import Node, Route, Value, resolved, walk
from sygide.ratp.runtime.derivations import Derivation, constituents, derive, rebuilt, variables_for
from sygide.ratp.runtime.solver import Frame, Solver
from sygide.ratp.syntax import Differ, Equal, Goal, Not, Path, goals_in, terms_of

_MOST_LINES = 9


def quoted(words: Sequence[str]) -> str:
    shown = [*words[:4], "…", *words[-4:]] if len(words) > 9 else words
    return f"“{' '.join(shown)}”" if words else "nothing"


def edges_of(failure: Failure) -> list[Edge]:
    parts = [(failure.item, 0)] if failure.item else []
    return [edge for edge, _ in constituents([*parts, (failure.edge, 0)])]


class Clash:
    """Of the goals that fail, the one that is told is the one that got farthest."""

    def __init__(self, chart: Chart, failure: Failure, solver: Solver) -> None:
        self._chart, self._solver, self.rule = chart, solver, failure.rule
        self.edges = edges_of(failure)
        self.trees: list[Derivation] = [derive(edge) for edge in self.edges]
        self._variables: list[Value] = []
        self._farthest, self._lines = -1, list[Line]()

    @cached_property
    def lines(self) -> list[Line]:
        rule, solver, words = self.rule, self._solver, self._chart.words
        self._variables, pending = variables_for(rule, [rebuilt(tree, solver)[0] for tree in self.trees])
        is_whole = len(self.trees) >= len(rule.right)
        solver.on_failure = self._note
        next(
            solver.solve(
                rule.syntax.body if is_whole else self._chart.states.plan(rule).early,
                self._variables,
                pending,
            ),
            None,
        )
        solver.on_failure = None
        pieces = " + ".join(quoted(words[edge.start : edge.end]) for edge in self.edges)
        return [Line(f"{rule.info.name} fails on {pieces}", rule.info.span), *self._lines]

    def _note(self, goal: Goal, frame: Frame, mark: int) -> None:
        if mark < self._farthest:
            return
        clash = self._solver.clash
        self._solver.undo(mark)
        lines = list(self._told(goal, frame, clash))
        if mark > self._farthest:
            self._farthest, self._lines = mark, lines
        elif lines[0] not in self._lines and len(self._lines) < _MOST_LINES:
            self._lines.append(Line(f"in another clause, {lines[0].text}", self._owner(goal).span(goal.at)))

    def _told(self, goal: Goal, frame: Frame, clash: tuple[Value, Value] | None) -> Iterator[Line]:
        owner = self._owner(goal)
        text, span = _text(owner, goal), owner.span(goal.at)
        if isinstance(goal, Not):
            yield Line(f"{text} is false: what it forbids is the case", span)
            return
        if clash is None:
            yield Line(f"{text} would put a structure inside itself", span)
            return
        first, second = clash = resolved(clash[0]), resolved(clash[1])
        if isinstance(goal, Differ):
            value = next((it for it in clash if self._path(it)), first)
            yield Line(f"{text} is false: {self._path(value) or 'each side'} is {_shown(value)}", span)
            yield from self._origins([value], goal)
            return
        values = sorted(clash, key=self._place)
        first, second = values
        here, there = self._path(first) or self._written(goal), self._path(second)
        other = f"{there} is {_shown(second)}" if there else f"it must be {_shown(second)}"
        yield Line(f"{here} is {_shown(first)}, but {other}")
        yield from self._origins(values, goal)
        yield Line(f"they meet in {text}" if there else f"that is asked by {text}", span)
        callers = []
        while frame.caller and (frame := frame.caller).next:
            callers.append(frame.goals[frame.next - 1])
        for call in callers[-1:]:
            yield Line(
                f"which is reached from {self._owner(call).text(call.at)}", self._owner(call).span(call.at)
            )

    def _origins(self, values: Sequence[Value], failing: Goal) -> Iterator[Line]:
        for value in values:
            for statement in self._chart.grammar.statements if not isinstance(value, Node) else ():
                for goal in goals_in(statement.syntax.body):
                    if goal is not failing and any(term is value for term in terms_of(goal)):
                        where = f"{_text(statement, goal)}, in {statement.info.name}"
                        yield Line(f"{value} is set by {where}", statement.span(goal.at))

    def _owner(self, goal: Goal) -> Rule | Clause:
        statements = [self.rule, *self._chart.grammar.statements]
        return next(it for it in statements if goal in goals_in(it.syntax.body))

    def _place(self, value: Value) -> tuple[int, str]:
        """Its shortest path from a constituent, or else from the left side, after that symbol's rank."""
        syntax, found = self.rule.syntax, list[tuple[int, list[str]]]()
        for rank, symbol in enumerate((*syntax.right, syntax.left)):
            if symbol.variable is not None and not (found and symbol is syntax.left):
                routes = [route for route, inner in walk(self._variables[symbol.variable]) if inner is value]
                found += [(rank, [syntax.variables[symbol.variable], *_labels(it)]) for it in routes[:1]]
        rank, labels = min(found, key=lambda it: len(it[1]), default=(len(syntax.right) + 1, []))
        return rank, ".".join(labels)

    def _path(self, value: Value) -> str:
        return self._place(value)[1]

    def _written(self, goal: Goal) -> str:
        names = self._owner(goal).syntax.variables
        paths = (it for it in terms_of(goal) if isinstance(it, Path) and isinstance(goal, Equal))
        return next((".".join([names[it.variable], *it.labels]) for it in paths), "a value")


def _text(statement: Rule | Clause, goal: Goal) -> str:
    """A constant in a clause's head is shown with that head."""
    written, head = statement.text(goal.at), statement.text(statement.syntax.at).partition(")")[0]
    is_parameter = isinstance(statement, Clause) and isinstance(goal, Equal) and "=" not in written
    return f"{head})" if is_parameter else written


def _labels(route: Route) -> list[str]:
    labels = []
    while route:
        labels.append(route[0])
        route = route[1]
    return labels[::-1]


def _shown(value: Value) -> str:
    if not isinstance(value, Node):
        return value
    return f"a structure with {listed(sorted(value.arcs), most=4)}" if value.arcs else "a structure"
