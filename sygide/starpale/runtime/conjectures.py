"""A pass's local conjectures, and the choice among them that makes the global one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sygide.starpale.predicates import Binding
from sygide.starpale.runtime.conditions import NEVER, Condition
from sygide.starpale.runtime.matcher import Ground, Matcher
from sygide.starpale.runtime.places import Place
from sygide.starpale.systems import Rule


@dataclass(eq=False)
class Occurrence:
    rule: Rule
    bound: Binding
    found: Condition  # in which alternatives it exists
    chosen: Condition = NEVER  # and in which of those it applies

    @property
    def root(self) -> Place:
        return self.bound[self.rule.schema.root.name][0]

    def nodes(self, points: Iterable[str] | None = None) -> list[Place]:
        return [it for name in (self.bound if points is None else points) for it in self.bound[name]]

    @property
    def active(self) -> list[Place]:
        return self.nodes(self.rule.image.active)


class Conjecture:
    """Occurrences are taken in order of priority; each is chosen wherever its active nodes are still free."""

    def __init__(self, rules: Sequence[Rule], ground: Ground) -> None:
        self.ground, logic = ground, ground.logic
        self.local = {rule: _occurrences(rule, ground) for rule in rules}
        self.chosen: list[Occurrence] = []
        self.owners: dict[Place, list[Occurrence]] = {}
        taken: dict[Place, Condition] = {}
        for occurrence in self.occurrences():
            active, when = occurrence.active, occurrence.found
            for place in active:
                when = logic.unless(when, taken.get(place, NEVER))
            if when is not NEVER:
                occurrence.chosen = when
                self.chosen.append(occurrence)
                for place in active:
                    taken[place] = logic.either(taken.get(place, NEVER), when)
                    self.owners.setdefault(place, []).append(occurrence)

    def occurrences(self) -> list[Occurrence]:
        return [it for each in self.local.values() for it in each]

    def rival(self, loser: Occurrence) -> tuple[Occurrence, Place]:
        """Of an occurrence that is not chosen wherever it exists: one that it gives way to, and where."""
        return next(
            (other, place)
            for place in loser.active
            for other in self.owners.get(place, ())
            if other is not loser and self.ground.logic.both(other.chosen, loser.found) is not NEVER
        )


def _occurrences(rule: Rule, ground: Ground) -> list[Occurrence]:
    """In the canonical order. It ranks two occurrences just as it would in any one tree that has both."""
    across, down = -1 if rule.from_right else 1, -1 if rule.from_below else 1
    kinds = [point.kind for point in rule.schema.points.values()]

    def rank(nodes: tuple[Place, ...], kind: str) -> tuple[int, ...]:
        if kind == "horizontal":
            return (-len(nodes), *[across * it.index for it in nodes])
        return down * nodes[-1].level, across * nodes[-1].index

    found: dict[tuple[tuple[Place, ...], ...], Occurrence] = {}
    for bound, when in Matcher(rule.schema, ground).occurrences():
        occurrence = found.setdefault(tuple(bound.values()), Occurrence(rule, bound, NEVER))
        occurrence.found = ground.logic.either(occurrence.found, when)
    return [found[key] for key in sorted(found, key=lambda key: tuple(map(rank, key, kinds)))]
