"""Rules that are sure to match their own result."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from sygide.core.variables import Variable
from sygide.sygmart.expressions.syntax import Assign, Name
from sygide.sygmart.expressions.types import UNKNOWN
from sygide.sygmart.expressions.values import is_part, value
from sygide.sygmart.lint.conditions import comparable, context_for
from sygide.sygmart.lint.logic import All, Atom, Formula, atoms, implies, renamed
from sygide.sygmart.lint.schemas import POINT, Demands, Embedding, embeddings, place_of, point_code
from sygide.sygmart.telesi.checker.result import AsFound, Item, NewPoint, Slice
from sygide.sygmart.telesi.checker.schema import Node, Siblings
from sygide.sygmart.telesi.program import Body
from sygide.sygmart.telesi.syntax import Entry

_OLD_LABEL_FORMS = (":", "!")


@dataclass
class _Label:
    """A label of the result: that of a schema's point, or else an empty one, and what is assigned to it."""

    source: Node | None
    changes: dict[int, object] = field(default_factory=dict)  # by slot; UNKNOWN unless it is a constant
    is_known: bool = True


def matches_own_result(body: Body, demands: Demands) -> bool:
    if not demands.is_whole or demands.finding or len(body.results) != 1 or body.matcher.reads_afar:
        return False
    (result,) = body.results
    if result.written.assignments or any(entry.form in "@=" for entry in result.written.entries):
        return False
    if not result.keeps_shape and "EGALSTR" in body.text.upper():
        return False
    labels = _labels(body)
    return any(_still_holds(demands.formula, it, labels, body) for it in _places_in_result(body))


def may_hand_over(body: Body, earlier: list[Demands]) -> bool:
    """Whether it assigns a value that an earlier rule looks at. That rule may then end the loop."""
    changes = [change for label in _labels(body).values() for change in label.changes.items()]
    return any(
        f".values[{slot}]" in atom.subject and (new is UNKNOWN or atom.relator != "=" or atom.constant == new)
        for demands in earlier
        for atom in atoms(demands.formula)
        for slot, new in changes
    )


def _places_in_result(body: Body) -> Iterator[Embedding]:
    (result,) = body.results
    tree = result.tree
    if result.keeps_shape:
        yield {node.index: node for node in tree.nodes.values()}
    elif not any(it.children.deep or it.optional or not it.siblings.ordered for it in tree.nodes.values()):
        shapes: list[Siblings] = []
        top = _shape(result.items, None, shapes)
        if not tree.anchored:
            yield from (it for shape in shapes for it in embeddings(tree.roots, shape))
        elif len(result.items) == len(tree.roots.nodes) == 1:
            yield from embeddings(tree.roots, top)


def _shape(items: list[Item], parent: Node | None, shapes: list[Siblings]) -> Siblings:
    """The result as a schema that it is sure to match. `shapes` gathers each row of siblings."""
    nodes: list[Node] = []
    siblings = Siblings([[nodes]], opening_star=parent is not None)
    shapes.append(siblings)
    spelt = [it for item in items for it in _spelt_out(item)]
    for item in spelt:
        if isinstance(item, NewPoint):
            nodes.append(Node(item.name, 0, parent, siblings, optional=False, starred=True))
            nodes[-1].children = _shape(item.children, nodes[-1], shapes)
        elif not isinstance(item, Slice) or item.may_hold_trees():
            if nodes:
                nodes[-1].starred = False
            else:
                siblings.opening_star = False
    if not nodes:
        siblings.groups = []
    elif parent is None:
        nodes[-1].starred = False
    return siblings


def _spelt_out(item: Item) -> list[Item]:
    if not isinstance(item, AsFound):
        return [item]
    return [item.whole, *(it for point in item.points for it in (point, item.whole))]


def _labels(body: Body) -> dict[str, _Label]:
    (result,) = body.results
    old = {name: _Label(node) for name, node in result.tree.nodes.items()}
    labels = dict(old)
    for entry in result.written.entries:
        label = _Label(None, is_known=entry.source is None)
        if entry.form in _OLD_LABEL_FORMS and isinstance(entry.source, Name) and entry.source.text in old:
            shared = old[entry.source.text]
            label = shared if entry.form == ":" else _Label(shared.source)
        labels[entry.name.text] = label
        _assign(label, entry, body)
    return labels


def _assign(label: _Label, entry: Entry, body: Body) -> None:
    places = {name: place_of(node) for name, node in body.results[0].tree.nodes.items()}
    own = next(iter(places.values()))  # Only constants are kept, so it does not matter whose they are not.
    context = replace(context_for(body.environment, places | {"*": own}), implicit=own, is_assignment=True)
    for change in entry.assignments or ():
        plain = isinstance(change, Assign) and not change.target.arguments
        variable = body.environment.find(change.target.path) if isinstance(change, Assign) and plain else None
        if not (isinstance(change, Assign) and isinstance(variable, Variable)):
            label.is_known = False
            continue
        label.changes[variable.slot] = UNKNOWN
        if not is_part(variable, context):
            with context.notes.guard():
                found = value(change.value, variable, context)
                label.changes[variable.slot] = comparable(found.constant, variable)


def _still_holds(formula: Formula, embedding: Embedding, labels: dict[str, _Label], body: Body) -> bool:
    known = [formula]

    def after(found: re.Match[str]) -> str:
        name = embedding[int(found[1])].name.text
        label, slot = labels.get(name) or _Label(None), int(found[2]) if found[2] else None
        unchanged = not label.changes if slot is None else slot not in label.changes
        if label.is_known and label.source and unchanged:
            return found[0].replace(point_code(int(found[1])), point_code(label.source.index))
        code = f"new({name}, {slot})"
        if label.is_known and slot is not None:
            constant = label.changes.get(slot, body.environment.definition.null[slot])
            known.extend([Atom(code, "=", constant)] * (constant is not UNKNOWN))
        return code

    goal = renamed(formula, lambda subject: POINT.sub(after, subject))
    return implies(All(tuple(known)), goal)
