"""Values that remember what made them.

A label's history travels inside its values. So a copy has it too, and whatever undoes a write, or goes
back to an earlier moment, undoes the history with it.
"""

import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from types import FrameType
from typing import Any, NamedTuple

from sygide.core.source import Span
from sygide.core.structure import Label
from sygide.core.variables import TEXTUAL, Definition, Kind, Variable

_CALLS_DEEP = 12


class Deed(NamedTuple):
    """One application of a rule, one read of an entry, or the input."""

    who: str
    span: Span | None
    event: int  # its number in the run


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Fact:
    text: str
    deed: Deed
    sources: tuple["Fact", ...] = ()


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class History:
    facts: tuple[Fact | None, ...]  # by slot
    story: Fact | None = None  # the latest thing that happened to the label as a whole
    words: tuple[Fact, ...] = ()  # of the input, which it stands for


class Reads:
    """The facts that generated code has read, each with the statements that were under way."""

    def __init__(self) -> None:
        self.heeded = False
        self._reads: list[tuple[Fact, int, set[object]]] = []

    def note(self, fact: Fact | None, slot: int) -> None:
        if self.heeded and fact:
            self._reads.append((fact, slot, set(_statements())))

    def of_statement(self, slot: int | None = None) -> tuple[Fact, ...]:
        """Those that the current statement has read so far."""
        here = next(_statements(), None)
        return unique(fact for fact, its, lines in self._reads if here in lines and slot in (None, its))

    def take(self) -> tuple[Fact, ...]:
        reads, self._reads = self._reads, []
        return unique(fact for fact, _, _ in reads)

    def forget_statement(self) -> None:
        here = next(_statements(), None)
        self._reads = [read for read in self._reads if here not in read[2]]


def _statements() -> Iterator[object]:
    """The innermost first. An assignment is one line of generated code, and its condition another."""
    frame: FrameType | None = sys._getframe(1)
    for _ in range(_CALLS_DEEP):
        if frame is None:
            return
        if frame.f_code.co_filename == "<generated>":
            yield id(frame.f_code), frame.f_lineno
        frame = frame.f_back


class Traced(tuple[Any, ...]):
    history: History
    reads: Reads

    def __getitem__(self, slot: Any) -> Any:
        if isinstance(slot, int):
            self.reads.note(self.history.facts[slot], slot)
        return super().__getitem__(slot)


def traced(values: Iterable[Any], history: History, reads: Reads) -> Traced:
    made = Traced(values)
    made.history, made.reads = history, reads
    return made


def history_of(values: Sequence[Any]) -> History:
    return values.history if isinstance(values, Traced) else History((None,) * len(values))


def unique(facts: Iterable[Fact | None]) -> tuple[Fact, ...]:
    return tuple(dict.fromkeys(filter(None, facts)))


def equation(definition: Definition, variable: Variable, value: Any) -> str:
    """`nb=pl`"""
    name = definition.title(variable)
    if variable.kind is Kind.REFERENCE:
        words = history_of(value.values).words if isinstance(value, Label) else ()
        return f"{name}→{words[0].text if words else 'a label' if value else 'nothing'}"
    text = variable.show(value)
    return f"{name}='{text}'" if variable.kind in TEXTUAL else f"{name}={text or 0}"


def content(definition: Definition, values: Iterable[Any]) -> str:
    pairs = zip(definition.variables, values, strict=True)
    return "; ".join(equation(definition, variable, value) for variable, value in pairs if value)
