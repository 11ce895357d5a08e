"""Solving goals as Prolog does, depth first and in the order written, on explicit stacks."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from time import process_time
from typing import Any, NamedTuple

from sygide.core.diagnostics import LimitError, SygideError
from sygide.core.limits import Deadline, Limits
from sygide.core.names import listed
from sygide.ratp.grammars import Clause, Grammar
from sygide.ratp.runtime.dags import Node, Pending, Store, Value, is_bound, resolved
from sygide.ratp.runtime.negation import Assumptions
from sygide.ratp.syntax import Call, Differ, Equal, Freeze, Goal, Not, Path, Term, variables_in

Variables = Sequence[Value] | Mapping[int, Value]
Used = tuple[Clause, "Used"] | None  # the clauses of a solution, the last one first

_MOST_NEGATIONS = 100  # one inside another
_CHECKS_A_CALL = 8  # of goals that wait; when there are more, they are checked less often


class TimeUp(LimitError):
    """Time ran out, and no one search is to blame."""


class Frame(NamedTuple):
    """The goals from `next` on are still to be solved, then those of `caller`."""

    goals: tuple[Goal, ...]
    next: int
    variables: Variables
    caller: "Frame | None"
    depth: int


class Solution(NamedTuple):
    pending: tuple[Pending, ...]
    used: Used


class _Choice(NamedTuple):
    clauses: list[Clause]
    rank: int
    arguments: list[Value]
    caller: Frame
    mark: int
    so_far: Solution


def clauses_of(used: Used) -> Iterator[Clause]:
    while used:
        yield used[0]
        used = used[1]


def _is_new_arc(term: Term, variables: Variables) -> bool:
    """Such an arc can be given its value with no search for a cycle."""
    if not (isinstance(term, Path) and len(term.labels) == 1):
        return False
    owner = resolved(variables[term.variable])
    return isinstance(owner, Node) and not owner.held and term.labels[0] not in owner.arcs


class Solver(Store):
    """`on_failure` hears of each goal that fails, with its frame and the trail's length before it."""

    def __init__(self, grammar: Grammar, limits: Limits, deadline: Deadline) -> None:
        super().__init__()
        self.grammar, self.limits, self.deadline = grammar, limits, deadline
        self.on_failure: Callable[[Goal, Frame, int], None] | None = None
        self._negations, self._checks, self._began = 0, 0, 0.0
        self._assumptions: Assumptions | None = None

    def solve(
        self, goals: tuple[Goal, ...], variables: Variables, pending: tuple[Pending, ...] = ()
    ) -> Iterator[Solution]:
        """The nodes hold each solution until the next is asked for. Goals that wake run after the others."""
        start, choices, found = len(self.trail), list[_Choice](), 0
        self._began = self._began if self._negations else process_time()
        frame: Frame | None = Frame(goals, 0, variables, None, 0)
        so_far: Solution | None = Solution(pending, None)
        while True:
            while frame and so_far:
                frame, so_far = self._proceed(frame, so_far, choices)
            if so_far:
                if (found := found + 1) > self.limits.solutions:
                    raise self._endless(
                        so_far.used, f"has over {self.limits.solutions:,} solutions", "solutions"
                    )
                yield so_far
            if not choices:
                return self.undo(start)
            self.undo(choices[-1].mark)
            frame, so_far = self._enter(choices.pop(), choices)

    def _proceed(
        self, frame: Frame, so_far: Solution, choices: list[_Choice]
    ) -> tuple[Frame | None, Solution | None]:
        """Up to the next call, or the frame's end. A failure gives no solution."""
        goals, index, variables, caller, depth = frame
        for after, goal in enumerate(goals[index:], index + 1):
            mark = len(self.trail)
            if isinstance(goal, Equal):
                if self.equate(goal, variables):
                    continue
            elif (values := self._values(goal, variables)) is not None:
                rest = Frame(goals, after, variables, caller, depth)
                if isinstance(goal, Call):
                    if (settled := self._before_call(goal, so_far, rest)) is None:
                        return None, None
                    clauses = self.grammar.predicates[goal.name]
                    return self._enter(_Choice(clauses, 0, values, rest, len(self.trail), settled), choices)
                if isinstance(goal, Freeze) and is_bound(values[0]):
                    return Frame(goal.goals, 0, variables, rest, depth), so_far
                waiting = Pending(goal, tuple(values))
                holds = None if isinstance(goal, Freeze) else self._holds(waiting)
                if holds is not False:
                    so_far = so_far if holds else Solution((*so_far.pending, waiting), so_far.used)
                    continue
            if self.on_failure:
                self.on_failure(goal, frame, mark)
            return None, None
        return (caller, so_far) if caller else self._wake(so_far, frame)

    def _before_call(self, call: Call, so_far: Solution, frame: Frame) -> Solution | None:
        """Cuts short a search that can no longer succeed."""
        if self._assumptions and self.grammar.is_recursive(call.name) and self._assumptions.bar_the_way():
            return None
        self._checks += _CHECKS_A_CALL
        if self._checks < len(so_far.pending):
            return so_far
        self._checks = 0
        return self._settled(so_far, frame)

    def _enter(self, choice: _Choice, choices: list[_Choice]) -> tuple[Frame, Solution]:
        clauses, rank, arguments, caller, _, (pending, used) = choice
        clause = clauses[rank]
        if rank + 1 < len(clauses):
            choices.append(choice._replace(rank=rank + 1))
        if caller.depth >= self.limits.depth:
            raise self._endless((clause, used), f"goes over {self.limits.depth:,} calls deep", "depth")
        self.check_time((clause, used))
        variables = arguments + [Node() for _ in clause.syntax.variables[len(arguments) :]]
        return Frame(clause.syntax.body, 0, variables, caller, caller.depth + 1), Solution(
            pending, (clause, used)
        )

    def _wake(self, so_far: Solution, last: Frame) -> tuple[Frame | None, Solution | None]:
        if (settled := self._settled(so_far, last)) is None:
            return None, None
        frame, others = None, []
        for each in reversed(settled.pending):
            if isinstance(each.goal, Freeze) and is_bound(each.values[0]):
                variables = dict(zip(variables_in(each.goal.goals), each.values[1:], strict=True))
                frame = Frame(each.goal.goals, 0, variables, frame, last.depth + 1)
            else:
                others.append(each)
        return frame, Solution(tuple(reversed(others)), settled.used)

    def _settled(self, so_far: Solution, frame: Frame) -> Solution | None:
        pending = self.undecided(so_far.pending, frame) if so_far.pending else ()
        return None if pending is None else Solution(pending, so_far.used)

    def undecided(
        self, pending: tuple[Pending, ...], frame: Frame | None = None
    ) -> tuple[Pending, ...] | None:
        """The goals that must still wait; None if one of them has come out false."""
        kept = []
        for each in pending:
            holds = None if isinstance(each.goal, Freeze) else self._holds(each)
            if holds is False:
                if self.on_failure and frame:
                    self.on_failure(each.goal, frame, len(self.trail))
                return None
            kept += [] if holds else [each]
        return tuple(kept)

    def _holds(self, pending: Pending) -> bool | None:
        """None if it is too soon to say."""
        (goal, values), mark = pending, len(self.trail)
        if isinstance(goal, Not):
            return self._is_refuted(goal, values)
        holds = True if not self.unify(*values) else None if len(self.trail) > mark else False
        self.clash = values[0], values[1]
        self.undo(mark)
        return holds

    def _is_refuted(self, goal: Not, values: tuple[Any, ...]) -> bool | None:
        """False if the goals hold with no further assumption about the values."""
        if self._negations >= _MOST_NEGATIONS:
            used: Used = next(((it, None) for it in self.grammar.clauses if goal in it.syntax.body), None)
            raise self._endless(used, f"goes over {_MOST_NEGATIONS} negations deep", "")
        self.check_time()
        variables: dict[int, Value] = {it: Node() for it in variables_in(goal.goals)}
        variables.update(zip(goal.shared, values, strict=True))
        mark, outside = len(self.trail), (self._negations, self.on_failure, self._assumptions)
        self._negations, self.on_failure, self._assumptions = self._negations + 1, None, None
        try:
            if next(self.solve(goal.goals, variables), None) is None:
                return True
            self.undo(mark)
            self._assumptions = assumptions = Assumptions(values)
            for pending, used in self.solve(goal.goals, variables):
                if not assumptions.are_made(pending):
                    return False
                assumptions.tries += any(self.grammar.is_recursive(it.syntax.name) for it in clauses_of(used))
                if assumptions.seem_endless:
                    break
            return None
        finally:
            self._negations, self.on_failure, self._assumptions = outside
            self.undo(mark)

    def equate(self, goal: Equal, variables: Variables) -> bool:
        left, right = goal.left, goal.right
        if not (isinstance(left, Path) and left.labels) or _is_new_arc(right, variables):
            left, right = right, left
        if (value := self.value(right, variables)) is None:
            return False
        if not (isinstance(left, Path) and left.labels):
            return self.unify(variables[left.variable] if isinstance(left, Path) else left, value)
        owner = self.follow(variables[left.variable], left.labels[:-1])
        return owner is not None and self.attach(owner, left.labels[-1], value)

    def value(self, term: Term, variables: Variables) -> Value | None:
        return self.follow(variables[term.variable], term.labels) if isinstance(term, Path) else term

    def _values(self, goal: Differ | Call | Freeze | Not, variables: Variables) -> list[Value] | None:
        if isinstance(goal, Not):
            return [variables[it] for it in goal.shared]
        terms = (
            goal.arguments
            if isinstance(goal, Call)
            else (goal.left, goal.right)
            if isinstance(goal, Differ)
            else (goal.trigger, *map(Path, variables_in(goal.goals)))
        )
        values = [value for term in terms if (value := self.value(term, variables)) is not None]
        return values if len(values) == len(terms) else None

    def check_time(self, used: Used = None) -> None:
        if self.deadline.passed():
            if used and process_time() - self._began > self.deadline.seconds / 2:
                raise self._endless(used, f"is still at work after {self.deadline.seconds} s", "seconds")
            raise TimeUp(f"the search takes too long; {self.deadline.advice}")

    def _endless(self, used: Used, what: str, limit: str) -> SygideError:
        """Names the predicates that the search keeps coming back to."""
        latest = Counter(clause for clause, _ in zip(clauses_of(used), range(500), strict=False))
        ranked = [clause for clause, _ in latest.most_common()]
        blamed = [it for it in ranked if self.grammar.is_recursive(it.syntax.name)] or ranked[:1]
        names = listed(dict.fromkeys(f"'{clause.syntax.name}'" for clause in blamed))
        advice = f"; if that is meant, raise the limit '{limit}'" * bool(limit)
        message = f"the predicate {names} seems never to end: it {what}{advice}"
        return LimitError(message, blamed[0].info.span if blamed else None)
