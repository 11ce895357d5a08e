"""Choosing the matches of pass after pass in one dimension, looking again only where the tree changed.

It keeps the same matches as `selection.select`. A rule's *rank* is its place in the set. A match is kept
if nothing above it is kept and no lower rank matches at or below it; so it is enough to know, for each
point, the lowest rank that matches there, and the lowest in its subtree.
"""

import sys
from collections.abc import Iterable

from sygide.core.structure import Label, Point
from sygide.sygmart.machine import RunFault
from sygide.sygmart.telesi.program import Match
from sygide.sygmart.telesi.runtime.cursors import Cursors
from sygide.sygmart.telesi.runtime.editor import Editor, members
from sygide.sygmart.telesi.runtime.rule_set import RuleSet, blame
from sygide.sygmart.telesi.runtime.selection import Kept

_NONE = sys.maxsize


class _Bearers:
    """The points that bear each label, and some that did. Most labels have one, and so need no set."""

    def __init__(self) -> None:
        self._first: dict[Label, Point] = {}
        self._others: dict[Label, set[Point]] = {}

    def add(self, points: Iterable[Point]) -> None:
        for point in points:
            if self._first.setdefault(point.label, point) is not point:
                self._others.setdefault(point.label, set()).add(point)

    def of(self, labels: Iterable[Label]) -> set[Point]:
        known = (label for label in set(labels) if label in self._first)
        return {
            it
            for label in known
            for it in (self._first[label], *self._others.get(label, ()))
            if it.label is label
        }


class Agenda:
    def __init__(self, run: Editor, rules: RuleSet, dimension: int, single_pass: bool) -> None:
        self.run, self.rules, self.scope = run, rules, run.scopes[dimension]
        self.reusable = not (single_pass or rules.reads_afar or rules.roots_only)
        self.own: dict[Point, tuple[int, Match]] = {}
        self.forests: dict[Point, set[int]] = {}  # the ranks that match among a point's children
        self.lowest: dict[Point, int] = {}
        self.focus = self.scope.parent  # every match lies below this point
        self._roots = self.scope.roots()
        self._bearers: _Bearers | None = None
        self._live: dict[Point, set[Point]] = {}  # for some points, the children that are in `lowest`
        self._cursors = Cursors()
        self._scan()

    def _children(self, point: Point) -> list[Point]:
        return self.scope.roots() if point is self.scope.parent else list(point.children())

    def _scan(self) -> None:
        blocked, own = self.run.blocked, self.own
        level = self._roots
        self._match_forests([self.scope.parent])
        while level:
            if blocked:
                level = [point for point in level if point not in blocked]
            self._match_trees(level)
            if self.rules.roots_only:
                break
            if not self.reusable:
                # Nothing below a match of the first rule can be kept.
                level = [point for point in level if point not in own or own[point][0]]
            self._match_forests(level)
            below = []
            for point in level:
                child = point.first
                while child is not None:
                    below.append(child)
                    child = child.next
            level = below
        for start in (*own, *self.forests):
            rank, above = self._rank_at(start), start
            while above is not self.scope.parent and self.lowest.get(above, _NONE) > rank:
                self.lowest[above] = rank
                assert above.parent is not None
                above = above.parent

    def _match_trees(self, points: list[Point]) -> None:
        run, index, own, off, rank = self.run, self.rules.trees, self.own, self.rules.off, 0
        candidates = index.at
        try:
            for point in points if index.all else ():
                for rank, match in candidates(point):
                    if rank not in off and (found := match(run, point)) is not None:
                        own[point] = rank, found
                        break
        except RunFault as fault:
            raise blame(fault, self.rules.rules[rank]) from None

    def _match_forests(self, parents: list[Point]) -> None:
        run, index = self.run, self.rules.forests
        for parent in parents if index.all else ():
            ranks = set(self.rules.off)
            for point in self._children(parent) if parent.first else ():
                for rank, _ in index.at(point):
                    if rank not in ranks and point not in run.blocked and self._match(rank, point):
                        ranks.add(rank)
            if ranks := ranks - self.rules.off:
                self.forests[parent] = ranks

    def _match(self, rank: int, point: Point) -> Match | None:
        rule = self.rules.rules[rank]
        try:
            return rule.body.matcher.match(self.run, point)
        except RunFault as fault:
            raise blame(fault, rule) from None

    def _rank_at(self, point: Point) -> int:
        own = self.own.get(point)
        return min(own[0] if own else _NONE, min(self.forests.get(point, ()), default=_NONE))

    def select(self) -> list[Kept]:
        """The matches of the next pass, left to right."""
        kept: list[Kept] = []
        waiting = self._below(self.focus)
        while len(waiting) == 1 and isinstance(only := waiting[0], Point):
            if only in self.own or self.focus in self.forests:
                break  # A match that this pass shuts out is waiting here.
            self.focus, waiting = only, self._below(only)
        while waiting:
            item = waiting.pop()
            if isinstance(item, Point):
                waiting += self._below(item)
            else:
                kept.append(item)
        return kept

    def _below(self, parent: Point) -> list[Kept | Point]:
        """Right to left: the matches kept at the children, and the children to look under."""
        live, lowest = self._live.get(parent), self.lowest
        is_known = live is not None and len(live) < 2 and parent not in self.forests
        children = list(live or ()) if is_known else self._children(parent)
        spans, covered = self._keep_forests(parent, children) if parent in self.forests else ({}, set())
        items: list[Kept | Point] = []
        for child in reversed(children):
            if child in spans:
                items.append(spans[child])
            elif child in lowest and child not in covered:
                own = self.own.get(child)
                items.append((self.rules.rules[own[0]], own[1]) if own and own[0] == lowest[child] else child)
        return items

    def _keep_forests(self, parent: Point, children: list[Point]) -> tuple[dict[Point, Kept], set[Point]]:
        spans: dict[Point, Kept] = {}
        covered: set[Point] = set()
        for rank in sorted(self.forests[parent]):
            rule = self.rules.rules[rank]
            outline = rule.body.matcher.outlines[0]
            self.run.busy = busy = covered | {it for it in children if self.lowest.get(it, _NONE) < rank}
            for child in reversed(children):
                if (
                    child not in busy
                    and child not in self.run.blocked
                    and (match := self._match(rank, child))
                ):
                    spans[child] = rule, match
                    span = members((match[outline.first], child))
                    busy.update(span)
                    covered.update(span)
        self.run.busy = ()
        return spans, covered

    def update(self, kept: list[Kept], touched: list[Point], written: list[Label]) -> None:
        """Take in what applying the kept matches changed."""
        top, reach = self.scope.parent, self.rules.reach
        changed = set(touched)
        if self._bearers is not None:
            self._bearers.add(changed - {top})
        elif written:
            self._bearers = _Bearers()
            for root in self.scope.roots():
                self._bearers.add(root.subtree())
        bearing = self._bearers.of(written) if self._bearers else set()
        elsewhere = bearing - changed - {point for _, match in kept for point in match}
        changed |= bearing
        self._cursors.update(touched, changed)
        for point in touched:
            self._live.pop(point, None)
        if top in changed:
            # A schema that wants a root may now match, or no longer match.
            roots = self.scope.roots()
            changed.update(self._roots, roots)
            self._roots = roots
        dirty, layer = set(changed), changed
        for _ in range(_NONE if reach is None else reach):
            layer = {point.parent for point in layer if point is not top and point.parent} - dirty
            if not layer:
                break
            dirty |= layer
        self._look_again(dirty)
        for _ in range(0 if reach is None else reach + 1):
            self.focus = (self.focus is not top and self.focus.parent) or top
        if elsewhere or reach is None:
            self.focus = top

    def _look_again(self, dirty: set[Point]) -> None:
        top, lowest = self.scope.parent, self.lowest
        if self.run.blocked:
            dirty = {point for point in dirty if not self._is_frozen(point)}
        for point in dirty:
            self.own.pop(point, None)
            self.forests.pop(point, None)
        self._match_forests(list(dirty))
        dirty.discard(top)
        self.run.cursors = self._cursors
        try:
            self._match_trees(list(dirty))
        finally:
            self.run.cursors = None
        while dirty:
            above = set()
            for point in dirty:
                if rank := self._rank_at(point):
                    if point not in self._live:
                        self._live[point] = {child for child in point.children() if child in lowest}
                    rank = min([rank, *(lowest.get(child, _NONE) for child in self._live[point])])
                if rank == lowest.get(point, _NONE):
                    continue
                if rank == _NONE:
                    del lowest[point]
                    self._live.get(point.parent or point, set()).discard(point)
                else:
                    if point not in lowest:  # It may have been dropped, so its parent must look for itself.
                        self._live.pop(point.parent or point, None)
                    lowest[point] = rank
                if point.parent is not None and point.parent is not top:
                    above.add(point.parent)
            dirty = above

    def _is_frozen(self, point: Point | None) -> bool:
        while point is not None and point not in self.run.blocked:
            point = point.parent
        return point is not None
