"""Goals on their own, and generation."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from sygide.core.answers import Line
from sygide.core.diagnostics import SygideError, warning
from sygide.core.flow import Flow
from sygide.core.limits import Deadline
from sygide.core.names import counted
from sygide.core.notes import Fault
from sygide.core.passage import Passage
from sygide.ratp.checker import start_symbol, wrong_calls
from sygide.ratp.grammars import Grammar
from sygide.ratp.parser import Query, parse_query
from sygide.ratp.results import Reading, Results
from sygide.ratp.runtime.dags import Node, Value, flattened, matrix_of
from sygide.ratp.runtime.generation import Generator
from sygide.ratp.runtime.solver import Solver, TimeUp, Used
from sygide.ratp.runtime.states import States

_LINE = re.compile(r"\s*\?-\s*(?:generate\s+([0-9]{1,9})(?:\s+([^\s:]+))?\s*(?::|$))?")


class Request(NamedTuple):
    start: str
    most: int | None
    query: Query
    text: str

    @property
    def generates(self) -> bool:
        """A goal that does not name the start symbol has nothing to do with sentences."""
        return self.most is not None and (not self.query.body or self.start in self.query.variables)


def request_of(grammar: Grammar, start: str, most: int | None, goal: Passage) -> Request:
    text = goal.source.text[goal.start : goal.end]
    try:
        query = parse_query(text) if text.strip() or most is None else Query((), ())
        for message, call in wrong_calls(grammar, query.body, set()):
            raise Fault(message, call.at)
    except Fault as fault:
        raise SygideError(
            fault.note.message, goal.source.span(*(goal.start + it for it in fault.note.at))
        ) from None
    if not query.body and not start:
        raise SygideError("this grammar has only predicates, and so no sentences; give it a --goal")
    return Request(start, most, query, text.strip())


def request_in(grammar: Grammar, start: str, line: Passage) -> Request | None:
    """`?- GOAL`, or `?- generate N [SYMBOL] [: GOAL]`."""
    if (found := _LINE.match(line.source.text, line.start, line.end)) is None:
        return None
    start = start_symbol(grammar, found[2], line.span) if found[2] else start
    return request_of(
        grammar, start, int(found[1]) if found[1] else None, Passage(line.source, found.end(), line.end)
    )


def answer(request: Request, states: States, solver: Solver, flow: Flow) -> tuple[Results, list[Used]]:
    """With the clauses that the goal used."""
    search = _sentences(request, states, solver, flow) if request.generates else _solutions(request, solver)
    try:
        found = list(islice(search, request.most))
    finally:
        solver.undo(0)
    what = f"no {request.start} can be generated" if request.generates else "the goal has no solution"
    why = what + (f" with {request.text}" if request.generates and request.text else "")
    results = Results(len(found), lambda rank: found[rank][0], lambda: [] if flow.warnings else [Line(why)])
    results.asked_for = True
    return results, [used for _, used in found]


def _solutions(request: Request, solver: Solver) -> Iterator[tuple[Reading, Used]]:
    """A lone variable is shown as it is; several are the labels of one structure."""
    body, names = request.query
    variables: list[Value] = [Node() for _ in names]
    shown = Node()
    shown.arcs = {name: it for name, it in zip(names, variables, strict=True) if name != "_"}
    root = next(iter(shown.arcs.values())) if len(shown.arcs) == 1 else shown
    for solution in solver.solve(body, variables):
        yield Reading(None, matrix_of(root, request.text)), solution.used


def _sentences(
    request: Request, states: States, solver: Solver, flow: Flow
) -> Iterator[tuple[Reading, Used]]:
    body, names = request.query
    root, generator = names.index(request.start) if body else 0, Generator(states, solver)
    guide = generator.guides.of_goal(body, [Node() for _ in names or "S"], root)
    try:
        for phrase in generator.phrases(request.start, guide) if guide else ():
            (value,), pending = phrase.dag.flat.thawed()
            variables = [value if rank == root else Node() for rank in range(len(names))]
            found = [(flattened([value]), it.used) for it in solver.solve(body, variables, pending)]
            for flat, used in found:
                solver.deadline = Deadline(solver.limits.seconds)
                yield Reading.of(phrase.tree, flat), used
    except TimeUp:
        searched = f": there are no more sentences of up to {counted(generator.length - 1, 'word')}"
        message = f"the search gave up{searched * (generator.length > 1)}; {solver.deadline.advice}"
        flow.warnings.append(warning(message))
