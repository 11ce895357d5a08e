"""The network at one step: its grammars and arcs, the path taken, and the calls under way."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Literal, NamedTuple

from sygide.core.events import ArcTried, GrammarEntered, Undone
from sygide.core.source import Span
from sygide.debug.chronicle import Chronicle, Entry
from sygide.debug.requests import Request
from sygide.debug.session import Session
from sygide.sygmart.telesi.program import Arc, Grammar

_LONGEST = 40  # of a path or a stack, which may run to thousands


class ArcView(NamedTuple):
    target: str
    state: Literal["untried", "taken", "refused", "undone", "call"]
    note: str
    span: Span
    step: int | None = None


class GrammarView(NamedTuple):
    name: str
    mode: str
    state: Literal["unreached", "current", "calling", "visited", "undone"]
    arcs: tuple[ArcView, ...]
    span: Span
    step: int | None  # its latest entry


class Frame(NamedTuple):
    text: str
    step: int


@dataclass(frozen=True)
class NetworkView:
    """OPALE and AGATE have no grammars; their stack is the attempts that led to this one."""

    grammars: tuple[GrammarView, ...] = ()
    path: tuple[Frame, ...] = ()  # the last grammars of the walk under way
    stack: tuple[Frame, ...] = ()  # the innermost first
    more_calls: bool = False


@dataclass(frozen=True)
class ReadNetwork(Request[NetworkView]):
    step: int

    def answer(self, session: Session) -> NetworkView:
        recording = session.recording
        if recording is None or session.recorded is None or self.step >= len(recording):
            return NetworkView()
        chronicle, stages, calls = recording.chronicle, recording.stages(), [self.step]
        while chronicle.callers[calls[-1]] >= 0 and len(calls) < _LONGEST:
            calls.append(chronicle.callers[calls[-1]])
        stage = chronicle[self.step].stage
        name = chronicle[stages[stage].start].name if stages else ""
        network = (
            session.recorded.application.networks.get(name) if stages and not stages[stage].searches else None
        )
        past = _Past(chronicle, calls)
        return NetworkView(
            tuple(map(past.grammar, network.grammars)) if network else (),
            past.path(),
            tuple(_frame(chronicle, step) for step in calls),
            chronicle.callers[calls[-1]] >= 0,
        )


def _frame(chronicle: Chronicle, step: int) -> Frame:
    entry = chronicle[step]
    where = f" in {entry.grammar}" if entry.rule and not entry.word else ""
    return Frame(chronicle.line(step).text + where, step)


class _Past:
    """The latest that each grammar and arc has done in this stage."""

    def __init__(self, chronicle: Chronicle, calls: list[int]) -> None:
        self._chronicle, self._step = chronicle, calls[0]
        self._active = [chronicle[step].grammar for step in calls]
        self._happened: defaultdict[tuple[type, str], list[tuple[int, Entry]]] = defaultdict(list)
        stage = chronicle[self._step].stage
        for entry in chronicle.entries:
            is_move = entry.stage == stage and entry.kind in (GrammarEntered, ArcTried, Undone)
            if is_move and (step := entry.latest(self._step)) >= 0:
                self._happened[entry.kind, entry.grammar].append((step, entry))

    def path(self) -> tuple[Frame, ...]:
        chronicle, path = self._chronicle, list[Frame]()
        visit = chronicle.visits[self._step]
        if visit < 0:  # The stage is over, or has not begun.
            visit = max(
                (step for (kind, _), its in self._happened.items() for step, _ in its if kind is ArcTried),
                default=-1,
            )
            visit = chronicle.visits[visit] if visit >= 0 else -1
        while visit >= 0 and len(path) < _LONGEST:
            path.append(Frame(chronicle[visit].name, visit))
            visit = -1 if chronicle[visit].detail else chronicle.visits[visit - 1]
        return tuple(reversed(path))

    def grammar(self, grammar: Grammar) -> GrammarView:
        name, entered = grammar.name, self._latest(GrammarEntered, grammar.name)
        arcs = [self._arc(name, arc) for arc in grammar.exits()]
        called = dict.fromkeys(call.grammar for call in grammar.calls())
        arcs += [ArcView(other.name, "call", "called", other.span) for other in called]
        view = GrammarView(name, grammar.mode_title, "visited", tuple(arcs), grammar.span, entered)
        if entered < 0:
            return view._replace(state="unreached", step=None)
        if name in self._active:
            return view._replace(state="current" if name == self._active[0] else "calling")
        return view._replace(state="undone") if self._is_undone(entered) else view

    def _latest(self, kind: type, grammar: str) -> int:
        return max((step for step, _ in self._happened.get((kind, grammar), ())), default=-1)

    def _is_undone(self, step: int) -> bool:
        """Whether it has been by now."""
        undone = self._chronicle.undone
        if not undone[step]:
            return False
        left = undone.find(0, step, self._step + 1) >= 0
        return left or self._latest(Undone, self._chronicle[step].grammar) > step

    def _arc(self, origin: str, arc: Arc) -> ArcView:
        tries = self._happened.get((ArcTried, origin), ())
        own = [it for it in tries if (it[1].name, it[1].span) == (arc.title, arc.span)]
        if not own:
            asks = [f"if its schema is {'absent' if arc.negative else 'present'}"] * bool(arc.matcher)
            asks += [f"if the test {arc.test.name} succeeds"] if arc.test else []
            return ArcView(arc.title, "untried", ", ".join(asks), arc.span)
        step, entry = max(own, key=lambda it: it[0])
        if entry.detail:
            return ArcView(arc.title, "refused", f"refused: {entry.detail}", arc.span, step)
        if arc.grammar and step < self._step and self._is_undone(step + 1):
            return ArcView(arc.title, "undone", "taken, then undone", arc.span, step)
        return ArcView(arc.title, "taken", "taken", arc.span, step)
