"""For teachers: a lesson's start must compile and fail a check, and its solution must pass them all."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.workspace.build import Builder
from sygide.workspace.learning.lessons import SOLUTION, Lesson
from sygide.workspace.testing import Result, Tester, Verdict

_FINE = (Verdict.PASSED, Verdict.SKIPPED)


def flaws(lesson: Lesson) -> Iterator[Diagnostic]:
    try:
        if all(result.verdict in _FINE for result in _results(lesson, solved=False)):
            yield Diagnostic(f"{lesson.folder} passes its checks before the learner has done anything")
        if not lesson.solution:
            raise SygideError(f"{lesson.folder} has no solution: put the finished files in {SOLUTION}/")
        for result in _results(lesson, solved=True):
            if result.verdict is Verdict.NEW:
                yield Diagnostic("this check has no goal: add its '=' line", result.case.span)
            elif result.verdict not in _FINE:
                found = result.error.message if result.error else " ".join(result.output) or "no output"
                yield Diagnostic(f"the solution fails this check, with: {found}", result.case.span)
    except SygideError as error:
        yield error.diagnostic


def _results(lesson: Lesson, solved: bool) -> list[Result]:
    with TemporaryDirectory() as folder:
        lesson.give(Path(folder), solved)
        build = Builder(Path(folder), lesson.folder).build()
        tester = Tester(build, lesson.folder)
        suites = tester.suites().values()
        for problem in (*build.diagnostics, *(it for suite in suites for it in suite.diagnostics)):
            if problem.is_error:
                stage = f"with the files of {SOLUTION}/" if solved else "at the lesson's start"
                raise SygideError(f"{stage}: {problem.message}", problem.span)
        return [result for suite in suites for result in tester.run(suite)]
