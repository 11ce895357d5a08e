"""Sentences by increasing length.

The search goes top-down, with a *guide*: what the equations above ask of a constituent. The guide only
prunes. Each constituent's DAG is made bottom-up, exactly as in parsing, so both find the same readings.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from sygide.ratp.grammars import WORD, Rule
from sygide.ratp.runtime.chart import Chart, endless
from sygide.ratp.runtime.dags import Flat, Node, flattened
from sygide.ratp.runtime.derivations import Derivation
from sygide.ratp.runtime.guides import Guides
from sygide.ratp.runtime.solver import Solver
from sygide.ratp.runtime.states import Completion, Dag, State, States

_REPEATS = 40  # constituents over the same words, one inside another, besides one for each symbol
_GUIDED = 6  # of them; the guides of a cycle could multiply for ever
_ANYTHING = flattened([Node()])


class Phrase(NamedTuple):
    tree: Derivation
    dag: Dag
    stacked: tuple[Completion, ...] = ()  # those over the same words as itself
    height: int = 0  # of that stack
    cycle: tuple[Rule, ...] = ()  # the rules by which a part of it is made from itself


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
    under: tuple[Phrase, ...]  # the children that have all the words


class Generator:
    def __init__(self, states: States, solver: Solver) -> None:
        self.states, self.solver, self.grammar = states, solver, states.grammar
        self.length = 0  # under way
        self._streams: dict[tuple[str, Flat, int, int], _Stream] = {}
        self._tallest = _REPEATS + len(self.grammar.by_left)
        self._widest = max((len(rule.right) for rule in self.grammar.rules), default=0)
        self._longest = 1  # of the phrases so far
        self.guides = Guides(solver)
        self._parsed: set[tuple[str, ...]] = set()

    def phrases(self, symbol: str, guide: Flat) -> Iterator[Phrase]:
        if symbol not in self.grammar.shortest:
            return
        for self.length in count(self.grammar.shortest[symbol]):  # noqa: B020
            stream = self._stream(symbol, guide, self.length, 0)
            for rank in count():
                if not self._fill(stream, rank):
                    break
                if cycle := stream.phrases[rank].cycle:
                    raise endless(cycle)
                if self.states.is_sentence(symbol, stream.phrases[rank].dag, self.solver):
                    yield stream.phrases[rank]
            if not stream.starved or self._is_exhausted(symbol):
                return

    def _is_exhausted(self, symbol: str) -> bool:
        """A phrase is made of a few shorter ones, so none lies beyond a wide gap in their lengths."""
        if self.length < self._longest * self._widest:
            return False
        symbols, seen = [symbol], {symbol}
        for each in symbols:
            new = {key for rule in self.grammar.by_left.get(each, ()) for key in rule.right} - seen
            seen |= new
            symbols += sorted(new)
        return not any(
            self._fill(self._stream(key, _ANYTHING, length, 0), 0)
            for length in range(self._longest + 1, self.length + 1)
            for key in symbols
            if key in self.grammar.by_left
        )

    def _fill(self, wanted: _Stream, rank: int) -> bool:
        asked = [(wanted, rank)]
        while asked:
            self.solver.check_time()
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
        guide = guide if height < _GUIDED else _ANYTHING
        if (stream := self._streams.get((key, guide, length, height))) is None:
            stream = self._streams[key, guide, length, height] = _Stream()
            if height <= self._tallest + _GUIDED:
                stream.maker = self._make(stream, key, guide, length, height)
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
            if (guides := self.guides.of_rule(rule, guide)) is None:
                continue
            if sum(shortest[it] for it in rule.right) > length:
                stream.starved = True
            elif not rule.right:
                results = () if length else self.states.advance(state, self.states.word, self.solver)
                stream.phrases += [
                    Phrase(Derivation(key, it), it.dag, (it,), 1)
                    for it in results
                    if isinstance(it, Completion) and not it.repeats
                ]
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
        least, starved = shortest[key] if others else most, False
        last_guide = flattened(roots[1:]) if len(others) == 1 else None
        for size in range(least, (min(most, 1) if key[0] == WORD and others else most) + 1):
            if last_guide and 0 < size < length:
                # If nothing can follow, no phrase need be tried here.
                last = self._stream(others[0], last_guide, partial.left - size, 0)
                yield last, 0
                if not last.phrases:
                    stream.starved |= size == least and last.starved
                    continue
            inner = self._stream(key, guide, size, height + 1 if size == length else 0)
            for rank in count():
                yield inner, rank
                if rank >= len(inner.phrases):
                    break
                phrase = inner.phrases[rank]
                under = partial.under + (phrase,) * (size == length)
                children = (*partial.children, phrase)
                for result in self.states.advance(state, phrase.dag, self.solver):
                    if isinstance(result, Completion):
                        stream.phrases += [] if result.repeats else self._made(result, children, under)
                        self._longest = max(self._longest, length)
                        yield None
                    elif (guides := self.guides.after(roots, phrase.dag)) is not None:
                        yield _Partial(result, guides, children, partial.left - size, under)
            starved = inner.starved
        stream.starved |= starved

    def _made(
        self, completion: Completion, children: tuple[Phrase, ...], under: tuple[Phrase, ...]
    ) -> list[Phrase]:
        """A cycle is only gone round once, and is only a fault if it is part of a sentence."""
        stacked = tuple(dict.fromkeys(it for child in under for it in child.stacked))
        dags, cycle = [it.dag for it in stacked], next((it.cycle for it in children if it.cycle), ())
        tree = Derivation(completion.rule.left, completion, [child.tree for child in children])
        height = 1 + max((it.height for it in under), default=0)
        if completion.dag in dags:
            if cycle:
                return []
            cycle = tuple(it.rule for it in (*stacked[dags.index(completion.dag) + 1 :], completion))
        elif any(it.rule is completion.rule for it in stacked):
            self._check_growth(tree)
        if height > self._tallest:
            raise endless(it.rule for it in stacked[len(stacked) // 2 :])
        return [Phrase(tree, completion.dag, (*stacked, completion), height, cycle)]

    def _check_growth(self, tree: Derivation) -> None:
        """The parser raises an error if a cycle makes ever new DAGs over these words."""
        words = tree.words()
        if (key := (tree.name, *words)) not in self._parsed:
            self._parsed.add(key)
            Chart(self.states, self.solver, words, tree.name, False).parse()
