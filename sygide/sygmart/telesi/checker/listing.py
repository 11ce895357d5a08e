"""A result written out with its automatic lists: what `-D` shows."""

from sygide.sygmart.expressions.syntax import Expression, Name
from sygide.sygmart.telesi.checker.result import AsFound, Item, Result, Slice
from sygide.sygmart.telesi.checker.schema import Tree
from sygide.sygmart.telesi.syntax import MadeList


def listing(results: list[Result]) -> str:
    lines = []
    for result in results:
        dimension = result.tree.dimension
        heading = f"[{dimension + 1}]: " if dimension or len(results) > 1 else ""
        lines.append(heading + (_items(result.items, result.tree) or "(nothing)"))
    return "\n".join(lines)


def _items(items: list[Item], tree: Tree) -> str:
    return ",".join(_item(item, tree) for item in items)


def _item(item: Item, tree: Tree) -> str:
    if isinstance(item, Slice):
        return _slice(item, tree)
    if isinstance(item, MadeList):
        return f"*&{item.keyword}({_arguments(item.arguments)})*"
    if isinstance(item, AsFound):
        return _as_found(item, tree)
    name = item.name.text
    if item.guard:
        name = f"%{name}" if item.guard.name.text == name else f"{name}%{item.guard.name.text}"
    return f"{name}({_items(item.children, tree)})" if item.children else name


def _arguments(nodes: tuple[Expression, ...]) -> str:
    return ",".join(
        node.text + (f"({_arguments(node.arguments)})" if node.arguments else "")
        if isinstance(node, Name)
        else "…"
        for node in nodes
    )


def _as_found(item: AsFound, tree: Tree) -> str:
    owner, siblings = item.whole.owner, item.whole.siblings
    if owner and not siblings.ordered:
        return f"$~{owner.name.text}"  # The order is known only once the rule matches.
    bounds = [None, *siblings.nodes, None]
    items: list[Item] = []
    for rank, point in enumerate(item.points):
        items += [Slice(tree, owner, bounds[rank], bounds[rank + 1]), point]
    items.append(Slice(tree, owner, bounds[-2]))
    return _items(items if owner else items[1:-1], tree)


def _slice(piece: Slice, tree: Tree) -> str:
    dimension = "" if piece.tree is tree else f"[{piece.tree.dimension + 1}]:"
    left, right = (bound.name.text if bound else "" for bound in (piece.left, piece.right))
    bounds = f"<{left},{right}>" if left or right else ""
    return f"*{dimension}{'!' * piece.fresh}{piece.owner.name.text if piece.owner else '@'}{bounds}*"
