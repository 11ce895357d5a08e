"""A result with its copies spelt out and its automatic lists added (manual §3.2.1)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from sygide.core.notes import At, Fault, Notes
from sygide.sygmart.statements import Word
from sygide.sygmart.telesi import syntax
from sygide.sygmart.telesi.checker.schema import Node, Schema, Siblings, Tree


@dataclass(eq=False)
class NewPoint:
    """A point of a result."""

    name: Word
    guard: Node | None = None  # it exists only if this point of the schema does
    children: list["Item"] = field(default_factory=list)


@dataclass(eq=False)
class Slice:
    """A list: the unmatched children of `owner`, or of the forest's parent, between two bounds."""

    tree: Tree
    owner: Node | None
    left: Node | None = None
    right: Node | None = None
    fresh: bool = False
    at: At | None = None  # None if it is automatic

    @property
    def siblings(self) -> Siblings:
        return self.owner.children if self.owner else self.tree.roots

    def may_hold_trees(self) -> bool:
        siblings, nodes = self.siblings, self.siblings.nodes
        if not siblings.ordered:
            return True
        closed = [siblings.opening_star, *(node.starred for node in nodes)]
        if self.owner is None:
            closed[0] = closed[-1] = True
        return not all(
            closed[self.left.rank + 1 if self.left else 0 : self.right.rank + 1 if self.right else None]
        )


@dataclass(eq=False)
class AsFound:
    """All the children of a point, matched or not, in the order in which they were found."""

    whole: Slice
    points: list[NewPoint]


Item = NewPoint | Slice | AsFound | syntax.MadeList


@dataclass(eq=False)
class Result:
    """The part of a result in one dimension."""

    tree: Tree
    items: list[Item]
    written: syntax.TreeResult
    keeps_shape: bool  # whether it can change nothing but labels


def walk(
    items: Iterable[Item], above: tuple[NewPoint, ...] = ()
) -> Iterator[tuple[Item, tuple[NewPoint, ...]]]:
    """Every item in written order, with the points above it."""
    for item in items:
        yield item, above
        if isinstance(item, NewPoint):
            yield from walk(item.children, (*above, item))
        elif isinstance(item, AsFound):
            yield from walk(item.points, above)


def points_of(items: Iterable[Item]) -> list[NewPoint]:
    return [item for item, _ in walk(items) if isinstance(item, NewPoint)]


def check_result(
    written: tuple[syntax.TreeResult, ...], schema: Schema, notes: Notes, at: At
) -> list[Result]:
    results: list[Result] = []
    for part in written:
        dimension = part.dimension.index if part.dimension else schema.usual_dimension
        where = part.dimension.at if part.dimension else at
        tree = schema.tree(dimension)
        if tree is None:
            raise Fault(
                f"the result changes dimension {dimension + 1}, which the schema does not have", where
            )
        if any(result.tree is tree for result in results):
            raise Fault(f"dimension {dimension + 1} appears twice in the result", where)
        items = _Expander(schema, tree, notes).top(part.items)
        results.append(Result(tree, items, part, _keeps_shape(part.items, tree)))
    return results


class _Expander:
    def __init__(self, schema: Schema, tree: Tree, notes: Notes) -> None:
        self.schema, self.tree, self.notes = schema, tree, notes

    def top(self, written: tuple[syntax.Item, ...]) -> list[Item]:
        items = self._items(written)
        slices = [item.whole if isinstance(item, AsFound) else item for item, _ in walk(items)]
        if not any(isinstance(it, Slice) and it.tree is self.tree and it.owner is None for it in slices):
            items = self._with_lists(items, None)
        self._warn_of_repeats([item for item, _ in walk(items) if isinstance(item, Slice)])
        return items

    def _items(self, written: tuple[syntax.Item, ...]) -> list[Item]:
        items: list[Item] = []
        for item in written:
            with self.notes.guard():
                if isinstance(item, syntax.ResultPoint):
                    items.append(self._point(item))
                elif isinstance(item, syntax.MadeList):
                    items.append(item)
                elif isinstance(item, syntax.WrittenList):
                    items.append(self._slice(item))
                else:
                    node = self.tree.node(item.name) if item.name else None
                    as_found = node is None or item.without_root
                    items.append(
                        self._copy(node, item.at) if node and not as_found else self._as_found(node, item.at)
                    )
        return items

    def _point(self, written: syntax.ResultPoint) -> NewPoint:
        guard = written.guard and (
            self.schema.visible_from(self.tree).get(written.guard.text) or self.tree.node(written.guard)
        )
        children = self._items(written.children)
        if node := self.tree.nodes.get(written.name.text):
            children = self._with_lists(children, node)
        return NewPoint(written.name, guard if guard and guard.uncertain else None, children)

    def _copy(self, node: Node, at: At) -> NewPoint:
        return NewPoint(
            Word(node.name.text, at), node if node.uncertain else None, [self._as_found(node, at)]
        )

    def _as_found(self, owner: Node | None, at: At) -> AsFound:
        whole = Slice(self.tree, owner, at=at)
        return AsFound(whole, [self._copy(node, at) for node in whole.siblings.nodes])

    def _slice(self, written: syntax.WrittenList) -> Slice:
        tree = self.schema.tree(written.dimension.index) if written.dimension else self.tree
        if tree is None:
            raise Fault("the schema does not have this list's dimension", written.at)
        owner = tree.node(written.parent) if isinstance(written.parent, Word) else None
        bounds = [tree.node(bound) if bound else None for bound in (written.left, written.right)]
        for node, bound in zip(bounds, (written.left, written.right), strict=True):
            if node and bound and node.parent is not owner:
                role = f"a child of '{owner.name.text}' in the schema" if owner else "a root of the schema"
                raise Fault(f"'{bound.text}' is not {role}, so it cannot bound this list", bound.at)
        return Slice(tree, owner, bounds[0], bounds[1], written.fresh, written.at)

    def _with_lists(self, children: list[Item], owner: Node | None) -> list[Item]:
        """The manual's Mz: a child's anchor is the first former child of `owner` at or below it."""
        former = {node.name.text: node for node in Slice(self.tree, owner).siblings.nodes}
        anchors = [
            next((former[point.name.text] for point in points_of([child]) if point.name.text in former), None)
            for child in children
        ]
        items: list[Item] = []
        left, owed = None, True
        for rank, (child, anchor) in enumerate(zip(children, anchors, strict=True)):
            if owed and (anchor or not self._stood_left(child, owner)):
                items.append(Slice(self.tree, owner, left, next(filter(None, anchors[rank:]), None)))
                owed = False
            items.append(child)
            if anchor:
                left, owed = anchor, True
        if owed:
            items.append(Slice(self.tree, owner, left))
        # A forest's parent lends only what lies between the roots.
        return [
            it
            for it in items
            if owner or not (isinstance(it, Slice) and not it.at and not it.may_hold_trees())
        ]

    def _stood_left(self, child: Item, owner: Node | None) -> bool:
        if isinstance(child, syntax.MadeList):
            return False
        if isinstance(child, NewPoint):
            node = self.tree.nodes.get(child.name.text)
        else:
            whole = child.whole if isinstance(child, AsFound) else child
            node = whole.owner if whole.tree is self.tree else None
        return bool(node and owner and node.index < owner.index and node not in owner.lineage())

    def _warn_of_repeats(self, slices: list[Slice]) -> None:
        automatic = {piece.owner for piece in slices if piece.at is None}
        for piece in slices:
            if (
                piece.at
                and piece.owner
                and piece.owner in automatic
                and not piece.fresh
                and piece.may_hold_trees()
            ):
                name = piece.owner.name.text
                self.notes.warn(
                    f"this list overlaps the automatic lists of '{name}', so its trees will appear twice; "
                    f"remove it or, to place the lists yourself, rename the point, as in Y(…) / Y:{name}",
                    piece.at,
                )


def _keeps_shape(written: tuple[syntax.Item, ...], tree: Tree) -> bool:
    def same(items: tuple[syntax.Item, ...], siblings: Siblings) -> bool:
        return (
            siblings.ordered
            and len(items) == len(siblings.nodes)
            and all(
                isinstance(item, syntax.ResultPoint)
                and item.name.text == node.name.text
                and (item.guard.text == node.name.text if item.guard else not node.uncertain)
                and same(item.children, node.children)
                for item, node in zip(items, siblings.nodes, strict=True)
            )
        )

    whole_schema = len(written) == 1 and isinstance(written[0], syntax.Subtree) and not written[0].name
    return whole_schema or same(written, tree.roots)
