"""What a run gives for one input."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from sygide.api.errors import Error, public_errors
from sygide.api.points import Point, roots_of
from sygide.core.diagnostics import Diagnostic, warning
from sygide.core.matrix import Matrix
from sygide.core.names import counted, listed
from sygide.core.snapshot import Snapshot
from sygide.formats import FORMATS, Figure, Format, Unit
from sygide.workspace.pipeline import Outcome, Pipeline

_MOST_DRAWN = 10  # readings in a notebook's cell


def format_named(name: str) -> Format:
    if name not in FORMATS:
        raise Error(f"unknown format '{name}'; the formats are {listed(FORMATS)}")
    return FORMATS[name]


class Reading:
    """One analysis of an input, after the last stage."""

    def __init__(self, pipeline: Pipeline, outcome: Outcome, output: Format) -> None:
        self._pipeline, self._outcome, self._output = pipeline, outcome, output

    def __repr__(self) -> str:
        return f"<sygide.Reading {self._outcome.rank + 1}>"

    @property
    def text(self) -> str:
        """What `sygide run` prints for it, without the last line ends."""
        return self.write(self._output.name).rstrip("\r\n")

    @cached_property
    def trees(self) -> tuple[Point, ...]:
        """The root of each dimension."""
        return roots_of(self._snapshot, self._pipeline.variable)

    @property
    def features(self) -> dict[str, str]:
        """The atom at the end of each path, such as `subj.num`, after a unification grammar."""
        return {".".join(path): str(atom) for path, atom in (self._matrix.paths() if self._matrix else ())}

    def write(self, format: str) -> str:
        """As `sygide run --to` does."""
        return _written([self], format_named(format), self._pipeline)

    def _repr_svg_(self) -> str:
        return self.write("svg")

    @property
    def _snapshot(self) -> Snapshot:
        (figure,) = self._pipeline.figures(replace(self._outcome, readings=None))
        assert isinstance(figure, Snapshot)
        return figure

    @cached_property
    def _matrix(self) -> Matrix | None:
        outcome = self._outcome
        return outcome.readings.matrix(outcome.rank) if outcome.readings and not outcome.rest else None


class Result:
    """All that came of one tree, sentence or text."""

    input: str
    count: int
    """The number of readings, even those that are not listed."""
    readings: Sequence[Reading]
    warnings: tuple[str, ...]

    def __init__(self, pipeline: Pipeline, unit: Unit) -> None:
        found: list[Diagnostic] = []
        outcome = pipeline.run(pipeline.read(unit.format, unit, found.append))
        self._pipeline, self._outcome, self._output = pipeline, outcome, pipeline.default_output(unit.format)
        # Later stages run now, and once: they may count in registers, or write files.
        self.readings = tuple(
            Reading(pipeline, _settled(pipeline, outcome, rank), self._output)
            for rank in pipeline.listed(outcome)
        )
        self.input, self.count = unit.text, 1
        found += outcome.warnings
        if every := outcome.readings:
            self.count = every.packs or every.count
            if not (every.count or outcome.unknown):
                found += (warning(line.text, line.span or unit.span) for line in every.why_none())
        self.warnings = tuple(it.render() for it in found)

    def __repr__(self) -> str:
        return f"<sygide.Result of {self.input[:60]!r}: {counted(len(self.readings), 'reading')}>"

    @property
    def text(self) -> str:
        """What `sygide run` prints for it, without the last line ends."""
        return self.write(self._output.name).rstrip("\r\n")

    @property
    def trees(self) -> tuple[Point, ...]:
        """Those of the first reading; none if the input was rejected."""
        return self.readings[0].trees if self.readings else ()

    def write(self, format: str) -> str:
        """As `sygide run --to` does."""
        if format == "count":
            return self._pipeline.write(self._outcome, FORMATS[format])
        return _written(self.readings, format_named(format), self._pipeline)

    def _repr_svg_(self) -> str | None:
        drawn = self.readings[:_MOST_DRAWN]
        return _written(drawn, FORMATS["svg"], self._pipeline) if drawn else None


def _settled(pipeline: Pipeline, outcome: Outcome, rank: int) -> Outcome:
    reading = pipeline.reading(outcome, rank)
    return replace(outcome, structure=reading.structure, text=reading.text, rank=rank)


def _written(readings: Sequence[Reading], format_: Format, pipeline: Pipeline) -> str:
    with public_errors():
        if isinstance(format_, Figure):
            return format_.document([it._matrix or it._snapshot for it in readings], pipeline.variable)
        outcomes = (it._outcome for it in readings)
        return "".join(piece for it in outcomes for piece in pipeline.pieces(it, format_, [it.rank]))
