"""Asking about the applications of the run on show."""

from dataclasses import dataclass
from itertools import islice, pairwise
from typing import NamedTuple

from sygide.core.events import GrammarEntered, RuleApplied, RuleInfo, RuleMatched, Undone
from sygide.core.variables import Variable
from sygide.debug.requests import Request
from sygide.debug.session import Session
from sygide.debug.transfer.applied import Comparison, told
from sygide.debug.transfer.sketch import Transfer


@dataclass(frozen=True)
class DrawApplication(Request[Transfer | None]):
    """None unless a TELESI rule has just matched, or just been applied."""

    step: int
    naming: Variable | None = None

    def answer(self, session: Session) -> Transfer | None:
        recording = session.recording
        if recording is None:
            return None
        first = max(0, self.step - 1)
        for (step, match), (_, applied) in pairwise(islice(recording.events(), first, self.step + 2)):
            if isinstance(match, RuleMatched) and isinstance(applied, RuleApplied):
                comparison = Comparison(match, recording.structure_at(step), self.naming)
                recording.structure_at(step + 1)
                return comparison.after(applied)
        return None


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
            elif isinstance(event, RuleMatched):
                comparison = Comparison(event, recording.structure_at(step), self.naming)
            elif isinstance(event, RuleApplied):
                recording.structure_at(step)
                comparison.after(event)
                losses += [Loss(step, event.rule, told(trees)) for trees in comparison.lost.values()]
        return losses
