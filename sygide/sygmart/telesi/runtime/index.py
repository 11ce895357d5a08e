"""Which of many rules may match at a point, found from the values that they ask for around it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from sygide.core.names import composed
from sygide.core.structure import Point
from sygide.sygmart.telesi.program import ANY_DEPTH, Match, Matcher, Probe

# A rule's place in its set, and its matcher.
Candidate = tuple[int, Callable[[Any, Any], Match | None]]
Ranked = Sequence[tuple[int, Matcher]]

_FEW = 6  # rules, which are tried sooner than other points than the root are looked at


def have_one_spelling(values: Iterable[Any]) -> bool:
    """An accent may be composed or not."""
    return all(not isinstance(value, str) or value.isascii() for value in values)


class Index:
    """A decision tree, whose branches are made as they are needed."""

    def __init__(self, ranked: Ranked, used: frozenset[Probe] = frozenset()) -> None:
        self.all: Sequence[Candidate] = [(rank, matcher.match) for rank, matcher in ranked]
        self._probe = probe = _best_probe(ranked, used)
        if probe is None:
            return
        self._slot, self._at_root, self._used = probe.slot, probe[:2] == (0, 0), used | {probe}
        self._asking: dict[Any, list[tuple[int, Matcher]]] = {}
        for rule in ranked:
            for value in rule[1].keys.get(probe, ()):
                self._asking.setdefault(value, []).append(rule)
        self._others = Index([it for it in ranked if probe not in it[1].keys], self._used)
        self._branches: dict[Any, Index] = {}

    def at(self, point: Point) -> Sequence[Candidate]:
        """In the order of their ranks."""
        if self._probe is None:
            return self.all
        others = self._others
        found = others.all if others._probe is None else others.at(point)
        for each in (point,) if self._at_root else _probed(point, self._probe):
            value = each.label.values[self._slot]
            if isinstance(value, str) and not value.isascii():
                value = composed(value)
            if value in self._asking:
                if (branch := self._branches.get(value)) is None:
                    branch = self._branches[value] = Index(self._asking[value], self._used)
                more = branch.at(point)
                found = sorted({*found, *more}) if found and more else found or more
        return found


def _best_probe(ranked: Ranked, used: frozenset[Probe]) -> Probe | None:
    """The one that is likely to leave the fewest rules."""
    uses: defaultdict[Probe, Counter[Any]] = defaultdict(Counter)
    asking: Counter[Probe] = Counter()
    for _, matcher in ranked:
        for probe, values in matcher.keys.items():
            if probe not in used and (len(ranked) > _FEW or probe[:2] == (0, 0)):
                uses[probe].update(values)
                asking[probe] += 1

    def left(probe: Probe) -> tuple[float, int]:
        counts = uses[probe].values()
        return len(ranked) - asking[probe] + sum(it * it for it in counts) / (sum(counts) + 1), abs(
            probe.depth
        )

    return min(uses, key=left, default=None)


def _probed(point: Point, probe: Probe) -> Iterable[Point]:
    for _ in range(probe.aside):
        if point.previous is None:
            return ()
        point = point.previous
    if probe.depth == ANY_DEPTH:
        return point.descendants()
    level = [point]
    for _ in range(probe.depth):
        level = [child for parent in level for child in parent.children()]
    return level
