"""Why a rule did not apply: its nearest miss, found by making the derivation again."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from sygide.ceta.transformations.runtime.derivation import Derivation, Step
from sygide.ceta.transformations.runtime.figures import Check, Figure, Link, figures
from sygide.ceta.transformations.runtime.rules import Branch, Rule
from sygide.ceta.transformations.runtime.trees import OutOfTime, Trees
from sygide.ceta.transformations.scenes import called
from sygide.core.answers import Answer, Line, Question, Spot
from sygide.core.diagnostics import SygideError
from sygide.core.names import counted, listed
from sygide.core.snapshot import Numbering
from sygide.core.structure import Point


class _Attempt(NamedTuple):
    """How far one right-hand side gets: the items passed, and the one at which it stops, if any."""

    passed: int
    obstacle: Link | Check | None
    figure: Figure

    @property
    def merit(self) -> tuple[bool, int]:
        return self.obstacle is None, self.passed


class Inquiry:
    def __init__(self, rule: Rule, derive: Callable[[], Derivation]) -> None:
        self._rule, self._derive = rule, derive

    def answer(self, question: Question) -> Answer:
        try:
            return self._at_moment(question) or self._over_run(question)
        except (OutOfTime, RecursionError):
            return Answer(self._rule.info, "the search for its figure takes too long to be followed")

    def _at_moment(self, question: Question) -> Answer | None:
        if not question.event:
            return None
        derivation = self._derive()
        steps = list(islice(_steps(derivation), question.event))
        trees, chosen = derivation.trees, _chosen(question, derivation.trees)
        if not chosen and len(steps) < question.event:
            return None
        pivots = [chosen] if chosen else trees.holder.descendants()
        pivot = max(pivots, key=lambda it: self._merit(it, trees))
        return self._explain(pivot, trees, question.event)

    def _over_run(self, question: Question) -> Answer:
        rule, derivation = self._rule, self._derive()
        trees, chosen = derivation.trees, _chosen(question, derivation.trees)
        best: tuple[tuple[bool, int], int] | None = None
        applied, rival = [], None
        for event, step in enumerate(_steps(derivation), 1):
            pivot = step.points[0]
            if pivot in trees.outside or (chosen and pivot is not chosen):
                continue
            if step.kind == "found":
                if step.rule is rule:
                    applied.append(Line(f"It applies at the pivot {called(pivot)}.", None, event))
                elif best and best[1] == event - 1:
                    rival = step.rule
            elif not applied and (best is None or not best[0][0]):
                merit = self._merit(pivot, trees)
                if best is None or merit > best[0]:
                    best, rival = (merit, event), None
        if applied:
            return Answer(rule.info, f"it did apply, {counted(len(applied), 'time')}", tuple(applied[:5]))
        return self._of_best(best, rival, chosen is not None)

    def _of_best(self, best: tuple[tuple[bool, int], int] | None, rival: Rule | None, one: bool) -> Answer:
        rule = self._rule
        if best is None:
            return Answer(rule.info, "that point is never the pivot")
        (fits, passed), event = best
        if not (fits or one) and (elsewhere := self._off_the_scan()):
            return elsewhere
        if rule.symbols and not (passed or one) and isinstance(first := rule.schema[0], Check):
            return Answer(rule.info, f"no pivot is ever {_wanted(first)}")
        derivation = self._derive()
        step = next(islice(_steps(derivation), event - 1, None))
        answer = self._explain(step.points[0], derivation.trees, event)
        if not fits:
            return answer
        if rival and rival.start < rule.start:
            why, span = f"rule '{rival.name}' comes first and applies there", rival.info.span
        elif step.rule and step.branch:
            why, span = f"rule '{step.rule.name}' sends the scan past it", step.rule.span(step.branch.at)
        else:
            why, span = "the scan does not try it there", None
        lines = (*answer.lines, Line(f"But {why}.", span, event))
        return replace(answer, headline=f"it has a figure, but {why}", lines=lines)

    def _off_the_scan(self) -> Answer | None:
        """A figure in the input or in the result, whose pivot was not in hand at that time."""
        derivation = self._derive()
        trees = derivation.trees
        for is_over, why in enumerate(
            ("is gone before the scan reaches it", "is made where the scan has passed")
        ):
            event = sum(1 for _ in _steps(derivation)) if is_over else 0
            if is_over and any(trees.standing(it) == "in a ring" for it in trees.moved):
                return None
            if pivot := next((it for it in trees.holder.descendants() if self._rule.match(it, trees)), None):
                return replace(self._explain(pivot, trees, event), headline=f"it has a figure, which {why}")
        return None

    def _merit(self, pivot: Point, trees: Trees) -> tuple[bool, int]:
        return max(self._attempt(branch, pivot, trees).merit for branch in self._rule.branches)

    def _attempt(self, branch: Branch, pivot: Point, trees: Trees) -> _Attempt:
        schema = (*self._rule.schema, *branch.schema)
        furthest = _Attempt(-1, None, [])

        def watch(rank: int, figure: Figure) -> None:
            nonlocal furthest
            if rank > furthest.passed:
                furthest = _Attempt(rank, schema[rank] if rank < len(schema) else None, list(figure))

        next(figures(schema, [pivot], trees, watch), None)
        return furthest

    def _explain(self, pivot: Point, trees: Trees, event: int) -> Answer:
        rule = self._rule
        attempts = [self._attempt(branch, pivot, trees) for branch in rule.branches]
        passed, obstacle, figure = max(attempts, key=lambda it: it.merit)
        found = ", ".join(f"{number} = {called(point)}" for number, point in enumerate(figure))
        lines = [Line(f"{'The nearest miss' if obstacle else 'Its figure'}: {found}.", None, event)]
        if obstacle is None:
            headline = f"it has a figure at the pivot {called(pivot)}"
        else:
            headline = _reason(obstacle, figure, trees)
            if passed < len(rule.schema) or len(attempts) == 1:
                item = obstacle.name if isinstance(obstacle, Link) else obstacle.text
                lines.append(Line(f"The rule stops at {item}.", rule.span(obstacle.at)))
            else:
                headline = "the schema has a figure, but no right-hand side accepts it"
                lines += (
                    Line(f"Right-hand side {rank}: {_reason(own, points, trees)}.", rule.span(own.at))
                    for rank, (_, own, points) in enumerate(attempts, 1)
                    if own
                )
        failed = _at_fault(obstacle) if obstacle else ()
        numbering = Numbering(trees.structure)
        spots = (Spot(0, numbering.points[it], str(rank), rank in failed) for rank, it in enumerate(figure))
        symbol = trees.structure.definition.variables[:1]
        return Answer(rule.info, headline, tuple(lines), event, numbering.snapshot, symbol, tuple(spots))


def _steps(derivation: Derivation) -> Iterator[Step]:
    with suppress(SygideError):  # The run itself has reported it.
        yield from derivation.steps()


def _chosen(question: Question, trees: Trees) -> Point | None:
    if question.point is None or question.point[0] >= len(trees.structure.holders):
        return None
    dimension, index = question.point
    point = next(islice(trees.structure.holders[dimension].descendants(), index, None), None)
    point = trees.from_chain.get(point) if point and dimension else point
    return None if point in trees.outside else point


def _at_fault(obstacle: Link | Check) -> list[int]:
    return [obstacle.origin] if isinstance(obstacle, Link) else [point for point, _ in obstacle.reads]


def _wanted(check: Check) -> str:
    return listed((f"'{it}'" for it in check.symbols), "or")


def _reason(obstacle: Link | Check, figure: Figure, trees: Trees) -> str:
    if isinstance(obstacle, Link):
        origin = figure[obstacle.origin]
        taken = any(it in figure for it in obstacle.relation.walk(origin, trees))
        besides = " that is not already in the figure" if taken else ""
        return f"point {obstacle.origin}, {called(origin)}, has no {obstacle.name}{besides}"
    if obstacle.symbols:
        point = obstacle.reads[0][0]
        return f"point {point} is {called(figure[point])}, not {_wanted(obstacle)}"
    values = (
        f"{variable.name}[{point}] is '{variable.show(figure[point].label.values[variable.slot])}'"
        if variable
        else f"point {point} is {called(figure[point])}"
        for point, variable in obstacle.reads
    )
    return f"{obstacle.text} is false, where {listed(dict.fromkeys(values))}"
