"""The machines and the dictionaries of a run, made to tell a scribe what they do."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sygide.core.structure import Label, Point
from sygide.core.variables import Definition, Values
from sygide.debug.provenance.facts import Deed, Fact, Traced, history_of, unique
from sygide.debug.provenance.scribe import Draft, Scribe, settled
from sygide.sygmart.agate.generation import Generated, Generation
from sygide.sygmart.dictionaries.runtime import LabelDictionary, Reading, Segment
from sygide.sygmart.machine import Machine, NullLabel
from sygide.sygmart.opale.analysis import Analysis, Findings
from sygide.sygmart.opale.words import Word
from sygide.sygmart.statements import Statement
from sygide.sygmart.telesi.runtime.editor import Editor
from sygide.sygmart.transducer.program import Rule
from sygide.sygmart.transducer.runtime import Search
from sygide.sygmart.transducer.spelling import quoted
from sygide.sygmart.transducer.state import State


def entry_deed(statement: Statement, event: int) -> Deed:
    """An entry goes by its head. A case between braces may have none."""
    head, colon, _ = " ".join(statement.text.split()).partition(":")
    return Deed(f"entry {head.strip() if colon and head else '(default)'}", statement.span(), event)


@dataclass(eq=False)
class TracedDictionary(LabelDictionary):
    scribe: Scribe

    def readings(self, run: Machine, query: Sequence[Any]) -> Iterator[Reading]:
        reads = self.scribe.reads
        heeded, reads.heeded = reads.heeded, True  # AGATE reads between two rules.
        found = list(super().readings(run, query))
        keys = reads.of_statement() if heeded else self.scribe.end()
        return (self._traced(reading, keys) for reading in found)

    def listed(self, run: Machine, query: Sequence[Any], most: int | None) -> list[Reading]:
        found = super().listed(run, query, most)
        return [self._traced(reading, self.scribe.reads.of_statement()) for reading in found]

    def _traced(self, reading: Reading, keys: tuple[Fact, ...]) -> Reading:
        scribe = self.scribe
        deed = entry_deed(reading.statement, scribe.events)
        labels = [scribe.given(it, self.definition, deed, keys or scribe.grounds) for it in reading.labels]
        return reading._replace(labels=list(labels))


class TracedMachine(Machine):
    scribe: Scribe

    def open(self, values: Values) -> Draft:
        return Draft(values, self.structure.definition, self.scribe)

    def look_up(self, query: Sequence[Any] | None, index: int | None) -> Label:
        label = super().look_up(query, index)
        if history_of(label.values).story:  # The key is the entry's source, and no more the value's.
            self.scribe.reads.forget_statement()
        return label

    def write(self, label: Label, values: Values) -> None:
        if not isinstance(values, Traced):
            draft = self.open(label.values)
            draft[:] = values
            values = draft.finished()
        if values != label.values:
            super().write(label, values)
        elif type(label) is not NullLabel:  # Only its history changes.
            if self.journal is not None:
                self.journal.keep(label)
            label.values = values

    def assign(self, label: Label, slot: int, value: Any) -> None:
        draft = self.open(label.values)
        draft[slot] = value
        self.write(label, draft.finished())


class TracedEditor(TracedMachine, Editor):
    def draft(self, drafts: dict[Label, list[Any]], label: Label) -> list[Any]:  # type: ignore[override]
        return drafts.setdefault(label, self.open(label.values))

    def commit(self, drafts: dict[Label, list[Any]]) -> None:
        for label, draft in drafts.items():
            self.write(label, settled(draft))


class TracedSearch(TracedMachine, Search[Any]):
    """EC's story is the path that the search has taken."""

    @staticmethod
    def label_of(values: Sequence[Any]) -> Label:
        return Label(settled(values))

    def _act(self, rule: Rule, before: State[Any]) -> State[Any]:
        scribe, drafts = self.scribe, (self.open(before.ec), self.open(before.ed))
        outer = scribe.deed, scribe.grounds, scribe.reads.heeded  # A TELESI rule may have called OPALE.
        deed = Deed(f"rule {rule.info.name}", rule.info.span, scribe.events)

        def act(run: Machine, ec: list[Any], ed: list[Any]) -> None:
            rule.body.act(run, *drafts)
            ec[:], ed[:] = drafts

        path = history_of(before.ec).story
        scribe.begin(deed, unique([path]))
        drafts[0].old = replace(drafts[0].old, words=())  # A constant is owed to the path that led here.
        state = super()._act(replace(rule, body=replace(rule.body, act=act)), before)
        read, ec = scribe.end(), drafts[0].finished(always=True)
        story = ec.history.story
        assert story
        if state.text != before.text:
            text = f"{quoted(before.text)} → {quoted(state.text)}"
            text += f"; {story.text}" * (story.text != "applied")
            story = Fact(text, deed, unique([*read, *story.sources]))
        state.ec = scribe.retold(ec, story=story, words=history_of(before.ec).words)
        state.ed, state.rule = drafts[1].finished(), rule
        if state.node:
            state.node.label.origin = state.ec
        scribe.deed, scribe.grounds, scribe.reads.heeded = outer
        return state


class TracedAnalysis(TracedSearch, Analysis):
    def search(self, word: str, rules: list[Rule], state: State[Any]) -> bool:
        scribe, current = self.scribe, self.current
        deed = Deed("input", self.world.passage.source.span(current.start, current.end), scribe.events - 1)
        fact = Fact(f"“{word}”", deed)
        if not self.view:
            fact = Fact(f"has OPALE analyse “{word}”", scribe.deed, scribe.grounds)
        self.eom.values = scribe.retold(self.eom.values, story=fact, words=(fact,))
        self.eoc.values = state.ec = scribe.retold(state.ec, story=fact, words=(fact,))
        return super().search(word, rules, state)

    def analyse(self, word: Word, rules: list[Rule]) -> Findings:
        found = super().analyse(word, rules)
        for label in (label for solution in found.solutions for label in solution):
            if not history_of(label.values).story:
                words = history_of(self.eom.values).words
                label.values = self.scribe.retold(label.values, story=words[0], words=words)
        return found

    def _after(self, state: State[Any], segment: Segment, read: Any) -> State[Any]:
        scribe, history = self.scribe, history_of(state.ec)
        deed = Deed(f"entry '{segment.text}'", segment.statement.span(), scribe.events)
        after = super()._after(state, segment, read)
        after.ed = entry = scribe.given(segment.values, self.grammar.definition, deed, history.words)
        assert entry.history.story
        after.ec = scribe.retold(
            after.ec, story=replace(entry.history.story, sources=unique([history.story]))
        )
        if after.node:
            after.node.label.origin = entry
        return after


@dataclass(eq=False)
class Written:
    """A word of the output."""

    word: Generated
    point: Point
    definition: Definition
    fact: Fact | None = None

    def state(self) -> Any:
        return self.fact

    def restore(self, state: Any) -> None:
        self.fact = state


class TracedGeneration(TracedSearch, Generation):
    words: list[Written]

    def generate(self, point: Point) -> None:
        self._path: Fact | None = None
        super().generate(point)
        self.words.append(Written(self.result, point, self.grammar.definition, self._path))

    def search(self, word: str, rules: list[Rule], state: State[Any]) -> bool:
        state.ec = self.scribe.retold(state.ec, story=None)
        return super().search(word, rules, state)

    def alternatives(self, rules: list[Rule], state: State[Any], are_complements: bool = False) -> Any:
        if not are_complements and (entry := history_of(state.ed).story):
            path = history_of(state.ec).story
            read = replace(entry, sources=unique([*entry.sources, path]))
            state.ec = self.scribe.retold(state.ec, story=read)
        return super().alternatives(rules, state, are_complements)

    def respell(self, word: Generated, text: str) -> None:
        scribe = self.scribe
        for written in self.words[::-1]:
            if written.word is word and text != word.text:
                self.journal.keep(written)
                change = f"{quoted(word.text)} → {quoted(text)}"
                written.fact = Fact(change, scribe.deed, unique([written.fact]))
                break
        super().respell(word, text)

    def _finish(self, rule: Rule, state: State[Any]) -> None:
        self._path = history_of(state.ec).story
        super()._finish(rule, state)


TRACED: dict[type[Machine], type[TracedMachine]] = {
    Editor: TracedEditor,
    Analysis: TracedAnalysis,
    Generation: TracedGeneration,
}
