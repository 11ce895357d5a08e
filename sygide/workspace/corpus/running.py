"""Running a batch. The same code does so in every process, and tells what happened as plain events."""

import gc
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path
from typing import Any

from sygide.core.diagnostics import Diagnostic, LimitError, SygideError, printable, warning
from sygide.core.events import Listener, RuleInfo
from sygide.core.files import damage_message
from sygide.core.matrix import Matrix
from sygide.core.names import counted
from sygide.core.snapshot import Snapshot
from sygide.formats import FORMATS, Figure, Format, Unit
from sygide.formats.listings import OfFeatures
from sygide.sygmart.application import Application
from sygide.workspace.build import Build, Builder
from sygide.workspace.corpus.cutting import Batch
from sygide.workspace.corpus.decoding import DAMAGED
from sygide.workspace.pipeline import Choices, Outcome, Pipeline

MOST_STUCK = 3  # units in a row that may reach a limit
_LARGE_UNIT = 200_000  # characters

# Starts timing the rules, and gives a function that takes what they have cost since it was last called.
Meter = Callable[[Application], Callable[[], Mapping[RuleInfo, Any]]]


class Mark(Enum):
    SPACE = auto()  # a result starts, which a blank line parts from the one before
    DONE = auto()
    BLANK = auto()  # done, but it proves nothing about the grammar
    FAILED = auto()
    STUCK = auto()  # it reached a limit
    HOPELESS = auto()  # every unit would fail so


@dataclass(frozen=True)
class Remark:
    text: str
    once: str = ""  # a file gets only one of the remarks that share this


@dataclass(frozen=True)
class Tally:
    """Since the last one."""

    counts: list[int]  # in the order of `Pipeline.counts`
    unknown: Counter[str]
    costs: Mapping[RuleInfo, Any]


Event = str | Mark | Remark | Tally | Snapshot | Matrix


@dataclass(frozen=True)
class Job:
    """All that another process needs to do the same work."""

    root: Path
    place: Path
    choices: Choices = field(default_factory=Choices)
    output: str | None = None
    counts: bool = False
    meter: Meter | None = None

    def start(self) -> "Runner":
        build = Builder(self.root, self.place).build()
        return Runner(self, build, build.pipeline(self.choices))


class Runner:
    def __init__(self, job: Job, build: Build, pipeline: Pipeline) -> None:
        self.job, self.build, self.pipeline = job, build, pipeline
        self.watch: Callable[[Unit], Listener] | None = None
        self._costs = job.meter(build.application) if job.meter else dict
        self._counted: list[int] = []
        self._unknown: Counter[str] = Counter()

    def __reduce__(self) -> tuple[Any, ...]:
        """A process that is not forked builds the project anew."""
        return Job.start, (self.job,)

    def __call__(self, batch: Batch) -> list[Event]:
        return list(self.events(batch))

    def output_for(self, format_: Format) -> Format:
        # By name, since a format that comes from another process is a copy.
        return FORMATS[self.job.output or self.pipeline.default_output(format_).name]

    def events(self, batch: Batch) -> Iterator[Event]:
        source, output = batch.source, self.output_for(batch.format)
        is_damaged = DAMAGED in source.text or "\0" in source.text
        warned: dict[str, int] = {}
        stuck = 0
        for start, end in batch.extents:
            unit = Unit(source, start, end, batch.format, warned)
            try:
                if is_damaged:
                    _check(unit, batch.codec)
                if end - start > _LARGE_UNIT:
                    yield from _seldom_collecting(self._run(unit, output))
                else:
                    yield from self._run(unit, output)
            except SygideError as error:
                yield _remark_on(unit, error.diagnostic)
                # The run may end here, and must then count nothing that comes after.
                if isinstance(error, LimitError):
                    yield from (self.tally(), Mark.STUCK)
                    if (stuck := stuck + 1) == MOST_STUCK:
                        return
                elif isinstance(output, OfFeatures) and not error.diagnostic.span:
                    yield from (self.tally(), Mark.HOPELESS)
                    return
                else:
                    stuck = 0
                    yield Mark.FAILED
            else:
                is_blank = not (batch.format.holds_trees or unit.text.strip())
                stuck *= is_blank
                yield Mark.BLANK if is_blank else Mark.DONE
        yield self.tally()

    def _run(self, unit: Unit, output: Format) -> Iterator[Event]:
        pipeline = self.pipeline
        warnings: list[Diagnostic] = []
        try:
            structure = pipeline.read(unit.format, unit, warnings.append)
        finally:
            for it in warnings:
                yield Remark(it.render(), it.message if it.message in unit.warned else "")
        outcome = pipeline.run(structure, self.watch(unit) if self.watch else None)
        for diagnostic in outcome.warnings:
            yield _remark_on(unit, diagnostic)
        if outcome.unknown and self.job.counts:
            self._unknown.update(outcome.unknown)
        if isinstance(output, Figure):
            yield from pipeline.figures(outcome)
        else:
            if output.spaced:
                yield Mark.SPACE
            yield from pipeline.pieces(outcome, output)
        if outcome.readings and output is not FORMATS["count"]:
            yield from map(Remark, _unlisted(unit, outcome, len(pipeline.listed(outcome))))
        outcome.structure.discard()

    def tally(self) -> Tally:
        totals = [count for _, count in self.pipeline.counts()] if self.job.counts else []
        counts = [new - old for new, old in zip(totals, self._counted or [0] * len(totals), strict=True)]
        unknown, self._unknown, self._counted = self._unknown, Counter(), totals
        return Tally(counts, unknown, self._costs())


def _seldom_collecting(events: Iterator[Event]) -> Iterator[Event]:
    """A large tree lives to the end of its run, so the collector would look through it for nothing."""
    thresholds = gc.get_threshold()
    gc.set_threshold(300_000, *thresholds[1:])
    try:
        yield from events
    finally:
        gc.set_threshold(*thresholds)


def _check(unit: Unit, codec: str) -> None:
    if places := [place for it in (DAMAGED, "\0") if (place := unit.text.find(it)) >= 0]:
        message = damage_message(codec)
        raise SygideError(message, unit.source.span(unit.start + min(places)))


def _unlisted(unit: Unit, outcome: Outcome, listed: int) -> Iterator[str]:
    """Why there are no readings, or more than were written."""
    assert outcome.readings
    if listed < outcome.readings.count:
        advice = "--to count gives their number, and --limit readings=N lists more"
        yield warning(f"the list stops after {counted(listed, 'reading')}; {advice}", unit.span).render()
    elif not listed and not outcome.unknown and (lines := outcome.readings.why_none()):
        yield warning(lines[0].text, lines[0].span or unit.span).render()
        yield from (printable(f"{line.span or unit.span}: note: {line.text}") for line in lines[1:])


def _remark_on(unit: Unit, diagnostic: Diagnostic) -> Remark:
    is_in_input = diagnostic.span and diagnostic.span.path == unit.source.path
    if is_in_input or not (unit.title or (diagnostic.is_error and unit.text.strip())):
        return Remark(diagnostic.render())
    note = f"{unit.span}: note: while running on this input: {unit.title}".removesuffix(": ")
    return Remark(f"{diagnostic.render()}\n{printable(note)}")
