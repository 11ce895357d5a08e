"""Where a label is used, found without going through a whole snapshot at each move of the selection."""

from array import array
from collections.abc import Iterable, Iterator
from heapq import merge
from itertools import repeat
from typing import ClassVar

from sygide.core.snapshot import Snapshot


class _Column:
    """Label numbers, as bytes: those are searched far faster, and cost the collector nothing."""

    def __init__(self, numbers: Iterable[int]) -> None:
        self._bytes = array("I", numbers).tobytes()

    def places(self, number: int) -> Iterator[int]:
        wanted = array("I", [number]).tobytes()
        at, size = -1, len(wanted)
        while (at := self._bytes.find(wanted, at + 1)) >= 0:
            if not at % size:
                yield at // size


class Uses:
    _latest: ClassVar["Uses | None"] = None

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._trees = [_Column(tree.labels) for tree in snapshot.trees]
        self._references = {
            slot: _Column([values[slot] or 0 for values in snapshot.labels])
            for slot in snapshot.definition.reference_slots
        }

    @classmethod
    def of(cls, snapshot: Snapshot) -> "Uses":
        """The trees and the label pane look at the same snapshot, so one is kept."""
        uses = cls._latest
        if uses is None or uses._snapshot is not snapshot:
            uses = cls._latest = cls(snapshot)
        return uses

    def points(self, dimension: int, label: int) -> Iterator[int]:
        return self._trees[dimension].places(label)

    def references(self, label: int) -> Iterator[tuple[int, int]]:
        """The number and the slot of each label that refers to this one, in order."""
        found = (zip(column.places(label), repeat(slot)) for slot, column in self._references.items())
        return ((index + 1, slot) for index, slot in merge(*found))
