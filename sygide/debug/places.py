"""A step, named so that it can be found again in the run of a changed grammar."""

from array import array
from typing import NamedTuple

from sygide.core.events import Stepped
from sygide.debug.chronicle import Entry
from sygide.debug.recording import Recording


class Place(NamedTuple):
    """Such as the third time that this rule matched, in this stage."""

    what: tuple[str, ...]
    rank: int


def place_of(recording: Recording, step: int) -> Place:
    what = _what(recording.chronicle[step], _titles(recording))
    return Place(what, _steps(recording, what).index(step))


def step_at(recording: Recording, place: Place) -> int | None:
    steps = _steps(recording, place.what)
    return steps[place.rank] if place.rank < len(steps) else None


def _steps(recording: Recording, what: tuple[str, ...]) -> "array[int]":
    titles = _titles(recording)
    return recording.chronicle.steps_of(lambda entry: _what(entry, titles) == what)


def _titles(recording: Recording) -> dict[int, str]:
    return {index: stage.title for index, stage in enumerate(recording.stages())}


def _what(entry: Entry, titles: dict[int, str]) -> tuple[str, ...]:
    name = entry.rule.name if entry.rule and entry.kind is not Stepped else entry.name
    return titles.get(entry.stage, ""), entry.kind.__name__, entry.grammar, entry.word, name
