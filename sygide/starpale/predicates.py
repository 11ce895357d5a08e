"""Predicates and values, as functions of an occurrence."""

import operator
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from decimal import Decimal
from itertools import product
from typing import Any, NamedTuple

from sygide.core.names import Names, composed, suggestion
from sygide.core.notes import At, Fault
from sygide.starpale.multitrees import spliced
from sygide.starpale.operators import Spend, equivalent, included
from sygide.starpale.runtime.places import Place
from sygide.starpale.syntax import Term

Binding = Mapping[str, tuple[Place, ...]]  # by point; a list or a path has any number of nodes
Value = Callable[[Binding], list[str]]  # one for each node
Holds = Callable[[Binding, Spend], bool]

MEASURES: dict[str, Callable[[Place], object]] = {
    "%TYPE": lambda it: it.node.link[1:] or "tree",
    "%TREES": lambda it: Decimal(it.node.count),
    "%NODES": lambda it: it.node.size,
    "%SONS": lambda it: len(it.node.children),
    "%TRUESONS": lambda it: len(spliced(it.node.children)),
    "%LEVEL": lambda it: it.level,
    "%SLICE": lambda it: it.slice,
}
RELATIONS = {"%EQUIVALENT": equivalent, "%INCLUDED": included}
_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")


class Test(NamedTuple):
    """One of the conditions that `&` joins."""

    holds: Holds
    points: frozenset[str]
    at: At
    values: Sequence[tuple[str, Value]]  # that it reads, as written


class Scope:
    """The names that an expression may use."""

    def __init__(self, variables: Sequence[str], points: Collection[str]) -> None:
        self.variables, self.points = Names((name, slot) for slot, name in enumerate(variables)), points

    def slot(self, word: Term) -> int:
        if (slot := self.variables.get(word.text)) is None:
            raise Fault(f"{self.variables.unknown('variable', word.text)} (VARIABLES lists them)", word.at)
        return slot

    def arguments(self, access: Term, count: int = 1) -> list[str]:
        head, *words = access.parts
        if len(words) != count:
            raise Fault(f"{head.text} takes {'one point' if count == 1 else 'two points'}", access.at)
        for word in words:
            if word.text not in self.points:
                raise Fault(f"unknown point '{word.text}'{suggestion(word.text, self.points)}", word.at)
        return [word.text for word in words]

    def test(self, term: Term) -> Test:
        holds = self._holds(term)
        accesses = [it for it in term.walk() if it.kind == "access"]
        values = [
            (f"{it.parts[0].text}({it.parts[1].text})", self.value(it))
            for it in accesses
            if it.parts[0].text not in RELATIONS
        ]
        return Test(holds, frozenset(word.text for it in accesses for word in it.parts[1:]), term.at, values)

    def _holds(self, term: Term) -> Holds:
        if term.kind == "negated":
            inner = self._holds(term.parts[0])
            return lambda bound, spend: not inner(bound, spend)
        if term.kind == "access":
            if (relation := RELATIONS.get(term.parts[0].text)) is None:
                self.value(term)
                raise Fault("this is a value; compare it with something, as in name(x) = 'NP'", term.at)
            x, y = self.arguments(term, 2)
            return lambda bound, spend: all(
                relation(a.node, b.node, spend) for a in bound[x] for b in bound[y]
            )
        if term.text in ("&", "|"):
            parts, join = [self._holds(it) for it in term.parts], all if term.text == "&" else any
            return lambda bound, spend: join(part(bound, spend) for part in parts)
        (left, right), sign = map(self.value, term.parts), term.text
        return lambda bound, _: all(_compare(a, sign, b) for a, b in product(left(bound), right(bound)))

    def value(self, term: Term) -> Value:
        if term.kind == "binary":
            parts = [self.value(it) for it in term.operands("+")]
            return lambda bound: ["".join(" ".join(part(bound)) for part in parts)]
        if term.kind == "word" and not _NUMBER.fullmatch(term.text):
            advice = f"write '{term.text}' between quotes, or name({term.text}) for the name of a point"
            raise Fault(f"a bare word is not a value: {advice}", term.at)
        if term.kind != "access":
            return lambda _: [term.text]
        head = term.parts[0]
        if head.kind == "builtin" and head.text not in (known := [*MEASURES, "%LENGTH"]):
            raise Fault(f"unknown measure '{head.text}'{suggestion(head.text, known)}", head.at)
        (point,) = self.arguments(term)
        if head.text == "%LENGTH":
            return lambda bound: [str(len(bound[point]))]
        if measure := MEASURES.get(head.text):
            return lambda bound: [str(measure(it)) for it in bound[point]]
        slot = self.slot(head)
        return lambda bound: ["".join(it.node.decoration[slot : slot + 1]) for it in bound[point]]


def _compare(one: str, sign: str, other: str) -> bool:
    if _NUMBER.fullmatch(one) and _NUMBER.fullmatch(other):
        return _COMPARISONS[sign](Decimal(one), Decimal(other))
    return _COMPARISONS[sign](composed(one), composed(other))
