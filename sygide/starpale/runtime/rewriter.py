"""Applying a global conjecture to the packed form.

A set is rewritten in place, an alternative at a time. When a node outside it needs to know which one is
taken, `Undecided` rises to the smallest stretch that holds them both, which is made once for each
alternative and factorised again. So only the ambiguities that bear on each other are multiplied.
"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import partial

from sygide.starpale.images import ImagePoint
from sygide.starpale.multitrees import LIST, NO_TREE, SET, Node, node, row, with_trace
from sygide.starpale.operators import packed
from sygide.starpale.runtime.conditions import ALWAYS, Condition
from sygide.starpale.runtime.conjectures import Conjecture, Occurrence
from sygide.starpale.runtime.places import Place, climb, common_ancestor
from sygide.starpale.runtime.placing import arranged
from sygide.starpale.tasks import Task

Call = Callable[[str, Node, Occurrence], Task[Node]]


class Undecided(Exception):
    def __init__(self, set_: Place) -> None:
        self.set = set_


class Rewriter:
    def __init__(self, conjecture: Conjecture, width: int, call: Call) -> None:
        """`width` is the number of variables."""
        self.places, self.spend = conjecture.ground.places, conjecture.ground.spend
        self.width, self.call = width, call
        self.owners = {place: list(each) for place, each in conjecture.owners.items()}
        self.taken: dict[int, tuple[int, int]] = {}  # by set: the alternative, and how many came before
        self.earliest = 0  # of the decisions that the node being made has read
        self.made: dict[Place, Node] = {}
        self.opened: set[Place] = set()  # the way to each set that was decided from outside
        # A subtree may leave or enter a `crossed` place, or pass between the sons of a `junction`.
        self.crossed, self.junctions, self.changed = set[Place](), set[Place](), set[Place]()
        for occurrence in conjecture.chosen:
            self._survey(occurrence)
        for owned in self.owners:
            place: Place | None = owned
            while place and place not in self.changed:
                self.changed.add(place)
                place = place.parent

    def _survey(self, occurrence: Occurrence) -> None:
        image, bound = occurrence.rule.image, occurrence.bound
        if image.rejects:
            self.owners.setdefault(max(occurrence.nodes(), key=lambda it: it.slice), []).append(occurrence)
        elif image.moved:
            ends = [bound[it.name][-1] for it in image.points.values() if it.rearranged]
            ends += [occurrence.root] * image.replaces_root + occurrence.nodes(image.moved)
            top = common_ancestor(ends)
            self.junctions.add(top)
            for end in ends:
                climb(end, top, self.crossed)

    def result(self) -> Task[Node]:
        return self._slot(self.places[0])

    def _alternative(self, set_: Place) -> int:
        if set_.index not in self.taken:
            raise Undecided(set_)
        alternative, rank = self.taken[set_.index]
        self.earliest = min(self.earliest, rank)
        return alternative

    def _holds(self, condition: Condition) -> bool:
        while condition.branches:
            condition = condition.branches[self._alternative(self.places[condition.index])]
        return condition is ALWAYS

    def _each(self, set_: Place, make: Callable[[], Task[Node]]) -> Task[list[Node]]:
        """What is made under each alternative."""
        made, rank = [], len(self.taken)
        try:
            for alternative in range(len(set_.children)):
                self.spend(1)
                self.taken[set_.index] = alternative, rank
                made.append((yield make()))
        finally:
            del self.taken[set_.index]
        return made

    def _split(self, set_: Place, top: Place, make: Callable[[], Task[Node]]) -> Task[Node]:
        climb(set_, top, self.opened)
        whole: Node = yield packed((yield self._each(set_, make)), self.spend)
        return whole

    def _is_untouched(self, place: Place) -> bool:
        return place not in self.changed and place not in self.opened

    def _slot(self, place: Place) -> Task[Node]:
        """What comes to stand where this node stands."""
        if self._is_untouched(place):
            return place.node
        if place in self.made and place not in self.opened:
            return self.made[place]
        outer, self.earliest = self.earliest, len(self.taken)
        try:
            made: Node = yield self._settled(place)
            if self.earliest >= len(self.taken) and place not in self.crossed:
                self.made[place] = made
            return made
        finally:
            self.earliest = min(outer, self.earliest)

    def _settled(self, place: Place) -> Task[Node]:
        try:
            made: Node = yield self._content(place)
            return made
        except Undecided as asked:
            if place in self.crossed or not place.holds(asked.set):
                raise
            split: Node = yield self._split(asked.set, place, partial(self._settled, place))
            return split

    def _content(self, place: Place) -> Task[Node]:
        self.spend(0)
        if place.link == SET:
            if place.index in self.taken:
                taken: Node = yield self._slot(place.children[self._alternative(place)])
                return taken
            return place.node.over((yield self._each(place, partial(self._content, place))))
        owner = next((it for it in self.owners.get(place, ()) if self._holds(it.chosen)), None)
        if owner is None:
            return place.node.over((yield self._sons(place, place.children)))
        image = owner.rule.image
        if image.rejects:
            return NO_TREE
        if place is owner.root and image.replaces_root:
            made = row((yield self._images(owner, image.roots)))
            return with_trace(made) if place.node.traced else made
        name = next(name for name in image.active if _among(place, owner.bound[name]))
        rewritten: Node = yield self._rewritten(owner, image.points[name], place)
        return rewritten

    def _sons(self, father: Place, places: Sequence[Place]) -> Task[list[Node]]:
        """Brothers that depend on each other are made together, as a set of lists."""
        made: list[tuple[int, Node]] = []  # each with the index of its first place
        index = 0
        while index < len(places):
            if self._is_untouched(places[index]):
                made.append((index, places[index].node))
                index += 1
                continue
            start, end, make = index, index + 1, partial(self._slot, places[index])
            while True:
                try:
                    made.append((start, (yield make())))
                    break
                except Undecided as asked:
                    outside = not places[0].index <= asked.set.index < places[-1].end
                    if outside or father in self.crossed or father in self.junctions:
                        raise
                    other = bisect_right(places, asked.set.index, key=lambda it: it.index) - 1
                    while other < start:
                        start = made.pop()[0]
                    end = max(end, other + 1)
                    make = partial(
                        self._split, asked.set, father, partial(self._row, father, places[start:end])
                    )
            index = end
        # The input's lists stay; one that only served to return several trees does not.
        return [
            it
            for start, each in made
            for it in (
                each.children
                if each.link == LIST and father.node.link != SET and places[start].node.link != LIST
                else (each,)
            )
        ]

    def _row(self, father: Place, places: Sequence[Place]) -> Task[Node]:
        return row((yield self._sons(father, places)))

    def _images(self, owner: Occurrence, points: Sequence[ImagePoint]) -> Task[list[Node]]:
        made = []
        for point in points:
            if point.is_new:
                made.append((yield self._rewritten(owner, point, None)))
                continue
            is_path = owner.rule.schema.points[point.name].kind == "vertical"
            for place in owner.bound[point.name][: 1 if is_path else None]:
                made.append(
                    (yield self._rewritten(owner, point, place) if place is owner.root else self._slot(place))
                )
        return made

    def _rewritten(self, owner: Occurrence, point: ImagePoint, place: Place | None) -> Task[Node]:
        if place is None:
            sons = yield self._images(owner, point.sons)
        elif point.rearranged and place is owner.bound[point.name][-1]:
            sons = []
            for it in arranged(owner, point, place):
                sons += (
                    [(yield self._slot(it))] if isinstance(it, Place) else (yield self._images(owner, [it]))
                )
        else:
            sons = yield self._sons(place, place.children)
        decoration = [*(place.node.decoration if place else ()), *[""] * self.width][: self.width]
        for slot, value in point.assignments:
            decoration[slot] = " ".join(value(owner.bound))
            self.spend(len(decoration[slot]) // 100)
        traced = point.traced or bool(place and place.node.traced)
        made = node(tuple(decoration), sons, traced, place.node.origin if place else None)
        nodes = owner.bound.get(point.name, ())
        if not (
            len(nodes) > 1 and nodes[0].holds(nodes[1]) and place is not nodes[0]
        ):  # A path is called once.
            for word in point.calls:
                made = yield self.call(word.text, made, owner)
        return made


def _among(place: Place, nodes: Sequence[Place]) -> bool:
    return bool(nodes) and nodes[bisect_right(nodes, place.index, key=lambda it: it.index) - 1] is place
