"""The placing of a schema's points that breaks the fewest of its demands.

It is a branch-and-bound search in which every demand can be broken, at a price.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from sygide.core.structure import Point
from sygide.sygmart.telesi.checker.schema import Node, Siblings, Tree
from sygide.sygmart.telesi.diagnosis import wording
from sygide.sygmart.telesi.diagnosis.checks import Check
from sygide.sygmart.telesi.diagnosis.wording import Failure
from sygide.sygmart.telesi.program import Body
from sygide.sygmart.telesi.runtime import search
from sygide.sygmart.telesi.runtime.editor import Editor

_MOST_OPTIONS, _STEPS_A_ROOT = 12, 400


@dataclass(frozen=True)
class Miss:
    """With no failure, it is a match."""

    points: tuple[Point | None, ...]
    failures: tuple[Failure, ...]

    @property
    def price(self) -> float:
        return sum(failure.price for failure in self.failures)


class Nearest:
    """Looks in `run.scopes`, as the structure now stands."""

    def __init__(self, body: Body, checks: list[Check], run: Editor, steps: int) -> None:
        self.run, self.checks, self.steps_left = run, checks, steps
        self.nodes = body.schema.nodes
        self.tree_of = {node: tree for tree in body.schema.trees for node in tree.nodes.values()}
        self.points: list[Point | None] = [None] * len(self.nodes)
        self.in_scope = {
            tree.dimension: [it for root in run.scopes[tree.dimension].roots() for it in root.subtree()]
            for tree in body.schema.trees
        }
        self.order = {point: rank for points in self.in_scope.values() for rank, point in enumerate(points)}
        self.best: Miss | None = None
        self._own: dict[tuple[Node, Point], list[Failure]] = {}
        self._pinned: dict[Node, set[Point]] = {}
        self._root_steps = 0

    def find(self, point: Point | None = None) -> Miss | None:
        """With a point, the schema must have it, as its root if that is no worse."""
        if point is None:
            self._search(0, ())
        for node in self.nodes if point else ():
            if point in self.in_scope[self.tree_of[node].dimension]:
                above = set(_ancestors(point))
                self._pinned = {other: {point} if other is node else above for other in node.lineage()}
                self._search(0, ())
        return self.best

    def _search(self, index: int, failures: tuple[Failure, ...]) -> None:
        if index == len(self.nodes):
            miss = Miss(tuple(self.points), (*failures, *self._final_failures()))
            if self.best is None or miss.price < self.best.price:
                self.best = miss
            return
        node, price = self.nodes[index], sum(failure.price for failure in failures)
        for point, own in self._options(node):
            self._root_steps = _STEPS_A_ROOT if index == 0 else self._root_steps - 1
            self.steps_left -= 1
            if self.best and (self.steps_left < 0 or self._root_steps < 0):
                break
            self.points[index] = point
            more = (*own, *self._relative_failures(node))
            if self.best is None or price + sum(failure.price for failure in more) < self.best.price:
                self._search(index + 1, failures + more)
        self.points[index] = None

    def _options(self, node: Node) -> list[tuple[Point | None, list[Failure]]]:
        tree = self.tree_of[node]
        leads = node is tree.roots.nodes[0]
        parent = self.points[node.parent.index] if node.parent else None
        if node.parent and parent is None:
            return [(None, [])]
        used = [point for other in node.siblings.nodes[: node.rank] if (point := self.points[other.index])]
        options: list[tuple[Point | None, list[Failure]]] = []
        for point, is_too_deep in self._candidates(node, tree, parent, used):
            if node in self._pinned and point not in self._pinned[node]:
                continue
            own = self._own_failures(node, point)
            if is_too_deep and parent:
                if own or not any(check.needs == {node} for check in self.checks):
                    continue
                own = [wording.too_deep(node, point)]
            if not (own and node.optional and node not in self._pinned):
                options.append((point, own))
        # Ties go to a point that shares its label with one already placed, and then to the right.
        placed = {
            it.label
            for other, it in zip(self.nodes, self.points, strict=True)
            if it and _same_name(other, node)
        }
        options.reverse()
        options.sort(
            key=lambda it: (
                sum(failure.price for failure in it[1]),
                bool(it[0] and it[0].label not in placed),
            )
        )
        if leads:
            return options
        absence = [] if node.optional else [self._missing(node, parent or used[0])]
        return options[:_MOST_OPTIONS] + [(None, absence)] * (node not in self._pinned)

    def _candidates(
        self, node: Node, tree: Tree, parent: Point | None, used: list[Point]
    ) -> Iterator[tuple[Point, bool]]:
        if parent is None:
            points = self.in_scope[tree.dimension]
            yield from (
                (it, False) for it in points if not used or (it.parent is used[0].parent and it not in used)
            )
            return
        apart = {it for point in used for it in (*point.subtree(), *_ancestors(point))}
        for point in parent.descendants():
            if point not in apart:
                yield point, point.parent is not parent and not node.siblings.deep

    def _own_failures(self, node: Node, point: Point) -> list[Failure]:
        if (node, point) not in self._own:
            self.points[node.index], tree = point, self.tree_of[node]
            failures = [it for check in self.checks if check.needs == {node} and (it := self._tested(check))]
            if (
                tree.anchored
                and not node.parent
                and point.parent is not self.run.scopes[tree.dimension].parent
            ):
                failures.append(wording.not_root(node, point))
            self.points[node.index], self._own[node, point] = None, failures
        return self._own[node, point]

    def _tested(self, check: Check) -> Failure | None:
        subject = self.points[check.owner.index] if check.owner else None
        if check.mark or (check.owner and subject is None):
            return None
        reason = check.reason(self.run, subject, self.points)
        return wording.false(check, subject, reason) if reason else None

    def _missing(self, node: Node, near: Point) -> Failure:
        lost = [other for other in self.nodes if node in other.lineage() and not other.optional]
        return wording.missing(node, near, len(lost), sum(check.owner in lost for check in self.checks))

    def _relative_failures(self, node: Node) -> Iterator[Failure]:
        """Those that involve this point and the ones before it."""
        for check in self.checks:
            completed = max((it.index for it in check.needs), default=0) == node.index
            whole = all(self.points[it.index] or it.uncertain for it in check.needs)
            if completed and whole and check.needs != {node} and (failure := self._tested(check)):
                yield failure
        point = self.points[node.index]
        for other in self.nodes[: node.index] if point else ():
            there = self.points[other.index]
            if there is None or point is None:
                continue
            if _same_name(other, node) and there.label is not point.label:
                yield wording.not_shared(other, there, node, point, self.tree_of)
            if _precedes(other, node) and self.order[there] > self.order[point]:
                yield wording.out_of_order(other, there, node, point)

    def _final_failures(self) -> Iterator[Failure]:
        lists = [(node.children, self.points[node.index]) for node in self.nodes]
        lists += [(tree.roots, None) for tree in dict.fromkeys(self.tree_of.values())]
        for siblings, parent in lists:
            placed = {node: point for node in siblings.nodes if (point := self.points[node.index])}
            is_complete = all(node in placed or node.optional for node in siblings.nodes)
            is_direct = siblings.deep or parent is None or all(it.parent is parent for it in placed.values())
            if (parent or placed) and is_complete and is_direct:
                yield from self._broken_stars(siblings, parent, placed)
                yield from self._parted_blocks(siblings, placed)
        for check in self.checks:
            if check.mark and check.owner and (point := self.points[check.owner.index]):
                yield from self._list_failure(check, check.owner, point)

    def _broken_stars(
        self, siblings: Siblings, parent: Point | None, placed: dict[Node, Point]
    ) -> Iterator[Failure]:
        matched = tuple(placed.values())
        holder = parent or matched[0].parent
        assert holder is not None
        if siblings.opening_star:
            first = holder.first
            if first in self.order and not search.stars_hold(holder, matched, True, ()):
                owner = next(
                    (it for it in self.nodes if it.children is siblings),
                    siblings.nodes[0] if placed else None,
                )
                assert owner and first
                yield wording.intrusion(
                    owner, first, "comes first" if matched else f"is under {owner.name.text}"
                )
        for node, point in placed.items():
            if node.starred and not search.stars_hold(holder, matched, False, (point,)):
                after = next(it.next for it in (point, *_ancestors(point)) if it.next)
                if after in self.order:
                    yield wording.intrusion(node, after, f"follows {node.name.text}")

    def _parted_blocks(self, siblings: Siblings, placed: dict[Node, Point]) -> Iterator[Failure]:
        for group in siblings.groups:
            blocks = [[self.order[placed[node]] for node in block if node in placed] for block in group]
            stretches = sorted((min(block), max(block)) for block in blocks if block)
            if any(left[1] > right[0] for left, right in pairwise(stretches)):
                yield wording.mixed(tuple(placed))

    def _list_failure(self, check: Check, owner: Node, point: Point) -> Iterator[Failure]:
        under = check.mark == "@"
        siblings, start = (owner.children, point.first) if under else (owner.siblings, point.next)
        limits = tuple(self.points[node.index] for node in siblings.nodes)
        scope = self.run.scopes[self.tree_of[owner].dimension]
        listed = (
            search.points_before(start, limits, under)
            if siblings.deep
            else search.trees_before(start, limits, scope)
        )
        for other in listed:
            if reason := check.reason(self.run, other, self.points):
                yield wording.in_list(check, owner, other, reason)
                return


def _ancestors(point: Point | None) -> Iterator[Point]:
    while point is not None and (point := point.parent):
        yield point


def _same_name(one: Node, other: Node) -> bool:
    return one is not other and one.name.text == other.name.text


def _precedes(earlier: Node, later: Node) -> bool:
    def apart(group: Sequence[Sequence[Node]]) -> bool:
        holding = [block for block in group if earlier in block or later in block]
        return len(holding) == 2

    return earlier.siblings is later.siblings and not any(map(apart, earlier.siblings.groups))
