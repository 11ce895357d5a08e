"""The nodes of a multi-tree, each at its place: one node may stand at several."""

from collections.abc import Iterable

from sygide.starpale.multitrees import Node


class Place:
    """In a `literal` grammar no place is a link: sets, lists and tracks are nodes like the others."""

    __slots__ = ("children", "end", "index", "level", "link", "node", "parent", "slice")

    def __init__(self, node: Node, parent: "Place | None", index: int, literal: bool) -> None:
        self.node, self.parent, self.index, self.end = node, parent, index, index + node.size
        self.link = "" if literal else node.link
        self.children: list[Place] = []
        self.level: int = parent.level + (not parent.link) if parent else 0
        self.slice: int = parent.slice + bool(parent.node.link) if parent else 1

    def holds(self, other: "Place") -> bool:
        return self.index <= other.index < self.end


def places_of(multitree: Node, literal: bool) -> list[Place]:
    """In preorder."""
    places: list[Place] = []
    waiting: list[tuple[Node, Place | None]] = [(multitree, None)]
    while waiting:
        node, parent = waiting.pop()
        places.append(place := Place(node, parent, len(places), literal))
        if parent:
            parent.children.append(place)
        if node.children:
            waiting += [(child, place) for child in reversed(node.children)]
    return places


def common_ancestor(places: Iterable[Place]) -> Place:
    top, *others = places
    for other in others:
        while not top.holds(other) and top.parent:
            top = top.parent
    return top


def climb(place: Place | None, top: Place | None, met: set[Place]) -> None:
    """Add the places from this one up to just under `top`."""
    while place and place is not top:
        met.add(place)
        place = place.parent
