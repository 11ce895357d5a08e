"""The part of a run whose trees are held."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from sygide.core.events import Event, SearchStarted, SearchStepped, StageFinished, StageStarted, Stepped
from sygide.core.journal import Journal
from sygide.core.scenes import Scene
from sygide.core.structure import Point, Structure
from sygide.core.variables import Variable
from sygide.debug.chronicle import Chronicle
from sygide.debug.searches import Search, SearchEnded, searches_of_words, word_of


@dataclass(frozen=True, slots=True)
class Result(Event):
    """The last step of a run. It looks like the end of the last stage."""

    scene: Callable[[], Scene] | None


class Held(NamedTuple):
    event: Event
    mark: int
    structure: Structure
    stage: int
    search: Search | None


@dataclass
class Stage:
    started: StageStarted
    start: int
    end: int | None = None
    searches: list[Search] = field(default_factory=list)
    words: dict[Point, Search] = field(default_factory=dict)  # in its result, if it analyses a text
    has_scenes: bool = False


class Window:
    """The latest steps of a run, with the writes that lead from each to the next."""

    def __init__(
        self, structure: Structure, naming: Variable | None, chronicle: Chronicle | None, capacity: int | None
    ) -> None:
        self.tape = Journal(permanent=True)
        self.first = self.forgotten = 0  # the steps dropped, and their writes
        self.steps: list[Held] = []
        self.stages: list[Stage] = []
        self.added: list[int] = []  # the steps that are no event of the engine's
        self._structure, self._naming = structure, naming
        self._chronicle, self._capacity = chronicle, capacity
        self._search: Search | None = None
        self._search_start = 0

    def __len__(self) -> int:
        return self.first + len(self.steps)

    def listen(self, event: Event) -> None:
        caller = -1
        if isinstance(event, SearchStepped):
            assert self._search
            caller = self._search.told.get(event.point.parent or event.point, self._search_start)
            self._search.note(event, len(self))
        elif isinstance(event, SearchStarted):
            event = self._start_search(event)
            self._search_start = len(self)
        elif isinstance(event, StageStarted):
            self._structure = event.structure
            self.stages.append(Stage(event, len(self)))
        elif isinstance(event, StageFinished):
            self._finish_stage(event)
        elif isinstance(event, Stepped):
            self.stages[-1].has_scenes = True
        self._add(event, caller)

    def finish(self, result: Structure) -> None:
        self._structure = result
        self.added.append(len(self))
        last = self.steps[-1].event if self.steps else None
        self._add(Result("result", None, 0, last.scene if isinstance(last, StageFinished) else None))

    def fail(self) -> None:
        """A fault may leave a tree half rewritten, so the last step shows it as at the last event."""
        self.added.append(len(self))
        self._add(Event("stopped by an error", None, 0))
        self.steps[-1] = self.steps[-1]._replace(mark=self.steps[-2].mark if len(self.steps) > 1 else 0)

    def _add(self, event: Event, caller: int = -1) -> None:
        stage, search, capacity = len(self.stages) - 1, self._search, self._capacity
        self.steps.append(Held(event, self.forgotten + self.tape.mark(), self._structure, stage, search))
        if self._chronicle is not None:
            self._chronicle.add(event, stage, search.word if search else "", caller)
        if capacity and len(self.steps) > capacity + capacity // 4:
            self.first = len(self) - capacity
            del self.steps[:-capacity]
            self.tape.forget(self.steps[0].mark - self.forgotten)
            self.forgotten = self.steps[0].mark

    def _start_search(self, event: SearchStarted) -> SearchStarted:
        self._end_search()
        word, root = word_of(event, self._naming), event.structure.root().label
        slot = event.captions[0].slot
        root.values = (*root.values[:slot], word, *root.values[slot + 1 :])
        self._structure, self._search = event.structure, Search(word, event.captions, event.subject)
        self.stages[-1].searches.append(self._search)
        return replace(event, name=word)

    def _end_search(self) -> None:
        if search := self._search:
            search.end = len(self)
            self.added.append(len(self))
            self._add(SearchEnded(search.word, None, 0, bool(search.solutions)))
            self._search = None

    def _finish_stage(self, event: StageFinished) -> None:
        self._end_search()
        stage = self.stages[-1]
        self._structure, stage.end = event.structure, len(self)
        stage.has_scenes |= event.scene is not None
        if stage.searches and stage.searches[0].subject is None:
            stage.words = searches_of_words(event.structure.root(), stage.searches)
