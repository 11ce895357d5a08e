"""The searches of a transducer, and the points of the trees that each one stands for."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from sygide.core.events import Event, SearchStarted, SearchStepped
from sygide.core.structure import Point
from sygide.core.variables import TEXTUAL, Variable


@dataclass(frozen=True, slots=True)
class SearchEnded(Event):
    solved: bool

    def describe(self) -> str:
        return f"end of word '{self.name}'" if self.solved else f"word '{self.name}' has no solution"


@dataclass(eq=False)
class Search:
    word: str
    captions: tuple[Variable, ...]
    subject: Point | None
    end: int = 0  # the step at which its tree is whole
    told: dict[Point, int] = field(default_factory=dict)  # the last step about each attempt
    solutions: list[Point] = field(default_factory=list)

    def note(self, event: SearchStepped, step: int) -> None:
        self.told[event.point] = step
        if event.outcome == "solution":
            self.solutions.append(event.point)


def word_of(event: SearchStarted, naming: Variable | None) -> str:
    """A search that starts from a point goes by that point's name, if it has one."""
    variable = event.structure.definition.names.get(naming.name) if naming else None
    if event.subject is None or variable is None or variable.kind not in TEXTUAL:
        return event.name
    return variable.show(event.subject.label.values[variable.slot]) or event.name


def search_from(point: Point, searches: Sequence[Search]) -> Search | None:
    """The search that starts from this point; else from its label, or from a point under it."""
    by_point = {search.subject: search for search in reversed(searches)}
    by_label = {search.subject.label: search for search in reversed(searches) if search.subject}
    found = (by_point.get(each) or by_label.get(each.label) for each in point.subtree())
    return next(filter(None, found), None)


def searches_of_words(root: Point, searches: Sequence[Search]) -> dict[Point, Search]:
    """The search that made each word of an analysis.

    Their order does not tell, since a word may leave no point, and FRM may work from the right. But a
    solution bears the very values that its attempt remembers as its origin.
    """
    solved = {id(it.label.origin): rank for rank, search in enumerate(searches) for it in search.solutions}
    unsolved = (rank for rank, search in enumerate(searches) if not search.solutions)
    words, rank = {}, -1
    for word in root.children():
        ranks = (solved[key] for point in word.descendants() if (key := id(point.label.values)) in solved)
        rank = min(next(ranks if word.first else unsolved, rank + 1), len(searches) - 1)
        words[word] = searches[rank]
    return words
