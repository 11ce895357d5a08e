"""The questions, and their answers as plain data."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from sygide.core.diagnostics import SygideError
from sygide.core.snapshot import Numbering
from sygide.core.source import Span
from sygide.core.structure import Label
from sygide.core.variables import Definition, Values
from sygide.debug.provenance.facts import Fact, History, equation, history_of
from sygide.debug.provenance.machines import Written
from sygide.debug.provenance.replay import Replay, replay_of
from sygide.debug.recording import Recording
from sygide.debug.requests import Request
from sygide.debug.session import Session
from sygide.sygmart.transducer.view import STORY

MOST_LINKS = 1000


class Link(NamedTuple):
    """Its sources follow it. If it has several, all but the last are branches, set further in."""

    depth: int
    branches_off: bool
    who: str
    text: str
    span: Span | None
    step: int


class Chain(NamedTuple):
    title: str
    links: tuple[Link, ...]  # the latest first


@dataclass(frozen=True)
class Answer:
    title: str
    chains: tuple[Chain, ...] = ()
    further: tuple[tuple[str, "Question"], ...] = ()  # what can be asked next


Question = Request[Answer]


@dataclass(frozen=True)
class WhyOutput(Request[Answer]):
    """Offers the words of the output."""

    def answer(self, session: Session) -> Answer:
        replay = replay_of(session)
        replay.seek_end()
        words = [(it.word.text, WhyWord(rank)) for rank, it in enumerate(replay.words) if it.word.text]
        return Answer("Which word?" if words else "Select a point first, then ask again.", (), tuple(words))


@dataclass(frozen=True)
class WhyWord(Request[Answer]):
    rank: int  # among the points that AGATE visited
    slot: int | None = None  # to ask about one of that point's values

    def answer(self, session: Session) -> Answer:
        replay = replay_of(session)
        assert session.recording
        replay.seek_end()
        if self.rank >= len(replay.words):
            raise SygideError("the output no longer has that word")
        written = replay.words[self.rank]
        values, definition = written.point.label.values, written.definition
        history = history_of(values)
        if self.slot is not None:
            return _value(definition, values, history, self.slot, session.recording)
        facts = [
            _spelling(written),
            ("its point", replay.career(written.point)),
            ("its label", history.story),
        ]
        further = _further(definition, values, partial(WhyWord, self.rank))
        return Answer(f"Why “{written.word.text}”?", _chains(facts, session.recording), further)


@dataclass(frozen=True)
class WhyPoint(Request[Answer]):
    step: int
    dimension: int
    point: int  # its index in the snapshot

    def answer(self, session: Session) -> Answer:
        replay, numbering = _at(session, self.step)
        assert session.recording
        holders = replay.structure.holders[self.dimension : self.dimension + 1]
        points = [point for holder in holders for point in holder.descendants()]
        if self.point >= len(points):
            raise SygideError("there is no such point at this step")
        point, definition = points[self.point], numbering.snapshot.definition
        number, history = numbering.labels[point.label], _history(point.label, numbering)
        event = session.recording.event_number(self.step)
        words = [it for it in replay.words if it.point is point and it.fact and it.fact.deed.event <= event]
        facts = [*map(_spelling, words), ("the point", replay.career(point)), ("its label", history.story)]
        own = point.label.values[: len(history.facts)]
        further = _further(definition, own, partial(WhyValue, self.step, number))
        return Answer(f"Why point {self.point + 1}?", _chains(facts, session.recording), further)


@dataclass(frozen=True)
class WhyValue(Request[Answer]):
    step: int
    label: int  # its number in the snapshot
    slot: int

    def answer(self, session: Session) -> Answer:
        _, numbering = _at(session, self.step)
        assert session.recording
        label = next((it for it, number in numbering.labels.items() if number == self.label), None)
        if label is None or self.slot >= len((history := _history(label, numbering)).facts):
            raise SygideError("there is no such value at this step")
        return _value(numbering.snapshot.definition, label.values, history, self.slot, session.recording)


def _value(
    definition: Definition, values: Values, history: History, slot: int, recording: Recording
) -> Answer:
    fact = history.facts[slot]
    facts = [("", fact) if fact else ("nothing has set it; its label", history.story)]
    return Answer(
        f"Why {equation(definition, definition.variables[slot], values[slot])}?", _chains(facts, recording)
    )


def _further(
    definition: Definition, values: Values, ask: Callable[[int], Question]
) -> tuple[tuple[str, Question], ...]:
    pairs = zip(definition.variables, values, strict=False)
    return tuple((equation(definition, it, value), ask(it.slot)) for it, value in pairs if value)


def _at(session: Session, step: int) -> tuple[Replay, Numbering]:
    replay = replay_of(session)
    assert session.recording
    return replay, Numbering(replay.seek(session.recording.event_number(step)))


def _history(label: Label, numbering: Numbering) -> History:
    """An attempt of a search shows a copy of EC or ED, which is its origin."""
    is_attempt = numbering.snapshot.definition.names.get(STORY)
    return history_of(label.origin if is_attempt and isinstance(label.origin, tuple) else label.values)


def _spelling(written: Written) -> tuple[str, Fact | None]:
    return f"written “{written.word.text}”", written.fact


def _chains(facts: list[tuple[str, Fact | None]], recording: Recording) -> tuple[Chain, ...]:
    return tuple(Chain(title, tuple(_links(fact, recording))) for title, fact in facts if fact)


def _links(fact: Fact, recording: Recording) -> Iterator[Link]:
    seen: set[object] = set()
    waiting = [(0, False, fact)]
    while waiting:
        depth, branches_off, fact = waiting.pop()
        who, span, event = fact.deed
        if (key := (who, event, fact.text, fact.sources)) in seen:
            continue
        if len(seen) == MOST_LINKS:
            yield Link(
                0,
                False,
                "…",
                "there is more: go to this moment, and ask again",
                span,
                recording.step_of(event),
            )
            return
        seen.add(key)
        yield Link(depth, branches_off, who, fact.text, span, recording.step_of(event))
        waiting += [(depth + bool(rank), bool(rank), it) for rank, it in enumerate(fact.sources[::-1])]
