"""Asking about the applications of the run on show."""

from dataclasses import dataclass
from typing import NamedTuple

from sygide.core.events import GrammarEntered, RuleApplied, RuleInfo, RuleMatched, Undone
from sygide.core.variables import Variable
from sygide.debug.recording import Recording
from sygide.debug.requests import Request
from sygide.debug.session import Session
from sygide.debug.transfer.applied import Comparison
from sygide.debug.transfer.sketch import Transfer


@dataclass(frozen=True)
class DrawApplication(Request[Transfer | None]):
    """None unless a TELESI rule has just matched, or just been applied."""

    step: int
    naming: Variable | None = None

    def answer(self, session: Session) -> Transfer | None:
        recording = session.recording
        if recording is None or not 0 <= self.step < len(recording):
            return None
        step = self.step + isinstance(recording.event_at(self.step), RuleMatched)
        return _compare(recording, step, self.naming)


def _compare(recording: Recording, step: int, naming: Variable | None) -> Transfer | None:
    """A rule that met a fault has matched, and was never applied."""
    if not isinstance(recording.event_at(step), RuleApplied):
        return None
    match = recording.event_at(step - 1)
    assert isinstance(match, RuleMatched)
    comparison = Comparison(match, recording.structure_at(step - 1), naming)
    recording.structure_at(step)
    applied = recording.event_at(step)
    assert isinstance(applied, RuleApplied)
    return comparison.after(applied)


class Loss(NamedTuple):
    step: int
    rule: RuleInfo
    trees: str


@dataclass(frozen=True)
class ListLosses(Request[list[Loss]]):
    """The lists that the run dropped, apart from those that were given back with an undone branch."""

    naming: Variable | None = None

    def answer(self, session: Session) -> list[Loss]:
        recording = session.recording
        if recording is None:
            return []
        losses: list[Loss] = []
        entered: dict[tuple[str, int], list[int]] = {}  # how many losses there were at each visit
        for step, event in recording.events():
            session.check()
            if isinstance(event, GrammarEntered):
                entered.setdefault((event.name, event.depth), []).append(len(losses))
            elif isinstance(event, Undone):
                del losses[entered[event.name, event.depth].pop() :]
            elif isinstance(event, RuleApplied) and (transfer := _compare(recording, step, self.naming)):
                losses += [Loss(step, event.rule, trees) for trees in transfer.dropped]
        return losses
