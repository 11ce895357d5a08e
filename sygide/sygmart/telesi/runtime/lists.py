"""Lists of unmatched trees, cut out of a match and handed to its result (manual §3.2.1)."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sygide.core.structure import Point
from sygide.sygmart.telesi.runtime.editor import Editor, Piece

Found = tuple[Point | None, ...]


class Cut:
    """A point's children, cut at its n matched children into n + 1 *gaps*.

    Bounds are ranks among the schema's children; None is the edge. The first taker of a gap gets its trees,
    and later takers get copies. With no owner, the points are a forest's roots, and the outer gaps are empty.
    """

    __slots__ = ("claimed", "gaps", "moved", "places", "present", "run")

    def __init__(self, run: Editor, owner: Point | None, points: Found, ordered: bool) -> None:
        self.run = run
        self.present = [point for point in points if point is not None]
        self.gaps = self._cut(owner, ordered)
        self.claimed = self.moved = 0  # sets of gaps, a bit each
        # For each point, the gap just before it. An absent one stands just before the next present one.
        self.places = [len(self.present)] * (len(points) + 1)
        for rank in range(len(points) - 1, -1, -1):
            point = points[rank]
            self.places[rank] = self.places[rank + 1] if point is None else self.present.index(point)

    def _cut(self, owner: Point | None, ordered: bool) -> list[Any]:
        if owner and not ordered:
            self.present = [child for child in owner.children() if child in self.present]
        gaps: list[Piece | None] = []
        first = owner and owner.first
        for point in self.present:
            gaps.append(
                None if first is None or first is point or not point.previous else (first, point.previous)
            )
            first = point.next
        gaps.append((first, owner.last) if first and owner and owner.last else None)
        return gaps

    def _between(self, left: int | None, right: int | None) -> range:
        return range(
            0 if left is None else self.places[left] + 1, self.places[-1 if right is None else right] + 1
        )

    def _take(self, index: int, copy: bool, fresh: bool = False) -> list[Any]:
        gap = self.gaps[index]
        return [] if gap is None else self.run.copy(gap, fresh) if copy else [gap]

    def _move(self, index: int) -> list[Any]:
        moved, self.moved = self.moved, self.moved | 1 << index
        return self._take(index, moved == self.moved)

    def hold(self) -> None:
        """The owner keeps its children where they are."""
        self.claimed = self.moved = -1

    def automatic(self, left: int | None, right: int | None) -> list[Any]:
        """The gaps that no automatic list has had yet."""
        pieces = []
        for index in self._between(left, right):
            if not self.claimed >> index & 1:
                self.claimed |= 1 << index
                pieces += self._move(index)
        return pieces

    def written(self, left: int | None, right: int | None) -> list[Any]:
        return [piece for index in self._between(left, right) for piece in self._move(index)]

    def copied(self, left: int | None, right: int | None, fresh: bool) -> list[Any]:
        return [piece for index in self._between(left, right) for piece in self._take(index, True, fresh)]

    def as_found(self, stand_ins: Found) -> list[Any]:
        """Every gap, with the result's points where the matched ones were."""
        by_place = {self.places[rank]: point for rank, point in enumerate(stand_ins) if point is not None}
        pieces = self._move(0)
        for place in range(len(self.present)):
            pieces += [(by_place[place], by_place[place]), *self._move(place + 1)]
        return pieces


class _Bracket(NamedTuple):
    point: Point
    opens: bool


@dataclass
class _Stretch:
    """A gap under `?`: a slice of the owner's descendants, written as a string of brackets."""

    inside: frozenset[Point]  # the points of the path that are open where it starts
    tokens: list[Any] = field(default_factory=list)


class _Taken(NamedTuple):
    cut: Cut
    stretch: _Stretch
    copy: bool
    fresh: bool


class DeepCut(Cut):
    """A cut under `?`. What it gives must go through `close_brackets`."""

    __slots__ = ()

    def _cut(self, owner: Point | None, ordered: bool) -> list[Any]:
        matched, self.present = self.present, []
        paths: set[Point] = set()
        for point in matched:
            while point.parent is not None and point.parent is not owner:
                paths.add(point := point.parent)
        gaps = [_Stretch(frozenset())]
        opened: list[Point] = []
        child = owner and owner.first
        while child is not None or opened:
            tokens = gaps[-1].tokens
            if child is None:
                tokens.append(_Bracket(opened[-1], opens=False))
                child = opened.pop().next
            elif child in paths:
                tokens.append(_Bracket(child, opens=True))
                opened.append(child)
                child = child.first
            else:
                if child in matched:
                    self.present.append(child)
                    gaps.append(_Stretch(frozenset(opened)))
                else:
                    tokens.append((child, child))
                child = child.next
        return list(gaps)

    def _take(self, index: int, copy: bool, fresh: bool = False) -> list[Any]:
        return [_Taken(self, self.gaps[index], copy, fresh)]


class _Open(NamedTuple):
    cut: Cut
    original: Point
    point: Point
    outer: list[Piece]  # the pieces of the level above


def close_brackets(run: Editor, items: list[Any]) -> list[Piece]:
    """Join slices and points into trees.

    A bracket that a slice opens stays open only if the same owner's next slice starts inside it.
    """
    pieces: list[Piece] = []
    opened: list[_Open] = []

    def close() -> None:
        nonlocal pieces
        _, _, point, outer = opened.pop()
        run.link(point, None, None, pieces)
        pieces = outer
        pieces.append((point, point))

    for rank, item in enumerate(items):
        if not isinstance(item, _Taken):
            pieces.append(item)
            continue
        for token in item.stretch.tokens:
            if not isinstance(token, _Bracket):
                pieces += run.copy(token, item.fresh) if item.copy else [token]
            elif token.opens:
                label = token.point.label
                point = run.new(label.copy() if item.fresh else label) if item.copy else token.point
                opened.append(_Open(item.cut, token.point, point, pieces))
                pieces = []
            elif any(level.original is token.point for level in reversed(opened)):
                while opened[-1].original is not token.point:
                    close()
                close()
        following = (it.stretch for it in items[rank + 1 :] if isinstance(it, _Taken) and it.cut is item.cut)
        inside = next((stretch.inside for stretch in following), frozenset())
        while opened and opened[-1].cut is item.cut and opened[-1].original not in inside:
            close()
    while opened:
        close()
    return pieces
