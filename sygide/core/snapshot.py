"""A structure at one moment, as flat numbered data: to draw, store, compare or send to another process."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count

from sygide.core.structure import Label, Point, Structure
from sygide.core.variables import Definition, Values, Variable


@dataclass(frozen=True, slots=True)
class FlatTree:
    """One dimension in preorder. Index `i` is the point that users know as number `i + 1`."""

    parents: tuple[int, ...]  # each point's parent's index; -1 for a root
    labels: tuple[int, ...]  # each point's label's number

    def bracketed(self) -> Iterator[int | str]:
        """The points' indices, with the brackets and commas that stand between them."""
        open_points = [-1]
        for point, parent in enumerate(self.parents):
            if point and parent == point - 1:
                open_points.append(parent)
                yield "("
            elif point:
                while open_points[-1] != parent:
                    open_points.pop()
                    yield ")"
                yield ","
            yield point
        yield from ")" * (len(open_points) - 1)


@dataclass(frozen=True, slots=True)
class Snapshot:
    """Labels are numbered from 1 as they are first met. A reference is such a number, or None."""

    definition: Definition
    trees: tuple[FlatTree, ...]
    labels: tuple[Values, ...]
    named: tuple[tuple[str, int], ...] = ()

    def values(self, label: int) -> Values:
        return self.labels[label - 1]

    def show(self, label: int, variable: Variable) -> str:
        return variable.show(self.values(label)[variable.slot])

    def content(self, label: int) -> list[tuple[Variable, str]]:
        """The label's variables that are not null, with their values as text."""
        pairs = zip(self.definition.variables, self.values(label), strict=True)
        return [(variable, variable.show(value)) for variable, value in pairs if value]

    def structure(self) -> Structure:
        """A new live structure with this content."""
        labels = [Label(values) for values in self.labels]
        if slots := self.definition.reference_slots:
            for label in labels:
                values = list(label.values)
                for slot in slots:
                    values[slot] = labels[values[slot] - 1] if values[slot] else None
                label.values = tuple(values)
        structure = Structure(self.definition)
        for tree in self.trees:
            holder = structure.add_dimension()
            points: list[Point] = []
            for parent, number in zip(tree.parents, tree.labels, strict=True):
                points.append(Point(labels[number - 1], holder if parent < 0 else points[parent]))
        structure.named = {name: labels[number - 1] for name, number in self.named}
        return structure


class Numbering:
    """Takes a snapshot, and remembers where each live point and label went in it."""

    def __init__(self, structure: Structure, other_labels: Iterable[Label] = ()) -> None:
        self.points: dict[Point | None, int] = {}  # the index in its own dimension
        self.labels: dict[Label, int] = {}
        self._met: list[Label] = []
        trees = tuple(self._flatten(holder) for holder in structure.holders)
        named = tuple((name, self._number(label)) for name, label in sorted(structure.named.items()))
        for label in other_labels:
            self._number(label)
        slots = structure.definition.reference_slots
        # Following a reference may meet a new label, which lengthens the list being read.
        contents = tuple([self._content(label, slots) if slots else label.values for label in self._met])
        self.snapshot = Snapshot(structure.definition, trees, contents, named)

    def _number(self, label: Label) -> int:
        number = self.labels.get(label)
        if number is None:
            self._met.append(label)
            number = self.labels[label] = len(self._met)
        return number

    def _flatten(self, holder: Point) -> FlatTree:
        points, indices, numbers = list(holder.descendants()), self.points, self.labels
        indices.update(zip(points, count()))
        labels = [numbers.setdefault(point.label, len(numbers) + 1) for point in points]
        self._met = list(numbers)
        return FlatTree(tuple([indices.get(point.parent, -1) for point in points]), tuple(labels))

    def _content(self, label: Label, reference_slots: tuple[int, ...]) -> Values:
        values = list(label.values)
        for slot in reference_slots:
            if values[slot] is not None:
                values[slot] = self._number(values[slot])
        return tuple(values)


def snapshot(structure: Structure) -> Snapshot:
    return Numbering(structure).snapshot
