"""The words of a whole file that the dictionary does not know."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sygide.core.diagnostics import SygideError
from sygide.formats import Unit
from sygide.workspace.pipeline import Pipeline


class UnknownWord(NamedTuple):
    word: str
    times: int
    sentence: int  # the index of the first that has it


@dataclass(frozen=True)
class Census:
    words: tuple[UnknownWord, ...] = ()  # the commonest first
    failed: tuple[int, ...] = ()  # the sentences whose analysis stopped on an error


def take_census(pipeline: Pipeline, units: Sequence[Unit], check: Callable[[], None]) -> Census:
    """Uses the pipeline up: only its first stage is kept. `check` may raise, to stop the count."""
    del pipeline.stages[1:]
    counts: Counter[str] = Counter()
    first: dict[str, int] = {}
    failed = []
    for index, unit in enumerate(units):
        check()
        try:
            unknown = pipeline.run(pipeline.read(unit.format, unit)).unknown
        except SygideError:
            failed.append(index)
            continue
        counts.update(unknown)
        for word in unknown:
            first.setdefault(word, index)
    words = (UnknownWord(word, times, first[word]) for word, times in counts.most_common())
    return Census(tuple(words), tuple(failed))
