"""The tree that is being transformed, the word chain laid over it, and the elementary operations."""

from collections.abc import Callable, Hashable
from typing import Literal

from sygide.core.journal import Journal
from sygide.core.limits import Deadline
from sygide.core.structure import Label, Point, Structure
from sygide.core.variables import Values

Place = tuple[Point | None, Point | None]  # a father, and the son after which it lies


class OutOfTime(Exception):
    pass


class Trail:
    """Points that are known to follow one another, until an edit cuts the list short."""

    def __init__(self, key: Callable[[Point], Hashable] = lambda point: point) -> None:
        self.points: list[Point] = []
        self.ranks: dict[Hashable, int] = {}
        self._key = key

    def add(self, point: Point) -> None:
        self.ranks.setdefault(self._key(point), len(self.points))
        self.points.append(point)

    def cut(self, point: Point) -> None:
        if (rank := self.ranks.get(self._key(point))) is not None:
            self.shorten(rank)

    def shorten(self, length: int) -> None:
        while len(self.points) > length:
            key = self._key(self.points.pop())
            if self.ranks[key] == len(self.points):
                del self.ranks[key]


class Trees:
    """`holder` is the paper's untouchable root, whose one son is the true root."""

    def __init__(self, structure: Structure, journal: Journal | None, deadline: Deadline) -> None:
        self.structure, self.holder = structure, structure.holders[0]
        self.deadline, self._journal = deadline, journal
        self.outside: set[Point] = set()  # what no figure may hold: removed points, and the chain's own
        self.to_chain: dict[Point, Point] = {}
        self.from_chain: dict[Point, Point] = {}
        self.pivot: Point | None = None
        self.passed_over: dict[object, Trail] = {}  # the pivot's first sons, which a link has refused
        self.moved: set[Point] = set()
        self.changed = False
        self._before: dict[Point, Place] = {}
        self._lineage = Trail()  # from the holder down, so that `standing` need not climb so far
        self._lineage.add(self.holder)
        self._lay_chain()

    def _lay_chain(self) -> None:
        points = list(self.holder.descendants())
        if len(self.structure.holders) > 1:
            chain = self.structure.holders[1]
        else:
            chain = Point(self.holder.label)
            root = Point(Label(self.structure.definition.null), chain)
            for leaf in points:
                if leaf.first is None:
                    Point(leaf.label, root)
        words = {word.label: word for word in chain.descendants()}
        self.to_chain = {point: words[point.label] for point in points if point.label in words}
        self.from_chain = {word: point for point, word in reversed(self.to_chain.items())}
        for word in chain.descendants():
            if word not in self.from_chain:
                stand_in = self.from_chain[word] = Point(word.label)
                self.to_chain[stand_in] = word
                self.outside.add(stand_in)

    def tick(self) -> None:
        if self.deadline.passed():
            raise OutOfTime

    def turn_to(self, pivot: Point) -> None:
        self.pivot, self.passed_over = pivot, {}

    def begin(self) -> None:
        """A new transformation."""
        self.moved, self._before, self.changed = set(), {}, False

    def write(self, point: Point, values: Values) -> None:
        if values != point.label.values:
            if self._journal is not None:
                self._journal.keep(point.label)
            self._alter(point)
            point.label.values = values

    def detach(self, point: Point) -> Place:
        """Gives the place that it leaves."""
        father, elder, younger = point.parent, point.previous, point.next
        self.moved.add(point)
        if father is not None:
            self._lineage.cut(point)
            self._join(father, elder, younger)
            self._keep(point)
            point.parent = point.previous = point.next = None
        return father, elder

    def insert(self, point: Point, father: Point | None, elder: Point | None) -> None:
        """`point` is detached. With no father, it stays so."""
        if father is not None:
            younger = elder.next if elder else father.first
            self._keep(point)
            point.parent = father
            self._join(father, elder, point)
            self._join(father, point, younger)

    def exchange(self, one: Point, other: Point) -> None:
        """If one is above the other, it ends below itself, until it is detached."""
        if other.next is one:
            one, other = other, one
        if one.next is other:
            self.detach(one)
            self.insert(one, other.parent, other)
        else:
            here, there = self.detach(one), self.detach(other)
            self.insert(other, *here)
            self.insert(one, *there)

    def absorb(self, point: Point) -> None:
        father, elder = self.detach(point)
        for son in list(point.children()):
            self.detach(son)
            self.insert(son, father, elder)
            elder = son

    def standing(self, point: Point) -> Literal["in the tree", "detached", "in a ring"]:
        lineage, climbed = self._lineage, dict[Point, None]()
        while point not in lineage.ranks:
            if point in climbed:
                return "in a ring"
            if point.parent is None:
                return "detached"
            climbed[point], point = None, point.parent
        if climbed:
            lineage.shorten(lineage.ranks[point] + 1)
            for each in reversed(climbed):
                lineage.add(each)
        return "in the tree"

    def discard(self) -> None:
        """What a finished transformation has left detached is gone for good."""
        for point in self.moved:
            if point.parent is None:
                self.outside.update(point.subtree())

    def heir(self, point: Point) -> Point | None:
        """The point that now comes, in preorder, where this removed one was."""
        while True:
            father, elder = self._former_place(point)
            while elder in self.moved:
                elder = self._former_place(elder)[1]
            assert father is not None
            if elder and elder not in self.outside:
                return after(elder)
            if not elder and father not in self.outside:
                return father.first or after(father)
            point = father

    def _former_place(self, point: Point) -> Place:
        return self._before.get(point) or (point.parent, point.previous)

    def _join(self, father: Point, elder: Point | None, younger: Point | None) -> None:
        self._keep(elder or father)
        self._keep(younger or father)
        if elder:
            elder.next = younger
        else:
            father.first = younger
        if younger:
            younger.previous = elder
        else:
            father.last = elder

    def _keep(self, point: Point) -> None:
        self._alter(point)
        if point not in self._before:
            self._before[point] = point.parent, point.previous
            if self._journal is not None:
                self._journal.keep(point)

    def _alter(self, point: Point) -> None:
        self.changed = True
        for trail in self.passed_over.values():
            trail.cut(point)


def after(point: Point) -> Point | None:
    """The next point in preorder that is not below this one."""
    while point.next is None and point.parent is not None:
        point = point.parent
    return point.next
