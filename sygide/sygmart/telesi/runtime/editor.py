"""The one way to change a run's trees, so that the journal and the agenda miss nothing."""

from collections.abc import Callable, Collection
from typing import Any

from sygide.core.journal import Journal
from sygide.core.structure import Label, Point, Structure
from sygide.sygmart.machine import Machine
from sygide.sygmart.telesi.runtime.cursors import Cursors
from sygide.sygmart.telesi.runtime.scope import Scope, Scopes
from sygide.sygmart.world import World

# Neighbouring trees, by the first and the last.
Piece = tuple[Point, Point]


class Editor(Machine):
    def __init__(
        self,
        structure: Structure,
        world: World,
        journal: Journal | None,
        check_search: Callable[[], None],
    ) -> None:
        super().__init__(structure, world, journal)
        self.check_search = check_search
        # What a matcher must respect:
        self.scopes: Scopes = tuple(map(Scope, structure.holders))
        self.blocked: set[Point] = set()
        self.taken: Collection[Point] = ()  # the roots of the matches kept so far in this pass
        self.busy: Collection[Point] = ()  # those, and the points above them
        self.cursors: Cursors | None = None
        # What the engine reads afterwards:
        self.touched: list[Point] = []  # new, relabelled, or with other children
        self.created = 0
        self.broke_root = False

    def root(self, dimension: int) -> Point:
        return next(iter(self.scopes[dimension].roots()), None) or Point(self.blank())

    @staticmethod
    def draft(drafts: dict[Label, list[Any]], label: Label) -> list[Any]:
        return drafts.setdefault(label, list(label.values))

    def commit(self, drafts: dict[Label, list[Any]]) -> None:
        for label, values in drafts.items():
            self.write(label, tuple(values))

    def new(self, label: Label) -> Point:
        point = Point(label)
        self.touched.append(point)
        self.created += 1
        return point

    def reuse(self, point: Point, label: Label) -> Point:
        if point.label is not label:
            if self.journal is not None:
                self.journal.keep(point)
            point.label = label
            self.touched.append(point)
        return point

    def copy(self, piece: Piece, fresh: bool) -> list[Piece]:
        """Copies of the trees, with the same labels or, if `fresh`, with copies of them."""
        pieces = []
        for root in members(piece):
            copies = root.copy()
            if fresh:
                for point in copies.values():
                    point.label = point.label.copy()
            self.touched += copies.values()
            self.created += len(copies)
            pieces.append((copies[root], copies[root]))
        return pieces

    def replace(self, parent: Point, before: Point | None, after: Point | None, pieces: list[Piece]) -> None:
        """As `link`, where `parent` may be a dimension's holder."""
        was_tree = parent.parent is None and parent.first is parent.last is not None
        self.link(parent, before, after, pieces)
        if was_tree and not (parent.first is parent.last is not None):
            self.broke_root = True

    def link(self, parent: Point, before: Point | None, after: Point | None, pieces: list[Piece]) -> None:
        """Make the pieces the children of `parent` between two of its children, dropping what was there."""
        if self.journal is not None:
            for point in filter(None, (parent, before, after)):
                self.journal.keep(point)
            for piece in pieces:
                for point in set(piece) if piece[0].parent is parent else members(piece):
                    self.journal.keep(point)
        self.touched.append(parent)
        for first, last in pieces:
            if first is last:
                first.parent = parent
            elif first.parent is not parent:
                for point in members((first, last)):
                    point.parent = parent
            first.previous = before
            if before is None:
                parent.first = first
            else:
                before.next = first
            before = last
        if before is None:
            parent.first = after
        else:
            before.next = after
        if after is None:
            parent.last = before
        else:
            after.previous = before


def members(piece: Piece) -> list[Point]:
    point, last = piece
    points = [point]
    while point is not last:
        assert point.next is not None
        point = point.next
        points.append(point)
    return points
