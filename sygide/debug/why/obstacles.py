"""What keeps a TELESI rule from applying in a pass, apart from its own schema."""

from collections.abc import Callable, Iterator

from sygide.core.answers import Line
from sygide.core.events import NamedPoint, RuleApplied
from sygide.core.structure import Point
from sygide.debug.why.replay import Look, Replay
from sygide.sygmart.machine import RunFault
from sygide.sygmart.telesi.program import Branch, Match, Outline, Rule
from sygide.sygmart.telesi.runtime.editor import members


class Obstacles:
    """The structure must stand as it did at the look."""

    def __init__(self, replay: Replay, rule: Rule, look: Look, name: Callable[[Point], str]) -> None:
        self.replay, self.rule, self.look, self.name = replay, rule, look, name
        self.grammar = look.application.grammar
        self.rivals: list[NamedPoint] = []  # the points in the way, each named for its rule

    def to_the_rule(self) -> list[Line]:
        own = self.rule.info.name
        if own in self.look.application.excluded:
            return [Line(f"the call to {self.grammar.name} lists its rules, and leaves this one out")]
        if own in self.look.inactive:
            return [self._deactivation()]
        return list(self._subgrammar())

    def _deactivation(self) -> Line:
        own, application = self.rule.info.name, self.look.application
        for look in self.replay.looks:
            for rule, _ in look.kept or () if look.application.control is application.control else ():
                if own in rule.deactivates:
                    text = (
                        f"it was halted in pass {look.number} by the $HLT or the active-rule control of rule"
                    )
                    return Line(f"{text} {rule.info.name}", rule.info.span, look.event)
        return Line("it is spent: in mode E a rule serves in one pass only", self.grammar.span)

    def _subgrammar(self) -> Iterator[Line]:
        chosen = next((branch for branch in self.grammar.branches if not any(self._refusals(branch))), None)
        if chosen and any(rule.info.name == self.rule.info.name for rule in chosen.rules):
            return
        for branch in (branch for branch in self.grammar.branches if self.rule in branch.rules):
            refusal = next(self._refusals(branch), None)
            if refusal:
                yield refusal
            elif chosen:
                where = chosen.conditions[-1][1] if chosen.conditions else None
                line = f", at line {where.line}," if where else ""
                yield Line(f"its sub-grammar is not chosen: an earlier one{line} holds too, and wins", where)

    def _refusals(self, branch: Branch) -> Iterator[Line]:
        for code, span in branch.conditions:
            try:
                reason = code.explain()(self.look.application.run) if code.explain else ""
            except RunFault as fault:
                reason = str(fault)
            if reason:
                yield Line(f"its sub-grammar is not chosen: {reason}", span)

    def to_the_match(self, match: Match) -> list[Line]:
        grammar, look = self.grammar, self.look
        if blocked := self._blocked(match):
            return [blocked]
        if look.kept is None:
            mode = "a call without $ or @" if look.application.rules_only else f"mode {grammar.mode_title}"
            return [
                Line(
                    f"{grammar.name} has made all the passes that {mode} allows; mode I would go on",
                    grammar.span,
                )
            ]
        own = self._spans(self.rule, match)
        lines = []
        for rule, other in look.kept:
            for dimension, roots in self._spans(rule, other).items():
                if relation := _relation(own.get(dimension, []), roots):
                    self.rivals.append(NamedPoint(dimension, rule.info.name, roots[0]))
                    who = "a better match of the same rule" if rule is self.rule else f"rule {rule.info.name}"
                    why = (
                        ""
                        if rule is self.rule
                        else ", which comes first,"
                        if rule.rank < self.rule.rank
                        else ""
                    )
                    text = f"{who}{why} took the place, at {self.name(roots[0])}{relation}"
                    lines.append(Line(text, rule.info.span, look.event))
                    break
        last = next(it for it in reversed(self.replay.looks) if it.application is look.application)
        fate = "In the passes that follow, it no longer matches there."
        if last.kept is None and last.number == look.number:
            fate = f"Mode {grammar.mode_title} allows no further pass."
        return (
            [*lines[:5], Line(fate, grammar.span)]
            if lines
            else [Line("its best match at that root takes other points")]
        )

    def _blocked(self, match: Match) -> Line | None:
        for dimension, point in zip((name[0] for name in self.rule.body.matcher.names), match, strict=True):
            while point is not None and point not in self.look.blocked:
                point = point.parent
            if point is not None:
                earlier = reversed(list(enumerate(self.replay.events[: self.look.event + 1])))
                number, event = next(
                    (number, it)
                    for number, it in earlier
                    if isinstance(it, RuleApplied) and any(named.point is point for named in it.points)
                )
                self.rivals.append(NamedPoint(dimension, "", point))
                return Line(
                    f"{self.name(point)} is blocked, with all below it, by rule {event.name}",
                    event.span,
                    number,
                )
        return None

    @staticmethod
    def _spans(rule: Rule, match: Match) -> dict[int, list[Point]]:
        def span(outline: Outline) -> list[Point]:
            return members((match[outline.first], match[outline.last]))

        return {outline.dimension: span(outline) for outline in rule.body.matcher.outlines}


def _relation(own: list[Point], other: list[Point]) -> str:
    def reaches(points: list[Point], targets: list[Point]) -> bool:
        point = points[0].parent if points else None
        while point is not None and point not in targets:
            point = point.parent
        return point is not None

    if set(own) & set(other):
        return ", which both want"
    if reaches(own, other):
        return ", above this match"
    return ", below this match" if own and reaches(other, own) else ""
