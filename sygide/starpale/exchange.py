"""Multi-trees as ordinary trees, whose set, list, track and trace nodes have reserved names."""

from collections.abc import Iterator

from sygide.core.diagnostics import SygideError
from sygide.core.source import Span
from sygide.core.structure import Label, Point, Structure
from sygide.core.variables import Definition
from sygide.starpale.multitrees import LIST, NO_TREE, SET, TRACE, TRACK, Node, node, with_trace


def multitree_of(structure: Structure, span: Span | None = None) -> Node:
    made: dict[Point, Node] = {}
    points = structure.root().subtree()
    for rank in range(len(points) - 1, -1, -1):
        point = points[rank]
        values, children = point.label.values, [made.pop(it) for it in point.children()]
        if problem := _problem(point, children):
            raise SygideError(f"node {rank + 1} of this multi-tree is a {values[0]} {problem}", span)
        is_trace = values[0] == TRACE
        made[point] = (
            with_trace(children[0]) if is_trace else node(values, children, False, point.label.origin)
        )
    return made[points[0]]


def _problem(point: Point, children: list[Node]) -> str:
    name = point.label.values[0]
    if name == SET and not children:
        return "with no alternative"
    if name == TRACK and sum(it.label.values[0] == TRACE for it in point.children()) != 1:
        return f"that needs exactly one {TRACE}, as in ({TRACK} a ({TRACE} b) c)"
    if name == TRACE and not (point.parent and point.parent.label.values[0] == TRACK):
        return f"outside a {TRACK}"
    if name == TRACE and (len(children) != 1 or not with_trace(children[0]).traced):
        return f"that must hold one tree, or one {SET} of trees"
    return ""


def written(multitree: Node) -> Iterator[tuple[Node | str, int]]:
    """In preorder, each with its parent's rank. A name stands for a node that only the written form has."""
    waiting, rank = [(multitree, -1, "", False)], 0
    while waiting:
        own, parent, above, marked = waiting.pop()
        for name in (TRACK, TRACE)[above == TRACK :] if own.traced and not marked else ():
            yield name, parent
            parent, rank = rank, rank + 1
        yield own, parent
        waiting += [(it, rank, own.link, own.link == SET and own.traced) for it in reversed(own.children)]
        rank += 1


def numbers(multitree: Node) -> list[int]:
    """The number that users see, for each node in preorder."""
    return [number for number, (it, _) in enumerate(written(multitree), 1) if isinstance(it, Node)]


def structure_of(multitree: Node, definition: Definition, given: Structure | None = None) -> Structure:
    """The other dimensions of the `given` structure are kept, and see its words' new decorations."""
    structure = Structure(definition, given.origin if given else None)
    holder, null = structure.add_dimension(), definition.null
    points: list[Point] = []
    for own, parent in written(multitree) if multitree is not NO_TREE else [(LIST, -1)]:
        values, origin = ((own,), None) if isinstance(own, str) else (own.decoration, own.origin)
        points.append(
            Point(Label(values + null[len(values) :], origin), points[parent] if points else holder)
        )
    if given and given.holders[1:]:
        labels = {id(it.label.origin): it.label for it in points if it.label.origin is not None}
        for dimension in range(1, len(given.holders)):
            for copy in given.root(dimension).copy(structure.add_dimension()).values():
                copy.label = labels.get(id(copy.label.origin)) or copy.label.copy()
    return structure
