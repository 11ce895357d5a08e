"""A run told line by line, as it happens."""

from collections.abc import Callable
from dataclasses import replace
from itertools import groupby

from sygide.core.events import (
    Event,
    GrammarEntered,
    NamedPoint,
    RuleApplied,
    RuleMatched,
    SearchStarted,
    StageFinished,
    StageStarted,
)
from sygide.core.variables import Kind, Variable
from sygide.debug.searches import word_of

_MOST_INDENTS = 30


class Tracer:
    """A listener. Points are shown by their value of `variable`, in the stages that have it."""

    def __init__(self, variable: Variable | None, write: Callable[[str], None]) -> None:
        self.wanted, self.write = variable, write
        self.variable: Variable | None = None
        self.matched = ""

    def __call__(self, event: Event) -> None:
        text = event.describe()
        if isinstance(event, StageStarted):
            definition = event.structure.definition
            variable = (
                self.wanted and definition.names.get(self.wanted.name)
            ) or definition.default_variable()
            self.variable = None if variable and variable.kind is Kind.REFERENCE else variable
        elif isinstance(event, SearchStarted):
            text = replace(event, name=word_of(event, self.variable)).describe()
        elif isinstance(event, RuleMatched):
            self.matched = self._points(event.points)
            return
        elif isinstance(event, RuleApplied) and self.matched:
            text = f"rule {event.name}: {self.matched} => {self._points(event.points) or 'nothing'}"
        elif isinstance(event, StageFinished):
            return
        inner = not isinstance(event, StageStarted | GrammarEntered | SearchStarted)
        self.write("  " * (2 * min(event.depth, _MOST_INDENTS) + inner) + text)

    def _points(self, points: tuple[NamedPoint, ...]) -> str:
        several = any(point.dimension for point in points)
        return " ".join(
            f"[{dimension + 1}] " * several + " ".join(map(self._point, group))
            for dimension, group in groupby(points, lambda point: point.dimension)
        )

    def _point(self, named: NamedPoint) -> str:
        if self.variable is None:
            return named.name
        return f"{named.name}='{self.variable.show(named.point.label.values[self.variable.slot])}'"
