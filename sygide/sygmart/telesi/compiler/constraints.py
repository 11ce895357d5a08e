"""What a match must satisfy besides its shape, as Python tests with the points that each needs."""

from dataclasses import dataclass, field, replace

from sygide.core.code import as_tuple
from sygide.core.notes import Notes
from sygide.sygmart.expressions.conditions import condition
from sygide.sygmart.expressions.context import Context, Place, Usage
from sygide.sygmart.expressions.environment import Keys
from sygide.sygmart.telesi.checker.schema import Condition, Node, Schema, Siblings, Tree
from sygide.sygmart.telesi.runtime import search


@dataclass(frozen=True)
class Constraint:
    code: str
    needs: frozenset[Node]
    keys: Keys = field(default_factory=dict)


def variable(node: Node) -> str:
    """The variable that holds the matched point; None if it is absent."""
    return f"p{node.index}"


def variables(nodes: list[Node]) -> str:
    return as_tuple([variable(node) for node in nodes])


def point_place(node: Node, context: Context) -> Place:
    point = variable(node)
    if node.uncertain:
        point = f"({point} or {context.code.constant(context.environment.nowhere)})"
    return Place(f"{point}.label", point)


def is_scattered(siblings: Siblings) -> bool:
    """Whether the points cannot be found just by stepping leftwards from one to the next."""
    return bool(siblings.groups) and (siblings.deep or not siblings.ordered)


def up_to_required(nodes: list[Node]) -> list[Node]:
    """The points among which the first one present must be."""
    count = next((rank + 1 for rank, node in enumerate(nodes) if not node.optional), len(nodes))
    return nodes[:count]


def first_present(nodes: list[Node]) -> str:
    return f"({' or '.join(map(variable, nodes)) or 'None'})"


def is_forced_first(node: Node) -> bool:
    """Whether the matcher goes straight to the first child for this point, so that its star needs no test."""
    plain = node.parent and not node.uncertain and not node.starred and not is_scattered(node.siblings)
    return bool(plain and node.siblings.opening_star and node.rank == 0)


def constraints(schema: Schema, context: Context) -> list[Constraint]:
    found: list[Constraint] = []
    bearers: dict[str, list[Node]] = {}
    for tree in schema.trees:
        found += _forest_stars(tree)
        for name, node in tree.nodes.items():
            found += [_same_label(other, node) for other in bearers.get(name, ())]
            bearers.setdefault(name, []).append(node)
            found += _stars(node, context)
    conditions = _conditions(schema, context)
    if context.usage.recalls:  # DICT(@) needs them to be tested in the order written.
        in_order = " and ".join(item.code for item in conditions)
        conditions = [Constraint(f"({in_order})", frozenset(it for item in conditions for it in item.needs))]
    return found + conditions


def replay_conditions(schema: Schema, context: Context) -> None:
    """Other matches were tested since this one, so its own last dictionary read is made again."""
    for tree in schema.trees:
        for item in tree.conditions:
            again = replace(context, notes=Notes(), usage=Usage())
            constraint = _condition(item, tree, schema, again)
            if not again.usage.has_effects:  # A file must not be read or written twice.
                context.code.line(constraint.code)


def _conditions(schema: Schema, context: Context) -> list[Constraint]:
    return [_condition(item, tree, schema, context) for tree in schema.trees for item in tree.conditions]


def _if_present(code: str, node: Node, *others: Node) -> Constraint:
    return Constraint(
        f"({variable(node)} is None or {code})" if node.uncertain else code, frozenset([node, *others])
    )


def _same_label(one: Node, other: Node) -> Constraint:
    same = _if_present(f"{variable(one)}.label is {variable(other)}.label", one)
    return _if_present(same.code, other, one)


def _forest_stars(tree: Tree) -> list[Constraint]:
    first, last, scope = tree.roots.nodes[0], tree.roots.nodes[-1], f"run.scopes[{tree.dimension}]"
    opening = _if_present(f"{variable(first)}.previous in (None, {scope}.before)", first)
    closing = _if_present(f"{variable(last)}.next in (None, {scope}.after)", last)
    return [opening] * tree.roots.opening_star + [closing] * last.starred


def _stars(parent: Node, context: Context) -> list[Constraint]:
    """The stars among a point's children that the way of searching does not already enforce."""
    siblings, nodes = parent.children, parent.children.nodes
    if is_scattered(siblings):
        starred = [node for node in nodes if node.starred]
        if not starred and not siblings.opening_star:
            return []
        arguments = (variable(parent), variables(nodes), str(siblings.opening_star), variables(starred))
        return [_if_present(context.code.call(search.stars_hold, *arguments), parent, *nodes)]
    if not siblings.opening_star or (nodes and is_forced_first(nodes[0])):
        return []
    firsts = up_to_required(nodes)
    return [_if_present(f"{variable(parent)}.first is {first_present(firsts)}", parent, *firsts)]


def _condition(item: Condition, tree: Tree, schema: Schema, context: Context) -> Constraint:
    visible, node = schema.visible_from(tree), item.node
    places = {name: point_place(other, context) for name, other in visible.items()}
    if node:
        subject = "listed" if item.mark else variable(node)
        places["*"] = Place(f"{subject}.label", subject)
    usage = Usage()
    test = condition(item.expression, replace(context, places=places, implicit=places.get("*"), usage=usage))
    context.usage.include(usage)
    named = [visible[name] for name in usage.places if name in visible]
    if node is None:
        return Constraint(test.code, frozenset(named), test.keys)
    if not item.mark:
        return replace(_if_present(test.code, node, *named), keys={} if node.uncertain else test.keys)
    siblings = node.children if item.mark == "@" else node.siblings
    limits = siblings.nodes
    if not is_scattered(siblings):
        limits = up_to_required(limits if item.mark == "@" else limits[node.rank + 1 :])
    start = f"{variable(node)}.{'first' if item.mark == '@' else 'next'}"
    if siblings.deep:
        listed = context.code.call(search.points_before, start, variables(limits), str(item.mark == "@"))
    else:
        listed = context.code.call(
            search.trees_before, start, variables(limits), f"run.scopes[{tree.dimension}]"
        )
    return _if_present(f"all({test.code} for listed in {listed})", node, *named, *limits)
