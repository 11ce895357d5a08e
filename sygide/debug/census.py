"""The words of a whole file that the dictionary does not know."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from sygide.core.diagnostics import SygideError
from sygide.core.files import read_source
from sygide.core.source import Source
from sygide.formats import Unit
from sygide.workspace.pipeline import Pipeline
from sygide.workspace.project import open_project


class UnknownWord(NamedTuple):
    word: str
    times: int
    sentence: int  # the index of the first that has it


@dataclass(frozen=True)
class Census:
    words: tuple[UnknownWord, ...] = ()  # the commonest first
    failed: tuple[int, ...] = ()  # the sentences whose analysis stopped on an error
    done: int = 0  # sentences
    total: int = 0


class Tally:
    """A census taken a stretch at a time. It uses the pipeline up: only its first stage is kept."""

    def __init__(self, pipeline: Pipeline, units: Sequence[Unit]) -> None:
        del pipeline.stages[1:]
        self._pipeline = pipeline
        self._units = [unit for unit in units if pipeline.takes_text and not unit.format.holds_trees]
        self._done = 0
        self._counts: Counter[str] = Counter()
        self._first: dict[str, int] = {}
        self._failed: list[int] = []

    def advance(self, sentences: int, check: Callable[[], None]) -> Census:
        """`check` may raise, between two sentences."""
        for unit in self._units[self._done : self._done + sentences]:
            check()
            self._count(unit)
            self._done += 1
        words = (UnknownWord(word, times, self._first[word]) for word, times in self._counts.most_common())
        return Census(tuple(words), tuple(self._failed), self._done, len(self._units))

    def _count(self, unit: Unit) -> None:
        try:
            unknown = self._pipeline.run(self._pipeline.read(unit.format, unit)).unknown
        except SygideError:
            self._failed.append(self._done)
            return
        self._counts.update(unknown)
        for word in unknown:
            self._first.setdefault(word, self._done)


def analysis_sources(root: Path) -> list[Source]:
    """Whatever may change a census. Saving any other file leaves it as it is."""
    project = open_project(root)
    paths = (
        path for path in project.files if project.kind_of(path) not in (None, "telesi", "agate", "suite")
    )
    return [read_source(root / path, path) for path in paths]
