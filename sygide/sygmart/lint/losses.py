"""A point that a result seems only to rename, but whose children or label it loses."""

import re
from collections.abc import Iterator

from sygide.sygmart.expressions.syntax import Name
from sygide.sygmart.lint.findings import Finding
from sygide.sygmart.telesi.checker.result import AsFound, Item, NewPoint, Result, Slice, points_of, walk
from sygide.sygmart.telesi.checker.schema import Node
from sygide.sygmart.telesi.program import Body


def losses(body: Body) -> Iterator[Finding]:
    items = [item for result in body.results for item, _ in walk(result.items)]
    listed = {_owner(item) for item in items}
    for result in body.results:
        points = points_of(result.items)
        names = {point.name.text for point in points}
        entries = {entry.name.text: entry for entry in result.written.entries}
        for old, node in result.tree.nodes.items():
            if old in names or not names >= {child.name.text for child in node.children.nodes}:
                continue  # It is kept, or the rule is plainly one that deletes.
            heirs = [point for point in points if _takes_over(point, node, result)]
            for heir in heirs:
                new, entry = heir.name.text, entries.get(heir.name.text)
                source = entry.source if entry and entry.form == ":" else None
                renames = isinstance(source, Name) and source.text == old
                if renames and node not in listed and Slice(result.tree, node).may_hold_trees():
                    message = (
                        f"'{new}' takes the place of '{old}', whose other children are lost; "
                        f"keep the name '{old}', or put *{old}* among the children of '{new}'"
                    )
                    yield Finding("lost-children", message, heir.name.at)
                    break
                if not entry and len(heirs) == 1 and _is_forgotten(old, heir, body):
                    message = (
                        f"'{new}' takes the place of '{old}' with an empty label, and that of '{old}' is "
                        f"lost; keep the name '{old}', or add the entry {new}:{old}"
                    )
                    yield Finding("lost-label", message, heir.name.at)


def _owner(item: Item) -> Node | None:
    return item.whole.owner if isinstance(item, AsFound) else item.owner if isinstance(item, Slice) else None


def _takes_over(point: NewPoint, node: Node, result: Result) -> bool:
    """Whether it is a new point over some of the node's children."""
    former = {child.name.text for child in node.children.nodes}
    return point.name.text not in result.tree.nodes and any(
        child.name.text in former if isinstance(child, NewPoint) else _owner(child) is node
        for child in point.children
    )


def _is_forgotten(old: str, heir: NewPoint, body: Body) -> bool:
    """Whether nothing reads the old label, and nothing fills the new one."""
    new = heir.name.text
    if len(body.schema.trees) > 1 or body.results[0].written.assignments:
        return False
    entries = body.results[0].written.entries
    words = re.findall(r"\w+", body.text[entries[0].name.at[0] :]) if entries else []
    return old not in words and new not in words
