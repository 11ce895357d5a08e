"""All the segmentations of one word (manual §2.4)."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from sygide.core.names import composed
from sygide.core.structure import Label
from sygide.core.variables import Values
from sygide.sygmart.dictionaries.runtime import Segment, StringDictionary
from sygide.sygmart.opale.words import Word, Words
from sygide.sygmart.transducer.program import Rule
from sygide.sygmart.transducer.runtime import Search, State, Task


class _Read:
    """One read of the dictionary. ARD raises the length below which its segments are dropped."""

    __slots__ = ("shortest",)

    def __init__(self) -> None:
        self.shortest = 0


class _More(NamedTuple):
    pieces: tuple[Values, ...] = ()
    read: _Read | None = None  # that gave the current segment
    left: int = 0  # the length of the string just after that segment was read
    least: int = 1 << 62  # the shortest that it has been at a read
    rest: str = ""  # what FRM set aside
    knows: bool = False  # whether the dictionary gave any of the word
    finishing: bool = False  # whether a final rule is being applied


class Solution(NamedTuple):
    label: Label
    pieces: tuple[Values, ...]
    is_mute: bool
    knows: bool
    rest: str


class Analysis(Search):
    dictionary: StringDictionary
    from_right: bool
    words: Words
    eom: Label

    def analyse(self, word: Word, rules: list[Rule]) -> list[Solution]:
        self.word, self.separators, self.current = word.text, word.separators, word
        self.eoc = self.blank()
        self.solutions: list[Solution] = []
        self.closed: tuple[tuple[int, int], ...] = ()  # by ART, counted from the far end of the word
        self._latest: _Read | None = None
        null = self.null.values
        node = self.view.start(word.text, null) if self.view else None
        self.search(rules, State(null, null, composed(word.text), _More(), node))
        return self.solutions

    # What generated code calls.

    def solution(self, rank: int) -> Label:
        spoken = [solution.label for solution in self.solutions[-20:] if not solution.is_mute]
        return spoken[-rank] if rank <= len(spoken) else self.null

    def piece(self, rank: int) -> Label:
        pieces = self.state.more.pieces
        return Label(pieces[-rank]) if rank <= len(pieces) else self.null

    def add_piece(self, ec: Sequence[Any]) -> None:
        more = self.state.more
        self.state.more = more._replace(pieces=(*more.pieces, tuple(ec)))

    def define_tags(self, opening: str, closing: str) -> None:
        self.words.define_tags(opening, closing)

    def word_position(self, in_characters: bool) -> int:
        return self.world.passage.measure(self.current.start, in_characters)

    def text_length(self, in_characters: bool) -> int:
        return self.world.passage.measure(self.current.end, in_characters)

    # The search.

    def applied(self, rule: Rule, state: State) -> None:
        functions, more = rule.body.functions, state.more
        if more.read and ("ARD" in functions or "ART" in functions):
            more.read.shortest = len(state.segment)
            if "ART" in functions:
                self.closed += ((more.left, more.left + len(state.segment)),)
        if "FRM" in functions:
            rest = more.rest + state.text if self.from_right else state.text + more.rest
            state.text, state.more = "", more._replace(rest=rest)

    def prunings(self) -> Any:
        read = self.state.more.read
        return self.closed, read, read and read.shortest

    def restore_prunings(self, prunings: Any) -> None:
        self.closed, read, shortest = prunings
        if read:
            read.shortest = shortest

    def go_on(self, state: State) -> Task:
        if state.text:
            return self._read(state)
        if self.grammar.final and not state.more.finishing:
            state = state.copy()
            state.ed, state.segment, state.more = (
                self.null.values,
                "",
                state.more._replace(read=None, finishing=True),
            )
            return self.alternatives(self.grammar.final, state)
        return self._solved(state)

    def _read(self, state: State) -> Task:
        segments = self.dictionary.read(state.ec, state.text, self.from_right)
        if not segments:
            return self.dead_end(
                state, f"no segment {'ends' if self.from_right else 'begins'} '{state.text}'"
            )
        solved, read = False, _Read()
        for segment in segments:
            after = self._after(state, segment, read)
            rules = self.grammar.addressed(segment.values)
            if len(segment.text) < read.shortest or self._is_closed(after):
                self.dead_end(after, "dropped by ARD or ART")
            elif not rules:
                self.dead_end(after, "it addresses no rule")
            else:
                solved |= yield from self.alternatives(rules, after)
                if self.done:
                    break
        return solved

    def _after(self, state: State, segment: Segment, read: _Read) -> State:
        after, more, left = state.copy(), state.more, len(state.text) - len(segment.text)
        after.ed, after.segment = segment.values, segment.text
        after.text = state.text[:left] if self.from_right else state.text[len(segment.text) :]
        after.more = _More(
            more.pieces, read, left, min(left, more.least), more.rest, more.knows or bool(segment.text)
        )
        if left < more.least:
            after.idle = 0
        if self.view and state.node:
            after.node = self.view.add(state.node, segment.values, f"'{segment.text}'")
            self.view.tell(after.node, "read", "", f"segment '{segment.text}' read", segment.statement.span())
        return after

    def _is_closed(self, state: State) -> bool:
        low = state.more.left
        high = low + len(state.segment)
        return any(start <= low and high <= end and (low, high) != (start, end) for start, end in self.closed)

    def _solved(self, state: State) -> Task:
        more, functions = state.more, state.functions
        compound = more.pieces or "PEOC" in functions
        label, pieces = (self.eoc.copy(), (*more.pieces, state.ec)) if compound else (Label(state.ec), ())
        if "FINAL" in functions or "FRM" in functions:
            self.solutions, self.done = [], True
        self.solutions.append(Solution(label, pieces, "NUL" in functions, more.knows, more.rest))
        if self.view and state.node:
            name = "the only solution" if self.done else f"solution {len(self.solutions)}"
            self.view.tell(state.node, "solution", name, name, state.rule.info if state.rule else None)
        return True
        yield  # It is a task like the others.
