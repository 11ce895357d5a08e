"""The part of a dimension that a grammar works on."""

from typing import Any

from sygide.core.structure import Point


class Scope:
    """The children of `parent` between two bounds.

    The bounds lie outside, where no rule of the scope can touch them. So a scope needs no update when its
    root is replaced, even by a forest or by nothing. It `roams` if a horizontal call may leave it.
    """

    __slots__ = ("after", "before", "parent", "roams")

    def __init__(
        self, parent: Point, before: Point | None = None, after: Point | None = None, roams: bool = False
    ) -> None:
        self.parent, self.before, self.after, self.roams = parent, before, after, roams

    @staticmethod
    def around(root: Point, roams: bool = False) -> "Scope":
        assert root.parent is not None
        return Scope(root.parent, root.previous, root.next, roams)

    def roots(self) -> list[Point]:
        roots = []
        point = self.before.next if self.before else self.parent.first
        while point is not None and point is not self.after:
            roots.append(point)
            point = point.next
        return roots

    def holds(self, point: Point | None) -> bool:
        """Whether the point is still in the scope. One that a rule dropped keeps its old links."""
        while point is not None and point.parent is not self.parent:
            if point.parent is None or point not in point.parent.children():
                return False
            point = point.parent
        return point in self.roots()

    def state(self) -> Any:
        return self.after

    def restore(self, state: Any) -> None:
        self.after = state


Scopes = tuple[Scope, ...]
