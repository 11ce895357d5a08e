"""The scan of the pivots, and of the rules at each."""

from collections import Counter, deque
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from sygide.ceta.transformations.runtime.figures import Figure
from sygide.ceta.transformations.runtime.rules import Branch, Points, Rule
from sygide.ceta.transformations.runtime.trees import OutOfTime, Trees, after
from sygide.core.diagnostics import LimitError, SygideError
from sygide.core.journal import Journal
from sygide.core.limits import Deadline, Limits
from sygide.core.names import listed
from sygide.core.structure import Point, Structure


class Step(NamedTuple):
    kind: Literal["pivot", "found", "applied"]
    points: Points
    rule: Rule | None = None
    branch: Branch | None = None


class Derivation:
    def __init__(
        self, rules: Sequence[Rule], structure: Structure, limits: Limits, journal: Journal | None = None
    ) -> None:
        self._size = structure.size()
        self._rules, self._limits = rules, limits.scaled(self._size)
        self.trees = Trees(structure, journal, Deadline(self._limits.seconds))
        self.counts: Counter[Rule] = Counter()
        self._ranks = {rule.name: rank for rank, rule in enumerate(rules)}
        self._by_symbol: dict[str, list[int]] = {}
        self._recent: deque[Rule] = deque(maxlen=60)
        self._applications = 0
        self._idle: set[tuple[Point, Rule]] = set()  # the applications since the tree last changed

    def steps(self) -> Iterator[Step]:
        """At each, the tree is as the step tells."""
        trees, start = self.trees, 0
        pivot = trees.holder.first
        while pivot:
            if pivot is not trees.pivot:
                trees.turn_to(pivot)
                yield Step("pivot", {0: pivot})
            if (found := self._first_match(pivot, start)) is None:
                pivot, start = pivot.first or after(pivot), 0
                continue
            rule, branch, figure = found
            yield Step("found", dict(enumerate(figure)), rule, branch)
            points = self._apply(rule, branch, figure)
            yield Step("applied", points, rule, branch)
            if branch.ending == "STOP":
                return
            pivot = self._next_pivot(rule, branch, points)
            start = self._ranks[branch.next_rule] if branch.next_rule else 0

    def _first_match(self, pivot: Point, start: int) -> tuple[Rule, Branch, Figure] | None:
        symbol, rules = pivot.label.values[0], self._rules
        if (ranks := self._by_symbol.get(symbol)) is None:
            ranks = [rank for rank, rule in enumerate(rules) if not rule.symbols or symbol in rule.symbols]
            self._by_symbol[symbol] = ranks
        for rank in ranks:
            try:
                if rank >= start and (found := rules[rank].match(pivot, self.trees)):
                    return rules[rank], *found
            except (OutOfTime, RecursionError) as error:
                raise self._stopped(rules[rank], error) from None
        return None

    def _apply(self, rule: Rule, branch: Branch, figure: Figure) -> Points:
        self._recent.append(rule)
        try:
            self.trees.tick()
            points = rule.apply(branch, figure, self.trees)
        except (OutOfTime, RecursionError) as error:
            raise self._stopped(rule, error) from None
        self.counts[rule] += 1
        self._applications += 1
        self._size += len(branch.new)
        if self.trees.changed:
            self._idle.clear()
        elif (figure[0], rule) in self._idle:
            advice = "make its left part refuse its own result, or end it with DONE or NEXT"
            raise SygideError(
                f"rule '{rule.name}' applies for ever, changing nothing; {advice}", rule.info.span
            )
        else:
            self._idle.add((figure[0], rule))
        if self._applications > self._limits.passes:
            raise self._endless(f"after {self._limits.passes:,} transformations (the limit 'passes')")
        if self._size - len(self.trees.outside) > self._limits.points:
            raise self._endless(f"with over {self._limits.points:,} points (the limit 'points')")
        return points

    def _next_pivot(self, rule: Rule, branch: Branch, points: Points) -> Point | None:
        pivot = points[branch.pivot or 0]
        if pivot not in self.trees.outside:
            return pivot.first or after(pivot) if branch.ending else pivot
        if branch.pivot is not None:
            message = (
                f"rule '{rule.name}' makes point {branch.pivot} the pivot, but leaves it out of the tree"
            )
            raise SygideError(message, rule.span(branch.at))
        return self.trees.heir(pivot)

    def _stopped(self, rule: Rule, error: Exception) -> SygideError:
        if isinstance(error, RecursionError):
            return SygideError(f"rule '{rule.name}' uses definitions that nest too deeply", rule.info.span)
        advice = self.trees.deadline.advice
        if len(self._recent) == self._recent.maxlen:
            return self._endless(f"when time ran out in rule '{rule.name}'; {advice}")
        return LimitError(f"rule '{rule.name}' takes too long to find its figure; {advice}", rule.info.span)

    def _endless(self, when: str) -> SygideError:
        names = listed(dict.fromkeys(f"'{rule.name}'" for rule in self._recent))
        return LimitError(
            f"the grammar seems endless: it was still applying {names} {when}", self._recent[-1].info.span
        )
