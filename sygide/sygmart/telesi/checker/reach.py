"""What a run from some entry can reach, and so what it needs."""

from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

from sygide.core.source import Span
from sygide.sygmart.telesi.program import Grammar


class Needs(NamedTuple):
    may_undo: bool
    dimensions: int
    span: Span  # a place that needs so many


_KNOWN: WeakKeyDictionary[Grammar, Needs] = WeakKeyDictionary()


def needs_of(entry: Grammar) -> Needs:
    """Each run asks, and most networks are the same as at the last run."""
    if entry not in _KNOWN:
        reach = Reach(entry)
        _KNOWN[entry] = Needs(reach.may_undo, *reach.highest_dimension())
    return _KNOWN[entry]


class Reach:
    def __init__(self, entry: Grammar) -> None:
        self.applied: dict[Grammar, None] = {}
        self.walked: set[Grammar] = set()  # those whose arcs are followed too
        waiting = [(entry, True)]
        while waiting:
            grammar, walks = waiting.pop()
            if grammar not in self.applied:
                self.applied[grammar] = None
                waiting += [(call.grammar, call.kind == "@") for call in grammar.calls()]
            if walks and grammar not in self.walked:
                self.walked.add(grammar)
                waiting += [(it, True) for arc in grammar.exits() for it in (arc.grammar, arc.test) if it]

    @property
    def may_undo(self) -> bool:
        """Whether the run needs a journal."""
        return any(
            any(arc.test or arc.action == "NUL" for arc in grammar.exits())
            or all(arc.matcher or arc.pair for arc in grammar.arcs)
            for grammar in self.walked
        )

    def highest_dimension(self) -> tuple[int, Span]:
        """How many dimensions the run needs, and a place that needs so many."""
        return max(
            (need for grammar in self.applied for need in self._needs(grammar)), key=lambda need: need[0]
        )

    def _needs(self, grammar: Grammar) -> Iterator[tuple[int, Span]]:
        yield grammar.walk_dimension + 1, grammar.span
        if grammar.root_assignments:
            yield grammar.root_assignments.dimensions, grammar.span
        for branch in grammar.branches:
            yield from ((code.dimensions, span) for code, span in branch.conditions)
            yield from ((rule.body.matcher.dimensions, rule.info.span) for rule in branch.rules)
        for arc in grammar.arcs if grammar in self.walked else ():
            yield max(arc.pair or (0,)) + 1, arc.span
            if arc.matcher:
                yield arc.matcher.dimensions, arc.span
