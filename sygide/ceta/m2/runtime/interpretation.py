"""From a formal structure to an interpreted one: starred paths first, then nuclei."""

from collections.abc import Mapping
from typing import NamedTuple

from sygide.ceta.m2.grammars import Stack
from sygide.ceta.m2.runtime.application import top_of
from sygide.ceta.m2.runtime.cocke import Triangle
from sygide.ceta.m2.runtime.structures import Node, label
from sygide.core.structure import Label, Point, Structure

ROOT = "φ"


class StarredPath(NamedTuple):
    name: str  # of the vehicular variable
    suppressor: Node
    side: int  # of its constituent that carried the variable
    creator: Node
    end: int  # the side of the creator's constituent where the path ends


class _Carried(NamedTuple):
    name: str
    creator: Node
    end: int


def starred_paths(root: Node, stacks: Mapping[str, Stack]) -> list[StarredPath]:
    """From the root down. A node can only move once, so it follows the first variable that it suppresses."""
    paths: dict[Node, StarredPath] = {}
    carried: dict[Node, list[_Carried]] = {}
    for node in reversed(list(root.nodes())):
        own = carried[node] = [it for part in node.parts for it in carried.pop(part)]
        for sign, name, _, end in node.rule.operations if node.rule else ():
            if sign == "+":
                own.append(_Carried(name, node, end))
            elif sign == "-" and (top := top_of(name, [it.name for it in own], stacks)) is not None:
                _, creator, end = own.pop(top)
                if creator is not node:
                    side = int(creator.syntagm.start >= node.parts[1].syntagm.start)
                    paths.setdefault(node, StarredPath(name, node, side, creator, end))
    return list(reversed(paths.values()))


def restore(root: Node, path: StarredPath) -> Node:
    """Moves the suppressing node, with its other constituent, to the end of the path. Gives the new root."""
    node, creator = path.suppressor, path.creator
    root = _replace(root, node, node.parts[path.side])
    last = creator.parts[path.end] if creator.parts[1:] else creator
    root = _replace(root, last, node)
    node.parts[path.side], last.parent = last, node
    return root


def _replace(root: Node, old: Node, new: Node) -> Node:
    new.parent = parent = old.parent
    if parent is None:
        return new
    parent.parts[parent.parts.index(old)] = new
    return root


def interpreted(triangle: Triangle, root: Node) -> Structure:
    """Dimension 1 has the nuclei, and dimension 2 the words in their order. It rearranges `root`."""
    grammar, values = triangle.grammar, root.syntagm.value.values
    for path in starred_paths(root, grammar.stacks):
        root = restore(root, path)
    structure, words = Structure(grammar.definition), dict[int, Label]()
    nuclei = {root: Point(label(grammar, ROOT, values, function=ROOT), structure.add_dimension())}
    for node in root.nodes():
        if (rule := node.rule) is None:
            continue
        values = node.syntagm.value.values
        if node.parent and (above := node.parent.rule):
            nuclei[node] = nuclei[node.parent]  # A governor is the paper's Λ, which leaves no point.
            if node.parent.parts.index(node) not in above.governors:
                own = label(grammar, above.function, values, function=above.function, rule=above.name)
                nuclei[node] = Point(own, nuclei[node])
        if len(rule.left) == 1:
            word = triangle.words[rank := node.syntagm.start]
            texts = {"word": word, "category": rule.left[0], "function": rule.function, "rule": rule.name}
            words[rank] = label(grammar, word, values, **texts)
            Point(words[rank], nuclei[node])
    chain = Point(label(grammar, ""), structure.add_dimension())
    for rank in sorted(words):
        Point(words[rank], chain)
    return structure
