"""Finding a schema's occurrences through sets, lists and tracks, each with the condition that it needs."""

from collections.abc import Callable, Iterator
from functools import cached_property

from sygide.core.names import composed
from sygide.starpale.multitrees import SET, Node
from sygide.starpale.operators import Spend
from sygide.starpale.orders import ADJACENT, APART, BEFORE, FIRST, LAST, Chain
from sygide.starpale.predicates import Binding, Test
from sygide.starpale.runtime.conditions import ALWAYS, NEVER, Condition, Logic
from sygide.starpale.runtime.places import Place, places_of
from sygide.starpale.schemas import Schema, SchemaPoint

Row = list[tuple[Place, Condition]]  # the nodes that may be sons of one, each with when it is
# Told the points found so far, the one that fails, its node, and the test or the link of a chain at fault.
OnMiss = Callable[[Binding, SchemaPoint, Place | None, Test | tuple[str, str, str] | None], None]


class Ground:
    """A multi-tree laid out for the rules of one pass."""

    def __init__(self, multitree: Node, literal: bool, spend: Spend) -> None:
        self.multitree, self.spend, self.logic = multitree, spend, Logic(spend)
        self.places = places_of(multitree, literal)
        self._rows: dict[Place, Row] = {}

    @cached_property
    def named(self) -> dict[str, list[Place]]:
        found: dict[str, list[Place]] = {}
        for place in self.places:
            found.setdefault(composed(place.node.name), []).append(place)
        return found

    def sons(self, father: Place) -> Row:
        if (row := self._rows.get(father)) is None:
            row = self._rows[father] = []
            waiting = [(it, ALWAYS) for it in reversed(father.children)]
            while waiting:
                place, when = waiting.pop()
                if not place.link:
                    row.append((place, when))
                    continue
                count = len(place.children)
                for rank in reversed(range(count)):
                    taken = self.logic.takes(place.index, rank, count) if place.link == SET else ALWAYS
                    waiting.append((place.children[rank], self.logic.both(when, taken)))
        return row


class Matcher:
    """A condition says nothing of the sets above the root: it is only read where the root is present."""

    def __init__(self, schema: Schema, ground: Ground, on_miss: OnMiss | None = None) -> None:
        self.schema, self.ground, self.logic, self.on_miss = schema, ground, ground.logic, on_miss
        self.bound: dict[str, tuple[Place, ...]] = {}

    def occurrences(self) -> Iterator[tuple[Binding, Condition]]:
        labels, ground = self.schema.root.labels, self.ground
        roots = [it for name in set(labels) for it in ground.named.get(name, ())] if labels else ground.places
        return (found for root in roots if not root.link for found in self.at(root))

    def at(self, root: Place) -> Iterator[tuple[Binding, Condition]]:
        if not self._fits(self.schema.root, root):
            return
        for when in self._bind(self.schema.root, (root,), ALWAYS):
            bound = {name: self.bound.get(name, ()) for name in self.schema.points}
            failed = next((it for it in self.schema.tests if not it.holds(bound, self.ground.spend)), None)
            if failed is None:
                self.ground.spend(sum(map(len, bound.values())))
                yield bound, when
            elif self.on_miss:
                self.on_miss(bound, self.schema.root, None, failed)

    def _fits(self, point: SchemaPoint, place: Place) -> bool:
        self.ground.spend(0)
        node, failed = place.node, None
        if (not point.labels or composed(node.name) in point.labels) and (node.traced or not point.traced):
            own = {point.name: (place,)}
            if (
                failed := next((it for it in point.tests if not it.holds(own, self.ground.spend)), None)
            ) is None:
                return True
        if self.on_miss:
            self.on_miss(self.bound, point, place, failed)
        return False

    def _bind(self, point: SchemaPoint, nodes: tuple[Place, ...], when: Condition) -> Iterator[Condition]:
        self.bound[point.name] = nodes
        if not point.chains:
            yield when
        for chain in point.chains:
            yield from self._chain(point, chain, "", -1, when)
        del self.bound[point.name]

    def _chain(
        self, father: SchemaPoint, chain: Chain, before: str, last: int, when: Condition
    ) -> Iterator[Condition]:
        """`before` is the point just found, which ends at the index `last` of its row."""
        if not chain:
            yield when
            return
        (gap, name), rest = chain[0], chain[1:]
        if name == FIRST or (name == LAST and gap == BEFORE):
            yield from self._chain(father, rest, name, last, when)
            return
        row, point = self.ground.sons(self.bound[father.name][-1]), self.schema.points.get(name)
        if self.on_miss:
            self.on_miss(self.bound, father, None, (before, gap, name))
        for index, here in self._following(row, last, gap, when):
            if point is None:
                if index == len(row):
                    yield here
            elif index < len(row) and self._fits(point, row[index][0]):
                for nodes, end, whole in self._extents(point, row, index, here, rest):
                    for inner in self._bind(point, nodes, whole):
                        yield from self._chain(father, rest, name, end, inner)

    def _following(self, row: Row, last: int, gap: str, when: Condition) -> Iterator[tuple[int, Condition]]:
        """The indices that can follow across such a gap. One past the end stands for the end."""
        logic, touching = self.logic, when  # and no node is present in between
        for index in range(last + 1, len(row) + 1):
            present = row[index][1] if index < len(row) else ALWAYS
            spaced = touching if gap == ADJACENT else logic.unless(when, touching) if gap == APART else when
            if (here := logic.both(spaced, present)) is not NEVER:
                yield index, here
            if gap != BEFORE and (touching := logic.unless(touching, present)) is NEVER and gap == ADJACENT:
                return

    def _extents(
        self, point: SchemaPoint, row: Row, start: int, when: Condition, rest: Chain
    ) -> Iterator[tuple[tuple[Place, ...], int, Condition]]:
        """The nodes that a point can take from there, with the index of the last brother."""
        if point.kind == "point":
            yield (row[start][0],), start, when
            return
        nodes: list[Place] = []
        waiting = [(0, row[start][0], start, when)]
        while waiting:
            length, place, index, when = waiting.pop()
            nodes[length:] = [place]
            if point.kind == "vertical":
                sons = self.ground.sons(place)
                steps = [(it, index, self.logic.both(when, present)) for it, present in sons]
                may_end = self._may_start(point, sons)
            else:
                after = self._following(row, index, ADJACENT, when)
                steps = [(row[rank][0], rank, here) for rank, here in after if rank < len(row)]
                may_end = not (rest and rest[0][0] == ADJACENT) or self._may_touch(rest[0][1], steps, when)
            if may_end or self.on_miss:
                yield tuple(nodes), index, when
            waiting += [(length + 1, *it) for it in steps if self._fits(point, it[0])]

    # These two spare a long list or path from being copied at each of its nodes.

    def _may_start(self, path: SchemaPoint, sons: Row) -> bool:
        needed = (it for name in path.sons if (it := self.schema.points[name]).kind != "horizontal")
        return all(any(self._fits(point, it) for it, _ in sons) for point in needed)

    def _may_touch(self, name: str, steps: list[tuple[Place, int, Condition]], when: Condition) -> bool:
        if name == LAST:
            return all(here is not when for _, _, here in steps)
        return any(self._fits(self.schema.points[name], it) for it, _, _ in steps)
