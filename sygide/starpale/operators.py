"""Expansion, factorisation, comparison and extraction of multi-trees."""

from collections.abc import Callable, Iterator

from sygide.starpale.multitrees import EMPTY, NO_TREE, SET, Node, choice, row, spliced
from sygide.starpale.tasks import Task, finish

Spend = Callable[[int], None]  # told of work done, in nodes; it raises if there has been too much


def tree_at(multitree: Node, rank: int) -> Node:
    """The tree of this rank, from 0, made without any other. The leftmost set varies slowest."""

    def pick(node: Node, rank: int) -> Task[Node]:
        if node.link == SET:
            for child in node.children:
                if rank < child.count:
                    chosen: Node = yield pick(child, rank)
                    return chosen
                rank -= child.count
            return NO_TREE
        children = []
        for child in reversed(node.children):
            rank, own = divmod(rank, child.count)
            children.append((yield pick(child, own)) if child.children else child)
        return row(children[::-1]) if node.link else node.over(spliced(children[::-1]))

    return finish(pick(multitree, rank))


def trees(multitree: Node, spend: Spend = lambda _: None) -> Iterator[Node]:
    for rank in range(multitree.count):
        tree = tree_at(multitree, rank)
        spend(tree.size)
        yield tree


def expanded(multitree: Node, spend: Spend) -> Node:
    return choice(trees(multitree, spend))


def factorised(multitree: Node, spend: Spend) -> Node:
    """An equivalent multi-tree with no needless list, whose sets lie as low as they can."""

    def factor(node: Node) -> Task[Node]:
        children = []
        for child in node.children:
            children.append((yield factor(child)) if child.children else child)
        if node.link == SET:
            merged: Node = yield packed(children, spend)
            return merged
        return row(children) if node.link else node.over(spliced(children))

    return finish(factor(multitree))


def packed(alternatives: list[Node], spend: Spend) -> Task[Node]:
    """Their set, with what they have in common taken out of it."""
    whole = choice(alternatives)
    if whole.link != SET or whole is NO_TREE:
        return whole
    rows = [spliced([it]) for it in whole.children]
    spend(sum(map(len, rows)))
    shortest = min(map(len, rows))
    start = end = 0
    while start < shortest and all(it[start] is rows[0][start] for it in rows):
        start += 1
    while start + end < shortest and all(it[-1 - end] is rows[0][-1 - end] for it in rows):
        end += 1
    if start or end:
        middle = yield packed([row(it[start : len(it) - end]) for it in rows], spend)
        return row([*rows[0][:start], middle, *rows[0][len(rows[0]) - end :]])
    # Rows that start alike are merged, then those that end alike, then trees with the same root.
    for key in (_first, _last, _root):
        groups: dict[object, list[Node]] = {}
        for alternative in whole.children:
            groups.setdefault(key(alternative), []).append(alternative)
        if len(groups) == len(rows):
            continue
        merged = []
        for group in groups.values():
            if key is _root and group[1:]:
                below = yield packed([row(it.children) for it in group], spend)
                merged.append(group[0].over(spliced([below])))
            else:
                merged.append((yield packed(group, spend)))
        if len(choice(merged).children) < len(rows) or choice(merged).link != SET:
            whole = yield packed(merged, spend)
            break
    return whole


def _first(alternative: Node) -> object:
    return next(iter(spliced([alternative])), EMPTY)


def _last(alternative: Node) -> object:
    return next(reversed(spliced([alternative])), EMPTY)


def _root(alternative: Node) -> object:
    if alternative.link:
        return alternative
    return alternative.decoration, alternative.traced, id(alternative.origin)


def included(one: Node, other: Node, spend: Spend) -> bool:
    """Whether every tree of one is a tree of the other. They are expanded only if their forms differ."""
    if factorised(one, spend) is factorised(other, spend):
        return True
    known = set(trees(other, spend))
    return all(tree in known for tree in trees(one, spend))


def equivalent(one: Node, other: Node, spend: Spend) -> bool:
    return included(one, other, spend) and included(other, one, spend)


def path(multitree: Node, spend: Spend) -> Node:
    """The root and the traces below it, without the rest."""

    def follow(node: Node, kept: bool) -> Task[Node]:
        if not (node.link or kept or node.traced):
            return EMPTY
        children = []
        for child in node.children:
            children.append((yield follow(child, kept and bool(node.link))))
        return node.over(children)

    return finish(follow(multitree, True))


# What a rule can call in place of a grammar.
OPERATORS: dict[str, Callable[[Node, Spend], Node]] = {
    "%EXPAND": expanded,
    "%FACTOR": factorised,
    "%FIRST": lambda node, _: tree_at(node, 0),
    "%LAST": lambda node, _: tree_at(node, node.count - 1),
    "%NODE": lambda node, _: node if node.link else node.over(()),
    "%PATH": path,
}
