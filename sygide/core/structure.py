"""Structured elements: up to 16 trees whose points share mutable labels."""

from collections.abc import Iterable, Iterator
from itertools import repeat
from typing import Any, ClassVar

from sygide.core.variables import Definition, Values

MAX_DIMENSIONS = 16


class Label:
    """A container of values. Two labels are the same only if they are one object.

    `origin` is what a reader keeps for its writer, such as a word's undeclared columns. Copies keep it.
    """

    __slots__ = ("origin", "values")

    def __init__(self, values: Values, origin: object = None) -> None:
        self.values = values
        self.origin = origin

    def copy(self) -> "Label":
        return Label(self.values, self.origin)

    def state(self) -> Any:
        return self.values

    def restore(self, state: Any) -> None:
        self.values = state


class Point:
    """A node. Children are a linked list, so that an edit among 100,000 siblings costs what it changes."""

    __slots__ = ("first", "label", "last", "next", "parent", "previous")

    def __init__(self, label: Label, parent: "Point | None" = None) -> None:
        """A new leaf; the last child of `parent`, if one is given."""
        self.label = label
        self.parent = parent
        self.first: Point | None = None
        self.last: Point | None = None
        self.next: Point | None = None
        self.previous: Point | None = None
        if parent is not None:
            self.previous = previous = parent.last
            if previous is None:
                parent.first = self
            else:
                previous.next = self
            parent.last = self

    def children(self) -> Iterator["Point"]:
        child = self.first
        while child is not None:
            yield child
            child = child.next

    def descendants(self) -> Iterator["Point"]:
        """Every point below this one, in preorder."""
        point = self.first
        waiting: list[Point] = []
        while point is not None:
            yield point
            if point.first is not None:
                if point.next is not None:
                    waiting.append(point.next)
                point = point.first
            else:
                point = point.next or (waiting.pop() if waiting else None)

    def subtree(self) -> list["Point"]:
        """This point and its descendants, in preorder."""
        return [self, *self.descendants()]

    def copy(self, parent: "Point | None" = None) -> dict["Point", "Point"]:
        """Copy the subtree, sharing its labels. Gives each point's copy."""
        copies = {self: Point(self.label, parent)}
        for point in self.descendants():
            assert point.parent is not None
            copies[point] = Point(point.label, copies[point.parent])
        return copies

    def state(self) -> Any:
        return self.label, self.parent, self.first, self.last, self.previous, self.next

    def restore(self, state: Any) -> None:
        self.label, self.parent, self.first, self.last, self.previous, self.next = state


class Stock:
    """Blank points and labels for a reader to fill in. The next tree uses them again, which saves time."""

    _spare: ClassVar[list["Stock"]] = []
    _MOST_KEPT = 5000

    def __init__(self) -> None:
        self.points: list[Point] = []
        self.labels: list[Label] = []

    @classmethod
    def of(cls, size: int) -> "Stock":
        try:
            stock = cls._spare.pop()
        except IndexError:
            stock = cls()
        missing = size - len(stock.points)
        stock.points += map(object.__new__, repeat(Point, missing))
        stock.labels += map(object.__new__, repeat(Label, missing))
        return stock

    def give_back(self) -> None:
        if len(self.points) <= self._MOST_KEPT:
            self._spare.append(self)


class Structure:
    """A structured element.

    Each dimension's tree hangs under a hidden *holder* point, so that a root is replaced like any other
    point. Half-way through a run a holder may have no child, or several.
    `named` holds the labels of `%ETIQUETTE`; `origin` is what a reader keeps for its writer.
    """

    __slots__ = ("as_read", "definition", "holders", "named", "origin", "stock")

    def __init__(self, definition: Definition, origin: object = None) -> None:
        self.definition = definition
        self.holders: list[Point] = []
        self.named: dict[str, Label] = {}
        self.stock: Stock | None = None
        self.as_read: list[Point] | None = None  # its points, each with its own label, until a stage has run
        self.origin = origin

    def add_dimension(self) -> Point:
        """Open an empty dimension. Its root is to be made as a child of the holder returned."""
        self.holders.append(Point(Label(self.definition.null)))
        return self.holders[-1]

    def root(self, dimension: int = 0) -> Point:
        """The root of a finished tree. In code, dimensions count from 0."""
        root = self.holders[dimension].first
        assert root is not None
        return root

    def points(self) -> Iterable[Point]:
        return (point for holder in self.holders for point in holder.descendants())

    def size(self) -> int:
        count = 0
        for holder in self.holders:
            point: Any = holder.first
            while point is not None:
                count += 1
                if point.first is not None:
                    point = point.first
                    continue
                while point.next is None and point is not holder:
                    point = point.parent
                point = point.next
        return count

    def discard(self) -> None:
        """Nothing will look at it again. A label could outlive it only through a reference."""
        if self.stock and not self.definition.reference_slots:
            self.stock.give_back()
        self.stock, self.as_read, self.holders = None, None, []

    def with_dimensions(self, count: int) -> "Structure":
        """The first dimensions themselves, then copies of them in a circle, sharing labels (manual §3.6)."""
        resized = Structure(self.definition, self.origin)
        resized.holders, resized.named = self.holders[:count], self.named
        for source in range(count - len(self.holders)):
            resized.root(source).copy(resized.add_dimension())
        return resized
