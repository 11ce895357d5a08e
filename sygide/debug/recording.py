"""One run, kept so that any of its steps can be visited, in any order."""

import secrets
from collections.abc import Iterator
from typing import NamedTuple

from sygide.core.events import Event, GrammarEntered, PassStarted, RuleApplied, RuleMatched, StageStarted
from sygide.core.journal import Journal
from sygide.core.snapshot import Numbering
from sygide.core.structure import Structure
from sygide.debug.moments import Grain, Mark, Moment, Role, TraceLine

# A rule application is two stops, so that its schema is seen on the tree before, and its result after.
_GRAINS: dict[type[Event], Grain] = {
    RuleMatched: Grain.RULE,
    RuleApplied: Grain.RULE,
    PassStarted: Grain.PASS,
    GrammarEntered: Grain.GRAMMAR,
    StageStarted: Grain.GRAMMAR,
}


class _Step(NamedTuple):
    event: Event
    mark: int
    structure: Structure
    grammar: str


class Recording:
    """Give a run `listen` and `journal`, then call `finish` or `fail`."""

    def __init__(self, structure: Structure) -> None:
        self.journal = Journal(permanent=True)
        self.position = 0
        self._run = secrets.randbits(64)
        self._structure = structure
        self._steps: list[_Step] = []
        self._grammars: dict[int, str] = {}  # the one under way at each depth

    def __len__(self) -> int:
        return len(self._steps)

    def listen(self, event: Event) -> None:
        if isinstance(event, StageStarted):
            self._structure = event.structure
            self._grammars.clear()
        elif isinstance(event, GrammarEntered | PassStarted):
            self._grammars[event.depth] = event.name
        grammar = self._grammars.get(event.depth, "")
        self._steps.append(_Step(event, self.journal.mark(), self._structure, grammar))

    def finish(self, result: Structure) -> None:
        self.position = len(self._steps)
        self._steps.append(_Step(Event("result", None, 0), self.journal.mark(), result, ""))

    def fail(self) -> None:
        """A fault may leave a tree half rewritten, so the last step shows it as at the last event."""
        ending = Event("stopped by an error", None, 0)
        self.position = len(self._steps)
        if self._steps:
            self._steps.append(self._steps[-1]._replace(event=ending))
        else:
            self._steps.append(_Step(ending, 0, self._structure, ""))

    def go_to(self, step: int) -> None:
        """A negative step counts from the end."""
        self.position = max(0, min(step if step >= 0 else len(self) + step, len(self) - 1))

    def step(self, grain: Grain, forwards: bool = True) -> None:
        """Go to the nearest step of this grain, or else to that end of the run."""
        way, end = (1, len(self) - 1) if forwards else (-1, 0)
        ahead = range(self.position + way, end, way)
        stops = (index for index in ahead if _GRAINS.get(type(self._steps[index].event)) is grain)
        self.position = next(stops, end)

    def moment(self) -> Moment:
        event, mark, structure, grammar = self._steps[self.position]
        self.journal.seek(mark)
        numbering = Numbering(structure)
        rule = event.rule if isinstance(event, RuleMatched | RuleApplied) else None
        return Moment(
            run=self._run,
            step=self.position,
            steps=len(self),
            description=event.describe(),
            snapshot=numbering.snapshot,
            identities=tuple(tuple(map(id, holder.descendants())) for holder in structure.holders),
            marks=tuple(self._marks(event, numbering)),
            span=rule.span if rule else event.span,
            rule=rule,
            grammar=rule.grammar if rule else grammar,
        )

    def trace(self, start: int, count: int) -> list[TraceLine]:
        events = (step.event for step in self._steps[start : start + count])
        return [TraceLine(event.depth, event.describe(), _GRAINS.get(type(event))) for event in events]

    def _marks(self, event: Event, numbering: Numbering) -> Iterator[Mark]:
        if not isinstance(event, RuleMatched | RuleApplied):
            return
        earlier = (self._steps[index].event for index in range(self.position, -1, -1))
        match = next((each for each in earlier if isinstance(each, RuleMatched)), event)
        schema = {(dimension, name) for dimension, name, _ in match.points}
        known = Role.MATCHED if event is match else Role.REWRITTEN
        for dimension, name, point in event.points:
            if point in numbering.points:
                role = known if (dimension, name) in schema else Role.NEW
                yield Mark(dimension, numbering.points[point], name, role)
