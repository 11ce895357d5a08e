"""One project under the debugger: build it, pick an input, run, then move through the run."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.core.events import Event, Listener, RuleInfo
from sygide.core.journal import Journal
from sygide.core.source import Source, Span
from sygide.core.structure import Structure
from sygide.core.variables import Variable
from sygide.debug.census import Census, Tally, analysis_sources
from sygide.debug.inputs import TYPED, Input, Picked, Sentence, Shelf, Typed
from sygide.debug.moments import StageInfo
from sygide.debug.places import place_of, step_at
from sygide.debug.recording import CAPACITY, Recording
from sygide.formats import LINES, Unit
from sygide.sygmart.files import Access
from sygide.sygmart.telesi.stage import TelesiStage
from sygide.workspace.build import Build, Builder
from sygide.workspace.pipeline import Choices, Pipeline

# A run that went wrong after so many steps is a loop, and may have grown a tree too large to be of use.
_LONG_RUN = 20_000
_STRETCHES = 400

NO_INPUT = Typed("")  # for a pipeline that reads its own


class Cancelled(Exception):
    """The run was stopped from outside."""


@dataclass(frozen=True)
class BuildReport:
    ok: bool = False
    diagnostics: tuple[Diagnostic, ...] = ()
    rules: tuple[RuleInfo, ...] = ()
    files: dict[str, str | None] = field(default_factory=dict)  # each one's kind
    inputs: tuple[str, ...] = ()
    takes_text: bool = False
    needs_input: bool = True
    grammars: tuple[tuple[str, Span], ...] = ()  # those of the TELESI networks
    recognised: dict[str, str] = field(default_factory=dict)  # the kinds that no manifest states
    only_shows: bool = False


@dataclass(frozen=True)
class RunReport:
    diagnostics: tuple[Diagnostic, ...] = ()
    recorded: bool = False  # whether there is a new run to step through, if only up to a fault
    output: str | None = None  # None after a fault
    counts: tuple[tuple[RuleInfo, int], ...] = ()
    variable: Variable | None = None
    stages: tuple[StageInfo, ...] = ()
    writes_text: bool = False  # as against trees
    unknown: tuple[tuple[str, int], ...] = ()  # words, the commonest first
    undone: tuple[bool, ...] = ()  # for each of so many equal stretches of the run, whether it starts undone
    resumed: bool | None = None  # whether the last run's place was found; None if none was sought


class Session:
    """`cancelled` is asked at each event of a run. A cancelled run leaves the previous recording."""

    def __init__(self, root: Path, cancelled: Callable[[], bool] = lambda: False) -> None:
        self.shelf = Shelf(root.parent if root.is_file() else root)
        self.recording: Recording | None = None
        self.unit: Unit | None = None  # the recording's input
        self.recorded: Build | None = None  # the recording's build
        self.capacity = CAPACITY
        self._landing = 0  # where the run came to rest by itself
        self._input: Input | None = None
        self._builder = Builder(root)
        self._build: Build | None = None
        self._tally: tuple[list[Source], Tally] | None = None
        self._cancelled = cancelled

    def build(self) -> BuildReport:
        self._build = None
        try:
            self._build = build = self._builder.build()
        except SygideError as error:
            return BuildReport(diagnostics=(error.diagnostic,))
        project = build.project
        files = {path: project.kind_of(path) for path in project.files}
        if build.ok:
            self.shelf.pipeline = self.pipeline()
        known = self.shelf.pipeline
        return BuildReport(
            build.ok,
            tuple(build.diagnostics),
            build.rules,
            files,
            project.inputs,
            takes_text=known.takes_text if known else "opale" in files.values(),
            needs_input=known is None or known.needs_input,
            grammars=tuple(
                (it.name, it.span)
                for network in build.application.networks.values()
                for it in network.grammars
            ),
            recognised=dict(project.recognised),
            only_shows=build.only_shows,
        )

    def pick(self, input_: Input) -> Picked:
        if input_ == NO_INPUT and self.shelf.pipeline and not self.shelf.pipeline.needs_input:
            return Picked(input_, count=1)
        try:
            return self.shelf.open(input_).describe(input_)
        except SygideError as error:
            return Picked(input_, diagnostics=(error.diagnostic,))

    def resume(self, input_: Input) -> RunReport:
        """Run; if the input is the same and its last run was left midway, go back to that place."""
        old = self.recording if input_ == self._input else None
        place = (
            place_of(old, old.position) if old and old.position not in (len(old) - 1, self._landing) else None
        )
        del old  # It may be large.
        report = self.run(input_)
        if place is None or not report.recorded or self.recording is None:
            return report
        if (step := step_at(self.recording, place)) is not None:
            self.recording.go_to(step)
        return replace(report, resumed=step is not None)

    def run(self, input_: Input, writes: bool = False) -> RunReport:
        """What the grammar writes to files is dropped, unless `writes`."""
        try:
            pipeline = self.shelf.pipeline = self.pipeline(writes)
        except SygideError as error:
            return RunReport((error.diagnostic,))
        picked = self.pick(input_)
        if not picked.count:
            return RunReport(picked.diagnostics)
        if input_ == NO_INPUT:
            return self._run(pipeline, input_, Unit(Source(TYPED, ""), 0, 0, LINES))
        return self._run(pipeline, input_, self.shelf.open(input_).unit(picked.input))

    def census(self, path: str, sentences: int) -> Census:
        """Count so many more of the file's sentences; from the top, if it or the analysis has changed."""
        sources = [*analysis_sources(self._builder.root), self.shelf.open(Sentence(path)).source]
        if self._tally is None or self._tally[0] != sources:
            self.build()
            self._tally = sources, Tally(self.pipeline(), self.shelf.open(Sentence(path)).units)
        return self._tally[1].advance(sentences, self.check)

    @property
    def built(self) -> Build:
        """The latest build."""
        return self._build or self._builder.build()

    def pipeline(self, writes: bool = False) -> Pipeline:
        """A fresh one. Raises SygideError if the project has errors."""
        return self.built.pipeline(Choices(access=Access(writes=writes)))

    def check(self) -> None:
        """Long work calls this often, to let itself be cancelled."""
        if self._cancelled():
            raise Cancelled

    def _run(self, pipeline: Pipeline, input_: Input, unit: Unit) -> RunReport:
        problems: list[Diagnostic] = []
        try:
            structure = pipeline.read(unit.format, unit, warn=problems.append)
        except SygideError as error:
            return RunReport((*problems, error.diagnostic))
        build, format_ = self.built, pipeline.default_output(unit.format)
        undoes = any(isinstance(stage, TelesiStage) and stage.may_undo for stage in pipeline.stages)
        rerun = partial(self._rerun, build, unit)
        recording = Recording(structure, pipeline.variable, rerun, undoes, self.capacity)

        def listen(event: Event) -> None:
            self.check()
            recording.listen(event)

        try:
            outcome = pipeline.run(structure, listen, recording.journal)
            problems.extend(outcome.warnings)
            output, unknown = pipeline.write(outcome, format_), outcome.unknown.most_common()
            recording.finish(outcome.structure)
        except SygideError as error:
            problems.append(error.diagnostic)
            output, unknown = None, []
            recording.fail()
            if len(recording) > _LONG_RUN:
                recording.go_to(recording.held.start)
        finally:
            pipeline.files.close()
        self.recording, self.unit, self.recorded, self._input = recording, unit, build, input_
        self._landing, undone = recording.position, recording.chronicle.undone
        return RunReport(
            tuple(problems),
            recorded=True,
            output=output,
            counts=tuple(pipeline.counts()),
            variable=pipeline.variable,
            stages=recording.stages(),
            writes_text=format_.name == "text",
            unknown=tuple(unknown),
            undone=tuple(bool(undone[it * len(undone) // _STRETCHES]) for it in range(_STRETCHES)),
        )

    def _rerun(self, build: Build, unit: Unit, listener: Listener, journal: Journal) -> Structure:
        pipeline = build.pipeline(Choices(access=Access(writes=False)))

        def listen(event: Event) -> None:
            self.check()
            listener(event)

        try:
            return pipeline.run(pipeline.read(unit.format, unit), listen, journal).structure
        finally:
            pipeline.files.close()
