"""One run, kept so that any of its steps can be visited, in any order."""

import secrets
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from sygide.core.events import (
    Event,
    GrammarEntered,
    PassStarted,
    RuleApplied,
    RuleMatched,
    SearchStarted,
    SearchStepped,
    StageFinished,
    StageStarted,
)
from sygide.core.journal import Journal
from sygide.core.snapshot import Numbering
from sygide.core.structure import Point, Structure
from sygide.core.variables import Variable
from sygide.debug.moments import Attempts, Grain, Mark, Moment, Role, StageInfo, TraceLine
from sygide.debug.searches import Search, SearchEnded, search_from, searches_of_words, word_of

# A rule application is two stops, so that its schema is seen on the tree before, and its result after.
_GRAINS: dict[type[Event], Grain] = {
    RuleMatched: Grain.RULE,
    RuleApplied: Grain.RULE,
    PassStarted: Grain.PASS,
    GrammarEntered: Grain.GRAMMAR,
    StageStarted: Grain.GRAMMAR,
    SearchEnded: Grain.WORD,
}


def _grain(event: Event) -> Grain | None:
    if isinstance(event, SearchStepped):
        return Grain.READ if event.outcome == "read" else Grain.RULE
    return _GRAINS.get(type(event))


class _Step(NamedTuple):
    event: Event
    mark: int
    structure: Structure
    grammar: str
    stage: int
    search: Search | None


@dataclass
class _Stage:
    started: StageStarted
    start: int
    end: int | None = None
    searches: list[Search] = field(default_factory=list)
    words: dict[Point, Search] = field(default_factory=dict)  # in its result, if it analyses a text


class Recording:
    """Give a run `listen` and `journal`, then call `finish` or `fail`. `naming` names the points."""

    def __init__(self, structure: Structure, naming: Variable | None = None) -> None:
        self.journal = Journal(permanent=True)
        self.position = 0
        self._run = secrets.randbits(64)
        self._structure, self._naming = structure, naming
        self._steps: list[_Step] = []
        self._stages: list[_Stage] = []
        self._search: Search | None = None
        self._added: list[int] = []  # the steps that are no event of the engine's
        self._grammars: dict[int, str] = {}  # the one under way at each depth

    def __len__(self) -> int:
        return len(self._steps)

    # Recording.

    def listen(self, event: Event) -> None:
        if isinstance(event, SearchStepped):
            assert self._search
            self._search.note(event, len(self))
        elif isinstance(event, GrammarEntered | PassStarted):
            self._grammars[event.depth] = event.name
        elif isinstance(event, SearchStarted):
            event = self._start_search(event)
        elif isinstance(event, StageStarted):
            self._structure = event.structure
            self._stages.append(_Stage(event, len(self)))
        elif isinstance(event, StageFinished):
            self._finish_stage(event)
        self._add(event)

    def finish(self, result: Structure) -> None:
        self.position, self._structure = len(self), result
        self._added.append(len(self))
        self._add(Event("result", None, 0))

    def fail(self) -> None:
        """A fault may leave a tree half rewritten, so the last step shows it as at the last event."""
        ending = Event("stopped by an error", None, 0)
        self.position = len(self._steps)
        self._added.append(len(self))
        if self._steps:
            self._steps.append(self._steps[-1]._replace(event=ending))
        else:
            self._steps.append(_Step(ending, 0, self._structure, "", -1, None))

    def _add(self, event: Event) -> None:
        grammar, stage = self._grammars.get(event.depth, ""), len(self._stages) - 1
        self._steps.append(_Step(event, self.journal.mark(), self._structure, grammar, stage, self._search))

    def _start_search(self, event: SearchStarted) -> SearchStarted:
        self._end_search()
        word, root = word_of(event, self._naming), event.structure.root().label
        slot = event.captions[0].slot
        root.values = (*root.values[:slot], word, *root.values[slot + 1 :])
        self._structure, self._search = event.structure, Search(word, event.captions, event.subject)
        self._stages[-1].searches.append(self._search)
        return replace(event, name=word)

    def _end_search(self) -> None:
        if search := self._search:
            search.end = len(self)
            self._added.append(len(self))
            self._add(SearchEnded(search.word, None, 0, bool(search.solutions)))
            self._search = None

    def _finish_stage(self, event: StageFinished) -> None:
        self._end_search()
        self._grammars.clear()
        stage = self._stages[-1]
        self._structure, stage.end = event.structure, len(self)
        if stage.searches and stage.searches[0].subject is None:
            stage.words = searches_of_words(event.structure.root(), stage.searches)

    # Moving.

    def go_to(self, step: int) -> None:
        """A negative step counts from the end."""
        self.position = max(0, min(step if step >= 0 else len(self) + step, len(self) - 1))

    def step(self, grain: Grain, forwards: bool = True) -> None:
        """Go to the nearest step of this grain, or else to that end of the run."""
        way, end = (1, len(self) - 1) if forwards else (-1, 0)
        ahead = range(self.position + way, end, way)
        self.position = next((index for index in ahead if _grain(self._steps[index].event) is grain), end)

    def follow(self, dimension: int, index: int) -> bool:
        """From a word or a leaf to its search; from an attempt to its step; from a search's root, out."""
        target = self._target(dimension, index) if self._stages else None
        if target is not None:
            self.position = target
        return target is not None

    def _target(self, dimension: int, index: int) -> int | None:
        here = self._steps[self.position]
        stage, point = self._stages[here.stage], self._point(here, dimension, index)
        if point is None:
            return None
        if here.search:
            return here.search.told.get(point) if index else stage.end
        if stage.words:
            while point and point not in stage.words:
                point = point.parent
            return stage.words[point].end if point else None
        if not stage.searches and stage.end is not None and self.position >= stage.end:
            # The next stage may work on a copy of these trees, in its own definition.
            stage = self._stages[min(here.stage + 1, len(self._stages) - 1)]
            point = self._point(self._steps[stage.start], dimension, index)
        search = search_from(point, stage.searches) if point else None
        return (search.end or len(self) - 1) if search else None  # A fault leaves a search unended.

    def _point(self, step: _Step, dimension: int, index: int) -> Point | None:
        self.journal.seek(step.mark)
        holders = step.structure.holders[dimension : dimension + 1]
        points = [point for holder in holders for point in holder.descendants()]
        return points[index] if index < len(points) else None

    # Looking.

    def event_number(self, step: int) -> int:
        """Among those that the engine sent, from 0: the step's event, or else the last before it."""
        return step - bisect_right(self._added, step)

    def step_of(self, event_number: int) -> int:
        added = self._added
        return event_number + bisect_right(range(len(added)), event_number, key=lambda i: added[i] - i)

    def structure_at(self, step: int) -> Structure:
        """The live trees. They are right until another step is looked at."""
        self.journal.seek(self._steps[step].mark)
        return self._steps[step].structure

    def events(self) -> Iterator[tuple[int, Event]]:
        return enumerate(step.event for step in self._steps)

    def stages(self) -> tuple[StageInfo, ...]:
        """Each is titled by its language; if others share that, by its name; if need be, by a number too."""
        languages = Counter(stage.started.language for stage in self._stages)
        seen: Counter[str] = Counter()
        infos = []
        for stage in self._stages:
            language = stage.started.language
            title = language if languages[language] == 1 else stage.started.name
            seen[title] += 1
            title += f" {seen[title]}" * (seen[title] > 1)
            infos.append(StageInfo(title, stage.start, stage.end, bool(stage.searches)))
        return tuple(infos)

    def moment(self) -> Moment:
        event, mark, structure, grammar, stage, search = self._steps[self.position]
        self.journal.seek(mark)
        numbering = Numbering(structure)
        rule = event.rule if isinstance(event, RuleMatched | RuleApplied | SearchStepped) else None
        words = self._stages[stage].words if self._stages else {}
        finished = event if isinstance(event, StageFinished) else None
        return Moment(
            run=self._run,
            step=self.position,
            steps=len(self),
            description=event.describe(),
            snapshot=numbering.snapshot,
            identities=tuple(tuple(map(id, holder.descendants())) for holder in structure.holders),
            marks=tuple(self._marks(event, numbering)),
            span=rule.span if rule else None if finished else event.span,
            rule=rule,
            grammar=rule.grammar if rule else grammar,
            stage=stage,
            text=finished.text if finished else None,
            attempts=self._attempts(search, numbering) if search else None,
            words={numbering.points[it]: words[it].word for it in words if it in numbering.points},
        )

    def trace(self, start: int, count: int) -> list[TraceLine]:
        events = (step.event for step in self._steps[start : start + count])
        return [
            TraceLine(it.depth, it.describe(), _grain(it), isinstance(it, SearchEnded) and not it.solved)
            for it in events
        ]

    def _attempts(self, search: Search, numbering: Numbering) -> Attempts:
        told = (self._steps[step].event for step in search.told.values() if step <= self.position)
        outcomes = {numbering.points[it.point]: it.outcome for it in told if isinstance(it, SearchStepped)}
        return Attempts(search.word, search.captions, outcomes)

    def _marks(self, event: Event, numbering: Numbering) -> Iterator[Mark]:
        if isinstance(event, SearchStepped):
            yield Mark(0, numbering.points[event.point], "", Role.CURRENT)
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
