"""A unification grammar as one stage of a pipeline."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property, partial

from sygide.core.answers import Answer, Line, Question
from sygide.core.diagnostics import SygideError, warning
from sygide.core.events import RuleInfo, StageFinished, StageStarted
from sygide.core.flow import Flow
from sygide.core.forest import Cycle, Packed, choose, counted
from sygide.core.formalism import FormalismStage, Options, Program
from sygide.core.limits import Deadline
from sygide.core.names import composed
from sygide.core.passage import Passage
from sygide.core.source import Source, Span
from sygide.ratp.checker import start_symbol
from sygide.ratp.grammars import Clause, Grammar, Rule
from sygide.ratp.queries import Request, answer, request_in, request_of
from sygide.ratp.reasons import Reasons, unknown_words
from sygide.ratp.results import Reading, Results
from sygide.ratp.runtime.chart import Chart, Edge, endless
from sygide.ratp.runtime.derivations import TREES, Derivation, derive, structure_of
from sygide.ratp.runtime.solver import Solver, clauses_of
from sygide.ratp.runtime.states import Completion, States
from sygide.ratp.scenes import Narrator

_ELISION = re.compile(r"[^'’]+['’]?|['’]")


class RatpProgram(Program):
    def __init__(self, name: str, span: Span, grammar: Grammar) -> None:
        self.name, self.span, self.grammar = name, span, grammar

    @cached_property
    def states(self) -> States:
        return States(self.grammar)

    def rules(self) -> list[RuleInfo]:
        return [it.info for it in self.grammar.statements]

    def stage(self, options: Options) -> "RatpStage":
        return RatpStage(self, options)


class RatpStage(FormalismStage):
    """A rule has applied if it is in a reading."""

    definition, takes_text, default_format = TREES, True, "listing"

    def __init__(self, program: RatpProgram, options: Options) -> None:
        self.program, self.grammar, self.options = program, program.grammar, options
        self.start = start_symbol(self.grammar, options.start) if options.start else self.grammar.start
        self._request: Request | None = None
        if options.generate or options.goal is not None:
            goal = Passage.whole(Source("--goal", options.goal or ""))
            self._request, self.needs_input = (
                request_of(self.grammar, self.start, options.generate, goal),
                False,
            )
        self._counts: Counter[Rule | Clause] = Counter()
        self._reasons: Reasons | None = None

    def run(self, flow: Flow) -> None:
        program, listener = self.program, flow.listener
        program.states.trim()
        request = self._request or request_in(self.grammar, self.start, flow.passage)
        tokens = [] if request else list(self._tokens(flow.passage))
        words = [word for word, _ in tokens]
        if listener:
            start = structure_of([Derivation(word) for word in words], "")
            listener(StageStarted(program.name, program.span, 0, start, "RATP"))
        narrator = Narrator(listener, self._solver)
        results = self._answer(request, flow) if request else self._parse(tokens, flow, narrator)
        rank = min(self.options.reading, results.count - 1)
        flow.readings = results
        flow.structure = results.structure(rank) if results.count else narrator.pieces()
        if listener:
            scene = partial(narrator.ending, results, rank)
            listener(StageFinished(program.name, program.span, 0, flow.structure, "RATP", scene=scene))

    def _solver(self, words: int = 0) -> Solver:
        limits = self.options.limits
        return Solver(self.grammar, limits, Deadline(limits.seconds + words // 4))

    def _tokens(self, line: Passage) -> Iterator[tuple[str, tuple[int, int]]]:
        """An unknown word is cut after its apostrophes, if what comes before them is known."""
        known = self.grammar.words
        for found in re.compile(r"\S+").finditer(line.source.text, line.start, line.end):
            word = composed(found[0])
            parts = [it if it in known else it.replace("’", "'") for it in _ELISION.findall(word)]
            whole = [it for it in (word, word.replace("’", "'")) if it in known]
            chosen = whole[:1] or (parts if known.issuperset(parts[:-1]) else [word])
            yield from ((it, found.span()) for it in chosen)

    def _answer(self, request: Request, flow: Flow) -> Results:
        results, used = answer(request, self.program.states, self._solver(), flow)
        self._counts.update(clause for each in used for clause in clauses_of(each))
        for tree, _ in map(results.reading, range(results.count)):
            self._count(node.completion for node, _ in (tree.nodes() if tree else ()))
        return results

    def _parse(self, tokens: list[tuple[str, tuple[int, int]]], flow: Flow, narrator: Narrator) -> Results:
        if not self.grammar.rules:
            raise SygideError(
                "this grammar has only predicates; start the line with ?- to solve a goal", flow.passage.span
            )
        words, source = [word for word, _ in tokens], flow.passage.source
        unknown = [
            Line(text, source.span(*tokens[rank][1]))
            for rank, text in unknown_words(words, self.grammar.words)
        ]
        flow.unknown.update(word for word in words if word not in self.grammar.words)
        flow.warnings += (warning(line.text, line.span) for line in unknown)

        def chart_of(complete: bool) -> tuple[Chart, list[Edge]]:
            chart = Chart(self.program.states, self._solver(len(words)), words, self.start, complete)
            if complete:
                self._reasons = narrator.follow(chart)
            return chart, chart.parse()

        def why_none() -> list[Line]:
            if not (unknown or chart.complete):
                chart_of(complete=True)
            return unknown or (self._reasons.rejection() if self._reasons else [])

        chart, roots = chart_of(complete=flow.listener is not None)
        top = Packed()
        top.ways = [(None, (root,)) for root in roots]
        try:
            self._count(way[0] for node in counted([top]) for way in node.ways)
        except Cycle as cycle:
            ways = (way for node in cycle.nodes for way in node.ways if set(way[1]) & set(cycle.nodes))
            raise endless(way[0].rule for way in ways) from None

        def reading(rank: int) -> Reading:
            ((root, own),) = choose(top.ways, rank)[1]
            assert isinstance(root, Edge)
            return Reading.of(derive(root, own), root.dag.flat)

        return Results(top.count if roots else 0, reading, why_none)

    def _count(self, notes: Iterator[object]) -> None:
        completions = [it for it in notes if isinstance(it, Completion)]
        self._counts.update([it.rule for it in completions])
        self._counts.update([clause for it in completions if it.used for clause in clauses_of(it.used)])

    def counts(self) -> list[tuple[RuleInfo, int]]:
        return [(it.info, self._counts[it]) for it in self.grammar.statements]

    def why_not(self, question: Question) -> Answer | None:
        asked = next((it for it in self.grammar.statements if it.info == question.rule), None)
        if asked is None or self._reasons is None:
            verdict = (
                "it did apply" if asked and self._counts[asked] else "no result uses it; ask about a sentence"
            )
            return Answer(question.rule, verdict) if asked else None
        if isinstance(asked, Rule):
            return self._reasons.about_rule(asked, self._counts[asked])
        return self._reasons.about_clause(asked, self._counts)
