"""Cocke's algorithm, by diagonals: each word completes all the syntagms that end with it."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from sygide.ceta.m2.grammars import Grammar, Rule, Value
from sygide.ceta.m2.runtime.application import Applied, Refusal, apply
from sygide.core.diagnostics import LimitError, SygideError
from sygide.core.forest import Packed
from sygide.core.limits import Deadline, Limits
from sygide.core.names import counted, listed

# How grave each refusal is, for the nearest miss. Agreement is the first suspect, saturation the last.
GRAVITY = {"VIV": 2, "distant": 2, "empty": 2, "imposed": 4, "saturated": 7}
OTHER_GRAVITY = 3  # for a vehicular variable
_WAYS_PER_POINT = 4
_POINTS_PER_HOMOGRAPH = 500  # in one vertex; only stacks come near that
_TOO_LARGE = "is too large; if it only needs more room, raise the limit 'points'"


class Syntagm(Packed):
    """The homographs of one value over the same words; with no ways, a word's entry. A way notes its rule."""

    __slots__ = ("end", "faults", "rank", "start", "value")

    def __init__(self, value: Value, start: int, end: int, faults: int = 0, rank: int = 0) -> None:
        super().__init__()
        self.value, self.start, self.end, self.faults, self.rank = value, start, end, faults, rank


class Attempt(NamedTuple):
    rule: Rule
    parts: tuple[Syntagm, ...]
    refusals: tuple[Refusal, ...]


class Triangle:
    """With a `tolerance`, rules apply in spite of refusals, up to that total gravity."""

    def __init__(self, grammar: Grammar, words: Sequence[str], limits: Limits, tolerance: int = 0) -> None:
        self.grammar, self.words, self._limits, self._tolerance = grammar, words, limits, tolerance
        self.terminals = [
            [Syntagm(value, n, n + 1) for value in grammar.lexicon.get(word, ())]
            for n, word in enumerate(words)
        ]
        self.syntagms: list[Syntagm] = []  # in the order of their making
        self.on_word: Callable[[int], None] | None = None
        self.on_attempt: Callable[[Attempt, Syntagm | None], None] | None = None
        self._ending: list[dict[str, list[Syntagm]]] = [{}]  # by their end, then their category
        self._vertices: dict[int, dict[tuple[Value, int], Syntagm]] = {}  # of this diagonal, by their start
        self._waiting: list[int] = []
        self._applied: dict[tuple[object, ...], Applied] = {}
        self._deadline, self._ways = Deadline(limits.seconds), 0

    def parse(self) -> "Triangle":
        for rank, entries in enumerate(self.terminals):
            if self.on_word:
                self.on_word(rank)
            self._vertices = {}
            self._ending.append({})
            for entry in entries:
                for rule in self.grammar.by_last.get((entry.value.category, 1), ()):
                    self._try(rule, (entry,), (rule, entry.value))
            while self._waiting:  # A vertex is whole once the shorter ones of its diagonal have been joined.
                for second in self._vertices[-heappop(self._waiting)].values():
                    before = self._ending[second.start]
                    for rule in self.grammar.by_last.get((second.value.category, 2), ()):
                        for first in before.get(rule.left[0], ()):
                            self._try(rule, (first, second), (rule, first.value, second.value))
        return self

    def whole(self, category: str) -> list[Syntagm]:
        """Over all the words, whatever they still carry."""
        return [it for it in self._ending[-1].get(category, ()) if not it.start]

    def attempts(self, rule: Rule) -> Iterator[Attempt]:
        """All that the parse made with this rule."""
        found: Iterator[tuple[Syntagm, ...]]
        if len(rule.left) == 1:
            found = ((it,) for each in self.terminals for it in each if it.value.category == rule.left[0])
        else:
            seconds = (it for it in self.syntagms if it.value.category == rule.left[1])
            found = ((first, it) for it in seconds for first in self._ending[it.start].get(rule.left[0], ()))
        return (self.attempt(rule, parts) for parts in found)

    def attempt(self, rule: Rule, parts: tuple[Syntagm, ...]) -> Attempt:
        return Attempt(rule, parts, self._applied[rule, *(it.value for it in parts)].refusals)

    def _try(self, rule: Rule, parts: tuple[Syntagm, ...], key: tuple[object, ...]) -> None:
        if self._deadline.passed():
            raise self._too_much(f"takes too long; {self._deadline.advice}", rule)
        if (applied := self._applied.get(key)) is None:
            applied = self._applied[key] = apply(rule, [it.value for it in parts], self.grammar.stacks)
        value, refusals = applied
        faults, made = len(refusals), None
        if self._tolerance:
            faults = sum(it.faults for it in parts) + sum(
                GRAVITY.get(it.cause, OTHER_GRAVITY) for it in refusals
            )
        if faults <= self._tolerance:
            made = self._syntagm(value, parts[0].start, parts[-1].end, faults)
            made.ways.append((rule, parts))
            self._ways += 1
            points, crowd = self._limits.points, len(self._vertices[made.start])
            if self._ways > _WAYS_PER_POINT * points or crowd * _POINTS_PER_HOMOGRAPH > points:
                raise self._too_much(_TOO_LARGE, rule)
        if self.on_attempt:
            self.on_attempt(Attempt(rule, parts, refusals), made)

    def _syntagm(self, value: Value, start: int, end: int, faults: int) -> Syntagm:
        if (vertex := self._vertices.get(start)) is None:
            vertex = self._vertices[start] = {}
            heappush(self._waiting, -start)
        if (syntagm := vertex.get((value, faults))) is None:
            syntagm = vertex[value, faults] = Syntagm(value, start, end, faults, len(self.syntagms))
            self.syntagms.append(syntagm)
            self._ending[end].setdefault(value.category, []).append(syntagm)
        return syntagm

    def _too_much(self, trouble: str, last: Rule) -> SygideError:
        uses = Counter(way[0] for it in self.syntagms for way in it.ways)
        busiest = [rule for rule, _ in uses.most_common(3)] or [last]
        where = f"at word {len(self._ending) - 1:,}, with {counted(len(self.syntagms), 'syntagm')}"
        names = listed(it.name for it in busiest)
        return LimitError(f"{where} (mostly by {names}), the parse {trouble}", busiest[0].info.span)
