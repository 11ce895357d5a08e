"""What a schema asks for, and the ways in which one shape is sure to be found in another."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import combinations, islice, product

from sygide.core.notes import Notes
from sygide.sygmart.expressions.context import Place
from sygide.sygmart.expressions.environment import Environment
from sygide.sygmart.expressions.syntax import Expression
from sygide.sygmart.lint.conditions import Reader, context_for
from sygide.sygmart.lint.findings import Finding
from sygide.sygmart.lint.logic import All, Atom, Formula, can_hold, either, needs, renamed
from sygide.sygmart.telesi.checker.schema import Node, Schema, Siblings

# In a formula's code: a point, and perhaps one variable of its label.
POINT = re.compile(r"§(\d+)§(?:\.label\.values\[(\d+)\])?")
_MOST_WAYS = 24

Mark = tuple[str, object]  # a variable and its value, on whichever point
Embedding = dict[int, Node]  # by the index of the point that is looked for


def point_code(index: int) -> str:
    return f"§{index}§"


def place_of(node: Node) -> Place:
    return Place(f"{point_code(node.index)}.label", point_code(node.index))


@dataclass(frozen=True, eq=False)
class Demands:
    formula: Formula  # true of every match
    is_whole: bool  # whether, with the shape, it is also enough for a match
    marks: list[frozenset[Mark]]  # it needs one of each group
    finding: Finding | None


def demands_of(schema: Schema, environment: Environment) -> Demands:
    reader, base, notes = Reader(), context_for(environment), Notes()
    parts: list[Formula] = []
    written: list[Expression] = []
    is_whole = len(schema.trees) == 1
    with notes.guard():
        for tree in schema.trees:
            points = {name: place_of(node) for name, node in schema.visible_from(tree).items()}
            for item in tree.conditions:
                own = {"*": Place("listed") if item.mark else place_of(item.node)} if item.node else {}
                context = replace(base, places=points | own, implicit=own.get("*"))
                formula = reader.read(item.expression, context)
                if item.mark:
                    is_whole = False
                    continue
                if item.node and item.node.uncertain:
                    formula = either(Atom(f"absent({point_code(item.node.index)})"), formula)
                parts.append(formula)
                written.append(item.expression)
    whole = All(tuple(parts))
    if not can_hold(whole):  # The part to blame is the first that cannot go with those before it.
        last = bisect_left(range(len(parts)), True, key=lambda it: not can_hold(All(whole.parts[: it + 1])))
        reader.check(All(whole.parts[: last + 1]), written[last])
    marks = [
        frozenset((POINT.sub(r"\2", atom.subject), atom.constant) for atom in group)
        for group in needs(whole)
        if not any(atom.subject.startswith("order") for atom in group)
    ]
    return Demands(whole, is_whole and not notes and not base.usage.has_effects, marks, reader.finding)


def moved(formula: Formula, embedding: Mapping[int, Node]) -> Formula:
    """The same formula, said of the points that the embedding leads to."""

    def rename(found: re.Match[str]) -> str:
        return found[0].replace(point_code(int(found[1])), point_code(embedding[int(found[1])].index))

    return renamed(formula, lambda subject: POINT.sub(rename, subject))


def embeddings(wanted: Siblings, given: Siblings) -> list[Embedding]:
    """Some of the ways in which any trees of the `given` shape also have the `wanted` one."""
    return list(islice(_embeddings(wanted, given), _MOST_WAYS))


def _embeddings(wanted: Siblings, given: Siblings) -> Iterator[Embedding]:
    nodes = wanted.nodes
    for images in islice(_images(wanted, given), _MOST_WAYS):
        pairs = list(zip(nodes, images, strict=True))
        for below in product(*(embeddings(node.children, image.children) for node, image in pairs)):
            yield {node.index: image for node, image in pairs} | {k: v for it in below for k, v in it.items()}


def _images(wanted: Siblings, given: Siblings) -> Iterator[tuple[Node, ...]]:
    nodes = wanted.nodes
    if not (wanted.opening_star or any(node.starred or node.optional for node in nodes)):
        if not nodes or ((wanted.deep or not given.deep) and (given.ordered or len(nodes) == 1)):
            yield from combinations([node for node in given.nodes if not node.optional], len(nodes))
        if given.ordered:
            return
    if (
        _layout(wanted) == _layout(given)
        and wanted.opening_star <= given.opening_star
        and all(node.starred <= image.starred for node, image in zip(nodes, given.nodes, strict=True))
    ):
        yield tuple(given.nodes)


def _layout(siblings: Siblings) -> object:
    return siblings.deep, [[[it.optional for it in block] for block in group] for group in siblings.groups]
