"""Compiled rules, and what their right-hand sides do."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath
from typing import NamedTuple

from sygide.ceta.transformations.runtime.figures import Figure, Schema, figures
from sygide.ceta.transformations.runtime.relations import Insertion, first
from sygide.ceta.transformations.runtime.trees import Trees
from sygide.core.diagnostics import SygideError
from sygide.core.events import RuleInfo
from sygide.core.notes import At
from sygide.core.source import Source, Span
from sygide.core.structure import Label, Point
from sygide.core.variables import Values

Points = dict[int, Point]  # the figure's and the new ones, by their numbers
Effect = Callable[[Points, list[Values], Trees], None]  # with the figure's values before the rule


class Impossible(Exception):
    """An operation that has no meaning on this figure."""


class Action(NamedTuple):
    effect: Effect
    text: str
    at: At


@dataclass(frozen=True)
class Branch:
    """A right-hand side, with what it asks besides the rule's schema."""

    schema: Schema
    actions: tuple[Action, ...]
    new: tuple[int, ...]
    at: At
    pivot: int | None = None
    next_rule: str | None = None
    ending: str = ""  # DONE or STOP


@dataclass(frozen=True, eq=False)
class Rule:
    name: str
    source: Source
    start: int
    at: At
    symbols: frozenset[str]  # of its pivot; any if there are none
    schema: Schema
    branches: tuple[Branch, ...]

    @cached_property
    def info(self) -> RuleInfo:
        return RuleInfo(PurePath(self.source.path).stem, self.name, self.span(self.at))

    def span(self, at: At) -> Span:
        return self.source.span(self.start + at[0], self.start + at[1])

    def match(self, pivot: Point, trees: Trees) -> tuple[Branch, Figure] | None:
        """The minimal figure that some right-hand side accepts, and the first of those."""
        for figure in figures(self.schema, [pivot], trees):
            for branch in self.branches:
                for whole in figures(branch.schema, figure, trees):
                    return branch, whole
        return None

    def apply(self, branch: Branch, figure: Figure, trees: Trees) -> Points:
        null, before = trees.structure.definition.null, [point.label.values for point in figure]
        points = dict(enumerate(figure)) | {number: Point(Label(null)) for number in branch.new}
        trees.begin()
        for action in branch.actions:
            try:
                action.effect(points, before, trees)
            except Impossible as error:
                message = f"rule '{self.name}' cannot do '{action.text}': {error}"
                raise SygideError(message, self.span(action.at)) from None
        if fault := _fault(trees):
            raise SygideError(f"rule '{self.name}' leaves no tree: {fault}", self.span(branch.at))
        trees.moved.update(points[number] for number in branch.new)
        trees.discard()
        return points


def _fault(trees: Trees) -> str:
    if any(trees.standing(point) == "in a ring" for point in trees.moved):
        return "a point ends below itself; DETA would take it out of that ring"
    if trees.holder.first is None:
        return "the root is removed, and nothing takes its place"
    if trees.holder.first.next:
        return f"there would be {sum(1 for _ in trees.holder.children())} roots side by side"
    return ""


def detachment(x: int) -> Effect:
    def effect(points: Points, before: list[Values], trees: Trees) -> None:
        trees.detach(points[x])

    return effect


def absorption(x: int) -> Effect:
    def effect(points: Points, before: list[Values], trees: Trees) -> None:
        if points[x].parent is points[x]:
            raise Impossible(f"point {x} has been put below itself")
        trees.absorb(points[x])

    return effect


def exchange(x: int, y: int) -> Effect:
    return lambda points, before, trees: trees.exchange(points[x], points[y])


def substitution(x: int, y: int) -> Effect:
    def effect(points: Points, before: list[Values], trees: Trees) -> None:
        trees.detach(points[y])
        trees.insert(points[y], *trees.detach(points[x]))

    return effect


def insertion(x: int, how: Insertion, y: int) -> Effect:
    def effect(points: Points, before: list[Values], trees: Trees) -> None:
        trees.detach(points[y])
        if (beside := first(how.walk, points[x], trees)) is None or beside in trees.outside:
            raise Impossible(f"the relation leads nowhere from point {x}")
        father, elder = how.place(beside)
        if father is None:
            raise Impossible("a detached point can have no brother")
        trees.insert(points[y], father, elder)

    return effect


def copy(target: int, source: int, is_new: bool) -> Effect:
    def effect(points: Points, before: list[Values], trees: Trees) -> None:
        trees.write(points[target], before[source])
        if is_new:
            points[target].label.origin = points[source].label.origin

    return effect


def assignment(target: int, slot: int, value: Callable[[list[Values]], object]) -> Effect:
    def effect(points: Points, before: list[Values], trees: Trees) -> None:
        values = points[target].label.values
        trees.write(points[target], (*values[:slot], value(before), *values[slot + 1 :]))

    return effect
