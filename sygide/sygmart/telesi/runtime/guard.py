"""Stops a run that cannot end, and says which rules keep it going."""

import time
from collections.abc import Callable, Hashable
from functools import lru_cache

from sygide.core.diagnostics import LimitError, SygideError
from sygide.core.limits import Limits
from sygide.core.names import listed
from sygide.core.snapshot import Numbering
from sygide.core.structure import Structure
from sygide.sygmart.machine import Overrun, RunFault
from sygide.sygmart.telesi.program import Grammar, Rule
from sygide.sygmart.world import World

_TURNS_UNWATCHED = 16  # most loops end sooner, and never pay for a snapshot


_scaled = lru_cache(maxsize=1024)(Limits.scaled)


def _raising(limit: str) -> str:
    return f"raise the limit with --limit {limit}=N, or under [limits] in sygide.toml"


class Guard:
    def __init__(self, structure: Structure, world: World, limits: Limits, entry: Grammar) -> None:
        self.structure, self.world = structure, world
        self.size = structure.size()
        self.limits = _scaled(limits, self.size)
        self.grammar = entry  # the latest one entered
        self.applications = 0
        self.latest: dict[Rule, int] = {}  # when each rule last applied
        self._room = self.limits.points - self.size  # how many points may be created before a recount
        self._deadline = 0.0
        self._clock_started = 0

    def start_clock(self) -> None:
        self._deadline = time.process_time() + self.limits.seconds
        self._clock_started = self.applications

    def check_clock(self) -> None:
        if time.process_time() > self._deadline:
            raise self.exceeded("seconds", f"is still running after {self.limits.seconds} seconds")

    def check_search(self) -> None:
        """From inside a matcher. It gets one second more, so that a loop of quick passes is told as such."""
        if time.process_time() > self._deadline + 1:
            raise Overrun(
                f"the search for a match is still going after {self.limits.seconds} seconds; "
                f"give the schema's points conditions of their own, or {_raising('seconds')}"
            )

    def check_depth(self, depth: int) -> None:
        if depth > self.limits.depth:
            raise self.exceeded("depth", f"is {self.limits.depth:,} calls deep")
        self.check_clock()

    def count(self, rule: Rule, created: int) -> None:
        self.applications += 1
        self.latest[rule] = self.applications
        if created > self._room:
            self.size = self.structure.size()
            if self.size > self.limits.points:
                raise self.exceeded("points", f"has grown the structure past {self.limits.points:,} points")
            self._room = created + max(self.limits.points - self.size, self.size // 4)

    def exceeded(self, limit: str, symptom: str) -> SygideError:
        advice = f"if it does end, {_raising(limit)}"
        return self.endless(
            f"{symptom}, and may never end", (self._clock_started + self.applications) // 2, advice
        )

    def endless(self, symptom: str, since: int, advice: str = "") -> SygideError:
        rules = sorted(
            (rule for rule, when in self.latest.items() if when > since), key=lambda it: it.info.span.line
        )
        names = [f"'{name}'" for name in dict.fromkeys(rule.info.name for rule in rules)]
        culprits = f"the rule{'s' * (len(names) > 1)} in the loop: {listed(names, most=12)}"
        parts = [
            f"grammar '{self.grammar.name}' {symptom}",
            culprits if rules else "no rule is applying",
            advice,
        ]
        return LimitError("; ".join(filter(None, parts)), rules[0].info.span if rules else self.grammar.span)


class Loop:
    """Watches the passes of one grammar, or one walk through the network, for a state that comes back.

    Snapshots are taken only as often as the work done since pays for them, and only one is kept, for twice
    as long each time (Brent's method).
    """

    def __init__(self, guard: Guard, turns: str) -> None:
        self.guard, self.turns = guard, turns
        self.count = 0
        self._sampled_at = guard.applications
        self.forget()

    def forget(self) -> None:
        self._kept: object = None
        self._kept_at = self._samples = 0

    def turn(self, control_state: Hashable) -> None:
        guard = self.guard
        self.count += 1
        if self.count < _TURNS_UNWATCHED:
            return
        guard.check_clock()
        if self.count > guard.limits.passes:
            raise guard.exceeded("passes", f"has made {guard.limits.passes:,} {self.turns}")
        work = guard.applications + self.count
        if work - self._sampled_at < guard.size:
            return
        numbering = Numbering(guard.structure, guard.world.registers)
        guard.size, self._sampled_at = len(numbering.points), work
        state = control_state, guard.world.files.reads, numbering.snapshot
        if state == self._kept:
            raise guard.endless(
                "comes back to a state that it was in before, so it can never end", self._kept_at
            )
        self._samples += 1
        if not self._samples & self._samples - 1:
            self._kept, self._kept_at = state, guard.applications


def search_clock(seconds: int) -> Callable[[], None]:
    """What a matcher checks when it works outside any run."""
    deadline = time.process_time() + seconds

    def check() -> None:
        if time.process_time() > deadline:
            raise RunFault("the search for a match takes too long; give the points conditions of their own")

    return check
