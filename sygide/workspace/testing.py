"""Running a project's suites, and recording their new outputs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import ndiff
from enum import Enum
from pathlib import Path

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.core.events import RuleInfo
from sygide.core.files import decode, read_bytes, read_source, write_atomically
from sygide.core.names import composed
from sygide.core.source import Source
from sygide.formats import FORMATS
from sygide.sygmart.files import Access
from sygide.workspace.build import Build
from sygide.workspace.pipeline import Choices, Pipeline
from sygide.workspace.suites import Case, Suite, comparable, read_suite

_CASE = "case"  # stands for a path in messages
_LONGEST_DIFF = 200  # lines; ndiff is quadratic or worse


class Verdict(Enum):
    PASSED = "passed"
    FAILED = "failed"
    NEW = "new"  # it has no expected output yet
    ERROR = "stopped by an error"
    SKIPPED = "skipped"


@dataclass(frozen=True)
class Result:
    number: int  # of the case, in its suite
    case: Case
    verdict: Verdict
    output: tuple[str, ...] = ()
    error: Diagnostic | None = None

    @property
    def can_be_accepted(self) -> bool:
        return self.verdict in (Verdict.FAILED, Verdict.NEW)

    def diff(self) -> list[str]:
        """Lines that start with `- ` (expected), `+ ` (found), `? ` (where they differ) or two spaces."""
        expected = self.case.expected or ()
        if len(expected) + len(self.output) > _LONGEST_DIFF or any(len(line) > 2000 for line in self.output):
            return [f"- {line}" for line in expected] + [f"+ {line}" for line in self.output]
        return [line.rstrip() for line in ndiff(expected, self.output)]


class Tester:
    """Each case is a run of its own: registers start afresh, and no file is written."""

    def __init__(self, build: Build, place: Path = Path(), folders: tuple[Path, ...] = ()) -> None:
        self.build, self.place, self.access = build, place, Access(folders, writes=False)
        self.counts: Counter[RuleInfo] = Counter(dict.fromkeys(build.rules, 0))

    def suites(self) -> dict[str, Suite]:
        """By path in the project."""
        project = self.build.project
        paths = (path for path in project.files if project.kind_of(path) == "suite")
        return {path: read_suite(read_source(project.root / path, str(self.place / path))) for path in paths}

    def run(self, suite: Suite, word: str = "") -> Iterator[Result]:
        """Only the cases whose input holds the word."""
        return (self.run_case(*it) for it in chosen(suite, word))

    def run_case(self, number: int, case: Case) -> Result:
        options = case.options
        if "skip" in options:
            return Result(number, case, Verdict.SKIPPED)
        dimensions = int(options["dimensions"]) if "dimensions" in options else None
        try:
            pipeline = self.build.pipeline(
                Choices(
                    options.get("var"),
                    options.get("entry"),
                    dimensions,
                    {},
                    self.access,
                    options.get("start"),
                )
            )
            try:
                output = comparable(_output(pipeline, case))
            finally:
                for rule, count in pipeline.counts():
                    self.counts[rule] += count
        except SygideError as error:
            fault = error.diagnostic
            own = fault.span is None or fault.span.path == _CASE
            return Result(
                number, case, Verdict.ERROR, error=Diagnostic(fault.message, case.span) if own else fault
            )
        verdict = Verdict.PASSED if output == case.expected else Verdict.FAILED
        return Result(number, case, Verdict.NEW if case.expected is None else verdict, output)


def chosen(suite: Suite, word: str) -> list[tuple[int, Case]]:
    """The cases whose input holds the word, with their numbers."""
    sought = composed(word).casefold()
    return [
        (number, case) for number, case in enumerate(suite.cases) if sought in composed(case.input).casefold()
    ]


def _output(pipeline: Pipeline, case: Case) -> str:
    options = case.options
    name = f"{_CASE}{FORMATS[options['from']].endings[0]}" if "from" in options else _CASE
    format_ = pipeline.input_format(name, case.input)
    if format_ is None:
        raise SygideError("this input is not a tree, and the project has no OPALE grammar to read a text")
    output = FORMATS[options["to"]] if "to" in options else pipeline.default_output(format_)
    units = format_.units(Source(_CASE, case.input))
    return "".join(pipeline.write(pipeline.run(pipeline.read(format_, unit)), output) for unit in units)


def accept(path: Path, suite: Suite, results: Sequence[Result]) -> int:
    """Record the results' outputs as expected, and say how many that was."""
    outputs = {result.number: result.output for result in results if result.can_be_accepted}
    if outputs:
        text, encoding = decode(read_bytes(path), suite.source.path)
        if text != suite.source.text:
            raise SygideError(f"{suite.source.path} changed while it was being run, so nothing was recorded")
        try:
            data = encoding.encode(suite.with_outputs(outputs))
        except UnicodeEncodeError as error:
            character = error.object[error.start]
            problem = f"its encoding, {encoding.codec}, has no '{character}'; save it as UTF-8"
            raise SygideError(f"nothing was recorded in {suite.source.path}: {problem}") from None
        write_atomically(path, data)
    return len(outputs)
