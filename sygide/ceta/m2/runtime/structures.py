"""One formal structure, picked out of the triangle, and its trees."""

from collections.abc import Iterator, Sequence

from sygide.ceta.m2.grammars import ANY, SIDES, Grammar, Masks, Rule
from sygide.ceta.m2.runtime.cocke import Syntagm, Triangle
from sygide.core.forest import Way, choose
from sygide.core.structure import Label, Point, Structure


class Node:
    """A word has no rule and no parts."""

    __slots__ = ("parent", "parts", "rule", "syntagm")

    def __init__(self, syntagm: Syntagm, parent: "Node | None" = None) -> None:
        self.syntagm, self.parent = syntagm, parent
        self.rule: Rule | None = None
        self.parts: list[Node] = []

    def nodes(self) -> Iterator["Node"]:
        """In preorder."""
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting += reversed(node.parts)


def derive(syntagm: Syntagm, rank: int = 0, way: Way | None = None) -> Node:
    """Its structure of this rank; or the first that is made in this way."""
    root = Node(syntagm)
    waiting = [(root, rank)]
    while waiting:
        node, rank = waiting.pop()
        if ways := [way] if way and node is root else node.syntagm.ways:
            node.rule, parts = choose(ways, rank)
            for part, own in parts:
                assert isinstance(part, Syntagm)
                node.parts.append(Node(part, node))
                waiting.append((node.parts[-1], own))
    return root


def label(grammar: Grammar, name: str, values: Masks = (), **texts: str) -> Label:
    own = (texts.get(it, "") for it in ("word", "category", "function", "rule"))
    return Label((name, *own, *(values or (ANY,) * len(grammar.variables))))


def formal(triangle: Triangle, roots: Sequence[Node], top: str = "") -> tuple[Structure, dict[Node, Point]]:
    """Binary trees of syntagms, each with its rule and its marks; under `top`, if one is given."""
    grammar, points = triangle.grammar, dict[Node, Point]()
    structure = Structure(grammar.definition)
    holder = structure.add_dimension()
    holder = Point(label(grammar, top), holder) if top else holder
    for node in (it for root in roots for it in root.nodes()):
        category, values, _, _ = node.syntagm.value
        if rule := node.rule:
            own = label(grammar, _title(rule), values, category=category, rule=rule.name)
        else:
            word = triangle.words[node.syntagm.start]
            own = label(grammar, word, values, word=word, category=category)
        points[node] = Point(own, points[node.parent] if node.parent else holder)
    return structure, points


def _title(rule: Rule) -> str:
    """Such as `N/r3.d+rel`, with no space or bracket, so that every format can hold it."""
    governors = "".join(SIDES[it] for it in rule.governors)
    signs = "".join(it.sign + it.name for it in rule.operations if it.sign in "+-")
    return f"{rule.result}/{rule.name}{'.' * bool(governors)}{governors}{signs}"
