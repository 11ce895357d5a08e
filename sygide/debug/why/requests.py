"""What the IDE asks about rules and schemas."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from sygide.core.answers import Answer, Question, Spot
from sygide.core.diagnostics import SygideError
from sygide.core.events import NamedPoint, RuleInfo
from sygide.core.snapshot import Numbering
from sygide.core.structure import Structure
from sygide.debug.inputs import Sentence
from sygide.debug.query import Query
from sygide.debug.requests import Request
from sygide.debug.session import Session
from sygide.debug.why.inquiry import why_not
from sygide.debug.why.replay import Replay


@dataclass(frozen=True)
class WhyNot(Request[Answer]):
    """At the recording's current step. In the answer, moments are steps."""

    rule: RuleInfo
    point: tuple[int, int] | None = None
    word: str | None = None

    def answer(self, session: Session) -> Answer:
        recording = session.recording
        if recording is None or session.unit is None:
            raise SygideError("there is no run to ask about yet")
        replay = Replay(session.pipeline(), session.unit, session.check)
        question = Question(
            self.rule, recording.event_number(recording.position), None, self.point, self.word
        )
        found = why_not(replay, question)

        def step(event: int | None) -> int | None:
            return None if event is None else recording.step_of(event)

        lines = tuple(line._replace(event=step(line.event)) for line in found.lines)
        return replace(found, event=step(found.event), lines=lines)


@dataclass(frozen=True)
class FindHere(Request[list[tuple[Spot, ...]]]):
    """A schema's matches in the trees of the current step."""

    schema: str

    def answer(self, session: Session) -> list[tuple[Spot, ...]]:
        query, recording = Query(session.built, self.schema), session.recording
        if recording is None:
            return []
        structure = recording.shown_at(recording.position)
        return _spots(query.matches(structure), structure)


def _spots(matches: list[tuple[NamedPoint, ...]], structure: Structure) -> list[tuple[Spot, ...]]:
    places = Numbering(structure).points
    return [tuple(Spot(it.dimension, places[it.point], it.name, False) for it in match) for match in matches]


class Hit(NamedTuple):
    sentence: int
    title: str
    matches: int


@dataclass(frozen=True)
class FindInFile(Request[tuple[list[Hit], int]]):
    """In some of a file's sentences, as a stage leaves them; with no stage, as they are read.

    Also gives the number of sentences in the file.
    """

    schema: str
    path: str
    stage: int | None
    start: int
    count: int

    def answer(self, session: Session) -> tuple[list[Hit], int]:
        if self.start == 0:
            session.build()
        query, units = Query(session.built, self.schema), session.shelf.open(Sentence(self.path)).units
        hits = []
        for index, unit in enumerate(units[self.start : self.start + self.count], self.start):
            session.check()
            pipeline = session.pipeline()
            try:
                structure = pipeline.read(unit.format, unit)
                if self.stage is not None:
                    skipped = pipeline.takes_text and unit.format.holds_trees
                    del pipeline.stages[self.stage + 1 + skipped :]
                    structure = pipeline.run(structure).structure
            except SygideError:
                continue  # It has no trees to look in; running it shows why.
            if found := query.matches(structure):
                hits.append(Hit(index, unit.title, len(found)))
        return hits, len(units)
