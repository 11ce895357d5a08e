"""Checks on options, and on the partial order of a grammar's rules."""

from collections.abc import Collection, Sequence
from heapq import heapify, heappop, heappush

from sygide.core.names import listed, suggestion
from sygide.core.notes import Fault, Notes
from sygide.starpale.syntax import Term
from sygide.starpale.systems import Rule

NUMBER = "a number of passes"
# The options of a group exclude each other.
RULE_OPTIONS = (("left", "right"), ("high", "low"))
GRAMMAR_OPTIONS = (("once", "repeat", "exhaustive", NUMBER), ("literal",), ("factor", "expand"))


def options_of(term: Term, groups: Sequence[Sequence[str]], notes: Notes) -> frozenset[str]:
    chosen: dict[Sequence[str], str] = {}
    known = [it for group in groups for it in group]
    for word in term.parts:
        text = NUMBER if word.text.isdecimal() and len(word.text) < 10 else word.text
        group = next((it for it in groups if text in it), None)
        if group is None:
            hint = suggestion(word.text, known) or f"; it could be {listed(known, 'or')}"
            notes.error(f"unknown option '{word.text}'{hint}", word.at)
        elif chosen.setdefault(group, word.text) != word.text:
            notes.error(f"'{word.text}' contradicts '{chosen[group]}'", word.at)
    return frozenset(chosen.values())


def require(what: str, word: Term, known: Collection[str]) -> None:
    if word.text not in known:
        raise Fault(f"unknown {what} '{word.text}'{suggestion(word.text, known)}", word.at)


def add_order(order: Term, rules: Sequence[Rule], declared: Collection[str]) -> None:
    for word in (it for rank in order.parts for it in rank.parts):
        require("rule of this grammar", word, declared)
    by_name = {rule.name: rule for rule in rules}
    for above, below in zip(order.parts, order.parts[1:], strict=False):
        for high, low in ((a.text, b) for a in above.parts for b in below.parts):
            lower = {low.text, *(by_name[low.text].outranks if low.text in by_name else ())}
            if high in lower:
                raise Fault(f"this makes a circle: '{high}' would come before itself", low.at)
            for rule in rules:
                if rule.name == high or high in rule.outranks:
                    rule.outranks |= lower


def by_priority(rules: Sequence[Rule]) -> list[Rule]:
    """Each time, the first written of the rules that no remaining rule outranks."""
    ranks = {rule.name: rank for rank, rule in enumerate(rules)}
    below = [[ranks[name] for name in rule.outranks if name in ranks] for rule in rules]
    above = [0] * len(rules)
    for rank in (it for each in below for it in each):
        above[rank] += 1
    free, ordered = [rank for rank, count in enumerate(above) if not count], []
    heapify(free)
    while free:
        ordered.append(rules[first := heappop(free)])
        for rank in below[first]:
            above[rank] -= 1
            if not above[rank]:
                heappush(free, rank)
    return ordered
