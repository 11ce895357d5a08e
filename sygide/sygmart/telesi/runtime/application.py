"""Applying one elementary grammar: its passes, its rules and their recursive calls (manual §3.2.3, §3.3).

Calls may nest as deep as a tree, so they do not use Python's stack: a task is a generator, which yields
the task that it wants run and is sent the answer.
"""

from collections.abc import Generator
from typing import TYPE_CHECKING, Any

from sygide.core.events import NamedPoint, PassStarted, RuleApplied, RuleMatched
from sygide.core.structure import Point
from sygide.sygmart.machine import RunFault
from sygide.sygmart.telesi.program import Arc, Call, Grammar, Match, Rule
from sygide.sygmart.telesi.runtime.agenda import Agenda
from sygide.sygmart.telesi.runtime.guard import Loop
from sygide.sygmart.telesi.runtime.rule_set import RuleSet, blame
from sygide.sygmart.telesi.runtime.scope import Scope, Scopes
from sygide.sygmart.telesi.runtime.selection import Kept, select
from sygide.sygmart.telesi.runtime.sweep import sweep

if TYPE_CHECKING:
    from sygide.sygmart.telesi.runtime.engine import Engine

Task = Generator[Any, Any, Any]

_MOST_SWEEPS = 16


class Control:
    """What the rules of a grammar decide, while it runs, about what comes next."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.inactive: frozenset[str] = frozenset()
        self.blocked: list[Point] = []  # to be freed when the grammar ends
        self.transfer: Arc | None = None
        self._transfer_rank = 0

    def offer_transfer(self, variant: str, arc: Arc, rank: int) -> None:
        held = self.transfer
        if (
            held is None
            or {
                "": False,
                "INV": True,
                "RGL": rank < self._transfer_rank,
                "IRG": rank > self._transfer_rank,
                "GRM": _priority(arc) < _priority(held),
                "IGR": _priority(arc) > _priority(held),
            }[variant]
        ):
            self.transfer, self._transfer_rank = arc, rank


def _priority(arc: Arc) -> float:
    return arc.grammar.priority if arc.grammar else float("inf")


class Application:
    """One grammar at work on some scopes. With `rules_only`, one pass of its rules and nothing else."""

    def __init__(
        self, engine: "Engine", control: Control, scopes: Scopes, excluded: frozenset[str], rules_only: bool
    ) -> None:
        self.engine, self.run, self.control, self.grammar = engine, engine.run, control, control.grammar
        self.scopes, self.excluded, self.rules_only = scopes, excluded, rules_only

    def passes(self) -> Task:
        engine, run, grammar, control = self.engine, self.run, self.grammar, self.control
        budget = self._budget()
        loop = Loop(engine.guard, "passes") if budget is None else None
        agenda: Agenda | None = None
        sweeps = not engine.depth  # A call for each point must not cost a walk through all below it.
        number, inactive, probe = 0, self.excluded, engine.memory.world.probe
        while number != budget:
            number += 1
            run.scopes, engine.guard.grammar = self.scopes, grammar
            if control.inactive and not self.rules_only:
                inactive = self.excluded | control.inactive
            rules = engine.active_rules(grammar, inactive)
            if loop:
                loop.turn((inactive, len(run.blocked)))
            else:
                engine.guard.check_clock()
            kept = self._sweep(rules) if sweeps and number <= _MOST_SWEEPS else None
            if kept is None:
                agenda, sweeps = self._agenda(agenda, rules, number == budget), False
                kept = agenda.select() if agenda else select(run, rules.hopeful(self.scopes))
            if engine.listener:
                engine.listener(PassStarted(grammar.name, grammar.span, engine.depth, number, len(kept)))
            if probe:
                probe(self, inactive, number, kept)
            if not kept:
                return
            run.touched, run.written = [], []
            yield from self._apply(kept)
            if agenda and agenda.reusable and not any(rule.calls or rule.blocks for rule, _ in kept):
                agenda.update(kept, run.touched, run.written)
            else:
                agenda = None
        if probe:
            probe(self, inactive, number, None)

    def _budget(self) -> int | None:
        grammar = self.grammar
        if self.rules_only:
            return 1
        if grammar.mode == "V":
            size = sum(len(root.subtree()) for scope in self.scopes for root in scope.roots())
            return min(8191, grammar.count * (size // 80 + 1))
        return grammar.count if grammar.mode == "U" else None

    def _sweep(self, rules: RuleSet) -> list[Kept] | None:
        if not rules.can_sweep or rules.dimension is None or self.run.blocked:
            return None
        return sweep(self.run, rules, self.scopes[rules.dimension])

    def _agenda(self, agenda: Agenda | None, rules: RuleSet, last: bool) -> Agenda | None:
        if agenda and agenda.rules is rules:
            return agenda
        single_pass = last or self.grammar.mode == "E"
        return None if rules.dimension is None else Agenda(self.run, rules, rules.dimension, single_pass)

    def _apply(self, kept: list[Kept]) -> Task:
        engine, run = self.engine, self.run
        disturbed: set[int] = set()  # the dimensions that a call was free to change anywhere
        for rule, match in kept:
            if disturbed and any(outline.dimension in disturbed for outline in rule.body.matcher.outlines):
                if (again := self._match_again(rule, match)) is None:
                    continue
                match = again
            made = self._rewrite(rule, match)
            if rule.blocks:
                self.control.blocked += self._block(made, rule.blocks)
            if rule.deactivates:
                self.control.inactive |= rule.deactivates
            if self.grammar.mode == "E" and not self.rules_only:
                self.control.inactive |= {rule.info.name}
            if rule.transfer:
                self.control.offer_transfer(*rule.transfer, rule.rank)
            if rule.calls:
                edits = engine.edits
                yield from self._calls(rule, made)
                run.scopes = self.scopes
                for call in rule.calls if engine.edits != edits else ():
                    disturbed |= set(range(len(self.scopes))) - dict(call.roots).keys()

    def _rewrite(self, rule: Rule, match: Match) -> Match:
        engine, run, info = self.engine, self.run, rule.info
        if engine.listener:
            points = _named(rule.body.matcher.names, match)
            engine.listener(RuleMatched(info.name, info.span, engine.depth, info, points))
        try:
            made = rule.body.rewriter.rewrite(run, match)
        except RunFault as fault:
            raise blame(fault, rule) from None
        if engine.listener:
            points = _named(rule.body.rewriter.points, made)
            engine.listener(RuleApplied(info.name, info.span, engine.depth, info, points))
        engine.count(rule)
        return made

    def _match_again(self, rule: Rule, match: Match) -> Match | None:
        outline = rule.body.matcher.outlines[0]
        root = match[outline.last]
        try:
            return (
                rule.body.matcher.match(self.run, root)
                if self.scopes[outline.dimension].holds(root)
                else None
            )
        except RunFault as fault:
            raise blame(fault, rule) from None

    def _block(self, made: Match, indexes: tuple[int, ...]) -> list[Point]:
        """Gives the points that were not blocked already."""
        points = [made[index] for index in indexes if made[index] and made[index] not in self.run.blocked]
        self.run.blocked.update(points)
        return points

    def _calls(self, rule: Rule, made: Match) -> Task:
        previous: dict[Point, Scope] = {}
        for call in rule.calls:
            scopes = self._scopes_of(call, made, previous, trusted=rule.calls_apart or call is rule.calls[0])
            if scopes is None:
                continue
            previous = {made[index]: scopes[dimension] for dimension, index in call.roots}
            blocked = self._block(made, call.blocked)
            # A pass of the running grammar's own rules is part of its work: their controls count.
            control = self.control if call.grammar is self.grammar and not call.kind else None
            yield self.engine.call(call, scopes, f"called by rule {rule.info.name}", control)
            self.run.blocked.difference_update(blocked)

    def _scopes_of(
        self, call: Call, made: Match, previous: dict[Point, Scope], trusted: bool
    ) -> Scopes | None:
        """None if a root is absent, or was dropped by an earlier call."""
        scopes = [Scope(it.parent, it.before, it.after) if it.roams else it for it in self.scopes]
        for dimension, index in call.roots:
            root = made[index]
            if root in previous:
                scopes[dimension] = previous[root]
            elif root is not None and (trusted or self.scopes[dimension].holds(root)):
                scopes[dimension] = Scope.around(root)
            else:
                return None
        return tuple(scopes)


def _named(names: tuple[tuple[Any, ...], ...], points: Match) -> tuple[NamedPoint, ...]:
    return tuple(
        NamedPoint(name[0], name[1], point) for name, point in zip(names, points, strict=True) if point
    )
