"""A checked grammar, with the tables that parsing and generation need."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import heapify, heappop, heappush
from pathlib import PurePath

from sygide.core.events import RuleInfo
from sygide.core.notes import At
from sygide.core.source import Source, Span
from sygide.ratp.syntax import Call, Definition, Freeze, Goal, Production, Symbol, goals_in

WORD = " "  # starts the key of a word, which no symbol's name does


def key_of(symbol: Symbol) -> str:
    return WORD + symbol.name if symbol.variable is None else symbol.name


@dataclass(eq=False)
class Statement:
    source: Source
    offset: int
    rank: int  # among those with the same name, from 1

    def _info(self, group: str, name: str, at: At) -> RuleInfo:
        title = name if self.rank == 1 else f"{name} ({self.rank})"
        return RuleInfo(group + PurePath(self.source.path).stem, title, self.span(at))

    def span(self, at: At) -> Span:
        return self.source.span(self.offset + at[0], self.offset + at[1])

    def text(self, at: At) -> str:
        return " ".join(self.source.text[self.offset + at[0] : self.offset + at[1]].split())


@dataclass(eq=False)
class Rule(Statement):
    syntax: Production
    left: str
    right: tuple[str, ...]  # keys

    @cached_property
    def info(self) -> RuleInfo:
        name = " ".join([self.left, "->", *(symbol.name for symbol in self.syntax.right)])
        return self._info("", name, self.syntax.at)


@dataclass(eq=False)
class Clause(Statement):
    syntax: Definition

    @cached_property
    def info(self) -> RuleInfo:
        return self._info("predicates of ", self.syntax.name, self.syntax.at)


class Grammar:
    def __init__(self, rules: list[Rule], clauses: list[Clause], start: str) -> None:
        self.rules, self.clauses, self.start = rules, clauses, start
        # Both are NLTK's: a rule from the start symbol to itself that a sentence must fit, and `twins.py`.
        self.goal: Rule | None = None
        self.merges_twins = False
        self.predicates: dict[str, list[Clause]] = {}
        self.by_left: dict[str, list[Rule]] = {}
        self.by_first: dict[str, list[Rule]] = {}  # "" for the empty ones
        for clause in clauses:
            self.predicates.setdefault(clause.syntax.name, []).append(clause)
        for rule in rules:
            self.by_left.setdefault(rule.left, []).append(rule)
            self.by_first.setdefault(rule.right[0] if rule.right else "", []).append(rule)
        self._recursive: dict[str, bool] = {}
        self._below: dict[str, frozenset[str]] = {}
        self._above_all: dict[frozenset[str], frozenset[str]] = {}
        self._above: dict[str, frozenset[str]] = {}

    @cached_property
    def statements(self) -> list[Rule | Clause]:
        return [*self.rules, *self.clauses]

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset(key[1:] for rule in self.rules for key in rule.right if key[0] == WORD)

    @cached_property
    def is_plain(self) -> bool:
        """Whether it is context-free and no more, so that there is nothing to unify."""
        return not any(rule.syntax.body for rule in self.rules) and not self.goal

    # What the skeletons alone allow.

    @cached_property
    def skeletons(self) -> "Grammar":
        distinct = {(rule.left, rule.right): rule for rule in self.rules}.values()
        return Grammar([replace(it, syntax=replace(it.syntax, body=())) for it in distinct], [], self.start)

    @cached_property
    def shortest(self) -> dict[str, int]:
        """The fewest words of each key that has a derivation."""
        waiting: dict[str, list[Rule]] = defaultdict(list)
        missing = {rule: len(rule.right) for rule in self.rules}
        for rule in self.rules:
            for key in rule.right:
                waiting[key].append(rule)
        heap = [(1, WORD + word) for word in self.words] + [(0, it.left) for it in self.by_first.get("", ())]
        heapify(heap)
        found: dict[str, int] = {}
        while heap:
            length, key = heappop(heap)
            if key not in found:
                found[key] = length
                for rule in waiting[key]:
                    missing[rule] -= 1
                    if not missing[rule]:
                        heappush(heap, (sum(found[it] for it in rule.right), rule.left))
        return found

    @cached_property
    def nullable(self) -> frozenset[str]:
        return (
            frozenset(key for key in self.shortest if not self.shortest[key])
            if "" in self.by_first
            else frozenset()
        )

    @cached_property
    def _corners(self) -> tuple[dict[str, set[str]], dict[str, set[str]]]:
        down, up = defaultdict(set), defaultdict(set)
        for rule in self.rules:
            for key in rule.right:  # as far as those that may hold the first word
                up[key].add(rule.left)
                if key[0] != WORD:
                    down[rule.left].add(key)
                if key not in self.nullable:
                    break
        return down, up

    def below(self, key: str) -> frozenset[str]:
        """The key, and the symbols that it may start with."""
        if key not in self._below:
            self._below[key] = _closure([key], self._corners[0])
        return self._below[key]

    def above(self, key: str) -> frozenset[str]:
        """What may come next where this word does: itself, the symbols that it may start, and empty ones."""
        if key not in self._above:
            parents = frozenset(self._corners[1].get(key, ()))
            if parents not in self._above_all:  # Words of one class have the same parents.
                self._above_all[parents] = _closure(parents, self._corners[1]) | self.nullable
            self._above[key] = self._above_all[parents] | {key}
        return self._above[key]

    # What the predicates may do.

    @cached_property
    def _calls(self) -> dict[str, set[str]]:
        """`freeze` counts as a call."""
        return {
            name: {name for clause in clauses for name in _called(clause.syntax.body)}
            for name, clauses in self.predicates.items()
        }

    def may_freeze(self, goal: Goal) -> bool:
        return any("freeze" in _closure([name], self._calls) for name in _called((goal,)))

    def is_recursive(self, name: str) -> bool:
        if name not in self._recursive:
            self._recursive[name] = any(name in _closure([it], self._calls) for it in self._calls[name])
        return self._recursive[name]


def _called(body: tuple[Goal, ...]) -> list[str]:
    return [
        it.name if isinstance(it, Call) else "freeze"
        for it in goals_in(body)
        if isinstance(it, Call | Freeze)
    ]


def _closure(first: Iterable[str], links: dict[str, set[str]]) -> frozenset[str]:
    found = set(first)
    new = set(found)
    while new:
        new = set().union(*(links[it] for it in new if it in links)) - found
        found |= new
    return frozenset(found)
