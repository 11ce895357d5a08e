"""Compiles a schema into a function that gives its best match at a point.

The function is a nest of loops, one for each point, taking the last-written child first and its candidates
highest and rightmost first. So among matches of equal *cost* the first found is the best. The cost counts
what outranks position: groups out of order, then depth under `?`, then absent points.
"""

from collections.abc import Iterator
from typing import Any

from sygide.core.code import as_tuple
from sygide.sygmart.expressions.context import Context
from sygide.sygmart.telesi.checker.schema import Node, Schema, Siblings, Tree
from sygide.sygmart.telesi.compiler.constraints import (
    Constraint,
    constraints,
    first_present,
    is_forced_first,
    is_scattered,
    up_to_required,
    variable,
    variables,
)
from sygide.sygmart.telesi.program import ANY_DEPTH, Matcher, Outline, Probe
from sygide.sygmart.telesi.runtime import search
from sygide.sygmart.telesi.runtime.index import have_one_spelling

_DEPTH_SHIFT, _DISORDER_SHIFT = 16, 52
_LOOPS_A_FUNCTION = 18  # Python refuses more than 20

NodeKeys = dict[Node, dict[int, frozenset[Any]]]  # by slot, the only values that a point can have


def compile_matcher(schema: Schema, context: Context) -> Matcher:
    pending = constraints(schema, context)
    asked = {place: allowed for item in pending for place, allowed in item.keys.items()}
    required = [node for node in schema.nodes if not node.uncertain]
    keys = {
        node: {slot: asked[home, slot] for home, slot in asked if home == f"{variable(node)}.label.values"}
        for node in required
    }
    earlier: list[Node] = []
    for rank, tree in enumerate(schema.trees):
        _Search(schema, rank, earlier, pending, keys, context).write()
        earlier = [*earlier, *tree.nodes.values()]
    return Matcher(
        context.code.load("search0"),
        tuple(
            Outline(
                tree.dimension,
                tree.roots.nodes[0].index,
                tree.roots.nodes[-1].index,
                tree.anchored,
                tree.is_forest,
            )
            for tree in schema.trees
        ),
        tuple((tree.dimension, name) for tree in schema.trees for name in tree.nodes),
        _probes(schema.trees[0], keys),
        _reach(schema.trees[0]),
        context.usage.reads_afar,
        context.usage.has_effects,
    )


def _probes(tree: Tree, keys: NodeKeys) -> dict[Probe, frozenset[Any]]:
    probes = {}
    for node in (it for it in tree.nodes.values() if keys.get(it)):
        *lower, root = node.lineage()
        between = tree.roots.nodes[root.rank : -1]
        if all(it.starred and not it.optional for it in between):
            depth = ANY_DEPTH if any(it.siblings.deep for it in lower) else len(lower)
            probes.update({Probe(len(between), depth, slot): values for slot, values in keys[node].items()})
    return probes


def _reach(tree: Tree) -> int | None:
    if any(is_scattered(node.children) and node.children.deep for node in tree.nodes.values()):
        return None
    under = [item.node for item in tree.conditions if item.node and item.mark == "@"]
    if any(node.children.deep for node in under):
        return None
    return max(len([*node.lineage()]) - (node not in under) for node in tree.nodes.values()) + tree.is_forest


def _plain_key(keys: dict[int, frozenset[Any]]) -> tuple[int, frozenset[Any]] | None:
    return next(((slot, values) for slot, values in keys.items() if have_one_spelling(values)), None)


def _search_order(siblings: Siblings) -> Iterator[Node]:
    for node in reversed(siblings.nodes):
        yield node
        yield from _search_order(node.children)


def _spots(nodes: list[Node]) -> str:
    return as_tuple([f"s{node.index}" for node in nodes])


class _Search:
    """Writes the function for one dimension. It is given its last root, and the points of those before."""

    def __init__(
        self,
        schema: Schema,
        rank: int,
        earlier: list[Node],
        pending: list[Constraint],
        keys: NodeKeys,
        context: Context,
    ) -> None:
        self.keys = keys
        self.schema, self.rank, self.earlier, self.pending, self.code = (
            schema,
            rank,
            earlier,
            pending,
            context.code,
        )
        self.tree = schema.trees[rank]
        self.bound = set(earlier)
        self.cost = "0"
        self.loops = 0  # in the innermost function
        self.open: dict[Node, str] = {}  # the loops that can still offer another point, and their cursors
        self.shared = ["best", "bound", "tries"]  # what an inner function must declare nonlocal
        self.inner_functions: list[tuple[int, str]] = []

    def write(self) -> None:
        code, order = self.code, list(_search_order(self.tree.roots))
        root = variable(order[0])
        with code.block(f"def search{self.rank}(run, {', '.join(map(variable, [order[0], *self.earlier]))})"):
            indent = code.indent
            if self.tree.anchored:
                self._refuse(f"{root}.parent is not {self._scope}.parent")
            self._accept(order[0])
            plain = len(order) <= 2 and not any(
                node.optional or is_scattered(node.siblings) for node in order
            )
            if not plain:
                code.line(f"best, bound, tries = None, {1 << 62}, 0")
            for node in order[1:]:
                self._bind(node)
                self._accept(node)
                self._commit(node)
            self._finish()
            for code.indent, name in reversed(self.inner_functions):
                code.line(f"if found := {name}(): return found")
            code.indent = indent
            code.line("return None" if plain else "return best")

    @property
    def _scope(self) -> str:
        return f"run.scopes[{self.tree.dimension}]"

    def _refuse(self, test: str) -> None:
        self.code.line(f"if {test}: {'continue' if self.loops else 'return None'}")

    def _charge(self, amount: str) -> None:
        previous, self.cost = self.cost, self.code.fresh("cost")
        self._refuse(f"({self.cost} := {previous} + {amount}) >= bound")

    def _loop(self, node: Node, header: str, cursor: str = "") -> None:
        if self.loops == _LOOPS_A_FUNCTION:
            name = self.code.fresh("inner")
            self.inner_functions.append((self.code.indent, name))
            self.code.open(f"def {name}()")
            self.code.line(f"nonlocal {', '.join(self.shared)}")
            self.loops = 0
        if self.open:
            self.code.line("if not (tries := tries + 1) & 1023: run.check_search()")
        self.code.open(header)
        if self.cost != "0":
            self.code.line(f"if {self.cost} >= bound: break")
        self.loops += 1
        self.open[node] = cursor

    def _bind(self, node: Node) -> None:
        point = variable(node)
        if is_scattered(node.siblings):
            self._bind_scattered(node)
            return
        later = up_to_required(node.siblings.nodes[node.rank + 1 :])
        right = first_present(later)
        parent = variable(node.parent) if node.parent else f"{right}.parent"
        fences = [] if node.parent else [f"{self._scope}.before", "run.busy"]
        if node.uncertain:
            flags = (str(node.starred), str(node.optional))
            self._loop(
                node, f"for {point} in {self.code.call(search.leftwards, parent, right, *flags, *fences)}"
            )
            if node.optional:
                self._charge(f"({point} is None)")
        else:
            start = f"{right}.previous" if later else f"{parent}.last"
            if later and later[-1].optional:
                start = f"({start} if {right} else {parent}.last)"
            self._bind_required(node, start, right, fences)
        self._accept(node)
        self._refuse(f"{point} in run.blocked")

    def _bind_required(self, node: Node, start: str, right: str, fences: list[str]) -> None:
        def usable(name: str) -> str:
            beyond = f" and {name} is not {fences[0]} and {name} not in {fences[1]}" if fences else ""
            return f"{name} is not None{beyond}"

        point = variable(node)
        if node.starred:
            self.code.line(f"{point} = {start}")
            self._refuse(f"not ({usable(point)})")
        elif node.parent and is_forced_first(node):
            self.code.line(f"{point} = {variable(node.parent)}.first")
            self._refuse(f"{point} is None or {point} is {right}")
        else:
            cursor = f"next{node.index}"
            if start.endswith(".last") and node.parent and (key := _plain_key(self.keys[node])):
                skipping = f"run.cursors.rightmost({variable(node.parent)}, {self.code.constant(key)})"
                start = f"{start} if run.cursors is None else {skipping}"
            self.code.line(f"{cursor} = {start}")
            self.shared.append(cursor)
            self._loop(node, f"while {usable(cursor)}", cursor)
            self.code.line(f"{point} = {cursor}; {cursor} = {point}.previous")

    def _bind_scattered(self, node: Node) -> None:
        assert node.parent is not None
        siblings, spot = node.siblings, f"s{node.index}"
        if node is siblings.nodes[-1]:
            self._list_candidates(node.parent)
        self._loop(node, f"for {spot} in options{node.index}")
        self.code.line(f"{variable(node)} = {spot} and {spot}.point")
        if node.optional:
            self._charge(f"({spot} is None)")
        elif siblings.deep and not node.uncertain:
            self._charge(f"({spot}.depth << {_DEPTH_SHIFT})")
        group, block = next((group, block) for group in siblings.groups for block in group if node in block)
        later = siblings.nodes[node.rank + 1 :]
        loose = [other for other in later if other not in block and any(other in peer for peer in group)]
        if later:
            fixed = [other for other in later if other not in loose]
            self._refuse(f"not {self.code.call(search.fits, spot, _spots(fixed), _spots(loose))}")
        if len(group) > 1 and node is group[0][0]:
            disorder = self.code.fresh("disorder")
            blocks = as_tuple([_spots(peer) for peer in group])
            self._refuse(f"({disorder} := {self.code.call(search.disorder, blocks)}) is None")
            self._charge(f"({disorder} << {_DISORDER_SHIFT})")

    def _list_candidates(self, parent: Node) -> None:
        """Each child's own conditions are tried once, not once for each choice of its siblings."""
        spots = self.code.call(search.spots, variable(parent), str(parent.children.deep), "run.blocked")
        self.code.line(f"spots = {spots}")
        for node in parent.children.nodes:
            own = [item for item in self.pending if item.needs == {node}]
            self.pending[:] = [item for item in self.pending if item not in own]
            test = " and ".join(item.code for item in own) or "True"
            options = f"[spot for spot in spots for {variable(node)} in (spot.point,) if {test}]"
            if node.optional:
                options += " + [None]"
            elif parent.uncertain:
                options += f" if {variable(parent)} else [None]"
            self.code.line(f"options{node.index} = {options}")
            self._refuse(f"not options{node.index}")

    def _accept(self, node: Node) -> None:
        """Test all that can be tested now that the point is chosen."""
        self.bound.add(node)
        for item in [item for item in self.pending if item.needs <= self.bound]:
            self.pending.remove(item)
            self._refuse(f"not {item.code}")

    def _commit(self, latest: Node) -> None:
        """Give up the alternatives of each subtree just matched, if no later failure could be its fault."""
        for top in latest.lineage():
            subtree = {top, *_search_order(top.children)}
            earlier = up_to_required(top.siblings.nodes[: top.rank][::-1])
            if not (
                subtree <= self.bound
                and not any(node.uncertain or is_scattered(node.siblings) for node in subtree)
                and not any(node.starred for node in earlier)
                and not any(item.needs & subtree for item in self.pending)
            ):
                continue
            for node in [node for node in self.open if node in subtree]:
                self.code.line(f"{self.open.pop(node)} = None")

    def _finish(self) -> None:
        points = [*self.earlier, *self.tree.nodes.values()]
        if self.rank + 1 == len(self.schema.trees):
            self.code.line(f"found = {variables(points)}")
        else:
            tree = self.schema.trees[self.rank + 1]
            arguments = (f"search{self.rank + 1}", str(tree.dimension), str(tree.anchored), variables(points))
            self._refuse(f"(found := {self.code.call(search.first_match, 'run', *arguments)}) is None")
        if self.cost == "0":
            self.code.line("return found")
        else:
            self.code.line(f"if not {self.cost}: return found")
            self.code.line(f"best, bound = found, {self.cost}")
