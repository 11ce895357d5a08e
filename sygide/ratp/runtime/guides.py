"""What the equations above a constituent ask of it, found before it is generated."""

from sygide.ratp.grammars import Rule
from sygide.ratp.runtime.dags import Flat, Node, Value, flattened
from sygide.ratp.runtime.solver import Solver, Variables
from sygide.ratp.runtime.states import Dag
from sygide.ratp.syntax import Call, Equal, Goal

_DEEPEST_CALL = 12  # that is looked into for a guide
_MOST_CALLS = 2000  # for one guide


class Guides:
    """Each gives None if nothing can fit."""

    def __init__(self, solver: Solver) -> None:
        self.solver, self.grammar, self._calls = solver, solver.grammar, 0

    def of_goal(self, goals: tuple[Goal, ...], variables: list[Value], root: int) -> Flat | None:
        mark, self._calls = len(self.solver.trail), 0
        guide = flattened([variables[root]]) if self._narrow(goals, variables, 0) else None
        self.solver.undo(mark)
        return guide

    def after(self, roots: list[Value], dag: Dag) -> Flat | None:
        mark = len(self.solver.trail)
        guides = flattened(roots[1:]) if self.solver.unify(roots[0], dag.live[0][0]) else None
        self.solver.undo(mark)
        return guides

    def of_rule(self, rule: Rule, guide: Flat) -> Flat | None:
        variables = guide.thawed()[0] + [Node() for _ in rule.syntax.variables[1:]]
        mark, self._calls = len(self.solver.trail), 0
        roots = [Node() if it.variable is None else variables[it.variable] for it in rule.syntax.right]
        guides = flattened(roots) if self._narrow(rule.syntax.body, variables, 0) else None
        self.solver.undo(mark)
        return guides

    def _narrow(self, goals: tuple[Goal, ...], variables: Variables, depth: int) -> bool:
        """Apply what all solutions share: the equations, and the calls that only one clause can answer."""
        solver = self.solver
        if not all(solver.equate(goal, variables) for goal in goals if isinstance(goal, Equal)):
            return False
        for goal in goals if depth < _DEEPEST_CALL else ():
            if not isinstance(goal, Call) or self.grammar.is_recursive(goal.name):
                continue
            self._calls += 1
            if self._calls > _MOST_CALLS:
                break
            arguments = [it for term in goal.arguments if (it := solver.value(term, variables)) is not None]
            if len(arguments) < len(goal.arguments):
                return False
            bodies = [
                (it.syntax.body, arguments + [Node() for _ in it.syntax.variables[len(arguments) :]])
                for it in self.grammar.predicates[goal.name]
            ]
            if bodies[1:]:
                bodies = [it for it in bodies if self._may_hold(*it, depth + 1)]
            if not bodies or (len(bodies) == 1 and not self._narrow(*bodies[0], depth + 1)):
                return False
        return True

    def _may_hold(self, goals: tuple[Goal, ...], variables: Variables, depth: int) -> bool:
        mark = len(self.solver.trail)
        holds = self._narrow(goals, variables, depth)
        self.solver.undo(mark)
        return holds
