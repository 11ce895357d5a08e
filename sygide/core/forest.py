"""A packed forest: the derivations of a chart parser, counted and picked without being listed."""

from collections.abc import Iterator
from typing import Any

# What a parser notes of one way to make a node, and the nodes that it is made from.
Way = tuple[Any, tuple["Packed", ...]]

_UNDER_WAY = -1


class Packed:
    """A node with no ways is a leaf."""

    __slots__ = ("count", "ways")

    def __init__(self) -> None:
        self.ways: list[Way] = []
        self.count = 0


class Cycle(Exception):
    """The nodes are made from one another, so that they have endless derivations."""

    def __init__(self, nodes: list[Packed]) -> None:
        self.nodes = nodes


def counted(roots: list[Packed]) -> list[Packed]:
    """Sets the `count` of every node under the roots of a finished chart, and gives those nodes."""
    done: list[Packed] = []
    path: list[tuple[Packed, Iterator[Packed]]] = [(Packed(), iter(roots))]
    while path:
        node, parts = path[-1]
        for part in parts:
            if part.count == _UNDER_WAY:
                nodes = [each for each, _ in path]
                raise Cycle(nodes[nodes.index(part) :])
            if not part.count:
                part.count = _UNDER_WAY
                path.append((part, iter([it for _, parts in part.ways for it in parts])))
                break
        else:
            node.count = sum(_product(parts) for _, parts in node.ways) if node.ways else 1
            done.append(path.pop()[0])
    return done[:-1]


def choose(ways: list[Way], rank: int) -> tuple[Any, list[tuple[Packed, int]]]:
    """The way of the derivation of this rank, with the rank of each part's. Rank 0 needs no counts."""
    for note, parts in ways:
        if not rank:
            return note, [(part, 0) for part in parts]
        if rank < (size := _product(parts)):
            ranked = []
            for part in reversed(parts):
                rank, own = divmod(rank, part.count)
                ranked.append((part, own))
            return note, ranked[::-1]
        rank -= size
    raise IndexError(rank)


def _product(parts: tuple[Packed, ...]) -> int:
    product = 1
    for part in parts:
        product *= part.count
    return product
