"""An M2 grammar as the first stage of a pipeline."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

from sygide.ceta.m2.grammars import Grammar, Rule
from sygide.ceta.m2.reasons import Reasons
from sygide.ceta.m2.runtime.cocke import Syntagm, Triangle
from sygide.ceta.m2.runtime.interpretation import interpreted
from sygide.ceta.m2.runtime.structures import Node, derive, formal, label
from sygide.ceta.m2.runtime.words import Form, forms_in
from sygide.ceta.m2.scenes import Narrator
from sygide.core.answers import Answer, Line, Question
from sygide.core.diagnostics import SygideError, warning
from sygide.core.events import RuleInfo, StageFinished, StageStarted
from sygide.core.flow import Flow
from sygide.core.forest import Packed, choose, counted
from sygide.core.formalism import FormalismStage, Options, Program
from sygide.core.names import composed, suggestion
from sygide.core.readings import Readings
from sygide.core.scenes import Scene
from sygide.core.source import Source, Span
from sygide.core.structure import Point, Structure

_MOST_SUGGESTIONS = 5


class M2Program(Program):
    def __init__(self, name: str, span: Span, grammar: Grammar) -> None:
        self.name, self.span, self.grammar = name, span, grammar

    def rules(self) -> list[RuleInfo]:
        return [it.info for it in self.grammar.rules]

    def stage(self, options: Options) -> "M2Stage":
        return M2Stage(self, options)


class Structures(Readings):
    """Those of one sentence."""

    def __init__(
        self,
        triangle: Triangle,
        roots: Sequence[Syntagm],
        is_formal: bool,
        why_none: Callable[[], list[Line]],
    ) -> None:
        self._triangle, self._is_formal, self._why_none = triangle, is_formal, cache(why_none)
        self._top = Packed()
        self._top.ways = [(None, (root,)) for root in roots]
        self.rules = Counter(way[0] for it in counted([self._top])[:-1] for way in it.ways)
        self.count = self._top.count if roots else 0

    def node(self, rank: int) -> Node:
        ((root, own),) = choose(self._top.ways, rank)[1]
        assert isinstance(root, Syntagm)
        return derive(root, own)

    def structure(self, rank: int) -> Structure:
        root = self.node(rank)
        return formal(self._triangle, [root])[0] if self._is_formal else interpreted(self._triangle, root)

    def why_none(self) -> list[Line]:
        return self._why_none()


class M2Stage(FormalismStage):
    """A rule has applied if it is in a reading."""

    takes_text, default_format = True, "tree"

    def __init__(self, program: M2Program, options: Options) -> None:
        self.program, self.grammar, self.options = program, program.grammar, options
        self.definition = self.grammar.definition
        self.sentence = composed(options.start or self.grammar.sentence)
        if options.generate or options.goal is not None:
            raise SygideError("an M2 grammar only parses; --generate and --goal are for RATP")
        if options.start and self.sentence not in (made := {it.result for it in self.grammar.rules}):
            raise SygideError(
                f"no rule makes the category '{self.sentence}'{suggestion(self.sentence, made)}"
            )
        self._counts: Counter[Rule] = Counter()
        self._reasons: Reasons | None = None

    def run(self, flow: Flow) -> None:
        program, listener, limits = self.program, flow.listener, self.options.limits
        forms = forms_in(flow.passage, self.grammar.lexicon)
        words = [it.text for it in forms]
        unknown = list(self._unknown(forms, flow.passage.source))
        flow.unknown.update(it for it in words if it not in self.grammar.lexicon)
        flow.warnings += (warning(it.text, it.span) for it in unknown)
        triangle = Triangle(self.grammar, words, limits.scaled(len(words)))
        narrator = Narrator(triangle, listener) if listener else None
        if listener:
            listener(StageStarted(program.name, program.span, 0, self._chain(words), "M2"))
        roots = [it for it in triangle.parse().whole(self.sentence) if not it.value.carried]
        self._reasons = reasons = Reasons(
            triangle, self.sentence, limits, narrator.events if narrator else {}
        )
        flow.readings = found = Structures(
            triangle, roots, self.options.formal, lambda: unknown or reasons.rejection()
        )
        self._counts.update(found.rules)
        rank = min(self.options.reading, found.count - 1)
        flow.structure = found.structure(rank) if roots else self._chain(words)
        if listener and narrator:
            reading = partial(found.node, rank)

            def scene() -> Scene:
                return (
                    narrator.accepted(reading)
                    if roots
                    else narrator.rejected(reasons.pieces(), found.why_none())
                )

            if roots:
                narrator.interpret(reading)
            listener(StageFinished(program.name, program.span, 0, flow.structure, "M2", scene=scene))

    def _unknown(self, forms: Sequence[Form], source: Source) -> Iterator[Line]:
        lexicon = self.grammar.lexicon
        for rank, (word, start, end) in enumerate(it for it in forms if it.text not in lexicon):
            hint = suggestion(word, lexicon) if rank < _MOST_SUGGESTIONS else ""
            yield Line(f"unknown word '{word}'{hint}", source.span(start, end))

    def _chain(self, words: Sequence[str]) -> Structure:
        structure = Structure(self.definition)
        root = Point(label(self.grammar, ""), structure.add_dimension())
        for word in words:
            Point(label(self.grammar, word, word=word), root)
        return structure

    def counts(self) -> list[tuple[RuleInfo, int]]:
        return [(it.info, self._counts[it]) for it in self.grammar.rules]

    def why_not(self, question: Question) -> Answer | None:
        asked = next((it for it in self.grammar.rules if it.info == question.rule), None)
        if asked is None:
            return None
        return self._reasons.about(asked) if self._reasons else Answer(asked.info, "no sentence was parsed")
