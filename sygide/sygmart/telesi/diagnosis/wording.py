"""Each way in which a schema can fail: its words, and its price.

Prices only rank explanations: a slip in a tree that is otherwise right should beat a tree that has nothing
to do with the rule.
"""

from collections.abc import Callable
from dataclasses import dataclass

from sygide.core.notes import At
from sygide.core.structure import Point
from sygide.sygmart.expressions.explanations import nearness_of
from sygide.sygmart.telesi.checker.schema import Node, Tree
from sygide.sygmart.telesi.diagnosis.checks import Check

_STAR, _ORDER, _DEPTH, _LIST, _LABEL, _ROOT, _CONDITION, _MISSING = 5, 6, 7, 7, 7, 8, 10, 11


@dataclass(frozen=True)
class Failure:
    """`tell` is given what names a point, since that depends on who is told."""

    price: float
    tell: Callable[[Callable[[Point], str]], str]
    at: At
    nodes: tuple[Node, ...] = ()
    intruder: Point | None = None  # an unmatched point that is in the way


def _about(price: float, node: Node, point: Point, text: str) -> Failure:
    return Failure(price, lambda name: f"{node.name.text}, {name(point)}, {text}", node.name.at, (node,))


def too_deep(node: Node, point: Point) -> Failure:
    assert node.parent
    above = node.parent.name.text
    return _about(
        _DEPTH, node, point, f"is not a child of {above} but lies deeper; {above}?(…) allows any depth"
    )


def out_of_order(earlier: Node, there: Point, later: Node, point: Point) -> Failure:
    first, second = earlier.name.text, later.name.text
    return Failure(
        _ORDER,
        lambda name: (
            f"the order is broken: {first}, {name(there)}, comes after {second}, {name(point)}; "
            f"{first}-{second} allows either order"
        ),
        later.name.at,
        (earlier, later),
    )


def not_shared(one: Node, there: Point, other: Node, point: Point, tree_of: dict[Node, Tree]) -> Failure:
    first, second = tree_of[one].dimension + 1, tree_of[other].dimension + 1
    equal = " (their values are equal, but they are two labels)" * (there.label.values == point.label.values)
    return Failure(
        _LABEL - bool(equal),
        lambda name: (
            f"{one.name.text} must be one label in dimensions {first} and {second}, but {name(there)} "
            f"and {name(point)} do not share theirs{equal}"
        ),
        other.name.at,
        (one, other),
    )


def intrusion(node: Node, intruder: Point, where: str) -> Failure:
    return Failure(
        _STAR,
        lambda name: f"a star is broken: {name(intruder)} {where}, where * allows nothing",
        node.name.at,
        (),
        intruder,
    )


def in_list(check: Check, owner: Node, point: Point, reason: str) -> Failure:
    where = f"{'under' if check.mark == '@' else 'right of'} {owner.name.text}"
    return Failure(
        _LIST, lambda name: f"in the list {where}, at {name(point)}: {reason}", check.at, (), point
    )


def not_root(node: Node, point: Point) -> Failure:
    return _about(_ROOT, node, point, "is not the root of what the grammar works on, as *(…) asks")


def mixed(nodes: tuple[Node, ...]) -> Failure:
    text = "the blocks joined by '-' are mixed together, and each must be whole"
    return Failure(_ORDER, lambda _: text, nodes[0].name.at, nodes)


def false(check: Check, subject: Point | None, reason: str) -> Failure:
    price, owner = _CONDITION - 10 * max(0.0, nearness_of(reason) - 0.6), check.owner
    if owner and subject:
        return Failure(
            price, lambda name: f"at {owner.name.text}, {name(subject)}: {reason}", check.at, (owner,)
        )
    return Failure(price - 1, lambda _: reason, check.at, tuple(check.needs))


def missing(node: Node, near: Point, points: int, demands: int) -> Failure:
    """So many required points go missing with this one, and so many comparisons go untested."""
    relation = "descendant" if node.siblings.deep else "child" if node.parent else "sibling"
    return Failure(
        _MISSING * points + _CONDITION * demands,
        lambda name: f"the point {node.name.text} is missing: {name(near)} has no {relation} left for it",
        node.name.at,
        (node.parent,) if node.parent else (),
    )
