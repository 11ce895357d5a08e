"""What each rule costs. Its compiled functions are wrapped for a profiled run, so no other run pays."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from time import perf_counter
from typing import Any

from sygide.core.diagnostics import SygideError
from sygide.core.events import RuleInfo
from sygide.core.source import Source
from sygide.debug.inputs import TYPED, Input
from sygide.debug.requests import Request
from sygide.debug.session import NO_INPUT, Session
from sygide.debug.suite_runs import RunCases, Trial
from sygide.formats import LINES, Unit
from sygide.sygmart.application import Application
from sygide.sygmart.telesi.stage import rule_sets_of

COLUMNS = {"time": "ms", "tries": "tries", "hits": "hits"}  # what a profile can be sorted by, and its title
_WIDTH = 8


@dataclass(slots=True)
class Cost:
    time: float = 0.0  # in seconds, matching and rewriting; the rules that it calls have their own
    tries: int = 0
    hits: int = 0

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(self.time + other.time, self.tries + other.tries, self.hits + other.hits)


Costs = dict[RuleInfo, Cost]


@contextmanager
def profiling(application: Application, costs: Costs) -> Iterator[None]:
    """Adds to `costs` what is spent by pipelines that first run within this."""
    with ExitStack() as undo:
        for rule_sets in map(rule_sets_of, application.networks.values()):
            rule_sets.clear()  # They hold the matchers.
            undo.callback(rule_sets.clear)
        grammars = (grammar for network in application.networks.values() for grammar in network.grammars)
        for rule in (rule for grammar in grammars for rule in grammar.rules):
            body, cost = rule.body, costs.setdefault(rule.info, Cost())
            undo.callback(setattr, rule, "body", body)
            rule.body = replace(
                body,
                matcher=replace(body.matcher, match=_timed(body.matcher.match, cost, is_hit=False)),
                # With no `drops`, the engine runs it, and tries it only where its index allows.
                rewriter=replace(
                    body.rewriter, rewrite=_timed(body.rewriter.rewrite, cost, is_hit=True), drops=None
                ),
            )
        transducers = (*application.analysers.values(), *application.generators.values())
        for step in (rule for grammar in transducers for rule in grammar.rules):
            code, cost = step.body, costs.setdefault(step.info, Cost())
            undo.callback(setattr, step, "body", code)
            holds = _timed(code.holds or (lambda *_: True), cost, is_hit=False)
            # No word is remembered, so that every try is counted.
            step.body = replace(code, holds=holds, act=_timed(code.act, cost, is_hit=True), is_local=False)
        yield


def meter(application: Application) -> Callable[[], Costs]:
    """Profiles for as long as the result is kept. Each call of it takes what was spent since the last."""
    costs, kept = Costs(), ExitStack()
    kept.enter_context(profiling(application, costs))

    def take(_: ExitStack) -> Costs:
        spent = {rule: replace(cost) for rule, cost in costs.items() if cost.tries or cost.hits}
        for rule in spent:
            costs[rule].time = costs[rule].tries = costs[rule].hits = 0
        return spent

    return partial(take, kept)


def _timed(function: Callable[..., Any], cost: Cost, is_hit: bool) -> Callable[..., Any]:
    def timed(*arguments: Any) -> Any:
        start = perf_counter()
        try:
            return function(*arguments)
        finally:
            cost.time += perf_counter() - start
            cost.hits += is_hit
            cost.tries += not is_hit

    return timed


def add(costs: Costs, more: Mapping[RuleInfo, Cost]) -> None:
    for rule, cost in more.items():
        costs[rule] = costs.get(rule, Cost()) + cost


def ranked(costs: Costs, column: str = "time") -> list[tuple[RuleInfo, Cost]]:
    """The rules that were tried, the dearest first."""
    tried = [(rule, cost) for rule, cost in costs.items() if cost.tries]
    return sorted(tried, key=lambda it: -getattr(it[1], column))


def heading(sorted_by: str = "") -> str:
    return "".join(f"{'▼' * (name == sorted_by) + title:>{_WIDTH}}" for name, title in COLUMNS.items())


def row(cost: Cost) -> str:
    return "".join(f" {it:>{_WIDTH - 1}}" for it in (f"{cost.time * 1000:.2f}", cost.tries, cost.hits))


@dataclass(frozen=True)
class ProfileInput(Request[tuple[Costs, str]]):
    """The answer has the error that stopped the run, if one did: a loop is well worth a profile."""

    input: Input

    def answer(self, session: Session) -> tuple[Costs, str]:
        session.build()
        pipeline, costs = session.pipeline(), Costs()
        picked = session.pick(self.input)
        if not picked.count:
            return costs, "the input cannot be run"
        unit = Unit(Source(TYPED, ""), 0, 0, LINES)
        if self.input != NO_INPUT:
            unit = session.shelf.open(self.input).unit(picked.input)
        try:
            with profiling(session.built.application, costs):
                pipeline.run(pipeline.read(unit.format, unit))
        except SygideError as error:
            return costs, error.diagnostic.message
        finally:
            pipeline.files.close()
        return costs, ""


@dataclass(frozen=True)
class ProfileCases(Request[tuple[Costs, int]]):
    """The answer tells how many of the cases there was time for."""

    trials: tuple[Trial, ...]

    def answer(self, session: Session) -> tuple[Costs, int]:
        costs = Costs()
        with profiling(session.built.application, costs):
            done = len(RunCases(self.trials).answer(session))
        return {rule: cost for rule, cost in costs.items() if cost.tries}, done
