"""Where the search among a point's children can start, so that a pass does not cost the point's width."""

from collections.abc import Iterable
from typing import Any

from sygide.core.structure import Point

Key = tuple[int, frozenset[Any]]  # a slot, and the values that are looked for in it


class Cursors:
    def __init__(self) -> None:
        # The children on the right that were seen not to have such a value, from the right.
        self._passed: dict[Point, dict[Key, dict[Point, None]]] = {}

    def rightmost(self, parent: Point, key: Key) -> Point | None:
        slot, values = key
        passed = self._passed.setdefault(parent, {}).setdefault(key, {})
        child = next(reversed(passed)).previous if passed else parent.last
        while child is not None and child.label.values[slot] not in values:
            passed[child] = None
            child = child.previous
        return child

    def update(self, touched: Iterable[Point], changed: Iterable[Point]) -> None:
        """`touched` points may have other children; `changed` ones, other values."""
        for point in touched:
            self._passed.pop(point, None)
        for point in changed:
            for (slot, values), passed in self._passed.get(point.parent or point, {}).items():
                if point in passed and point.label.values[slot] in values:
                    passed.clear()
