"""Compiled dictionaries, and how they are read."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, takewhile
from typing import Any, NamedTuple

from sygide.core.pickling import no_collection
from sygide.core.source import Span
from sygide.core.structure import Label, Point
from sygide.core.variables import Definition, Values, Variable
from sygide.sygmart.addressing.runtime import Part, Reader
from sygide.sygmart.expressions.runtime import provisional_label
from sygide.sygmart.machine import Machine
from sygide.sygmart.statements import Statement

_SELECTED_BY_DEFAULT = 10


class Segment(NamedTuple):
    text: str
    values: Values
    statement: Statement


@dataclass(eq=False)
class Segments:
    """One `&MORPHE` part."""

    by_text: dict[str, list[Segment]] = field(default_factory=dict)

    @cached_property
    def lengths(self) -> list[int]:
        return sorted({len(text) for text in self.by_text}, reverse=True)


@dataclass(eq=False)
class StringDictionary:
    name: str
    span: Span
    definition: Definition
    root: Part[Segments]

    def read(self, query: Values, text: str, from_right: bool) -> list[Segment]:
        """The segments that begin the text, or end it: longest first, then in the dictionary's order."""
        found: list[Segment] = []
        parts, size = self.root.leaves(query), len(text)
        for part in parts:
            by_text = part.by_text
            for length in part.lengths:
                if length <= size and (
                    segments := by_text.get(text[size - length :] if from_right else text[:length])
                ):
                    found += segments
        if len(parts) > 1:
            found = sorted(dict.fromkeys(found), key=lambda it: (-len(it.text), it.statement.offset))
        return found


class Reading(NamedTuple):
    labels: list[Values]  # by index
    statement: Statement


@dataclass(eq=False, slots=True)
class Keyed:
    """An entry of a label dictionary. Under `&VALCD` it has several cases, each with its condition."""

    key: dict[int, Any]  # by slot
    cases: list[tuple[Callable[[Machine, Point], bool] | None, Reading]] = field(default_factory=list)

    def __reduce__(self) -> tuple[Any, ...]:
        return Keyed, (self.key, self.cases)

    def reading(self, run: Machine, query: Sequence[Any]) -> Reading | None:
        for holds, reading in self.cases:
            if holds is None or holds(run, Point(Label(tuple(query)))):
                return reading
        return None


@dataclass(eq=False)
class Block:
    """A terminal part's entries. Several keys may lead to it."""

    null: Values
    copied: tuple[int, ...]  # under &VALCP, the slots that `&SINON` takes from the query
    entries: list[Keyed] = field(default_factory=list)
    otherwise: Keyed | None = None

    def filed_as(self, entry: Keyed) -> list[Any]:
        """Another key may ask for a variable of the entry's content."""
        values = list(entry.cases[0][1].labels[0] if entry.cases else self.null)
        for slot, value in entry.key.items():
            values[slot] = value
        return values


class Selection(NamedTuple):
    slot: int
    procedure: Callable[..., None]
    highest: bool


@dataclass(eq=False)
class Access:
    """One way into a block. With no `read`, every entry is a candidate."""

    block: Block | None
    read: Reader | None
    prefix: bool = False
    counter: Variable | None = None
    selection: Selection | None = None

    @cached_property
    def _index(self) -> dict[Any, list[Keyed]]:
        assert self.block and self.read
        index: dict[Any, list[Keyed]] = {}
        read: Callable[[Any], Any] = self.read
        with no_collection():
            for entry in self.block.entries:
                try:
                    key = read(entry.key)  # Most often it is the block's own key, and no label need be made.
                except KeyError:
                    key = read(self.block.filed_as(entry))
                index.setdefault(key, []).append(entry)
        return index

    @cached_property
    def _sorted_keys(self) -> list[tuple[str, int]]:
        return sorted((key, rank) for rank, key in enumerate(self._index))

    def _candidates(self, query: Sequence[Any]) -> list[Keyed]:
        assert self.block
        if self.read is None:
            return self.block.entries
        key: Any = self.read(query)
        if not self.prefix:
            return self._index.get(key, [])
        after = islice(self._sorted_keys, bisect_left(self._sorted_keys, (key, -1)), None)
        longer = takewhile(lambda it: it[0].startswith(key), after)
        in_order = sorted(longer, key=lambda it: (it[0] != key, it[1]))
        return [entry for text, _ in in_order for entry in self._index[text]]

    def readings(self, run: Machine, query: Sequence[Any], counted: bool) -> list[Reading]:
        assert self.block
        entries = self._candidates(query)
        if counted and self.counter:
            entries = [it for it in entries if it.key.get(self.counter.slot) == query[self.counter.slot]]
        if not entries:
            default = self.block.otherwise and self.block.otherwise.reading(run, query)
            return [self._with_key(default, query)] if default else []
        readings = [reading for entry in entries if (reading := entry.reading(run, query))]
        if selection := self.selection:
            asker = Point(Label(tuple(query)))

            def score(reading: Reading) -> Any:
                entry = Point(Label(reading.labels[0]))
                return provisional_label(run, selection.procedure, entry, asker).values[selection.slot]

            readings.sort(key=score, reverse=selection.highest)
        return readings

    def _with_key(self, reading: Reading, query: Sequence[Any]) -> Reading:
        assert self.block
        labels = [list(label) for label in reading.labels]
        for label in labels:
            for slot in self.block.copied:
                label[slot] = label[slot] or query[slot]
        return Reading([tuple(label) for label in labels], reading.statement)


@dataclass(eq=False)
class LabelDictionary:
    name: str
    span: Span
    definition: Definition
    root: Part[Access]

    def readings(self, run: Machine, query: Sequence[Any]) -> Iterator[Reading]:
        for access in self.root.leaves(query):
            yield from access.readings(run, query, counted=True)

    def read(self, run: Machine, query: Sequence[Any]) -> Sequence[Values]:
        return next((reading.labels for reading in self.readings(run, query)), ())

    def first_labels(self, run: Machine, query: Sequence[Any], most: int | None) -> list[Values]:
        return [reading.labels[0] for reading in self.listed(run, query, most)]

    def listed(self, run: Machine, query: Sequence[Any], most: int | None) -> list[Reading]:
        """The readings that `*&DICT(…)*` gives."""
        found: list[Reading] = []
        for access in self.root.leaves(query):
            readings = access.readings(run, query, counted=False)
            limit = _SELECTED_BY_DEFAULT if access.selection and most is None else None
            found += readings[:limit]
        return found[:most]
