"""A pass in words: its conjectures, its conflicts, and the states that its nodes go through."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from sygide.core.names import counted, listed
from sygide.starpale.exchange import numbers
from sygide.starpale.multitrees import SET
from sygide.starpale.runtime.conditions import NEVER
from sygide.starpale.runtime.conjectures import Conjecture, Occurrence
from sygide.starpale.runtime.places import Place
from sygide.starpale.systems import Rule

_MOST = 100  # conflicts told of in one pass


class Conflict(NamedTuple):
    loser: Occurrence
    winner: Occurrence
    text: str


class Account:
    def __init__(self, conjecture: Conjecture) -> None:
        self.conjecture, self.ground = conjecture, conjecture.ground

    @cached_property
    def numbers(self) -> list[int]:
        return numbers(self.ground.multitree)

    def node(self, place: Place) -> str:
        return f"{place.node.name or 'node'}#{self.numbers[place.index]}"

    def nodes(self, places: Iterable[Place], most: int = 8) -> str:
        return listed(map(self.node, places), most=most) or "nothing"

    def occurrence(self, occurrence: Occurrence) -> str:
        points = (f"{name}={self.nodes(nodes, 3)}" for name, nodes in occurrence.bound.items())
        return f"{occurrence.rule.name}({', '.join(points)})"

    def local(self, rule: Rule) -> str:
        found = self.conjecture.local[rule]
        roots = self.nodes(dict.fromkeys(it.root for it in found))
        return f"local conjecture of {rule.name}: {counted(len(found), 'occurrence')}, at {roots}"

    def global_(self) -> str:
        return f"global conjecture: {listed(map(self._rooted, self.conjecture.chosen))}"

    def _rooted(self, occurrence: Occurrence) -> str:
        return f"{occurrence.rule.name} at {self.node(occurrence.root)}"

    @cached_property
    def losers(self) -> list[Occurrence]:
        return [it for it in self.conjecture.occurrences() if it.chosen is not it.found]

    @cached_property
    def conflicts(self) -> list[Conflict]:
        return [self.conflict(it) for it in islice(self.losers, _MOST)]

    def conflict(self, loser: Occurrence) -> Conflict:
        winner, place = self.conjecture.rival(loser)
        rule = loser.rule
        if winner.rule is rule:
            level, side = "low" if rule.from_below else "high", "right" if rule.from_right else "left"
            why = f"priority is {level}, {side}"
            who = f"{self.occurrence(loser)} yields to {self.occurrence(winner)}"
        else:
            why = "by ORDER" if rule.name in winner.rule.outranks else "it comes first"
            who = f"{self._rooted(loser)} yields to {self._rooted(winner)}"
        partly = " in some alternatives" * (loser.chosen is not NEVER)
        return Conflict(loser, winner, f"conflict on {self.node(place)}: {who}{partly} ({why})")

    def states(self) -> Iterator[tuple[str, list[Place]]]:
        """The paper's machine would take each node through these. Nodes that fare alike share a line."""
        conjecture = self.conjecture
        tested = {place for it in conjecture.occurrences() for place in it.nodes()}
        revised = {place for it in self.losers for place in it.nodes()}
        roots = {it.root for it in conjecture.chosen}
        deleted = self._deleted()
        groups: dict[str, list[Place]] = {}
        for place in self.ground.places:
            way = ["free", "test"]
            way += ["waiting", "ready"] * (place in tested)
            way += ["revision", "waiting", "ready"] * (place in revised)
            way += ["metamorphosis"] * (place in roots)
            if place in deleted:
                way += ["initialisation"] * (place not in roots) + ["suppression"]
            else:
                way += ["initialisation", "free"]
            groups.setdefault(" > ".join(way), []).append(place)
        for way_, places in sorted(groups.items(), key=lambda it: -len(it[0])):
            yield f"{self.nodes(places, 40)}: {way_}", places

    def _deleted(self) -> set[Place]:
        deleted, kept = set[Place](), set[Place]()
        for it in self.conjecture.chosen:
            if it.rule.image.rejects:
                deleted.add(_alternative_of(max(it.nodes(), key=lambda place: place.slice)))
                continue
            deleted.update(it.nodes(name for name in it.bound if name not in it.rule.image.points))
            kept.update(it.nodes(it.rule.image.moved))
        for place in self.ground.places:
            if place.parent in deleted and place not in kept:
                deleted.add(place)
        return deleted


def _alternative_of(place: Place) -> Place:
    while place.parent and place.parent.node.link != SET:
        place = place.parent
    return place
