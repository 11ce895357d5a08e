"""What happened at each step of a run, without its trees: some twenty bytes a step."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, compress
from typing import NamedTuple

from sygide.core.events import (
    ArcTried,
    Event,
    GrammarEntered,
    PassStarted,
    RuleApplied,
    RuleInfo,
    RuleMatched,
    SearchStepped,
    StageStarted,
    Stepped,
    Undone,
)
from sygide.core.source import Span
from sygide.debug.inputs import folded
from sygide.debug.moments import Grain, TraceLine
from sygide.debug.searches import SearchEnded

# A rule application is two stops, so that its schema is seen on the tree before, and its result after.
_GRAINS: dict[type[Event], Grain] = {
    RuleMatched: Grain.RULE,
    RuleApplied: Grain.RULE,
    PassStarted: Grain.PASS,
    GrammarEntered: Grain.GRAMMAR,
    StageStarted: Grain.GRAMMAR,
    SearchEnded: Grain.WORD,
}
_NESTED = (RuleMatched, RuleApplied, PassStarted, GrammarEntered, ArcTried, Undone, Stepped)
_CODES = {grain: code for code, grain in enumerate((None, *Grain))}
_STOPS_OVER = {_CODES[grain] for grain in (Grain.RULE, Grain.READ, Grain.WORD)}


class Entry(NamedTuple):
    """What the steps that repeat one another have in common."""

    kind: type[Event]
    name: str
    text: str
    span: Span | None
    stage: int
    grammar: str
    word: str
    rule: RuleInfo | None
    detail: str  # an attempt's outcome, an arc's refusal, or the reason for a call or an undoing
    grain: Grain | None
    is_failure: bool
    steps: "array[int]"

    def latest(self, step: int) -> int:
        """The last time that it happened, up to this step; else -1."""
        rank = bisect_right(self.steps, step)
        return self.steps[rank - 1] if rank else -1

    def nearest(self, step: int, forwards: bool) -> int | None:
        rank = bisect_right(self.steps, step) if forwards else bisect_left(self.steps, step) - 1
        return self.steps[rank] if 0 <= rank < len(self.steps) else None


@dataclass
class _Frame:
    caller: int
    path: list[int]  # the steps at which its grammars were entered
    last: int = -1


class Chronicle:
    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.callers = array("i")  # the step that made the call under way, or the attempt before; or -1
        self.visits = array("i")  # the step at which the grammar under way was entered; or -1
        self.undone = bytearray()
        self._entry_of, self._levels, self._passes = array("I"), array("I"), array("I")
        self._grains = bytearray()
        self._known: dict[object, int] = {}
        self._frames: list[_Frame] = []
        self._filtered: tuple[str, array[int]] = ("", array("I"))

    def __len__(self) -> int:
        return len(self._grains)

    def __getitem__(self, step: int) -> Entry:
        return self.entries[self._entry_of[step]]

    def add(self, event: Event, stage: int, word: str = "", caller: int = -1) -> None:
        """`caller` is given for an attempt of a search."""
        step, visit = len(self), -1
        self.undone.append(0)
        if isinstance(event, _NESTED):
            caller, visit = self._follow(event, step)
        elif isinstance(event, StageStarted):
            self._frames.clear()
        if isinstance(event, RuleMatched | RuleApplied):
            key: object = (type(event), stage, id(event.rule))
        elif isinstance(event, PassStarted):
            key = (stage, event.name, event.matches)
        elif isinstance(event, Stepped):
            key = (stage, event.name, event.span, event.rule, event.grain, event.failed)
        else:
            key = (type(event), stage, word, event.span, event.describe())
        if (index := self._known.setdefault(key, len(self.entries))) == len(self.entries):
            self.entries.append(_entry(event, stage, word))
        entry = self.entries[index]
        entry.steps.append(step)
        self._entry_of.append(index)
        self._grains.append(_CODES[entry.grain])
        self._levels.append(self._levels[caller] + 1 if caller >= 0 else 0)
        self._passes.append(event.number if isinstance(event, PassStarted) else 0)
        self.callers.append(caller)
        self.visits.append(visit)

    def _follow(self, event: Event, step: int) -> tuple[int, int]:
        frames = self._frames
        is_call = isinstance(event, GrammarEntered) and bool(event.reason)
        del frames[event.depth + (not is_call) :]
        while len(frames) <= event.depth:
            frames.append(_Frame(frames[-1].last if frames else -1, []))
        frame = frames[-1]
        frame.last = step
        if isinstance(event, GrammarEntered):
            frame.path.append(step)
        visit = frame.path[-1] if frame.path else -1
        if isinstance(event, Undone) and frame.path:
            start = frame.path[0] if event.is_test else frame.path.pop()
            self.undone[start:] = b"\1" * (step + 1 - start)
            frame.last = frame.path[-1] if frame.path else step  # A test may be called from there next.
        return frame.caller, visit

    def next_of(self, grain: Grain, step: int, forwards: bool) -> int:
        """The nearest step of this grain, or else that end of the run."""
        code = _CODES[grain]
        found = self._grains.find(code, step + 1) if forwards else self._grains.rfind(code, 0, step)
        return found if found >= 0 else self._end(forwards)

    def over(self, step: int, forwards: bool) -> int:
        """The nearest rule, read or word that is not within a call made from here."""
        outer = self._no_deeper(self._levels[step], step, forwards)
        return next((it for it in outer if self._grains[it] in _STOPS_OVER), self._end(forwards))

    def out(self, step: int, forwards: bool) -> int:
        """To just after the call under way, or back to what made it. Outside any, to the stage's edge."""
        if self.callers[step] < 0:
            return self.nearest(lambda entry: entry.kind is StageStarted, step, forwards) or self._end(
                forwards
            )
        if not forwards:
            return self.callers[step]
        return next(self._no_deeper(self._levels[step] - 1, step, True), self._end(True))

    def nearest(self, wanted: Callable[[Entry], bool], step: int, forwards: bool) -> int | None:
        found = (entry.nearest(step, forwards) for entry in self.entries if wanted(entry))
        return (min if forwards else max)((it for it in found if it is not None), default=None)

    def steps_of(self, wanted: Callable[[Entry], bool]) -> "array[int]":
        return array("I", sorted(chain.from_iterable(it.steps for it in self.entries if wanted(it))))

    def filtered(self, text: str) -> "array[int]":
        """The steps that have all these words in their line, their grammar or their word, or are `undone`."""
        if self._filtered[0] != text:
            words = set(folded(text).split())

            def has_words(entry: Entry) -> bool:
                told = folded(f"{entry.text} {entry.grammar} {entry.word}")
                return all(word in told for word in words - {"undone"})

            steps = self.steps_of(has_words)
            undone = (step for step in steps if self.undone[step])
            self._filtered = text, array("I", undone) if "undone" in words else steps
        return self._filtered[1]

    def line(self, step: int) -> TraceLine:
        entry, number = self[step], self._passes[step]
        text = entry.text.replace("pass", f"pass {number}", 1) if number else entry.text
        depth = 0 if entry.kind is SearchStepped else self._levels[step]
        return TraceLine(depth, text, entry.grain, entry.is_failure, bool(self.undone[step]), step)

    def _end(self, forwards: bool) -> int:
        return len(self) - 1 if forwards else 0

    def _no_deeper(self, level: int, step: int, forwards: bool) -> Iterator[int]:
        levels = memoryview(self._levels)
        if forwards:
            return compress(range(step + 1, len(self)), map(level.__ge__, levels[step + 1 :]))
        return compress(range(step - 1, -1, -1), map(level.__ge__, levels[:step][::-1]))


def rule_of(event: Event) -> RuleInfo | None:
    return event.rule if isinstance(event, RuleMatched | RuleApplied | SearchStepped | Stepped) else None


def _entry(event: Event, stage: int, word: str) -> Entry:
    text, grain, grammar, detail = event.describe(), _GRAINS.get(type(event)), "", ""
    if rule := rule_of(event):
        grammar = rule.grammar
    if isinstance(event, SearchStepped):
        grain, detail = Grain.READ if event.outcome == "read" else Grain.RULE, event.outcome
    elif isinstance(event, Stepped):
        grain = Grain(event.grain)
    elif isinstance(event, PassStarted):
        grammar, text = event.name, replace(event, number=0).describe().replace(" 0", "", 1)
    elif isinstance(event, GrammarEntered | Undone):
        grammar, detail = event.name, event.reason
    elif isinstance(event, ArcTried):
        grammar, detail = event.origin, event.refusal
    failed = (
        event.failed if isinstance(event, Stepped) else isinstance(event, SearchEnded) and not event.solved
    )
    return Entry(
        type(event),
        event.name,
        text,
        event.span,
        stage,
        grammar,
        word,
        rule,
        detail,
        grain,
        failed,
        array("I"),
    )
