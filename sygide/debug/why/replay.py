"""A run made again, keeping what is needed to say why a rule did not apply."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.core.events import Event, SearchStarted, StageFinished, StageStarted
from sygide.core.formalism import FormalismStage
from sygide.core.journal import Journal
from sygide.core.structure import Point, Structure
from sygide.formats import Unit
from sygide.sygmart.telesi.runtime.application import Application
from sygide.sygmart.telesi.runtime.selection import Kept
from sygide.sygmart.telesi.stage import TelesiStage
from sygide.workspace.pipeline import Outcome, Pipeline

_MOST_EVENTS = 500_000


class _Enough(Exception):
    pass


@dataclass(frozen=True)
class Look:
    """A pass whose matches are chosen; or, with no `kept`, the state in which a grammar's mode stopped it."""

    event: int
    application: Application
    number: int
    inactive: frozenset[str]
    blocked: frozenset[Point]
    kept: list[Kept] | None
    mark: int


class Replay:
    def __init__(self, pipeline: Pipeline, unit: Unit, check: Callable[[], None] = lambda: None) -> None:
        self.pipeline, self.check = pipeline, check
        self.journal = Journal(permanent=True)
        self.events: list[Event] = []
        self.looks: list[Look] = []
        self.fault: Diagnostic | None = None
        self.starts: dict[FormalismStage, int] = {}  # the first event of each that ran
        self.outcome: Outcome | None = None
        self._marks: list[int] = []
        self._shown: list[tuple[int, Structure]] = []  # from which event on
        for stage in pipeline.stages:
            if isinstance(stage, TelesiStage):
                stage.memory.world.probe = self._probe
        structure = pipeline.read(unit.format, unit)
        try:
            self.outcome = pipeline.run(structure, self._listen, self.journal)
        except SygideError as error:
            self.fault = error.diagnostic
        except _Enough:
            self.fault = Diagnostic(
                f"the run is long, and only its first {_MOST_EVENTS:,} steps were looked at"
            )
        finally:
            pipeline.files.close()

    def _listen(self, event: Event) -> None:
        self.check()
        if len(self.events) == _MOST_EVENTS:
            raise _Enough
        if isinstance(event, StageStarted | StageFinished | SearchStarted):
            self._shown.append((len(self.events), event.structure))
        if isinstance(event, StageStarted) and isinstance(self.pipeline.running, FormalismStage):
            self.starts.setdefault(self.pipeline.running, len(self.events))
        self.events.append(event)
        self._marks.append(self.journal.mark())

    def _probe(
        self, application: Application, inactive: frozenset[str], number: int, kept: list[Kept] | None
    ) -> None:
        blocked = frozenset(application.run.blocked)
        self.looks.append(
            Look(len(self.events) - 1, application, number, inactive, blocked, kept, self.journal.mark())
        )

    def structure_at(self, event: int) -> Structure:
        event = min(event, len(self.events) - 1)
        self.journal.seek(self._marks[event])
        return self._shown[bisect_right(self._shown, event, key=lambda it: it[0]) - 1][1]
