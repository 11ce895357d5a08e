"""Where one alternative of a search stands."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from sygide.core.structure import Point
from sygide.core.variables import Values
from sygide.sygmart.transducer.program import Rule

More = TypeVar("More")


@dataclass(slots=True, eq=False)
class State(Generic[More]):
    """A rule changes a copy. CC is a window on a string, so that a long word is not copied at each step."""

    ec: Values
    ed: Values
    more: More  # what only OPALE or only AGATE keeps; it is replaced, never changed
    node: Point | None  # in the view
    string: str = ""
    start: int = 0
    end: int = 0
    least: int = 0  # the shortest that CC has been
    idle: int = 0  # rules applied since then
    functions: frozenset[str] = frozenset()  # all those met on the way
    rule: Rule | None = None  # the latest

    @property
    def text(self) -> str:
        return self.string[self.start : self.end]

    @text.setter
    def text(self, text: str) -> None:
        self.string, self.start, self.end = text, 0, len(text)

    def copy(self) -> "State[More]":
        return State(
            self.ec, self.ed, self.more, self.node, self.string, self.start, self.end,
            self.least, self.idle, self.functions, self.rule,
        )  # fmt: skip
