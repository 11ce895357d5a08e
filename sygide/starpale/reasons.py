"""Why a rule did not apply: the conflict that it lost, or its nearest miss."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from sygide.core.answers import Answer, Line, Question, Spot
from sygide.core.limits import Deadline, Limits
from sygide.core.names import counted, listed
from sygide.core.snapshot import snapshot
from sygide.core.variables import Definition
from sygide.starpale.accounts import Account
from sygide.starpale.exchange import structure_of
from sygide.starpale.narration import Narrator, Pass
from sygide.starpale.orders import ADJACENT, APART, FIRST, LAST
from sygide.starpale.predicates import Binding, Test
from sygide.starpale.runtime.conditions import NEVER
from sygide.starpale.runtime.matcher import Ground, Matcher
from sygide.starpale.runtime.places import Place
from sygide.starpale.schemas import SchemaPoint
from sygide.starpale.systems import Rule


class _Miss(NamedTuple):
    nearness: tuple[int, int]
    bound: Binding
    point: SchemaPoint
    place: Place | None
    fault: Test | tuple[str, str, str] | None


class _OutOfTime(Exception):
    pass


def explain(rule: Rule, question: Question, narrator: Narrator, limits: Limits) -> Answer:
    passes = [it for it in narrator.passes if rule in it.rules]
    if not passes:
        lines = tuple(Line(*it) for it in narrator.detours[:8])
        return Answer(rule.info, f"its grammar, {rule.grammar}, was never applied", lines)
    if question.pass_number is not None:
        if not (passes := [it for it in passes if it.number == question.pass_number]):
            return Answer(rule.info, f"it was not tried in a pass {question.pass_number} of {rule.grammar}")
    elif question.event is not None:
        under_way = [it for it in narrator.passes if it.event <= question.event][-1:]
        passes = [it for it in under_way if rule in it.rules] or passes
    if question.point:
        passes = passes[:1]
    deadline, best = Deadline(limits.seconds), None
    with suppress(_OutOfTime):
        for pass_ in passes:
            found = _Inquiry(rule, pass_, question, narrator.definition, deadline).answer()
            best = found if best is None or found[0] > best[0] else best
            if best[0] == _APPLIED:
                break
    answer = best[1] if best else Answer(rule.info, "the search for its nearest miss took too long")
    if best and best[0] == _APPLIED and (total := narrator.applied[rule.info]) > 1:
        return replace(answer, lines=(*answer.lines, Line(f"it applied {counted(total, 'time')} in all")))
    return answer


_APPLIED, _LOST = (1 << 30, 1), (1 << 30, 0)  # nearer than any miss


class _Inquiry:
    def __init__(
        self, rule: Rule, pass_: Pass, question: Question, definition: Definition, deadline: Deadline
    ) -> None:
        self.rule, self.pass_, self.definition, self.deadline = rule, pass_, definition, deadline
        self.account: Account = pass_.account()
        self.number = question.point[1] + 1 if question.point else None
        self.miss: _Miss | None = None
        self._gap_is_free = True

    def answer(self) -> tuple[tuple[int, int], Answer]:
        account, rule, when = self.account, self.rule, f"in pass {self.pass_.number} of {self.rule.grammar}"
        local = [it for it in account.conjecture.local[rule] if self._is_asked(it.root)]
        if applied := next((it for it in local if it.chosen is not NEVER), None):
            lines = [account.occurrence(applied)]
            lines += [account.conflict(it).text for it in local if it.chosen is not it.found][:3]
            return _APPLIED, self._drawn(f"it did apply, {when}", lines, applied.bound, [])
        if local:
            loser, winner, text = account.conflict(local[0])
            shared = set(loser.active) & set(winner.active)
            name = next(name for name in rule.image.active if shared.intersection(loser.bound[name]))
            lines = [text, f"both would change that node: here, {name} {rule.image.active[name]}"]
            headline = f"it occurs {when}, but gives way to {winner.rule.name}"
            return _LOST, self._drawn(headline, lines, loser.bound, [(name, it) for it in loser.bound[name]])
        ground = Ground(self.pass_.multitree, rule.schema.literal, self._spend)
        matcher = Matcher(rule.schema, ground, self._note)
        for root in ground.places:
            if not root.link and self._is_asked(root):
                list(matcher.at(root))
        if self.miss is None:
            problem = f"node {self.number} is not one that it can see" if self.number else "there is no node"
            return (-1, 0), self._drawn(f"{problem} {when}", [], {}, [])
        if not (self.miss.bound or self.miss.fault or self.number):
            return (0, 0), self._drawn(f"no node is {_wanted(rule.schema.root)} {when}", [], {}, [])
        text, failed = self._worded(self.miss)
        return self.miss.nearness, self._drawn(f"its nearest miss is {when}", [text], self.miss.bound, failed)

    def _is_asked(self, root: Place) -> bool:
        return self.number in (None, self.account.numbers[root.index])

    def _spend(self, _: int) -> None:
        if self.deadline.passed():
            raise _OutOfTime

    def _note(
        self,
        bound: Binding,
        point: SchemaPoint,
        place: Place | None,
        fault: Test | tuple[str, str, str] | None,
    ) -> None:
        # A wrong name says less than a missing son, unless there is just one node that could be it.
        is_only = place is not None and not self._gap_is_free and point.name not in bound
        if isinstance(fault, tuple) and not isinstance(fault, Test):
            self._gap_is_free = fault[1] != ADJACENT
        nearness = len(bound), 3 if isinstance(fault, Test) else 1 if fault else 2 * is_only
        if self.miss is None or nearness > self.miss.nearness:
            self.miss = _Miss(nearness, dict(bound), point, place, fault)

    def _worded(self, miss: _Miss) -> tuple[str, list[tuple[str, Place]]]:
        _, bound, point, place, fault = miss
        node = self.account.node
        if isinstance(fault, Test):
            seen = {**bound, point.name: (place,)} if place else bound
            values = {
                text: listed(f"'{it}'" for it in value(seen)) or "nothing" for text, value in fault.values
            }
            found = listed(f"{text} is {value}" for text, value in values.items())
            text = f"{self.rule.excerpt(fault.at)} is false" + (f": {found}" if found else "")
            return text, [(name, it) for name in sorted(fault.points) for it in seen[name]]
        if fault is None:
            assert place
            return f"{point.name} must be {_wanted(point)}, and it would be {node(place)}", [
                (point.name, place)
            ]
        (before, gap, name), father = fault, bound[point.name][-1]
        if name == LAST:
            text = f"{before} must be the last son" if gap == ADJACENT else f"a son must follow {before}"
            text = f"{node(father)} must have no son" if before == FIRST and gap == ADJACENT else text
        else:
            son = self.rule.schema.points[name]
            where = {ADJACENT: "right after", APART: "after, and apart from,"}.get(gap, "after")
            where = f" {where} {'the start' if before == FIRST else before}" if before else ""
            wanted = f" ({_wanted(son)})" if son.labels or son.traced else ""
            text = f"{node(father)} has no son for {name}{wanted}{where}"
        sons = self.account.ground.sons(self.account.ground.places[father.index])
        those = f"its sons are {self.account.nodes(it for it, _ in sons)}" if sons else "it is a leaf"
        apart = ", not all in the same alternative" * any(when.branches != () for _, when in sons)
        return f"{text}; {those}{apart}", [(point.name, father)]

    def _drawn(
        self, headline: str, lines: list[str], bound: Binding, failed: list[tuple[str, Place]]
    ) -> Answer:
        numbers, info = self.account.numbers, self.rule.info
        spots = {it.index: (name, False) for name, nodes in bound.items() for it in nodes}
        spots |= {it.index: (name, True) for name, it in failed}
        return Answer(
            info,
            headline,
            tuple(Line(text, None, self.pass_.event) for text in lines),
            self.pass_.event,
            snapshot(structure_of(self.pass_.multitree, self.definition)),
            self.definition.variables[:1],
            tuple(Spot(0, numbers[index] - 1, *it) for index, it in spots.items()),
        )


def _wanted(point: SchemaPoint) -> str:
    return "a trace" if point.traced else f"named {listed(point.labels, 'or')}"
