"""One project under the debugger: build it, pick an input, run, then move through the run."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.core.events import Event, RuleInfo
from sygide.core.variables import Variable
from sygide.debug.inputs import Input, Picked, Shelf
from sygide.debug.recording import Recording
from sygide.formats import Unit
from sygide.workspace.build import Build, Builder

# A run that went wrong after so many steps is a loop, and may have grown a tree too large to be of use.
_LONG_RUN = 20_000


class Cancelled(Exception):
    """The run was stopped from outside."""


@dataclass(frozen=True)
class BuildReport:
    ok: bool = False
    diagnostics: tuple[Diagnostic, ...] = ()
    rules: tuple[RuleInfo, ...] = ()
    files: dict[str, str | None] = field(default_factory=dict)  # each one's kind
    inputs: tuple[str, ...] = ()


@dataclass(frozen=True)
class RunReport:
    diagnostics: tuple[Diagnostic, ...] = ()
    recorded: bool = False  # whether there is a new run to step through, if only up to a fault
    output: str | None = None  # None after a fault
    counts: tuple[tuple[RuleInfo, int], ...] = ()
    variable: Variable | None = None


class Session:
    """`cancelled` is asked at each event of a run. A cancelled run leaves the previous recording."""

    def __init__(self, root: Path, cancelled: Callable[[], bool] = lambda: False) -> None:
        self.shelf = Shelf(root)
        self.recording: Recording | None = None
        self._builder = Builder(root)
        self._build: Build | None = None
        self._cancelled = cancelled

    def build(self) -> BuildReport:
        self._build = None
        try:
            self._build = build = self._builder.build()
        except SygideError as error:
            return BuildReport(diagnostics=(error.diagnostic,))
        project = build.project
        files = {path: project.kind_of(path) for path in project.files}
        return BuildReport(build.ok, tuple(build.diagnostics), build.rules, files, project.inputs)

    def pick(self, input_: Input) -> Picked:
        try:
            return self.shelf.open(input_).describe(input_)
        except SygideError as error:
            return Picked(input_, diagnostics=(error.diagnostic,))

    def run(self, input_: Input) -> RunReport:
        picked = self.pick(input_)
        if not picked.count:
            return RunReport(picked.diagnostics)
        return self._run(self.shelf.open(input_).unit(picked.input))

    def _run(self, unit: Unit) -> RunReport:
        problems: list[Diagnostic] = []
        try:
            pipeline = (self._build or self._builder.build()).pipeline()
            structure = pipeline.read(unit.format, unit, warn=problems.append)
        except SygideError as error:
            return RunReport((*problems, error.diagnostic))
        recording = Recording(structure)

        def listen(event: Event) -> None:
            if self._cancelled():
                raise Cancelled
            recording.listen(event)

        try:
            outcome = pipeline.run(structure, listen, recording.journal)
            problems.extend(outcome.warnings)
            output = outcome.text
            if output is None:
                output = pipeline.default_output(unit.format).write(outcome.structure, pipeline.variable)
            recording.finish(outcome.structure)
        except SygideError as error:
            problems.append(error.diagnostic)
            output = None
            recording.fail()
            if len(recording) > _LONG_RUN:
                recording.go_to(0)
        self.recording = recording
        return RunReport(tuple(problems), True, output, tuple(pipeline.counts()), pipeline.variable)
