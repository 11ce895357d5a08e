"""Why a TELESI rule did not apply."""

from collections.abc import Iterator
from dataclasses import replace

from sygide.core.answers import Answer, Line, Question, Spot
from sygide.core.diagnostics import SygideError, printable
from sygide.core.events import ArcTried, GrammarEntered, RuleApplied, RuleMatched, Undone
from sygide.core.names import counted, listed
from sygide.core.notes import At
from sygide.core.snapshot import Numbering
from sygide.core.source import Source, Span
from sygide.core.structure import Point
from sygide.debug.why.obstacles import Obstacles
from sygide.debug.why.replay import Look, Replay
from sygide.sygmart.machine import RunFault
from sygide.sygmart.telesi.checker.reach import Reach
from sygide.sygmart.telesi.diagnosis.checks import checks_of
from sygide.sygmart.telesi.diagnosis.nearest import Miss, Nearest
from sygide.sygmart.telesi.program import Grammar, Rule
from sygide.sygmart.telesi.runtime.editor import Editor
from sygide.sygmart.telesi.runtime.guard import search_clock
from sygide.sygmart.telesi.runtime.scope import Scope
from sygide.sygmart.telesi.runtime.search import first_match
from sygide.sygmart.telesi.stage import TelesiStage

_MOST_LOOKS, _STEPS = 60, 5000


class Inquiry:
    def __init__(
        self, replay: Replay, question: Question, stage: TelesiStage, grammar: Grammar, rule: Rule
    ) -> None:
        self.replay, self.question, self.stage, self.grammar, self.rule = (
            replay,
            question,
            stage,
            grammar,
            rule,
        )
        self.checks = checks_of(rule.body)
        self.looks = [look for look in replay.looks if look.application.grammar is grammar]
        wanted = replay.pipeline.variable
        self.variable = (
            wanted and stage.definition.names.get(wanted.name)
        ) or stage.definition.default_variable()

    def answer(self) -> Answer:
        if not self.looks:
            lines = (*self._ways_in(), *self._elsewhere())
            return Answer(self.rule.info, f"its grammar, {self.grammar.name}, was never reached", lines)
        looks = self._looks_asked()
        point = self._point_asked(looks[0])
        if applied := self._applied(looks, point):
            return applied
        step = max(1, len(looks) // _MOST_LOOKS)
        misses = [
            (miss, look) for look in (*looks[::step], looks[-1]) if (miss := self._nearest(look, point))
        ]
        if not misses:
            where = (
                "this point is in none of the trees that its schema names" if point else "the tree is empty"
            )
            return Answer(self.rule.info, f"{where}, while {self.grammar.name} runs", event=looks[0].event)
        # Of equal misses, a real pass says more than the state after the last one.
        miss, look = min(misses, key=lambda it: (it[0].price, it[1].kept is None))
        return self._told(miss, look)

    def _looks_asked(self) -> list[Look]:
        event, number = self.question.event, self.question.pass_number
        if number is not None:
            passes = [look for look in self.looks if look.kept is not None]
            if not 1 <= number <= len(passes):
                raise SygideError(f"{self.grammar.name} made only {counted(len(passes), 'pass')}")
            return [passes[number - 1]]
        earlier = [look for look in self.replay.looks if event is not None and look.event <= event]
        current = next((look for look in reversed(earlier) if look.kept is not None), None)
        if current in self.looks and current and event is not None:
            since = self.replay.events[current.event + 1 : event + 1]
            if all(isinstance(it, RuleMatched | RuleApplied) for it in since):
                return [current]
        return self.looks

    def _point_asked(self, first: Look) -> Point | None:
        if self.question.point is None:
            return None
        dimension, index = self.question.point
        event = first.event if self.question.event is None else self.question.event
        holders = self.replay.structure_at(event).holders[dimension : dimension + 1]
        points = [point for holder in holders for point in holder.descendants()]
        if not 0 <= index < len(points):
            raise SygideError(f"there is no point {index + 1}: the tree has {counted(len(points), 'point')}")
        return points[index]

    def _applied(self, looks: list[Look], point: Point | None) -> Answer | None:
        found = [
            (look, match)
            for look in looks
            for rule, match in look.kept or ()
            if rule.info == self.rule.info and (point is None or point in match)
        ]
        if not found:
            return None
        look, match = found[0]
        lines = [
            Line(f"first in pass {look.number} of {self.grammar.name}", event=look.event),
            *self._undoing(look),
        ]
        if point is None:
            lines.append(Line("To learn why it did not apply somewhere else, give a point."))
        headline = f"it did apply{' there' * bool(point)}, {counted(len(found), 'time')}"
        return self._drawn(Miss(match, ()), look, headline, lines)

    def _undoing(self, look: Look) -> Iterator[Line]:
        """An undoing covers the pass if the grammar that is undone was entered before it."""
        entered: dict[tuple[str, int], list[int]] = {}
        for number, event in enumerate(self.replay.events):
            if isinstance(event, GrammarEntered):
                entered.setdefault((event.name, event.depth), []).append(number)
            elif isinstance(event, Undone):
                start = (entered.get((event.name, event.depth)) or [number]).pop()
                if start < look.event < number:
                    yield Line(
                        f"But that was undone with grammar {event.name}: {event.reason}.", event.span, number
                    )
                    return

    def _editor(self, look: Look) -> Editor:
        self.replay.check()
        self.replay.journal.seek(look.mark)
        run = look.application.run
        run.scopes, run.blocked, run.busy, run.taken = look.application.scopes, set(), (), ()
        run.check_search = search_clock(1)
        return run

    def _match(self, run: Editor) -> Miss | None:
        matcher = self.rule.body.matcher
        outline = matcher.outlines[0]
        try:
            fits = matcher.dimensions <= len(run.scopes)
            match = first_match(run, matcher.match, outline.dimension, outline.anchored) if fits else None
        except RunFault:
            return None
        return Miss(match, ()) if match else None

    def _nearest(self, look: Look, point: Point | None) -> Miss | None:
        run = self._editor(look)
        exact = None if point else self._match(run)
        return exact or Nearest(self.rule.body, self.checks, run, _STEPS).find(point)

    def _told(self, miss: Miss, look: Look) -> Answer:
        run = self._editor(look)
        numbering = Numbering(run.structure)

        def name(point: Point) -> str:
            value = self.variable and numbering.snapshot.show(numbering.labels[point.label], self.variable)
            return f"point {numbering.points[point] + 1}" + (f" '{printable(value[:40])}'" if value else "")

        obstacles = Obstacles(self.replay, self.rule, look, name)
        when = f"in pass {look.number}" if look.kept is not None else "after the last pass"
        if miss.failures:
            headline = f"its schema does not match; the nearest miss is {when} of {self.grammar.name}"
            lines = [Line(failure.tell(name), self._span(failure.at)) for failure in miss.failures]
            lines += [line._replace(text=f"Besides, {line.text}") for line in obstacles.to_the_rule()]
            return self._drawn(miss, look, headline, [*lines, *self._elsewhere()])
        root = next(filter(None, miss.points))
        headline = f"it matches at {name(root)} {when} of {self.grammar.name}, but cannot apply"
        lines = obstacles.to_the_rule() or obstacles.to_the_match(miss.points)
        answer = self._drawn(miss, look, headline, lines)
        rivals = [Spot(it.dimension, numbering.points[it.point], it.name, True) for it in obstacles.rivals]
        return replace(answer, spots=(*answer.spots, *rivals))

    def _drawn(self, miss: Miss, look: Look, headline: str, lines: list[Line]) -> Answer:
        structure = self._editor(look).structure
        numbering, body = Numbering(structure), self.rule.body
        failed = {node.index for failure in miss.failures for node in failure.nodes}
        spots = [
            Spot(dimension, numbering.points[point], name, index in failed)
            for index, ((dimension, name), point) in enumerate(
                zip(body.matcher.names, miss.points, strict=True)
            )
            if point
        ]
        for intruder in filter(None, (failure.intruder for failure in miss.failures)):
            dimension = next(
                rank for rank, it in enumerate(structure.holders) if intruder in it.descendants()
            )
            spots.append(Spot(dimension, numbering.points[intruder], "", True))
        variables = (self.variable,) if self.variable else ()
        return Answer(
            self.rule.info, headline, tuple(lines), look.event, numbering.snapshot, variables, tuple(spots)
        )

    def _span(self, at: At) -> Span:
        whole = self.rule.info.span
        padded = Source(whole.path, " " * (whole.column - 1) + self.rule.body.text)
        inner = padded.span(at[0] + whole.column - 1, at[1] + whole.column - 1)
        return replace(inner, line=inner.line + whole.line - 1, end_line=inner.end_line + whole.line - 1)

    def _elsewhere(self) -> Iterator[Line]:
        """Whether the rule would match at another time, or outside the subtree that its grammar is given."""
        if self.question.point is not None:
            return
        comparable = [
            it for it in self.replay.looks if it.application.run.structure.definition == self.stage.definition
        ]
        start = self.looks[0].event if self.looks else len(self.replay.events)
        before = [look for look in comparable if look.event < start][::-1]
        after = comparable[len(before) :]
        for look in (*self.looks[:_MOST_LOOKS], *before[: 5 * _MOST_LOOKS], *after[: 5 * _MOST_LOOKS]):
            run = self._editor(look)
            run.scopes = tuple(Scope(holder) for holder in run.structure.holders)
            if (miss := self._match(run)) is None:
                continue
            other = look.application.grammar
            if other is self.grammar:
                text = f"It matches outside the subtree that {other.name} was called on."
            elif look.event < start:
                near = [
                    rule.info.name
                    for rule, match in look.kept or ()
                    if set(match) & set(miss.points) - {None}
                ]
                changer = f", before rule {listed(dict.fromkeys(near))} changed those points" if near else ""
                text = f"It would have matched earlier, in pass {look.number} of {other.name}{changer}."
            else:
                text = f"It would match later, in pass {look.number} of {other.name}."
            yield Line(text, other.span, look.event)
            return

    def _ways_in(self) -> Iterator[Line]:
        grammar, events, entry = self.grammar, self.replay.events, self.stage.entry
        if grammar not in Reach(entry).applied:
            yield Line(f"No arc or call leads to it from the entry, {entry.name}.", grammar.span)
            return
        visited = {look.application.grammar for look in self.replay.looks}
        for origin in self.stage.network.grammars:
            tried = [
                (rank, it)
                for rank, it in enumerate(events)
                if isinstance(it, ArcTried) and it.origin == origin.name
            ]
            for arc in (arc for arc in origin.exits() if grammar in (arc.grammar, arc.test)):
                rank, own = next(((rank, it) for rank, it in tried if it.span == arc.span), (None, None))
                taken = next((it.name for _, it in tried if not it.refusal and "[" not in it.name), None)
                if origin not in visited:
                    reason = f"{origin.name} was never reached either"
                elif own:
                    reason = f"it was refused: {own.refusal}"
                elif arc not in origin.arcs:
                    reason = "no rule with that $TRF chose it"
                else:
                    reason = (
                        f"the arc to {taken} was taken first" if taken else f"{origin.name} was only called"
                    )
                yield Line(f"The arc {origin.name} --> {arc.title} was not taken: {reason}.", arc.span, rank)
            for rule in origin.rules:
                if any(call.grammar is grammar for call in rule.calls):
                    yield Line(f"Rule {rule.info.name} calls it, but made no such call.", rule.info.span)
            if any(call and call.grammar is grammar for call in (origin.vertical, origin.horizontal)):
                yield Line(
                    f"{origin.name} calls it on a child or a sibling, but made no such call.", origin.span
                )
