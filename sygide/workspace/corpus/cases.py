"""Running a suite's cases in several processes. Each case is a run of its own, so any suite may be."""

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from sygide.workspace.build import Builder
from sygide.workspace.corpus.processes import Processes
from sygide.workspace.suites import Case, Suite
from sygide.workspace.testing import Result, Tester, chosen

_MOST_IN_A_BATCH = 16


class _Worker:
    def __init__(self, tester: Tester) -> None:
        self._tester = tester

    def __reduce__(self) -> tuple[Any, ...]:
        """A process that is not forked builds the project anew."""
        tester = self._tester
        return _rebuilt, (tester.build.project.root, tester.place, tester.access.folders)

    def __call__(self, cases: list[tuple[int, Case]]) -> tuple[list[Result], dict[Any, int]]:
        self._tester.counts.clear()
        results = [self._tester.run_case(*case) for case in cases]
        return results, +self._tester.counts


def _rebuilt(root: Path, place: Path, folders: tuple[Path, ...]) -> _Worker:
    return _Worker(Tester(Builder(root, place).build(), place, folders))


def run_cases(tester: Tester, suite: Suite, word: str, jobs: int) -> Iterator[Result]:
    """As `Tester.run` does."""
    cases = chosen(suite, word)
    size = min(_MOST_IN_A_BATCH, 1 + len(cases) // (4 * jobs))
    batches = (cases[start : start + size] for start in range(0, len(cases), size))
    with closing(Processes(_Worker(tester), jobs)) as processes:
        for _, (results, counts) in processes.results(batches, bool):
            tester.counts.update(counts)
            yield from results
