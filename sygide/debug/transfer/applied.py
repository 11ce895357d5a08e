"""One application of a rule: the trees before and after it, and those that it dropped."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from sygide.core.events import NamedPoint, RuleApplied, RuleMatched
from sygide.core.names import counted
from sygide.core.structure import Label, Point, Structure
from sygide.core.variables import Values, Variable
from sygide.debug.transfer.sketch import Item, Sketch, Transfer, letter, titled

LEGEND = "a: a tree of list a   a′: a copy of one   +X a new point"
_MOST_TREES = 4  # drawn of each list
_MOST_WORDS = 6
_LONGEST_CAPTION = 18


class _Tree(NamedTuple):
    """A member of a list, as it was."""

    list_: int
    label: Label
    values: Values
    name: str
    words: str  # its leaves


@dataclass
class _Site:
    """Where a match stands in one dimension."""

    parent: Point
    before: Point | None
    after: Point | None
    sketch: Sketch

    def roots(self) -> Iterator[Point]:
        point = self.before.next if self.before else self.parent.first
        while point is not None and point is not self.after:
            yield point
            point = point.next


class Comparison:
    """Make it while the trees are as the rule found them, then call `after` when it has been applied."""

    def __init__(self, match: RuleMatched, structure: Structure, naming: Variable | None) -> None:
        definition = structure.definition
        self._naming = (naming and definition.names.get(naming.name)) or definition.default_variable()
        self._match = match
        self._trees: dict[Point, _Tree] = {}
        self._named = {point: (name, point.label, self._name(point)) for _, name, point in match.points}
        self._paths: set[Point] = set()  # under `?`, the points between two of the schema's
        self._sites: dict[int, _Site] = {}
        self._lists = 0
        dimensions = sorted({it.dimension for it in match.points})
        for dimension in dimensions:
            points = [it.point for it in match.points if it.dimension == dimension]
            self._sites[dimension] = site = self._site(
                points, titled("before", dimension, len(dimensions) > 1)
            )
            self._draw_before(site)

    def _site(self, points: list[Point], sketch: Sketch) -> _Site:
        parent = points[0].parent
        assert parent
        roots = [point for point in points if point.parent is parent]
        for point in points:
            while point.parent is not None and point.parent is not parent:
                self._paths.add(point := point.parent)
        return _Site(parent, roots[0].previous, roots[-1].next, sketch)

    def _draw_before(self, site: _Site) -> None:
        waiting = [(-1, point) for point in list(site.roots())[::-1]]
        previous = None
        while waiting:
            parent, point = waiting.pop()
            if point in self._named or point in self._paths:
                name = self._named[point][0] if point in self._named else ""
                index = site.sketch.add(parent, self._point(name, point))
                waiting += [(index, child) for child in list(point.children())[::-1]]
                previous = None
                continue
            self._lists += previous is None or previous is not point.previous
            label, previous = point.label, point
            tree = _Tree(self._lists - 1, label, label.values, self._name(point), self._words(point))
            self._trees[point] = tree
            _add_tree(site.sketch, parent, tree, "")

    def after(self, applied: RuleApplied) -> Transfer:
        pairs, kept = [], set()
        for dimension, site in self._sites.items():
            sketch = Sketch(site.sketch.title.replace("before", "after"))
            kept |= self._draw_after(site, sketch, [it for it in applied.points if it.dimension == dimension])
            if not sketch.items:
                sketch.add(-1, Item(("(nothing)",)))
            pairs.append((site.sketch, sketch))
        labels = {it.point.label for it in applied.points}
        losses = [
            f"point {name}, “{shown}”, is dropped"
            for point, (name, label, shown) in self._named.items()
            if point not in kept and label not in labels
        ]
        lost: dict[int, list[_Tree]] = {}
        for point, tree in self._trees.items():
            if point not in kept:
                lost.setdefault(tree.list_, []).append(tree)
        lists = [f"list {letter(rank)} is dropped: {_told(trees)}" for rank, trees in lost.items()]
        dropped = tuple(map(_told, lost.values()))
        title = f"rule {applied.name}, as applied"
        return Transfer(title, self._match.rule.span, tuple(pairs), (*lists, *losses), LEGEND, dropped)

    def _draw_after(self, site: _Site, sketch: Sketch, made: list[NamedPoint]) -> set[Point]:
        """Gives the points that are still there, themselves or as copies."""
        names, kept = {it.point: it.name for it in made}, set()
        # A copy has its original's label, or a new one with the very same values.
        originals: dict[object, Point] = {id(it.values): point for point, it in self._trees.items()}
        originals.update((it.label, point) for point, it in self._trees.items())
        waiting = [(-1, point) for point in list(site.roots())[::-1]]
        while waiting:
            parent, point = waiting.pop()
            source = point if point in self._trees else None
            if not (source or point in names or point in self._paths):
                source = originals.get(point.label) or originals.get(id(point.label.values))
            kept.add(source or point)
            if source:
                _add_tree(sketch, parent, self._trees[source], "" if source is point else "′")
                continue
            is_new = point not in self._named and point not in self._paths
            index = sketch.add(parent, self._point(names.get(point, ""), point, is_new))
            waiting += [(index, child) for child in list(point.children())[::-1]]
        return kept

    def _point(self, name: str, point: Point, is_new: bool = False) -> Item:
        heading = "+" * is_new + name
        return Item((f"{heading}{':' * bool(name)}{_short(self._name(point))}",), is_new=is_new)

    def _name(self, point: Point) -> str:
        return (self._naming and self._naming.show(point.label.values[self._naming.slot])) or "·"

    def _words(self, point: Point) -> str:
        leaves = islice((it for it in point.descendants() if not it.first), _MOST_WORDS + 1)
        words = [self._name(leaf) for leaf in leaves]
        return " ".join(words[:_MOST_WORDS]) + " …" * (len(words) > _MOST_WORDS)


def _told(trees: list[_Tree]) -> str:
    """`2 trees, (NP the owl) now`"""
    shown = (f"({it.name} {it.words})" if it.words else it.name for it in trees[:_MOST_TREES])
    return f"{counted(len(trees), 'tree')}, {' '.join(shown)}{' …' * (len(trees) > _MOST_TREES)}"


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_CAPTION else text[: _LONGEST_CAPTION - 1] + "…"


def _add_tree(sketch: Sketch, parent: int, tree: _Tree, mark: str) -> None:
    """A list's first trees, each as its root over its leaves; then one point for all the others."""
    latest = zip(sketch.parents[-_MOST_TREES - 1 :], sketch.items[-_MOST_TREES - 1 :], strict=True)
    same = [its_parent == parent and item.list_ == tree.list_ for its_parent, item in latest]
    name = f"{letter(tree.list_)}{mark}:"
    if len(same) < _MOST_TREES or not all(same[-_MOST_TREES:]):
        sketch.add(parent, Item((name + _short(tree.name), *filter(None, [_short(tree.words)])), tree.list_))
    elif sketch.items[-1].caption != (f"{name}…",):
        sketch.add(parent, Item((f"{name}…",), tree.list_))
