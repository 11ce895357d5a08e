"""A left-corner chart parser. Constituents with the same symbol, words and DAG are packed into one edge."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from sygide.core.diagnostics import LimitError, SygideError
from sygide.core.forest import Packed
from sygide.core.names import listed
from sygide.ratp.grammars import WORD, Rule
from sygide.ratp.runtime.solver import Solver, TimeUp
from sygide.ratp.runtime.states import Completion, Dag, State, States

TALLEST = 300  # constituents over the same words, one inside another


class Edge(Packed):
    """Each way is a `Completion`, from an item and a last edge; or from fewer, if the rule is that short."""

    __slots__ = ("dag", "end", "height", "key", "start")

    def __init__(self, key: str, dag: Dag, start: int, end: int, height: int = 0) -> None:
        self.ways, self.count = [], 0
        self.key, self.dag, self.start, self.end, self.height = key, dag, start, end, height


class Item(Packed):
    """A rule whose first constituents are found."""

    __slots__ = ("end", "height", "start", "state")

    def __init__(self, state: State, start: int, end: int, height: int) -> None:
        self.ways, self.count = [], 0
        self.state, self.start, self.end, self.height = state, start, end, height


class Failure(NamedTuple):
    """The edge has the symbol that the rule wants next, but not the features."""

    rule: Rule
    item: Item | None
    edge: Edge


def endless(rules: Iterable[Rule]) -> SygideError:
    looping = list(dict.fromkeys(rules))
    names = listed(f"'{rule.info.name}'" for rule in looping)
    subject = f"the rules {names} apply" if looping[1:] else f"the rule {names} applies"
    return LimitError(
        f"{subject} to the same words again and again, in a cycle that never ends", looping[0].info.span
    )


class Chart:
    """Unless it is `complete`, it leaves out what can be part of no reading."""

    def __init__(
        self, states: States, solver: Solver, words: Sequence[str], start: str, complete: bool
    ) -> None:
        self.states, self.solver, self.grammar = states, solver, states.grammar
        self.words, self.start, self.complete = words, start, complete
        self.edges: list[Edge] = []
        self.failures: list[Failure] = []  # if it is complete
        self.waiting: list[dict[str, list[Item]]] = []  # by their end, and the key that they want
        self.on_edge: Callable[[Edge], None] | None = None  # each time that one is made, or made again
        self.on_failure: Callable[[Failure], None] | None = None
        self._wanted: list[set[str] | None] = []  # the symbols that may start at each position
        self._coming: frozenset[str] = frozenset()
        self._here: dict[tuple[Dag | State, int], Edge | Item] = {}
        self._empty: dict[str, list[Edge]] = {}
        self._agenda: list[Edge | Item] = []

    def parse(self) -> list[Edge]:
        """The edges that are whole sentences."""
        grammar, size = self.grammar, len(self.words)
        for end in range(size + 1):
            self._here, self._empty = {}, {}
            self.waiting.append({})
            self._coming = grammar.above(WORD + self.words[end]) if end < size else grammar.nullable
            if end:
                self._add(Edge(WORD + self.words[end - 1], self.states.word, end - 1, end))
                self._work()
            # Empty constituents may finish others, so what is wanted here is only known after them.
            self._wanted.append(None)
            for rule in grammar.by_first.get("", ()):
                if state := self.states.first(rule, self.solver):
                    self._record(self.states.advance(state, self.states.word, self.solver), (), end, end, 0)
            self._work()
            if not self.complete:
                self._predict(end)
        whole = [it for it in self.edges if it.end == size and not it.start and it.key == self.start]
        fit = [it for it in whole if self.states.is_sentence(it.key, it.dag, self.solver)]
        if self.complete and grammar.goal:
            self.failures += (Failure(grammar.goal, None, it) for it in whole if it not in fit)
        return fit

    def _predict(self, position: int) -> None:
        waiting = self.waiting[position]
        keys = [key for key, items in waiting.items() if any(it.start < position for it in items)]
        wanted: set[str] = set()
        for key in keys if position else [self.start]:
            if key not in wanted:
                wanted |= self.grammar.below(key)
        self._wanted[position] = wanted
        for items in waiting.values() if self._empty else ():
            items[:] = [it for it in items if it.start < position or it.state.rule.left in wanted]

    def _add(self, edge: Edge) -> None:
        self.edges.append(edge)
        self._agenda.append(edge)
        if self.on_edge:
            self.on_edge(edge)

    def _work(self) -> None:
        agenda, deadline = self._agenda, self.solver.deadline
        while agenda:
            piece = agenda.pop()
            try:
                if isinstance(piece, Edge):
                    self._use(piece)
                else:
                    key = piece.state.rule.right[piece.state.dot]
                    self.waiting[piece.end].setdefault(key, []).append(piece)
                    for edge in self._empty.get(key, ()):
                        self._extend(piece.state, piece, edge)
            except TimeUp:
                raise self._too_slow(piece) from None
            if deadline.passed():
                raise self._too_slow(piece)

    def _use(self, edge: Edge) -> None:
        key, coming, wanted = edge.key, self._coming, self._wanted[edge.start]
        if edge.start == edge.end:
            self._empty.setdefault(key, []).append(edge)
        for item in self.waiting[edge.start].get(key, ()):
            state = item.state
            right, dot = state.rule.right, state.dot + 1
            if dot == len(right) or right[dot] in coming:
                self._extend(state, item, edge)
        rules = (
            self.states.opened_by(key, edge.dag)
            if edge.dag.mask and not self.complete
            else self.grammar.by_first.get(key, ())
        )
        for rule in rules:
            if (wanted is None or rule.left in wanted) and (len(rule.right) == 1 or rule.right[1] in coming):
                if first := self.states.first(rule, self.solver):
                    self._extend(first, None, edge)
                elif self.complete:
                    self.failures.append(Failure(rule, None, edge))

    def _extend(self, state: State, item: Item | None, edge: Edge) -> None:
        results = self.states.advance(state, edge.dag, self.solver)
        if results and item:
            height = max(item.height * (edge.start == edge.end), edge.height * (item.start == item.end))
            self._record(results, (item, edge), item.start, edge.end, height)
        elif results:
            self._record(results, (edge,), edge.start, edge.end, edge.height)
        elif self.complete:
            self.failures.append(Failure(state.rule, item, edge))
            if self.on_failure:
                self.on_failure(self.failures[-1])

    def _record(
        self,
        results: tuple[State | Completion, ...],
        parts: tuple[Packed, ...],
        start: int,
        end: int,
        height: int,
    ) -> None:
        for result in results:
            if isinstance(result, State):
                dag: Dag | State = result
            elif result.repeats:
                continue
            else:
                dag = result.dag
            if (piece := self._here.get((dag, start))) is not None:
                piece.ways.append((result, parts))
                if self.on_edge and isinstance(piece, Edge):
                    self.on_edge(piece)
            elif isinstance(result, State):
                self._here[dag, start] = item = Item(result, start, end, height)
                item.ways.append((result, parts))
                self._agenda.append(item)
            else:
                self._here[dag, start] = edge = Edge(result.rule.left, result.dag, start, end, height + 1)
                edge.ways.append((result, parts))
                if height > TALLEST:
                    raise endless(_latest_rules(edge))
                self._add(edge)

    def _too_slow(self, piece: Edge | Item) -> SygideError:
        if piece.height > 10:
            return endless(_latest_rules(piece))
        message = (
            f"this sentence has too many constituents with different features; {self.solver.deadline.advice}"
        )
        return LimitError(message, piece.ways[0][0].rule.info.span if piece.ways else None)


def _latest_rules(piece: Edge | Item) -> list[Rule]:
    """Those of the upper half of the constituents that are stacked over its words."""
    rules, lowest = [], piece.height // 2
    while piece.height > lowest:
        result, parts = piece.ways[0]
        rules.append(result.rule)
        piece = max((it for it in parts if isinstance(it, Edge | Item)), key=lambda it: it.height)
    return rules
