"""Putting the events of a run together, in the order of its inputs, whoever ran them."""

import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.core.events import RuleInfo
from sygide.workspace.corpus.cutting import Batch
from sygide.workspace.corpus.progress import Progress
from sygide.workspace.corpus.reading import Closed, Opened, Piece
from sygide.workspace.corpus.running import MOST_STUCK, Event, Mark, Remark, Runner, Tally
from sygide.workspace.corpus.writing import Mirror, Output


class Merger:
    def __init__(self, runner: Runner, target: Path | Mirror | None, progress: Progress) -> None:
        self._runner, self._target, self._progress = runner, target, progress
        self.done = self.failed = 0  # units
        self.unknown: Counter[str] = Counter()
        self.costs: dict[RuleInfo, Any] = {}
        self._counts: Counter[int] = Counter()
        self._output: Output | None = None
        self._said: set[str] = set()
        self._stuck, self._is_reading = 0, False

    def merge(self, results: Iterable[tuple[Piece, Iterable[Event]]]) -> None:
        """Raises SygideError if the run cannot go on; unfinished files are then not written."""
        try:
            if not isinstance(self._target, Mirror):
                self._output = Output(self._target, self._runner.pipeline.variable)
            for piece, events in results:
                match piece:
                    case Opened():
                        self._open(piece)
                    case Batch() if self._output:
                        self._take(piece, events, self._output)
                    case Diagnostic():
                        self._report(piece)
                    case Closed():
                        self._close(piece)
            if self._output:
                self._output.finish()
        finally:
            self._progress.clear()
            if self._output:
                self._output.abandon()

    def _open(self, opened: Opened) -> None:
        self._said.clear()
        self._is_reading = True
        self._progress.open(opened.document)
        format_ = self._runner.output_for(opened.format)
        if isinstance(self._target, Mirror):
            try:
                self._output = Output(self._target.path_for(opened, format_), self._runner.pipeline.variable)
            except SygideError as error:
                self._report(error.diagnostic)
        if self._output:
            self._output.start(opened, format_)

    def _close(self, closed: Closed) -> None:
        if self._output and isinstance(self._target, Mirror):
            if closed.is_whole:
                self._output.finish()
            self._output.abandon()
            self._output = None
        elif self._output and self._is_reading and not closed.is_whole:
            raise SygideError("the run stops here, as part of this input could not be read")
        self._is_reading = False

    def _report(self, diagnostic: Diagnostic) -> None:
        self._tell(diagnostic.render())
        if diagnostic.is_error:
            self.failed += 1
            if self._output:
                self._output.has_failures = True

    def _tell(self, text: str) -> None:
        self._progress.clear()
        sys.stdout.flush()
        print(text, file=sys.stderr)

    def _take(self, batch: Batch, events: Iterable[Event], output: Output) -> None:
        progress, ends = self._progress, (end for _, end in batch.extents)
        shares_screen = progress.is_wanted and self._target is None and sys.stdout.isatty()
        for event in events:
            if shares_screen and isinstance(event, str):
                progress.clear()
            if isinstance(event, str):
                output.write(event)
            elif event is Mark.SPACE:
                output.space()
            elif isinstance(event, Mark):
                self._count(event, output)
                if progress.is_wanted:
                    progress.show(batch, next(ends), self.done + self.failed)
            elif isinstance(event, Remark):
                if not (event.once and event.once in self._said):
                    self._said.add(event.once)
                    self._tell(event.text)
            elif isinstance(event, Tally):
                self.add(event)
            else:
                output.drawn.append(event)
        sys.stdout.flush()

    def _count(self, mark: Mark, output: Output) -> None:
        if mark is not Mark.BLANK:
            self._stuck = self._stuck + 1 if mark is Mark.STUCK else 0
        if mark is Mark.DONE or mark is Mark.BLANK:
            self.done, output.has_results = self.done + 1, True
            return
        self.failed += 1
        output.has_failures = True
        if mark is Mark.HOPELESS:
            raise SygideError("the run stops here, as no input can be written in this format")
        if self._stuck == MOST_STUCK:
            reason = f"{MOST_STUCK} inputs in a row reached a limit, so the grammar may be endless"
            raise SygideError(f"the run stops here: {reason}")

    def add(self, tally: Tally) -> None:
        self._counts.update({rank: count for rank, count in enumerate(tally.counts) if count})
        self.unknown.update(tally.unknown)
        for rule, cost in tally.costs.items():
            self.costs[rule] = self.costs[rule] + cost if rule in self.costs else cost

    def counts(self) -> list[tuple[RuleInfo, int]]:
        return [(rule, self._counts[rank]) for rank, (rule, _) in enumerate(self._runner.pipeline.counts())]
