"""Sentences by increasing length.

The search goes top-down, with a *guide*: what the equations above ask of a constituent. The guide only
prunes. Each constituent's DAG is made bottom-up, exactly as in parsing, so both find the same readings.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from sygide.ratp.grammars import WORD, Rule
from sygide.ratp.runtime.chart import endless
from sygide.ratp.runtime.dags import Flat, Node, Value, flattened
from sygide.ratp.runtime.derivations import Derivation
from sygide.ratp.runtime.solver import Solver, Variables
from sygide.ratp.runtime.states import Completion, Dag, State, States
from sygide.ratp.syntax import Call, Equal, Goal

_TALLEST = 40  # constituents over the same words, one inside another
_DEEPEST_CALL = 12  # that is looked into for a guide


class TimeUp(Exception):
    """No sentence came for a long time."""


class Phrase(NamedTuple):
    tree: Derivation
    dag: Dag
    stacked: tuple[Completion, ...] = ()  # those over the same words as itself


@dataclass
class _Stream:
    """The phrases of one symbol, guide and length, made as they are asked for."""

    phrases: list[Phrase] = field(default_factory=list)
    maker: "Iterator[tuple[_Stream, int] | None] | None" = None  # It yields the phrases that it needs first.
    starved: bool = False  # whether more words might give others


class _Partial(NamedTuple):
    state: State
    guide: Flat  # its roots are the rule's constituents still to come
    children: tuple[Phrase, ...]
    left: int  # words
    stacked: tuple[Completion, ...]


class Generator:
    def __init__(self, states: States, solver: Solver) -> None:
        self.states, self.solver, self.grammar = states, solver, states.grammar
        self.length = 0  # under way
        self._streams: dict[tuple[str, Flat, int, int], _Stream] = {}

    def guide(self, goals: tuple[Goal, ...], variables: list[Value], root: int) -> Flat | None:
        mark = len(self.solver.trail)
        guide = flattened([variables[root]]) if self._narrow(goals, variables, 0) else None
        self.solver.undo(mark)
        return guide

    def phrases(self, symbol: str, guide: Flat) -> Iterator[Phrase]:
        if symbol not in self.grammar.shortest:
            return
        for self.length in count(self.grammar.shortest[symbol]):  # noqa: B020
            stream = self._stream(symbol, guide, self.length, 0)
            for rank in count():
                if not self._fill(stream, rank):
                    break
                yield stream.phrases[rank]
            if not stream.starved:
                return

    def _fill(self, wanted: _Stream, rank: int) -> bool:
        asked = [(wanted, rank)]
        while asked:
            if self.solver.deadline.passed():
                raise TimeUp
            stream, index = asked[-1]
            if index < len(stream.phrases) or stream.maker is None:
                asked.pop()
                continue
            try:
                asked += filter(None, [next(stream.maker)])
            except StopIteration:
                stream.maker = None
        return rank < len(wanted.phrases)

    def _stream(self, key: str, guide: Flat, length: int, height: int) -> _Stream:
        if key[0] == WORD:
            return _Stream([Phrase(Derivation(key[1:]), self.states.word)] * (length == 1))
        if (stream := self._streams.get((key, guide, length, height))) is None:
            stream = self._streams[key, guide, length, height] = _Stream()
            stream.maker = self._make(stream, key, guide, length, height) if height < _TALLEST else None
        return stream

    def _make(
        self, stream: _Stream, key: str, guide: Flat, length: int, height: int
    ) -> Iterator[tuple[_Stream, int] | None]:
        shortest = self.grammar.shortest
        for rule in self.grammar.by_left[key]:
            if any(it not in shortest for it in rule.right) or not (
                state := self.states.first(rule, self.solver)
            ):
                continue
            if (guides := self._guides(rule, guide)) is None:
                continue
            if sum(shortest[it] for it in rule.right) > length:
                stream.starved = True
            elif not rule.right:
                results = () if length else self.states.advance(state, self.states.word, self.solver)
                stream.phrases += [_phrase(it, (), ()) for it in results if isinstance(it, Completion)]
            else:
                work = [self._continue(stream, _Partial(state, guides, (), length, ()), length, height)]
                while work:
                    step = next(work[-1], False)
                    if isinstance(step, _Partial):
                        work.append(self._continue(stream, step, length, height))
                    elif isinstance(step, bool):
                        work.pop()
                    else:
                        yield step

    def _continue(
        self, stream: _Stream, partial: _Partial, length: int, height: int
    ) -> Iterator[_Partial | tuple[_Stream, int] | None]:
        """Try each phrase for the next constituent."""
        state, shortest = partial.state, self.grammar.shortest
        key, *others = state.rule.right[state.dot :]
        roots, _ = partial.guide.thawed()
        guide, most = flattened(roots[:1]), partial.left - sum(shortest[it] for it in others)
        for size in range(
            shortest[key] if others else most, (min(most, 1) if key[0] == WORD and others else most) + 1
        ):
            inner = self._stream(key, guide, size, height + 1 if size == length else 0)
            for rank in count():
                yield inner, rank
                if rank >= len(inner.phrases):
                    break
                phrase = inner.phrases[rank]
                stacked = partial.stacked + phrase.stacked * (size == length)
                children = (*partial.children, phrase)
                for result in self.states.advance(state, phrase.dag, self.solver):
                    if isinstance(result, Completion):
                        stream.phrases.append(_phrase(result, children, stacked))
                        yield None
                    elif (guides := self._after(roots, phrase.dag)) is not None:
                        yield _Partial(result, guides, children, partial.left - size, stacked)
            stream.starved |= size == most and inner.starved

    def _after(self, roots: list[Value], dag: Dag) -> Flat | None:
        mark = len(self.solver.trail)
        guides = flattened(roots[1:]) if self.solver.unify(roots[0], dag.live[0][0]) else None
        self.solver.undo(mark)
        return guides

    def _guides(self, rule: Rule, guide: Flat) -> Flat | None:
        variables = guide.thawed()[0] + [Node() for _ in rule.syntax.variables[1:]]
        mark = len(self.solver.trail)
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


def _phrase(completion: Completion, children: tuple[Phrase, ...], stacked: tuple[Completion, ...]) -> Phrase:
    dags = [it.dag for it in stacked]
    if completion.dag in dags:
        raise endless(it.rule for it in (*stacked[dags.index(completion.dag) + 1 :], completion))
    tree = Derivation(completion.rule.left, completion, [child.tree for child in children])
    return Phrase(tree, completion.dag, (*stacked, completion))
