"""Sliced multi-trees. Each stands for a set of rows of ordinary trees."""

from collections.abc import Iterable
from math import prod
from weakref import WeakValueDictionary

SET, LIST, TRACK, TRACE = "@set", "@list", "@track", "@trace"
LINKS = (SET, LIST, TRACK)  # the nodes that lead to another slice

Decoration = tuple[str, ...]  # the name comes first


class Node:
    """Immutable, and made only through `node`, so that equal multi-trees are one object."""

    __slots__ = ("__weakref__", "children", "count", "decoration", "link", "origin", "size", "traced")

    def __init__(
        self, decoration: Decoration, children: tuple["Node", ...], traced: bool, origin: object
    ) -> None:
        self.decoration, self.children, self.traced, self.origin = decoration, children, traced, origin
        self.link = decoration[0] if decoration[0] in LINKS else ""
        counts = [child.count for child in children]
        self.count: int = sum(counts) if self.link == SET else prod(counts)  # of its trees
        self.size: int = 1 + sum([child.size for child in children])  # as written

    @property
    def name(self) -> str:
        return self.decoration[0]

    def over(self, children: Iterable["Node"]) -> "Node":
        return node(self.decoration, children, self.traced, self.origin)


_NODES: WeakValueDictionary[object, Node] = WeakValueDictionary()


def _interned(
    decoration: Decoration, children: tuple[Node, ...], traced: bool = False, origin: object = None
) -> Node:
    key = decoration, traced, id(origin), tuple(map(id, children))
    if (found := _NODES.get(key)) is None:
        found = _NODES[key] = Node(decoration, children, traced, origin)
    return found


NO_TREE = _interned((SET,), ())  # what is left when every alternative is rejected
EMPTY = _interned((LIST,), ())


def node(
    decoration: Decoration, children: Iterable[Node] = (), traced: bool = False, origin: object = None
) -> Node:
    """A set or a list of one is its element. A set is the trace if all its alternatives are."""
    name = decoration[0]
    if name == SET:
        flat = (it for child in children for it in (child.children if child.link == SET else (child,)))
        own = tuple(dict.fromkeys(flat))
        return own[0] if len(own) == 1 else _interned((SET,), own, bool(own) and all(it.traced for it in own))
    own = tuple([child for child in children if child is not EMPTY])
    if NO_TREE in own:
        return NO_TREE
    if name == TRACK and sum(it.traced for it in own) == 1:
        return _interned((TRACK,), own)
    if name in LINKS:
        return own[0] if len(own) == 1 else _interned((LIST,), own)
    return _interned(decoration, own, traced, origin)


def choice(alternatives: Iterable[Node]) -> Node:
    return node((SET,), alternatives)


def row(elements: Iterable[Node]) -> Node:
    return node((LIST,), spliced(elements))


def spliced(elements: Iterable[Node]) -> list[Node]:
    """With the elements of each list and track in its place."""
    found, waiting = [], list(elements)[::-1]
    while waiting:
        if (element := waiting.pop()).link in (LIST, TRACK):
            waiting += element.children[::-1]
        else:
            found.append(element)
    return found


def with_trace(element: Node, traced: bool = True) -> Node:
    """A list cannot be a trace, and is left as it is."""
    if element.link == SET:
        return choice(with_trace(it, traced) for it in element.children)
    return element if element.link else node(element.decoration, element.children, traced, element.origin)
