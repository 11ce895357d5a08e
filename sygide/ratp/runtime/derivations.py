"""One derivation out of the forest: its tree, and the DAG of each of its nodes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from sygide.core.forest import Packed, Way, choose
from sygide.core.structure import Label, Point, Structure
from sygide.core.variables import Definition, Kind, Variable
from sygide.ratp.grammars import Rule
from sygide.ratp.runtime.chart import Edge
from sygide.ratp.runtime.dags import Node, Pending, Value, flattened
from sygide.ratp.runtime.solver import Solver
from sygide.ratp.runtime.states import Completion

TREES = Definition("ratp", (Variable("name", Kind.STRING, 0), Variable("rule", Kind.STRING, 1)))


@dataclass(eq=False)
class Derivation:
    """A word has no completion."""

    name: str
    completion: Completion | None = None
    children: Sequence["Derivation"] = field(default_factory=list)

    def nodes(self) -> Iterator[tuple["Derivation", int]]:
        """In preorder, each with its parent's rank."""
        waiting, rank = [(self, -1)], 0
        while waiting:
            node, parent = waiting.pop()
            yield node, parent
            waiting += [(child, rank) for child in reversed(node.children)]
            rank += 1

    def words(self) -> list[str]:
        return [node.name for node, _ in self.nodes() if node.completion is None]


def structure_of(trees: Sequence[Derivation], root: str | None = None) -> Structure:
    """Several trees need a `root`."""
    structure = Structure(TREES)
    top = structure.add_dimension()
    top = top if root is None else Point(Label((root, "")), top)
    for tree in trees:
        points: list[Point] = []
        for node, parent in tree.nodes():
            label = Label((node.name, node.completion.rule.info.name if node.completion else ""))
            points.append(Point(label, top if parent < 0 else points[parent]))
    return structure


def constituents(parts: Sequence[tuple[Packed, int]]) -> list[tuple[Edge, int]]:
    """With the item, if there is one, replaced by its own edges."""
    found = list(parts)
    while found and not isinstance(found[0][0], Edge):
        found[:1] = choose(found[0][0].ways, found[0][1])[1]
    return [(edge, rank) for edge, rank in found if isinstance(edge, Edge)]


def derive(edge: Edge, rank: int = 0, ways: list[Way] | None = None) -> Derivation:
    """`ways` stands in for the edge's own."""
    root = Derivation(edge.key.lstrip())
    waiting = [(root, ways or edge.ways, rank)]
    while waiting:
        node, ways, rank = waiting.pop()
        if ways:
            node.completion, parts = choose(ways, rank)
            edges = constituents(parts)
            node.children = [Derivation(child.key.lstrip()) for child, _ in edges]
            waiting += [(it, child.ways, own) for it, (child, own) in zip(node.children, edges, strict=True)]
    return root


Built = tuple[Value, tuple[Pending, ...]]


def variables_for(rule: Rule, children: Sequence[Built]) -> tuple[list[Value], tuple[Pending, ...]]:
    variables: list[Value] = [Node() for _ in rule.syntax.variables]
    for symbol, (value, _) in zip(rule.syntax.right, children, strict=False):
        if symbol.variable is not None:
            variables[symbol.variable] = value
    return variables, tuple(goal for _, pending in children for goal in pending)


def rebuilt(tree: Derivation, solver: Solver) -> list[Built]:
    """Each node's DAG, in preorder, with all that the rest of the tree adds to it.

    The chart shares equal DAGs; here, each atom is the very one of the equation that set it.
    """
    nodes = list(tree.nodes())
    children: list[list[Built]] = [[] for _ in nodes]
    built: list[Built] = []
    for rank in reversed(range(len(nodes))):
        node, parent = nodes[rank]
        own: Built = node.name, ()
        if node.completion:
            rule, flat = node.completion.rule, node.completion.dag.flat
            variables, pending = variables_for(rule, children[rank][::-1])
            for solution in solver.solve(rule.syntax.body, variables, pending):
                if flattened(variables[:1], solution.pending)[:2] == flat[:2]:
                    own = variables[0], solution.pending
                    break
            else:
                (value,), pending = flat.thawed()
                own = value, pending
        built.append(own)
        children[parent].append(own)
    return built[::-1]
