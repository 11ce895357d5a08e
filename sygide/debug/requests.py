"""What a front end can ask of a session. Requests and their answers are plain, picklable data."""

from abc import ABC, abstractmethod
from array import array
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from sygide.debug.census import Census
from sygide.debug.inputs import Input, Picked, Sentence
from sygide.debug.moments import Grain, Moment, TraceLine
from sygide.debug.session import BuildReport, RunReport, Session

Answer = TypeVar("Answer")


class Request(ABC, Generic[Answer]):
    @abstractmethod
    def answer(self, session: Session) -> Answer: ...


@dataclass(frozen=True)
class Compile(Request[BuildReport]):
    def answer(self, session: Session) -> BuildReport:
        return session.build()


@dataclass(frozen=True)
class Keep(Request[None]):
    def answer(self, session: Session) -> None:
        session.keep()


@dataclass(frozen=True)
class Pick(Request[Picked]):
    input: Input

    def answer(self, session: Session) -> Picked:
        return session.pick(self.input)


@dataclass(frozen=True)
class Search(Request[list[tuple[int, str]]]):
    path: str
    query: str

    def answer(self, session: Session) -> list[tuple[int, str]]:
        return session.shelf.open(Sentence(self.path)).search(self.query)


@dataclass(frozen=True)
class Run(Request[RunReport]):
    input: Input
    writes: bool = False
    reading: int | None = None

    def answer(self, session: Session) -> RunReport:
        return session.run(self.input, self.writes, self.reading)


@dataclass(frozen=True)
class Resume(Request[RunReport]):
    input: Input

    def answer(self, session: Session) -> RunReport:
        return session.resume(self.input)


@dataclass(frozen=True)
class CountUnknown(Request[Census]):
    path: str
    sentences: int

    def answer(self, session: Session) -> Census:
        return session.census(self.path, self.sentences)


@dataclass(frozen=True)
class Step(Request[None]):
    """Moving is apart from looking, so that a burst of steps costs one snapshot."""

    grain: Grain
    forwards: bool = True

    def answer(self, session: Session) -> None:
        if session.recording:
            session.recording.step(self.grain, self.forwards)


@dataclass(frozen=True)
class Stride(Request[None]):
    """`into` goes to the very next event, wherever that is."""

    manner: Literal["into", "over", "out"]
    forwards: bool = True

    def answer(self, session: Session) -> None:
        if recording := session.recording:
            chronicle, here = recording.chronicle, recording.position
            if self.manner == "into":
                recording.go_to(here + 1 if self.forwards else max(0, here - 1))
            else:
                recording.go_to(
                    (chronicle.over if self.manner == "over" else chronicle.out)(here, self.forwards)
                )


@dataclass(frozen=True)
class GoTo(Request[None]):
    step: int

    def answer(self, session: Session) -> None:
        if session.recording:
            session.recording.go_to(self.step)


@dataclass(frozen=True)
class Follow(Request[bool]):
    """The answer is whether the point leads anywhere."""

    dimension: int
    point: int

    def answer(self, session: Session) -> bool:
        return session.recording is not None and session.recording.follow(self.dimension, self.point)


@dataclass(frozen=True)
class Look(Request[Moment | None]):
    def answer(self, session: Session) -> Moment | None:
        return session.recording.moment() if session.recording else None


@dataclass(frozen=True)
class ReadTrace(Request[list[TraceLine]]):
    start: int
    count: int
    filter: str = ""  # if there is one, `start` counts the steps that pass it

    def answer(self, session: Session) -> list[TraceLine]:
        if self.filter and session.recording:
            chronicle = session.recording.chronicle
            return list(
                map(chronicle.line, chronicle.filtered(self.filter)[self.start : self.start + self.count])
            )
        return session.recording.trace(self.start, self.count) if session.recording else []


@dataclass(frozen=True)
class FilterTrace(Request["array[int]"]):
    filter: str

    def answer(self, session: Session) -> "array[int]":
        return session.recording.chronicle.filtered(self.filter) if session.recording else array("I")
