"""A schema with its names resolved and its order constraints laid out (manual §3.1)."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from sygide.core.names import suggestion
from sygide.core.notes import Fault, Notes
from sygide.sygmart.expressions.conditions import conjuncts
from sygide.sygmart.expressions.syntax import Expression, Symbol
from sygide.sygmart.statements import Word
from sygide.sygmart.telesi import syntax

_LOOSENESS = {",": 0, "-": 1, ";": 2}


@dataclass(eq=False)
class Siblings:
    """Groups keep their order; a group's blocks come in any order; a block's points keep theirs."""

    groups: list[list[list["Node"]]] = field(default_factory=list)
    deep: bool = False  # under `?`
    opening_star: bool = False

    @property
    def nodes(self) -> list["Node"]:
        return [node for group in self.groups for block in group for node in block]

    @property
    def ordered(self) -> bool:
        return all(len(group) == 1 for group in self.groups)


@dataclass(eq=False)
class Node:
    """A point of a schema."""

    name: Word
    index: int  # in a match, which lists the points of all dimensions in written order
    parent: "Node | None"
    siblings: Siblings
    optional: bool
    starred: bool = False
    children: Siblings = field(default_factory=Siblings)

    def lineage(self) -> Iterator["Node"]:
        node: Node | None = self
        while node:
            yield node
            node = node.parent

    @property
    def uncertain(self) -> bool:
        """Whether a match may lack this point."""
        return any(node.optional for node in self.lineage())

    @property
    def rank(self) -> int:
        return self.siblings.nodes.index(self)


@dataclass(eq=False)
class Tree:
    """The part of a schema in one dimension."""

    dimension: int
    anchored: bool
    roots: Siblings = field(default_factory=Siblings)
    nodes: dict[str, Node] = field(default_factory=dict)  # in written order
    conditions: list["Condition"] = field(default_factory=list)

    @property
    def is_forest(self) -> bool:
        """Whether it says anything about its roots' siblings."""
        roots = self.roots.nodes
        beside_root = any(item.mark == "$" and item.node is roots[0] for item in self.conditions)
        return len(roots) > 1 or self.roots.opening_star or roots[0].starred or beside_root

    def node(self, name: Word) -> Node:
        if name.text not in self.nodes:
            where = f" in dimension {self.dimension + 1}" if self.dimension else ""
            hint = suggestion(name.text, self.nodes)
            raise Fault(f"the schema has no point '{name.text}'{where}{hint}", name.at)
        return self.nodes[name.text]


@dataclass(frozen=True)
class Condition:
    expression: Expression
    node: Node | None = None  # None for a condition between points
    mark: str = ""


@dataclass(eq=False)
class Schema:
    trees: list[Tree] = field(default_factory=list)

    @property
    def nodes(self) -> list[Node]:
        return [node for tree in self.trees for node in tree.nodes.values()]

    @property
    def usual_dimension(self) -> int:
        """The dimension meant where none is written: the first, unless the schema has only another."""
        return self.trees[0].dimension if len(self.trees) == 1 else 0

    def tree(self, dimension: int) -> Tree | None:
        return next((tree for tree in self.trees if tree.dimension == dimension), None)

    def visible_from(self, tree: Tree) -> dict[str, Node]:
        """Every point by its name; where dimensions share a name, this one's."""
        return {name: node for other in (*self.trees[::-1], tree) for name, node in other.nodes.items()}


def check_schema(written: tuple[syntax.TreeSchema, ...], notes: Notes) -> Schema:
    schema = Schema()
    for part in written:
        tree = Tree(part.dimension.index if part.dimension else 0, part.anchored)
        if part.dimension and schema.tree(tree.dimension):
            raise Fault(f"dimension {tree.dimension + 1} appears twice in the schema", part.dimension.at)
        schema.trees.append(tree)
        _lay_out(part.roots, tree.roots, None, tree, len(schema.nodes))
        _check_roots(tree, part.roots)
        for own in part.own_conditions:
            with notes.guard():
                tree.conditions.append(Condition(own.condition, tree.node(own.point), own.mark))
        tree.conditions += [Condition(piece) for whole in part.conditions for piece in conjuncts(whole)]
    return schema


def _lay_out(items: syntax.Siblings, siblings: Siblings, parent: Node | None, tree: Tree, base: int) -> None:
    previous: Node | None = None
    looseness = 0  # of the separators since the last point; a star has one on each side
    for item in items:
        if isinstance(item, str):
            looseness = max(looseness, _LOOSENESS[item])
        elif isinstance(item, Symbol):
            if previous:
                previous.starred = True
            else:
                siblings.opening_star = True
        else:
            if item.name.text in tree.nodes:
                raise Fault(f"two points of the schema are named '{item.name.text}'", item.name.at)
            if previous is None or looseness == 2:
                siblings.groups.append([[]])
            elif looseness == 1:
                siblings.groups[-1].append([])
            previous, looseness = Node(item.name, base + len(tree.nodes), parent, siblings, item.optional), 0
            siblings.groups[-1][-1].append(previous)
            tree.nodes[item.name.text] = previous
            previous.children.deep = item.deep
            _lay_out(item.children, previous.children, previous, tree, base)


def _check_roots(tree: Tree, written: syntax.Siblings) -> None:
    roots = tree.roots.nodes
    if not roots:
        assert isinstance(written[0], Symbol)
        raise Fault("a schema needs at least one named point", written[0].at)
    for root in (roots[0], roots[-1]):
        if root.optional:
            raise Fault("the first and last roots of a schema cannot be optional", root.name.at)
    if not tree.roots.ordered:
        raise Fault(
            "the roots of a forest keep their order; for '-', put them under a point", roots[1].name.at
        )
