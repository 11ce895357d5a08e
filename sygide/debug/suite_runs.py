"""Running the suites a slice at a time, and telling what changed since they last ran."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from enum import Enum
from time import monotonic
from typing import NamedTuple

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.debug.requests import Request
from sygide.debug.session import Session
from sygide.workspace.suites import Case, Suite
from sygide.workspace.testing import Result, Tester, Verdict, accept

SLICE = 50  # cases sent at once
_SLICE_SECONDS = 0.25


class Key(NamedTuple):
    """What a case is known by, wherever it moves in its file."""

    path: str
    input: str
    options: tuple[tuple[str, str], ...]
    repeat: int  # how many cases before it have all of the above


class Trial(NamedTuple):
    key: Key
    number: int
    case: Case


def _trials(path: str, suite: Suite) -> Iterator[Trial]:
    seen: Counter[Key] = Counter()
    for number, case in enumerate(suite.cases):
        key = Key(path, case.input, tuple(sorted(case.options.items())), 0)
        yield Trial(key._replace(repeat=seen[key]), number, case)
        seen[key] += 1


@dataclass(frozen=True)
class ListCases(Request[tuple[list[Trial], list[Diagnostic]]]):
    """Builds the project anew, for the slices that follow."""

    def answer(self, session: Session) -> tuple[list[Trial], list[Diagnostic]]:
        session.build()
        session.pipeline()  # Its error is told once, rather than by every case.
        suites = Tester(session.built).suites()
        trials = [trial for path, suite in suites.items() for trial in _trials(path, suite)]
        return trials, [problem for suite in suites.values() for problem in suite.diagnostics]


@dataclass(frozen=True)
class RunCases(Request[list[Result]]):
    """The results of the first few: as many as a moment allows, and at least one."""

    trials: tuple[Trial, ...]

    def answer(self, session: Session) -> list[Result]:
        tester, results, end = Tester(session.built), [], monotonic() + _SLICE_SECONDS
        for trial in self.trials:
            session.check()
            results.append(tester.run_case(trial.number, trial.case))
            if monotonic() > end:
                break
        return results


@dataclass(frozen=True)
class Accept(Request[int]):
    """Records outputs that the user has seen, in the cases that still expect what they did then."""

    results: Mapping[Key, Result]

    def answer(self, session: Session) -> int:
        recorded = 0
        for path, suite in Tester(session.built).suites().items():
            results = [
                replace(seen, number=number)
                for key, number, case in _trials(path, suite)
                if (seen := self.results.get(key)) and seen.case.expected == case.expected
            ]
            if results and suite.diagnostics:
                raise SygideError(f"nothing was recorded in {path}: mend its errors first")
            recorded += accept(session.built.project.root / path, suite, results)
        return recorded


class Standing(Enum):
    """In the order in which they deserve a look."""

    BROKE = "broke"
    MENDED = "mended"
    FAILING = "failing"
    NEW = "new"
    PASSING = "passing"
    SKIPPED = "skipped"


class Score(NamedTuple):
    standing: Standing
    result: Result


class Scoreboard:
    """Each case's latest result. One that broke stays so until it passes; one is mended for one run."""

    def __init__(self) -> None:
        self.scores: dict[Key, Score] = {}

    def start(self, trials: list[Trial]) -> list[Trial]:
        """Forget the cases that are gone; give the others, those that did not pass first."""
        self.scores = {it.key: self.scores[it.key] for it in trials if it.key in self.scores}
        passed = {key for key, score in self.scores.items() if score.result.verdict is Verdict.PASSED}
        return sorted(trials, key=lambda trial: trial.key in passed)

    def record(self, key: Key, result: Result) -> None:
        self.scores[key] = Score(_standing(result, self.scores.get(key)), result)

    def tally(self) -> Counter[Standing]:
        return Counter(score.standing for score in self.scores.values())

    def notable(self) -> list[tuple[Key, Score]]:
        order = list(Standing)
        found = [
            it for it in self.scores.items() if it[1].standing not in (Standing.PASSING, Standing.SKIPPED)
        ]
        return sorted(found, key=lambda it: (order.index(it[1].standing), it[0].path, it[1].result.number))


def _standing(result: Result, before: Score | None) -> Standing:
    if result.verdict in (Verdict.NEW, Verdict.SKIPPED):
        return Standing.NEW if result.verdict is Verdict.NEW else Standing.SKIPPED
    # If what the case expects has changed, the grammar earns neither credit nor blame.
    was = before.standing if before and before.result.case.expected == result.case.expected else None
    if result.verdict is Verdict.PASSED:
        return Standing.MENDED if was in (Standing.BROKE, Standing.FAILING) else Standing.PASSING
    return Standing.BROKE if was in (Standing.PASSING, Standing.MENDED, Standing.BROKE) else Standing.FAILING
