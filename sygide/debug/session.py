"""One project under the debugger: build it, pick an input, run, then move through the run."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from sygide.core.answers import Line
from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.core.events import Event, Listener, RuleInfo
from sygide.core.journal import Journal
from sygide.core.source import Source, Span
from sygide.core.structure import Structure
from sygide.core.variables import Variable
from sygide.debug.census import Census, Tally, analysis_sources
from sygide.debug.inputs import TYPED, Input, Picked, Sentence, Shelf, Typed
from sygide.debug.moments import Grain, StageInfo
from sygide.debug.places import place_of, step_at
from sygide.debug.recording import CAPACITY, Recording
from sygide.debug.wire import Rules
from sygide.formats import LINES, Format, Unit
from sygide.sygmart.files import Access
from sygide.sygmart.telesi.stage import TelesiStage
from sygide.workspace.build import Build, Builder, Progress
from sygide.workspace.formalisms import BY_KIND
from sygide.workspace.pipeline import Choices, Outcome, Pipeline
from sygide.workspace.project import Project

# A run that went wrong after so many steps is a loop, and may have grown a tree too large to be of use.
_LONG_RUN = 20_000
_STRETCHES = 400
_LONG_BUILD_SECONDS = 0.3
_MANY_RULES = 2000  # Sending them all with each run would take longer than the run.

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
    has_sygmart: bool = True  # false if all its grammars are in other formalisms
    has_others: bool = False
    is_pending: bool = False  # if so, only the files and inputs are known yet


@dataclass(frozen=True)
class BuildProgress:
    files: dict[str, str | None]
    inputs: tuple[str, ...]
    path: str
    share: float


@dataclass(frozen=True)
class RunReport:
    diagnostics: tuple[Diagnostic, ...] = ()
    recorded: bool = False  # whether there is a new run to step through, if only up to a fault
    output: str | None = None  # None after a fault
    counts: tuple[tuple[RuleInfo, int], ...] = ()
    omits_unused: bool = False  # whether the counts leave out the rules that never applied
    variable: Variable | None = None
    stages: tuple[StageInfo, ...] = ()
    writes_text: bool = False  # as against trees
    unknown: tuple[tuple[str, int], ...] = ()  # words, the commonest first
    undone: tuple[bool, ...] = ()  # for each of so many equal stretches of the run, whether it starts undone
    resumed: bool | None = None  # whether the last run's place was found; None if none was sought
    grains: frozenset[Grain] = frozenset()  # of its steps
    readings: int | None = None  # how many, if a stage may give several
    reading: int = 0  # the rank of the one that the output and the later stages are about
    rejection: tuple[Line, ...] = ()  # why there is none


def _report_of(pipeline: Pipeline, outcome: Outcome, format_: Format) -> RunReport:
    readings, unknown = outcome.readings, tuple(outcome.unknown.most_common())
    if readings and not readings.count:
        why = tuple(readings.why_none()) or (Line("there is no reading"),)
        return RunReport(output=f"{why[0].text}\n", unknown=unknown, readings=0, rejection=why)
    return RunReport(
        output="".join(pipeline.pieces(outcome, format_, [outcome.rank])),
        unknown=unknown,
        readings=readings.count if readings and not readings.packs else None,
        reading=outcome.rank,
    )


def _kinds(project: Project) -> dict[str, str | None]:
    return {path: project.kind_of(path) for path in project.files}


class Session:
    """`cancelled` is asked at each event of a run. A cancelled run leaves the previous recording."""

    def __init__(self, root: Path, cancelled: Callable[[], bool] = lambda: False) -> None:
        self.shelf = Shelf(root.parent if root.is_file() else root)
        self.recording: Recording | None = None
        self.unit: Unit | None = None  # the recording's input
        self.recorded: Build | None = None  # the recording's build
        self.reading = 0  # the recording's
        self.capacity = CAPACITY
        self._landing = 0  # where the run came to rest by itself
        self._input: Input | None = None
        self._builder = Builder(root)
        self._build: Build | None = None
        self._tally: tuple[list[Source], Tally] | None = None
        self._cancelled = cancelled
        self.tell: Callable[[BuildProgress], None] = lambda _: None

    def build(self) -> BuildReport:
        def tell(progress: Progress) -> None:
            if time.process_time() > started + _LONG_BUILD_SECONDS:
                project, path, share = progress
                self.tell(BuildProgress(_kinds(project), project.inputs, path, share))

        self._build, started = None, time.process_time()
        try:
            self._build = build = self._builder.build(tell=tell)
        except SygideError as error:
            return BuildReport(diagnostics=(error.diagnostic,))
        project = build.project
        files = _kinds(project)
        if build.ok:
            self.shelf.pipeline = self.pipeline()
        known, kinds = self.shelf.pipeline, set(files.values())
        parses = any(BY_KIND[it].takes_text for it in kinds if it in BY_KIND)
        has_others = any(build.programs.values())
        return BuildReport(
            build.ok,
            tuple(build.diagnostics),
            Rules(build.rules),
            files,
            project.inputs,
            takes_text=known.takes_text if known else parses or "opale" in kinds,
            needs_input=known is None or known.needs_input,
            grammars=tuple(
                (it.name, it.span)
                for network in build.application.networks.values()
                for it in network.grammars
            ),
            recognised=dict(project.recognised),
            only_shows=build.only_shows,
            has_sygmart=not has_others or not kinds.isdisjoint(("telesi", "opale", "agate")),
            has_others=has_others,
        )

    def keep(self) -> None:
        """Leave the build in the cache folder, for the next time that the project is opened."""
        for _ in self._builder.keeping():
            self.check()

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

    def run(self, input_: Input, writes: bool = False, reading: int | None = None) -> RunReport:
        """What the grammar writes to files is dropped, unless `writes`.

        With no `reading`, it keeps to the last one for as long as the input is the same.
        """
        try:
            self.shelf.pipeline = self.pipeline()
        except SygideError as error:
            return RunReport((error.diagnostic,))
        picked = self.pick(input_)
        if not picked.count:
            return RunReport(picked.diagnostics)
        unit = Unit(Source(TYPED, ""), 0, 0, LINES)
        if input_ != NO_INPUT:
            unit = self.shelf.open(input_).unit(picked.input)
        if reading is None:
            is_same = input_ == self._input and self.unit is not None and unit.text == self.unit.text
            reading = self.reading if is_same else 0
        return self._run(self.pipeline(writes, reading), input_, unit)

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

    def pipeline(self, writes: bool = False, reading: int | None = None) -> Pipeline:
        """A fresh one. Raises SygideError if the project has errors."""
        reading = self.reading if reading is None else reading
        return self.built.pipeline(Choices(access=Access(writes=writes), reading=reading))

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
        rerun = partial(self._rerun, build, unit, pipeline.options.reading)
        recording = Recording(structure, pipeline.variable, rerun, undoes, self.capacity)

        def listen(event: Event) -> None:
            self.check()
            recording.listen(event)

        try:
            outcome = pipeline.run(structure, listen, recording.journal)
            problems.extend(outcome.warnings)
            report = _report_of(pipeline, outcome, format_)
            recording.finish(outcome.structure)
        except SygideError as error:
            problems.append(error.diagnostic)
            report = RunReport(reading=pipeline.options.reading)
            recording.fail()
            if len(recording) > _LONG_RUN:
                recording.go_to(recording.held.start)
        finally:
            pipeline.files.close()
        self.recording, self.unit, self.recorded, self._input = recording, unit, build, input_
        self._landing, undone = recording.position, recording.chronicle.undone
        self.reading, counts = report.reading, pipeline.counts()
        return replace(
            report,
            diagnostics=tuple(problems),
            recorded=True,
            counts=tuple(it for it in counts if it[1] or len(counts) <= _MANY_RULES),
            omits_unused=len(counts) > _MANY_RULES,
            variable=pipeline.variable,
            stages=recording.stages(),
            writes_text=format_.name == "text",
            grains=frozenset(it.grain for it in recording.chronicle.entries if it.grain),
            undone=tuple(bool(undone[it * len(undone) // _STRETCHES]) for it in range(_STRETCHES)),
        )

    def _rerun(
        self, build: Build, unit: Unit, reading: int, listener: Listener, journal: Journal
    ) -> Structure:
        pipeline = build.pipeline(Choices(access=Access(writes=False), reading=reading))

        def listen(event: Event) -> None:
            self.check()
            listener(event)

        try:
            return pipeline.run(pipeline.read(unit.format, unit), listen, journal).structure
        finally:
            pipeline.files.close()
