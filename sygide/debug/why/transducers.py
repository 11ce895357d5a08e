"""Why an OPALE or an AGATE rule did not apply, or led nowhere."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from sygide.core.answers import Answer, Line, Question, Spot
from sygide.core.diagnostics import SygideError
from sygide.core.events import SearchStarted, SearchStepped, StageFinished, StageStarted
from sygide.core.names import composed, counted, listed, suggestion
from sygide.core.snapshot import Numbering
from sygide.core.structure import Point
from sygide.debug.searches import word_of
from sygide.debug.why.replay import Replay
from sygide.sygmart.addressing.runtime import Level
from sygide.sygmart.expressions.explanations import shown
from sygide.sygmart.transducer.program import Rule, Transducer

_MOST_LINES = 8


@dataclass
class _Search:
    word: str
    started: SearchStarted
    end: int
    steps: list[tuple[int, SearchStepped]] = field(default_factory=list)


class Inquiry:
    def __init__(self, replay: Replay, question: Question, grammar: Transducer, rule: Rule) -> None:
        self.replay, self.question, self.grammar, self.rule = replay, question, grammar, rule
        self.searches = list(self._searches())

    def _searches(self) -> Iterator[_Search]:
        search, is_own = None, False
        for number, event in enumerate(self.replay.events):
            if isinstance(event, StageStarted | StageFinished):
                is_own = isinstance(event, StageStarted) and event.span == self.grammar.span
            elif is_own and isinstance(event, SearchStarted):
                yield (search := _Search(word_of(event, self.replay.pipeline.variable), event, number))
            elif is_own and search and isinstance(event, SearchStepped):
                search.steps.append((number, event))
                search.end = number

    def answer(self) -> Answer:
        info, word = self.rule.info, self.question.word
        searches = [it for it in self.searches if word is None or composed(it.word) == composed(word)]
        if not self.searches:
            return Answer(info, f"its grammar, {self.grammar.name}, was given no word")
        if not searches:
            assert word
            raise SygideError(
                f"there is no word '{word}'{suggestion(word, (it.word for it in self.searches))}"
            )
        own = [
            (search, number, step)
            for search in searches
            for number, step in search.steps
            if step.rule == info
        ]
        if applied := [it for it in own if it[2].outcome == "applied"]:
            return self._applied(applied, searches)
        if own:
            lines = [
                Line(f"on '{it.word}': {step.name.partition(': ')[2]}", info.span, number)
                for it, number, step in own
            ]
            headline = f"it was tried {counted(len(own), 'time')}, and its condition never held"
            return self._drawn(own[0][0], headline, lines, [own[0][2].point], failed=True)
        reads = [step.point for _, step in searches[0].steps if step.outcome == "read"] if word else []
        return self._drawn(
            searches[0], "it was never tried", list(self._ways_in(searches)), reads, failed=True
        )

    def _applied(self, applied: list[tuple[_Search, int, SearchStepped]], searches: list[_Search]) -> Answer:
        def outcomes(search: _Search, step: SearchStepped) -> list[tuple[int, SearchStepped]]:
            self.replay.structure_at(search.end)
            below = set(step.point.subtree())
            return [(number, it) for number, it in search.steps if it.point in below]

        for search, number, step in applied:
            if any(it.outcome == "solution" for _, it in outcomes(search, step)):
                lines = [Line(f"on '{search.word}' it led to a solution", self.rule.info.span, number)]
                if self.question.word is None:
                    lines.append(Line("To learn why it did not apply to another word, give that word."))
                headline = f"it did apply, {counted(len(applied), 'time')}"
                return self._drawn(search, headline, lines, [step.point], failed=False)
        search, _, step = applied[0]
        ends = [
            (number, it) for number, it in outcomes(search, step) if it.outcome in ("refused", "dead end")
        ]
        lines = [Line(f"then, on '{search.word}': {it.name}", it.span, number) for number, it in ends]
        headline = f"it applied {counted(len(applied), 'time')}, but never led to a solution"
        return self._drawn(search, headline, lines, [step.point, *(it.point for _, it in ends)], failed=True)

    def _ways_in(self, searches: list[_Search]) -> Iterator[Line]:
        rule, grammar = self.rule, self.grammar
        steps = [(search, number, step) for search in searches for number, step in search.steps]
        applied = {step.rule for _, _, step in steps if step.outcome == "applied"}
        ways = 0
        for other in (other for other in grammar.rules if rule in other.complementary):
            ways += 1
            reason = (
                "but an earlier rule of its list won, or cut the list"
                if other.info in applied
                else "which never applied"
            )
            yield Line(f"It is a complementary rule of {other.info.name}, {reason}.", other.info.span)
        if rule in (*grammar.first, *grammar.later):
            ways += 1
            yield Line("It is an initial rule, but not for this word, or an earlier one ended the search.")
        if rule in grammar.final:
            ways += 1
            yield Line(
                "It is a final rule, but no analysis reached the end of the word, "
                "or an earlier one ended the search."
            )
        addresses = list(_addresses(grammar, rule))
        if addresses:
            yield Line(f"It is addressed by entries with {listed((text for text, _ in addresses), 'or')}.")
            reads = [it for it in steps if it[2].outcome == "read"]
            yield from (
                self._reads(reads, addresses[0][1])
                if reads
                else [Line("No entry of the dictionary was read.")]
            )
        elif not ways:
            yield Line("No list names it: not &INIT, nor a key, nor another rule.", rule.info.span)

    def _reads(
        self, reads: list[tuple[_Search, int, SearchStepped]], keys: list[Level[list[Rule]]]
    ) -> Iterator[Line]:
        def is_addressed(step: SearchStepped) -> bool:
            return self.rule in self.grammar.addressed(step.point.label.values)

        for search, number, step in [it for it in reads if is_addressed(it[2])] or reads:
            values = step.point.label.values
            held = " and ".join(
                f"{key.variable.name} = {shown(key.variable, key.read(values))}" for key in keys
            )
            fate = "; but it was dropped, or an earlier rule ended the search" * is_addressed(step)
            yield Line(f"on '{search.word}': {step.name}, with {held}{fate}", step.span, number)

    def _drawn(
        self, search: _Search, headline: str, lines: list[Line], points: list[Point], failed: bool
    ) -> Answer:
        numbering = Numbering(self.replay.structure_at(search.end))
        spots = tuple(Spot(0, numbering.points[point], "", failed) for point in points)
        distinct = list({line.text: line for line in lines[::-1]}.values())[::-1]
        if len(distinct) > _MOST_LINES:
            distinct[_MOST_LINES:] = [
                Line(f"and {len(distinct) - _MOST_LINES} more; give a word to narrow them down")
            ]
        return Answer(
            self.rule.info,
            headline,
            tuple(distinct),
            search.end,
            numbering.snapshot,
            search.started.captions,
            spots,
        )


def _addresses(grammar: Transducer, rule: Rule) -> Iterator[tuple[str, list[Level[list[Rule]]]]]:
    """Each path of keys that leads to the rule, in words, with those keys."""
    waiting = [(grammar.addressing, "", list[Level[list[Rule]]]())]
    for part, text, keys in waiting:
        if rule in (part.leaf or ()):
            yield text.removeprefix(" and "), keys
        if level := part.level:
            name, relator = level.variable.name, "=" if level.exclusive else "@>="
            for key, parts in level.parts.items():
                waiting += [
                    (it, f"{text} and {name} {relator} {shown(level.variable, key)}", [*keys, level])
                    for it in parts
                ]
            waiting += [(it, f"{text} and any other {name}", [*keys, level]) for it in level.otherwise]
