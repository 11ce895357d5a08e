"""A search as a tree that grows, for whoever listens: every attempt, and how it ended."""

from functools import lru_cache
from typing import Any, Literal

from sygide.core.events import Listener, RuleInfo, SearchStarted, SearchStepped
from sygide.core.journal import Journal
from sygide.core.source import Span
from sygide.core.structure import Label, Point, Structure
from sygide.core.variables import Definition, Kind, Values, Variable

STORY = "(story)"  # what happened at an attempt, in full
CAPTIONS = ("(step)", "(outcome)", STORY)
_MARKS = {"refused": "✗ ", "dead end": "✗ ", "solution": "✓ "}


@lru_cache(maxsize=8)
def _with_captions(definition: Definition) -> Definition:
    count = len(definition.variables)
    captions = (Variable(name, Kind.STRING, slot) for slot, name in enumerate(CAPTIONS, count))
    return Definition(definition.name, (*definition.variables, *captions))


class View:
    """A point bears EC as it was then; one for a dictionary's entry bears ED. Those values are its origin."""

    def __init__(self, definition: Definition, listener: Listener, journal: Journal | None) -> None:
        self.definition, self.listener, self.journal = _with_captions(definition), listener, journal

    def start(self, word: str, values: Values, subject: Point | None = None) -> Point:
        structure = Structure(self.definition)
        root = Point(self._label(values, word), structure.add_dimension())
        self.listener(SearchStarted(word, None, 0, structure, self.definition.variables[-3:-1], subject))
        return root

    def _label(self, values: Values, step: str) -> Label:
        # A reference would lead to a label of another definition.
        own: list[Any] = [None if isinstance(value, Label) else value for value in values]
        return Label((*own, step, "", ""), values)

    def add(self, parent: Point, values: Values, step: str) -> Point:
        if self.journal is not None:
            for point in filter(None, (parent, parent.last)):
                self.journal.keep(point)
        return Point(self._label(values, step), parent)

    def tell(
        self,
        point: Point,
        outcome: Literal["read", "applied", "refused", "dead end", "solution"],
        caption: str,
        sentence: str,
        where: RuleInfo | Span | None = None,
    ) -> None:
        if self.journal is not None:
            self.journal.keep(point.label)
        point.label.values = (*point.label.values[:-2], _MARKS.get(outcome, "") + caption, sentence)
        rule = where if isinstance(where, RuleInfo) else None
        span = where.span if isinstance(where, RuleInfo) else where
        self.listener(SearchStepped(sentence, span, 0, outcome, point, rule))
