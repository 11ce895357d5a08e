"""One run, kept so that any of its steps can be visited, in any order."""

import secrets
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress

from sygide.core.diagnostics import SygideError
from sygide.core.events import (
    Event,
    Listener,
    RuleApplied,
    RuleMatched,
    SearchStepped,
    StageFinished,
)
from sygide.core.journal import Journal, Relay, Restorable
from sygide.core.scenes import Scene
from sygide.core.snapshot import Numbering
from sygide.core.structure import Point, Structure
from sygide.core.variables import Variable
from sygide.debug.chronicle import Chronicle, rule_of
from sygide.debug.moments import Attempts, Grain, Mark, Moment, Role, StageInfo, TraceLine
from sygide.debug.scenery import Scenery, marks_of
from sygide.debug.searches import Search, search_from
from sygide.debug.window import Held, Window

CAPACITY = 500_000  # steps whose trees are held; up to a quarter more

# Makes the same run again, for a listener and a journal.
Rerun = Callable[[Listener, Journal], Structure]


class _WindowFull(Exception):
    pass


class Recording:
    """Give a run `listen` and `journal`, then call `finish` or `fail`. `naming` names the points.

    With `rerun`, only the trees of so many steps are held, and the others are reached by running again.
    """

    def __init__(
        self,
        structure: Structure,
        naming: Variable | None = None,
        rerun: Rerun | None = None,
        undoes: bool = True,
        capacity: int = CAPACITY,
    ) -> None:
        self.position = 0
        self.chronicle = Chronicle()
        self._run = secrets.randbits(64)
        self._naming, self._rerun, self._capacity = naming, rerun, capacity
        self._window = Window(structure, naming, self.chronicle, capacity if rerun else None)
        self._journal_kind = Journal if undoes else Relay
        self.journal = self._journal_kind(witness=self._window.tape)
        self._added = self._window.added
        self._stages: tuple[StageInfo, ...] = ()
        self._scenery = Scenery()

    def __len__(self) -> int:
        return len(self.chronicle)

    # Recording.

    def listen(self, event: Event) -> None:
        self._window.listen(event)

    def finish(self, result: Structure) -> None:
        self._window.finish(result)
        self._close()

    def fail(self) -> None:
        self._window.fail()
        self._close()

    def _close(self) -> None:
        self.journal.forget(self.journal.mark())
        self.position, self._stages = len(self) - 1, self._titled_stages()

    @property
    def held(self) -> range:
        return range(self._window.first, len(self._window))

    def _at(self, step: int) -> Held:
        """The step, with the trees as they were then."""
        step += len(self) * (step < 0)
        if step not in self.held:
            self._hold(min(step + self._capacity // 2, len(self)))
        window = self._window
        held = window.steps[step - window.first]
        window.tape.seek(held.mark - window.forgotten)
        return held

    def _hold(self, end: int) -> None:
        assert self._rerun
        window = Window(self._window.steps[0].structure, self._naming, None, self._capacity)

        def listen(event: Event) -> None:
            window.listen(event)
            if len(window) >= end:
                raise _WindowFull

        try:
            with suppress(_WindowFull):
                window.finish(self._rerun(listen, self._journal_kind(witness=window.tape)))
        except SygideError:
            window.fail()
        if len(window) < end:
            raise SygideError("this run cannot be made again, as something that it reads has changed")
        self._window = window

    # Moving.

    def go_to(self, step: int) -> None:
        """A negative step counts from the end."""
        self.position = max(0, min(step if step >= 0 else len(self) + step, len(self) - 1))

    def step(self, grain: Grain, forwards: bool = True) -> None:
        """Go to the nearest step of this grain, or else to that end of the run."""
        self.position = self.chronicle.next_of(grain, self.position, forwards)

    def follow(self, dimension: int, index: int) -> bool:
        """From a word or a leaf to its search; from an attempt to its step; from a search's root, out."""
        target = self._target(dimension, index) if self._window.stages else None
        if target is not None:
            self.position = target
        return target is not None

    def _target(self, dimension: int, index: int) -> int | None:
        here = self._at(self.position)
        stage, point = self._window.stages[here.stage], self.point_at(self.position, dimension, index)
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
            stage = self._window.stages[min(here.stage + 1, len(self._window.stages) - 1)]
            point = self.point_at(stage.start, dimension, index)
        search = search_from(point, stage.searches) if point else None
        return (search.end or len(self) - 1) if search else None  # A fault leaves a search unended.

    def point_at(self, step: int, dimension: int, index: int) -> Point | None:
        holders = self.shown_at(step).holders[dimension : dimension + 1]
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
        return self._at(step).structure

    def scene_at(self, step: int) -> Scene:
        """An empty one, unless the step's formalism draws its own."""
        return self._scenery.of(self._at(step).event)

    def shown_at(self, step: int) -> Structure:
        return self.scene_at(step).structure or self.structure_at(step)

    def event_at(self, step: int) -> Event:
        return self._at(step).event

    def events(self) -> Iterator[tuple[int, Event]]:
        """The trees are left as they are, unless the run must be made again to reach an event."""
        for step in range(len(self)):
            if step not in self.held:
                self._at(step)
            yield step, self._window.steps[step - self._window.first].event

    def changes_at(self, step: int) -> bool:
        """Whether the trees may differ from those of the step before."""
        return not step or self._at(step - 1)[1:3] != self._at(step)[1:3]

    def written_at(self, step: int) -> list[Restorable]:
        start, end = self._at(step - 1).mark, self._at(step).mark
        return self._window.tape.written(start - self._window.forgotten, end - self._window.forgotten)

    def earlier_attempt(self, step: int) -> Point | None:
        """In a search, the last attempt on the way to this one at which a rule applied."""
        event, _, _, _, search = self._at(step)
        point = event.point.parent if isinstance(event, SearchStepped) else None
        while search and point in search.told and self.chronicle[search.told[point]].detail == "read":
            point = point.parent
        return point

    def stages(self) -> tuple[StageInfo, ...]:
        return self._stages

    def _titled_stages(self) -> tuple[StageInfo, ...]:
        """Each is titled by its language; if others share that, by its name; if need be, by a number too."""
        languages = Counter(stage.started.language for stage in self._window.stages)
        seen: Counter[str] = Counter()
        infos = []
        for stage in self._window.stages:
            language = stage.started.language
            title = language if languages[language] == 1 else stage.started.name
            seen[title] += 1
            title += f" {seen[title]}" * (seen[title] > 1)
            infos.append(StageInfo(title, stage.start, stage.end, bool(stage.searches), stage.has_scenes))
        return tuple(infos)

    def moment(self) -> Moment:
        event, _, _, stage, search = self._at(self.position)
        structure, rule = self.shown_at(self.position), rule_of(event)
        numbering = Numbering(structure)
        words = self._window.stages[stage].words if self._window.stages else {}
        finished = event if isinstance(event, StageFinished) else None
        return Moment(
            run=self._run,
            step=self.position,
            steps=len(self),
            description=event.describe(),
            snapshot=numbering.snapshot,
            identities=tuple(tuple(map(id, holder.descendants())) for holder in structure.holders),
            marks=(*self._marks(event, numbering), *marks_of(self.scene_at(self.position), structure)),
            span=rule.span if rule else None if finished else event.span,
            rule=rule,
            grammar=self.chronicle[self.position].grammar,
            is_undone=bool(self.chronicle.undone[self.position]),
            in_scenes=bool(self._stages) and self._stages[stage].has_scenes,
            stage=stage,
            text=finished.text if finished else None,
            attempts=self._attempts(search, numbering) if search else None,
            words={numbering.points[it]: words[it].word for it in words if it in numbering.points},
        )

    def trace(self, start: int, count: int) -> list[TraceLine]:
        return [self.chronicle.line(step) for step in range(len(self))[start : start + count]]

    def _attempts(self, search: Search, numbering: Numbering) -> Attempts:
        told = ((point, step) for point, step in search.told.items() if step <= self.position)
        outcomes = {numbering.points[point]: self.chronicle[step].detail for point, step in told}
        return Attempts(search.word, search.captions, outcomes)

    def _marks(self, event: Event, numbering: Numbering) -> Iterator[Mark]:
        if isinstance(event, SearchStepped):
            yield Mark(0, numbering.points[event.point], "", Role.CURRENT)
        if not isinstance(event, RuleMatched | RuleApplied):
            return
        held = self._window
        earlier = (held.steps[index].event for index in range(self.position - held.first, -1, -1))
        match = next((each for each in earlier if isinstance(each, RuleMatched)), event)
        schema = {(dimension, name) for dimension, name, _ in match.points}
        known = Role.MATCHED if event is match else Role.REWRITTEN
        for dimension, name, point in event.points:
            if point in numbering.points:
                role = known if (dimension, name) in schema else Role.NEW
                yield Mark(dimension, numbering.points[point], name, role)
