"""Why a sentence has no reading, and why a rule is in none. Both are read off a complete chart."""

from collections.abc import Callable, Iterator, Mapping

from sygide.core.answers import Answer, Line, Spot
from sygide.core.forest import Packed
from sygide.core.names import counted, listed, suggestion
from sygide.core.snapshot import snapshot
from sygide.ratp.clashes import Clash, edges_of, quoted
from sygide.ratp.grammars import WORD, Clause, Rule
from sygide.ratp.runtime.chart import TALLEST, Chart, Edge, Failure
from sygide.ratp.runtime.derivations import TREES, derive, structure_of
from sygide.ratp.runtime.solver import Solver
from sygide.ratp.runtime.states import States
from sygide.ratp.syntax import Call, goals_in

_MOST_CLASHES, _MOST_TRIED = 3, 12


class Reasons:
    """`events` tells the event at which each edge was made, or each failure met, if anyone listened."""

    def __init__(self, chart: Chart, solver: Callable[[], Solver], events: Mapping[object, int]) -> None:
        self.chart, self._solver, self._events = chart, solver, events
        self._size = len(chart.words)

    def pieces(self) -> list[Edge]:
        """The fewest constituents that cover the sentence."""
        best: list[tuple[tuple[int, int], Edge | None]] = [((0, 0), None)]
        best += [((self._size + 1, 0), None)] * self._size
        # One that opens a longer rule has a more telling name than one that only wraps it.
        openers = {it.right[0] for it in self.chart.grammar.rules if it.right[1:]} | {self.chart.start}
        for edge in sorted(self.chart.edges, key=lambda it: it.end):
            count, merit = best[edge.start][0]
            cost = count + 1, merit - edge.height - TALLEST * (edge.key in openers and edge.height > 0)
            if edge.start < edge.end and cost < best[edge.end][0]:
                best[edge.end] = cost, edge
        found, end = [], self._size
        while last := best[end][1]:
            found.append(last)
            end = last.start
        return found[::-1]

    def rejection(self) -> list[Line]:
        pieces = self.pieces()
        failures = self._nearest_misses(pieces)
        # Of the constituents over the same words, those that a rule tried to join are the ones to name.
        tried = {(it.start, it.end): it for each in failures[:1] for it in edges_of(each)}
        named = listed((self._named(tried.get((it.start, it.end), it)) for it in pieces), most=12)
        lines = [Line(f"no reading: the largest {'pieces are' if pieces[1:] else 'piece is'} {named}")]
        told: list[list[Line]] = []
        for clash in map(self.clash, failures[:_MOST_TRIED]):
            if len(told) < _MOST_CLASHES and all(_gist(clash) != _gist(it) for it in told):
                told.append(clash)
        if not failures:
            lines.append(Line(f"no rule makes {self.chart.start} of {'them' if pieces[1:] else 'that'}"))
        return lines + [line for clash in told for line in clash]

    def _nearest_misses(self, pieces: list[Edge]) -> list[Failure]:
        """A failure within a piece is not what kept the pieces apart, unless it left a word unread."""
        failures, ends = self.chart.failures, {at: it.end for it in pieces for at in range(it.start, it.end)}
        unread = {it for it in pieces if it.key[0] == WORD}
        missing = self._allowed_by_skeletons() - {(it.key, it.start, it.end) for it in self.chart.edges}
        needed = [
            it for it in failures if (it.rule.left, _start(it), it.edge.end) in missing and _is_whole(it)
        ]
        found = (
            [it for it in failures if it.edge in unread and len(it.rule.right) == 1]
            or [it for it in needed if it.edge.end > ends.get(_start(it), 0)]
            or needed
            or [it for it in failures if it.edge.end > ends.get(_start(it), 0)]
            or [it for it in failures if (_start(it), it.edge.end) == (0, self._size)]
        )
        best = max(map(self._promise, found), default=None)
        return [it for it in found if self._promise(it) == best]

    def _allowed_by_skeletons(self) -> set[tuple[str, int, int]]:
        """The constituents of all the readings that there would be if features did not count."""
        bare, solver = self.chart.grammar.skeletons, self._solver()
        waiting: list[Packed] = [
            *Chart(States(bare), solver, self.chart.words, self.chart.start, False).parse()
        ]
        found = set(waiting)
        while waiting:
            new = {part for _, parts in waiting.pop().ways for part in parts} - found
            found |= new
            waiting += new
        return {(it.key, it.start, it.end) for it in found if isinstance(it, Edge)}

    def clash(self, failure: Failure) -> list[Line]:
        event = self._events.get(failure)
        return [line._replace(event=event) for line in Clash(self.chart, failure, self._solver()).lines]

    def _promise(self, failure: Failure) -> tuple[int, bool, bool]:
        return failure.edge.end - _start(failure), _is_whole(failure), failure.rule.left == self.chart.start

    def _named(self, edge: Edge) -> str:
        words = quoted(self.chart.words[edge.start : edge.end])
        return words if edge.key[0] == WORD else f"{edge.key} {words}"

    def about_rule(self, rule: Rule, used: int) -> Answer:
        chart = self.chart
        made = [(edge, way) for edge in chart.edges for way in edge.ways if way[0].rule is rule]
        if made:
            edge, way = max(made, key=lambda it: (bool(it[0].count), it[0].end - it[0].start))
            event = self._events.get(edge)
            if used:
                return Answer(
                    rule.info, f"it did apply: it makes {self._named(edge)}, in a reading", (), event
                )
            uses = [it for it in chart.failures if edge in edges_of(it)]
            lines = (
                self.clash(max(uses, key=self._promise))
                if uses
                else [Line("no rule leads from it to a whole sentence")]
            )
            headline = f"it makes {self._named(edge)}, but that is part of no reading"
            trees = snapshot(structure_of([derive(edge, 0, [way])]))
            return Answer(
                rule.info, headline, tuple(lines), event, trees, TREES.variables[:1], (Spot(0, 0, "", False),)
            )
        if failures := [it for it in chart.failures if it.rule is rule]:
            failure = max(failures, key=self._promise)
            (first, *lines), clash = self.clash(failure), Clash(chart, failure, self._solver())
            trees = snapshot(structure_of(clash.trees, rule.left))
            headline = first.text.replace(rule.info.name, "it", 1)
            return Answer(
                rule.info,
                headline,
                tuple(lines),
                first.event,
                trees,
                TREES.variables[:1],
                (Spot(0, 0, "", True),),
            )
        return Answer(rule.info, self._missing(rule))

    def _missing(self, rule: Rule) -> str:
        """How far its right side can be followed, features aside."""
        reached = {
            position: position for position in range(self._size + 1)
        }  # from an end to its earliest start
        for dot, key in enumerate(rule.right):
            edges = [it for it in self.chart.edges if it.key == key and it.start in reached]
            if not edges:
                what = f"the word “{key[1:]}”" if key[0] == WORD else key
                if not dot:
                    return f"it starts with {what}, and the sentence has none"
                end = max(reached, key=lambda it: it - reached[it])
                found = " ".join(it.lstrip() for it in rule.right[:dot])
                words = quoted(self.chart.words[reached[end] : end])
                return f"it finds {found} {words}, but {what} does not come next"
            reached = {it.end: reached[it.start] for it in sorted(edges, key=lambda it: -reached[it.start])}
        return "its own equations and goals cannot all hold"

    def about_clause(self, clause: Clause, counts: Mapping[Rule | Clause, int]) -> Answer:
        name = clause.syntax.name
        if counts.get(clause):
            return Answer(clause.info, f"it did apply, {counted(counts[clause], 'time')}")
        callers = [
            (statement, goal)
            for statement in self.chart.grammar.statements
            for goal in goals_in(statement.syntax.body)
            if isinstance(goal, Call) and goal.name == name
        ]
        lines = tuple(
            Line(
                f"{it.info.name} calls it, and is in {'a' if counts.get(it) else 'no'} reading",
                it.span(goal.at),
            )
            for it, goal in sorted(callers, key=lambda it: not counts.get(it[0]))[:8]
        )
        if others := [it.info.name for it in self.chart.grammar.predicates[name] if counts.get(it)]:
            return Answer(clause.info, f"its goals did not hold, where those of {listed(others)} did", lines)
        return Answer(
            clause.info, f"no reading calls '{name}'" if callers else f"nothing calls '{name}'", lines
        )


def unknown_words(words: list[str], known: frozenset[str]) -> Iterator[tuple[int, str]]:
    """The rank of each, with a message."""
    for rank, word in enumerate(words):
        if word not in known:
            yield rank, f"unknown word '{word}'{suggestion(word, known) if len(words) < 100 else ''}"


def _gist(clash: list[Line]) -> list[str]:
    return [line.text for line in clash[:2]]


def _is_whole(failure: Failure) -> bool:
    return (failure.item.state.dot + 1 if failure.item else 1) >= len(failure.rule.right)


def _start(failure: Failure) -> int:
    return (failure.item or failure.edge).start
