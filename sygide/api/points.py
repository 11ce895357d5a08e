"""A result's trees, as plain Python objects."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from sygide.core.snapshot import FlatTree, Snapshot
from sygide.core.variables import Kind, Variable
from sygide.formats.listings import Svg


class Point:
    """A node of a tree. Changing it changes nothing else."""

    __slots__ = ("_label", "_snapshot", "_variable", "children", "name", "parent", "values")

    name: str
    """Its value of the variable that names the points, as text."""
    values: Mapping[str, Any]
    """Its label. Points that share a label have the very same object."""
    parent: "Point | None"
    children: Sequence["Point"]

    def __init__(self, snapshot: Snapshot, label: int, variable: Variable | None) -> None:
        self._snapshot, self._label, self._variable = snapshot, label, variable
        self.name = str(snapshot.show(label, variable)) if variable else ""

    def __repr__(self) -> str:
        return f"<sygide.Point {self.name!r}>"

    def points(self) -> Iterator["Point"]:
        """This point and all below it: a parent before its children, and from left to right."""
        waiting = [self]
        while waiting:
            yield (point := waiting.pop())
            waiting += reversed(point.children)

    def _repr_svg_(self) -> str:
        points = list(self.points())
        ranks: dict[Point | None, int] = {point: rank for rank, point in enumerate(points)}
        tree = FlatTree(tuple(ranks.get(it.parent, -1) for it in points), tuple(it._label for it in points))
        return Svg().document([replace(self._snapshot, trees=(tree,))], self._variable)


def roots_of(snapshot: Snapshot, variable: Variable | None) -> tuple[Point, ...]:
    labels, roots = _labels(snapshot), list[Point]()
    for tree in snapshot.trees:
        points = [Point(snapshot, label, variable) for label in tree.labels]
        broods: list[list[Point]] = [[] for _ in points]
        for point, parent in zip(points, tree.parents, strict=True):
            point.values, point.parent = labels[point._label - 1], points[parent] if parent >= 0 else None
            (broods[parent] if parent >= 0 else roots).append(point)
        for point, brood in zip(points, broods, strict=True):
            point.children = tuple(brood)
    return tuple(roots)


def _labels(snapshot: Snapshot) -> list[dict[str, Any]]:
    definition = snapshot.definition
    labels: list[dict[str, Any]] = [{} for _ in snapshot.labels]
    for variable in definition.variables:
        title = str(definition.title(variable))  # A name may still be the parser's token.
        for label, values in zip(labels, snapshot.labels, strict=True):
            label[title] = _plain(variable, values[variable.slot], labels)
    return labels


def _plain(variable: Variable, value: Any, labels: list[dict[str, Any]]) -> Any:
    match variable.kind:
        case Kind.REFERENCE:
            return labels[value - 1] if value else None
        case Kind.SET:
            return frozenset(map(str, variable.members(value)))
        case Kind.EXCLUSIVE | Kind.STRING | Kind.POTENTIAL:
            return str(variable.show(value))
        case Kind.FLOAT:
            return float(variable.show(value))  # 0.1, and not the digits that single precision adds to it
    return value
