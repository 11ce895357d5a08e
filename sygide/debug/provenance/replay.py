"""The run on show, made again with traced values. It sends the same events, so moments correspond."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from sygide.core.diagnostics import SygideError
from sygide.core.events import (
    Event,
    GrammarEntered,
    NamedPoint,
    PassStarted,
    RuleApplied,
    RuleMatched,
    SearchStarted,
    StageFinished,
    StageStarted,
)
from sygide.core.files import read_source
from sygide.core.journal import Journal
from sygide.core.source import Span
from sygide.core.structure import Label, Point, Structure
from sygide.debug.provenance.facts import Deed, Fact, History, Traced, history_of, traced, unique
from sygide.debug.provenance.machines import TRACED, TracedDictionary, TracedGeneration, Written
from sygide.debug.provenance.scribe import Scribe
from sygide.debug.recording import Recording
from sygide.debug.session import Session
from sygide.sygmart.agate.stage import AgateStage
from sygide.sygmart.dictionaries.runtime import LabelDictionary
from sygide.sygmart.machine import Machine
from sygide.sygmart.statements import split
from sygide.sygmart.world import World
from sygide.workspace.project import Project

_MOST_WORDS = 4  # that a new label is said to stand for


@dataclass(eq=False)
class _Career:
    """What rules have done to a point itself, as against its label. The journal undoes it with the rest."""

    latest: Fact | None = None

    def state(self) -> Any:
        return self.latest

    def restore(self, state: Any) -> None:
        self.latest = state


class _Found(NamedTuple):
    name: str
    label: Label
    parent: Point | None
    history: History


class Replay:
    def __init__(self, session: Session) -> None:
        assert session.unit
        self._check = session.check
        self.scribe, self.journal = Scribe(), Journal(permanent=True)
        self.words: list[Written] = []
        self.formats = session.built.application.universe.formats
        self.registers: dict[str, list[Label]] = {}  # by definition
        self._careers: dict[Point, _Career] = {}
        self._known: set[Label] = set()
        self._found: dict[Point, _Found] = {}  # by the rule under way
        self._headings: list[GrammarEntered] = []  # of the grammars that have made no pass yet
        self._moments: list[tuple[int, Structure]] = []
        self._declarations = _formats_declared(session.built.project)
        pipeline = session.pipeline()
        self.structure = self._result = pipeline.read(session.unit.format, session.unit)
        self._input = session.unit.source.span(session.unit.start, session.unit.end)
        for stage in (*pipeline.stages, *pipeline.called):
            if world := _world_of(stage):
                self._watch(stage, world)
        try:
            with suppress(SygideError):  # The run on show stopped there too.
                pipeline.run(self.structure, self._listen, self.journal)
        finally:
            pipeline.files.close()
            self.scribe.end()

    def seek(self, event: int) -> Structure:
        if self._moments:
            mark, self.structure = self._moments[max(0, min(event, len(self._moments) - 1))]
            self.journal.seek(mark)
        return self.structure

    def seek_end(self) -> None:
        self.seek(len(self._moments))

    def career(self, point: Point) -> Fact | None:
        return self._careers[point].latest if point in self._careers else None

    def _watch(self, stage: Any, world: World) -> None:
        world.on_machine = self._adopt
        if isinstance(it := world.labels, LabelDictionary):
            world.labels = TracedDictionary(it.name, it.span, it.definition, it.root, self.scribe)
            if isinstance(stage, AgateStage):
                stage.dictionary = world.labels
        definition = stage.definition
        if definition.name not in self.registers:
            self.registers[definition.name] = world.registers
            for format_, label in zip(self.formats.get(definition.name, ()), world.registers, strict=True):
                deed = Deed(f"format {format_.name}", self._declarations.get(format_.name), 0)
                label.values = self.scribe.given(label.values, definition, deed, ())

    def _adopt(self, machine: Machine) -> None:
        """The stages make their own machines, so each is given its traced class as it is born."""
        machine.__class__ = TRACED[type(machine)]
        vars(machine)["scribe"] = self.scribe
        if isinstance(machine, TracedGeneration):
            machine.words = self.words

    def _listen(self, event: Event) -> None:
        self._check()
        if isinstance(event, RuleMatched):
            self._matched(event)
        elif isinstance(event, RuleApplied):
            self._applied(event)
        elif isinstance(event, GrammarEntered | PassStarted):
            self._follow_headings(event)
        elif isinstance(event, StageStarted | StageFinished | SearchStarted):
            self.scribe.end()
            self.structure = event.structure
            if isinstance(event, StageStarted):
                self._take_over(event.structure)
            elif isinstance(event, StageFinished):
                self._result = event.structure
        self._moments.append((self.journal.mark(), self.structure))
        self.scribe.events += 1

    def _follow_headings(self, event: GrammarEntered | PassStarted) -> None:
        """Root assignments send no event. They come between a grammar's entry and its first pass."""
        self.scribe.end()
        if isinstance(event, GrammarEntered):
            self._headings.append(event)
        elif event.number == 1:
            self._headings.pop()
        self._expect_heading()

    def _expect_heading(self) -> None:
        if self._headings:
            grammar = self._headings[-1]
            self.scribe.begin(Deed(f"grammar {grammar.name}", grammar.span, self.scribe.events + 1), ())

    def _take_over(self, structure: Structure) -> None:
        """Carry the histories into another definition, and start those of the labels that were given."""
        old, scribe, definition = self._result, self.scribe, structure.definition
        if old.definition != definition and len(old.holders) <= len(structure.holders):
            slots = {(it.block, it.name, it.kind): it.slot for it in old.definition.variables}
            sources = [slots.get((it.block, it.name, it.kind)) for it in definition.variables]
            for before, after in zip(old.points(), structure.points(), strict=False):
                if isinstance(before.label.values, Traced):
                    history = before.label.values.history
                    facts = tuple(None if slot is None else history.facts[slot] for slot in sources)
                    after.label.values = traced(
                        after.label.values, replace(history, facts=facts), scribe.reads
                    )
                    self._careers[after] = _Career(self.career(before))
        deed, naming = Deed("input", self._input, scribe.events), definition.default_variable()
        for label in (*(point.label for point in structure.points()), *structure.named.values()):
            self._known.add(label)
            if not isinstance(label.values, Traced) and any(label.values):
                name = naming.show(label.values[naming.slot]) if naming else ""
                values = scribe.given(label.values, definition, deed, ())
                label.values = scribe.retold(values, words=(Fact(f"“{name}”", deed),))

    def _matched(self, event: RuleMatched) -> None:
        self._found = {
            point: _Found(name, point.label, point.parent, history_of(point.label.values))
            for _, name, point in event.points
        }
        self._known.update(it.label for it in self._found.values())
        words = unique(word for it in self._found.values() for word in it.history.words)
        deed = Deed(f"rule {event.name}", event.rule.span, self.scribe.events + 1)
        self.scribe.begin(deed, words[:_MOST_WORDS])

    def _applied(self, event: RuleApplied) -> None:
        self.scribe.end()
        self._known.update(self.structure.named.values())
        for named in event.points:
            if told := self._what_befell(named):
                career = self._careers.setdefault(named.point, _Career())
                self.journal.keep(career)
                career.latest = Fact(told, self.scribe.deed, unique([career.latest]))
            if named.point.label not in self._known:
                self._born(named)
        self._expect_heading()

    def _what_befell(self, named: NamedPoint) -> str:
        _, name, point = named
        found = self._found.get(point)
        owner = next((it.name for it in self._found.values() if it.label is point.label), None)
        label = f"the label of {owner}" if owner else "a new label"
        if not owner and point.label in self._known:
            label = "a label from elsewhere"
        if found is None:
            return f"makes it, as {name}, with {label}"
        if found.label is not point.label:
            return f"gives it, as {name}, {label}"
        return f"moves it, as {name}" if found.parent is not point.parent else ""

    def _born(self, named: NamedPoint) -> None:
        """A new label is empty, or a copy: then the values that it kept came through this rule."""
        label, scribe = named.point.label, self.scribe
        history, deed = history_of(label.values), scribe.deed
        self._known.add(label)
        facts = tuple(
            Fact(f"copies {it.text} to {named.name}", deed, (it,)) if it and it.deed != deed else it
            for it in history.facts
        )
        story = history.story
        if story is None or story.deed != deed:
            text = f"copies the label to {named.name}" if story else "an empty label"
            story = Fact(text, deed, (story,) if story else scribe.grounds)
        label.values = traced(
            label.values, History(facts, story, history.words or scribe.grounds), scribe.reads
        )


def _formats_declared(project: Project) -> dict[str, Span]:
    paths = (path for path in project.files if project.kind_of(path) == "fmt")
    statements = (it for path in paths for it in split(read_source(project.root / path, path)))
    return {it.name.text: it.span() for it in statements if it.name and not it.keyword}


def _world_of(stage: Any) -> World | None:
    """A stage that only reads or writes a file has none."""
    world: World | None = getattr(getattr(stage, "memory", stage), "world", None)
    return world


_REPLAYS: WeakKeyDictionary[Recording, Replay] = WeakKeyDictionary()


def replay_of(session: Session) -> Replay:
    """Made when first asked for, and kept as long as the recording. Raises SygideError."""
    if session.recording is None:
        raise SygideError("nothing has run yet")
    if session.recording not in _REPLAYS:
        if not session.built.ok:
            raise SygideError("the grammar has errors; mend them first")
        _REPLAYS[session.recording] = Replay(session)
    return _REPLAYS[session.recording]
