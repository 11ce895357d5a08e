"""Where a run is to stop, and going there in either direction."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from sygide.core.diagnostics import SygideError
from sygide.core.events import GrammarEntered, RuleApplied, RuleMatched, SearchStepped, StageStarted, Stepped
from sygide.core.structure import Label
from sygide.core.variables import Kind, Variable
from sygide.debug.chronicle import Entry
from sygide.debug.places import Place, place_of, step_at
from sygide.debug.query import Query
from sygide.debug.recording import Recording
from sygide.debug.requests import Request
from sygide.debug.session import Session


class Anchor(NamedTuple):
    """A point, as it was chosen at some step."""

    place: Place
    dimension: int
    point: int


@dataclass(frozen=True)
class Breakpoint:
    kind: Literal["rule", "grammar", "condition", "variable"]
    text: str  # a name, or a schema
    grammar: str = ""  # a rule's
    anchor: Anchor | None = None  # the only point whose variable counts

    @property
    def title(self) -> str:
        if self.kind == "variable":
            where = self.anchor and f"point {self.anchor.point + 1} of dimension {self.anchor.dimension + 1}"
            return f"{self.text} changes on {where or 'any label'}"
        return f"{self.kind} {self.text}" + f" in {self.grammar}" * bool(self.grammar)

    def stops_at(self, entry: Entry) -> bool:
        if self.kind == "grammar":
            return entry.kind in (GrammarEntered, StageStarted) and entry.name == self.text
        rule = (
            entry.rule
            if entry.kind in (RuleMatched, Stepped) or entry.detail in ("applied", "refused")
            else None
        )
        return (
            self.kind == "rule"
            and rule is not None
            and (rule.name, rule.grammar) == (self.text, self.grammar)
        )


class Hit(NamedTuple):
    step: int
    breakpoint: Breakpoint
    detail: str = ""


# Says what happened at a step, if that is a reason to stop.
_Test = Callable[[int], str]


@dataclass(frozen=True)
class Continue(Request[Hit | None]):
    """With no breakpoint that way, it goes to that end of the run."""

    breakpoints: tuple[Breakpoint, ...]
    forwards: bool = True
    afresh: bool = False  # from before the first step

    def answer(self, session: Session) -> Hit | None:
        if (recording := session.recording) is None:
            return None
        start, way = -1 if self.afresh else recording.position, 1 if self.forwards else -1
        hit, end = None, len(recording) if self.forwards else -1
        # Those that need the trees come last, so that they look no further than they must.
        for point in sorted(self.breakpoints, key=lambda it: it.kind in ("condition", "variable")):
            if found := self._first(session, recording, point, range(start + way, end, way)):
                hit, end = found, found.step
        recording.go_to(hit.step if hit else -self.forwards)
        return hit

    def _first(self, session: Session, recording: Recording, point: Breakpoint, steps: range) -> Hit | None:
        if point.kind in ("rule", "grammar"):
            step = recording.chronicle.nearest(point.stops_at, steps.start - steps.step, self.forwards)
            return Hit(step, point) if step is not None and step in steps else None
        if point.kind == "condition":
            test = _appearance(recording, Query(session.recorded or session.built, point.text))
        elif point.anchor:
            test = _change_at(recording, point.text, point.anchor)
        else:
            test = _change_anywhere(recording, point.text)
        for step in steps:
            session.check()
            if detail := test(step):
                return Hit(step, point, detail)
        return None


@dataclass(frozen=True)
class MakeBreakpoint(Request[Breakpoint]):
    """Raises SygideError if the text is no schema, or no variable's name."""

    kind: Literal["condition", "variable"]
    text: str
    selection: tuple[int, int] | None = None

    def answer(self, session: Session) -> Breakpoint:
        text, recording = self.text.strip(), session.recording
        if self.kind == "condition":
            Query(session.built, text)
            return Breakpoint(self.kind, text)
        definitions = [it for it in session.built.application.universe.definitions.values() if it]
        if not any(definition.names.get(text) for definition in definitions):
            raise SygideError(
                definitions[0].names.unknown("variable", text) if definitions else "no variables"
            )
        if recording is None or self.selection is None:
            return Breakpoint(self.kind, text)
        return Breakpoint(
            self.kind, text, "", Anchor(place_of(recording, recording.position), *self.selection)
        )


def _appearance(recording: Recording, query: Query) -> _Test:
    """A condition stops the run where it is present at more points than at the step before."""
    counts: dict[int, int] = {}

    def count(step: int) -> int:
        if step not in counts:
            if len(counts) > 2:
                del counts[next(iter(counts))]
            counts[step] = len(query.matches(recording.structure_at(step))) if step >= 0 else 0
        return counts[step]

    def test(step: int) -> str:
        if not recording.changes_at(step):
            return ""
        before = 0 if recording.chronicle[step].kind is StageStarted and not step else count(step - 1)
        return f"present {count(step)}×" if count(step) > before else ""

    return test


def _change_at(recording: Recording, name: str, anchor: Anchor) -> _Test:
    """The point is followed in its own trees, and as far as the steps held with its own."""
    chosen = step_at(recording, anchor.place)
    point = None if chosen is None else recording.point_at(chosen, anchor.dimension, anchor.point)
    if chosen is None or point is None:
        return lambda step: ""
    variable, held = recording.structure_at(chosen).definition.names.get(name), recording.held[1:]

    def value(step: int, variable: Variable) -> object:
        recording.structure_at(step)
        return point.label.values[variable.slot]

    def test(step: int) -> str:
        if variable is None or step not in held or not recording.changes_at(step):
            return ""
        return _told(variable, value(step - 1, variable), value(step, variable))

    return test


def _change_anywhere(recording: Recording, name: str) -> _Test:
    def test(step: int) -> str:
        if not step or not recording.changes_at(step):
            return ""
        event = recording.event_at(step)
        structure = recording.structure_at(step)
        if (variable := structure.definition.names.get(name)) is None:
            return ""
        slot, null = variable.slot, variable.null
        if isinstance(event, SearchStepped):
            earlier = recording.earlier_attempt(step)
            before = earlier.label.values[slot] if earlier else null
            return (
                _told(variable, before, event.point.label.values[slot]) if event.outcome == "applied" else ""
            )
        written = [it for it in recording.written_at(step) if isinstance(it, Label)]
        after: dict[object, object] = {
            label: label.values[slot] for label in written if slot < len(label.values)
        }
        made = event.points if isinstance(event, RuleApplied) else ()
        after |= {it[:2]: it.point.label.values[slot] for it in made}
        if recording.structure_at(step - 1) is not structure:
            return ""
        matched = recording.event_at(step - 1)
        earlier_values: dict[object, object] = {
            label: label.values[slot] for label in written if label in after
        }
        if isinstance(matched, RuleMatched):
            earlier_values |= {it[:2]: it.point.label.values[slot] for it in matched.points}
        changes = (_told(variable, earlier_values.get(key, null), value) for key, value in after.items())
        return next(filter(None, changes), "")

    return test


def _told(variable: Variable, before: object, after: object) -> str:
    if before == after:
        return ""
    if variable.kind is Kind.REFERENCE:
        return "it refers to another label"
    return f"'{variable.show(before)}' → '{variable.show(after)}'"
