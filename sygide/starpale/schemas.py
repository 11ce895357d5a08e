"""The left side of a rule, checked and made ready for the matcher."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from sygide.core.names import listed, suggestion
from sygide.core.notes import At, Fault, Notes
from sygide.starpale.multitrees import LINKS
from sygide.starpale.orders import Chain, chains_of, elements, name_of, with_empty_lists
from sygide.starpale.predicates import Scope, Test
from sygide.starpale.syntax import Term

TRACED = "%TRACE"


@dataclass(eq=False)
class SchemaPoint:
    name: str
    kind: str  # point, horizontal or vertical
    father: str | None
    at: At
    labels: tuple[str, ...] = ()  # the names that its nodes may have; any, if there are none
    traced: bool = False
    sons: list[str] = field(default_factory=list)
    orders: list[Chain] = field(default_factory=list)  # as written
    chains: list[Chain] = field(default_factory=list)  # and with lists that are empty
    tests: list[Test] = field(default_factory=list)  # on it alone


class Schema:
    def __init__(self, pattern: Term, variables: Sequence[str], literal: bool, notes: Notes) -> None:
        """Raises Fault if its shape is wrong, and notes what is wrong in its predicate."""
        self.points: dict[str, SchemaPoint] = {}
        self.tests: list[Test] = []
        self.literal = literal
        if pattern.parts[0].kind != "point":
            raise Fault("the root of a schema must be a plain point", pattern.parts[0].at)
        self.root = self._add(pattern.parts[0], None)
        self.scope = Scope(variables, self.points)
        for term in pattern.parts[1].operands("&") if pattern.parts[1:] else ():
            with notes.guard():
                test = self.scope.test(term)
                named = [self.points[name] for name in test.points]
                (named[0].tests if [it.kind for it in named] == ["point"] else self.tests).append(test)

    def ancestors(self, name: str) -> list[str]:
        found = []
        while father := self.points[name].father:
            found.append(name := father)
        return found

    def _add(self, term: Term, father: str | None) -> SchemaPoint:
        word, labels, *below = term.parts
        order = below[0].parts[0] if below and below[0].parts else None
        if known := self.points.get(word.text):
            if known.father != father or labels.parts or order:
                advice = "give each point its own name; after '+', write the bare name"
                raise Fault(f"the point '{word.text}' is already described: {advice}", word.at)
            return known
        point = self.points[word.text] = SchemaPoint(word.text, term.kind, father, word.at)
        for label in labels.parts:
            check_label(label)
            if label.text in LINKS and not self.literal:
                raise Fault(f"only a grammar with the option 'literal' sees {label.text} nodes", label.at)
        point.labels = tuple(it.text for it in labels.parts if it.kind != "builtin")
        point.traced = any(it.kind == "builtin" for it in labels.parts)
        if point.traced and point.labels:
            raise Fault(f"{TRACED} stands alone; test the name after '/'", labels.at)
        if order:
            point.orders = chains_of(order)
            sons = {name_of(it): self._add(it, point.name) for it in elements(order) if it.kind != "edge"}
            point.sons = list(sons)
            lists = [name for name, son in sons.items() if son.kind == "horizontal"]
            point.chains = with_empty_lists(point.orders, lists, order.at)
        return point


def check_label(label: Term) -> None:
    if label.kind == "link" and label.text not in LINKS:
        hint = suggestion(label.text, LINKS) or f"; the reserved ones are {listed(LINKS)}"
        raise Fault(f"unknown name '{label.text}'{hint}", label.at)
    if label.kind == "builtin" and label.text != TRACED:
        raise Fault(f"expected a name or {TRACED}", label.at)
