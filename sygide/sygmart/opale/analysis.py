"""All the segmentations of one word (manual §2.4)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from sygide.core.flow import Flow
from sygide.core.names import composed
from sygide.core.structure import Label, Structure
from sygide.sygmart.dictionaries.runtime import Segment, StringDictionary
from sygide.sygmart.opale.words import Word, Words
from sygide.sygmart.transducer.program import Rule
from sygide.sygmart.transducer.runtime import Search, Task
from sygide.sygmart.transducer.spelling import quoted
from sygide.sygmart.transducer.stage import TransducerStage
from sygide.sygmart.transducer.state import State


@dataclass(slots=True)
class _Read:
    """One read of the dictionary."""

    at: int  # the length of CC before it
    is_fresh: bool  # whether it starts on the word's own letters, not on some that TCHAINE put back
    shortest: int = 0  # ARD drops the segments shorter than this


@dataclass(slots=True)
class _Piece:
    """A linked list, which the alternatives share."""

    label: Label
    previous: "_Piece | None"


@dataclass(slots=True)
class _More:
    piece: _Piece | None = None  # the latest
    rest: str = ""  # what FRM set aside
    knows: bool = False  # whether the dictionary gave any of the word
    read: _Read | None = None
    segment: str = ""  # what it gave
    finishing: bool = False  # whether a final rule is being applied


@dataclass(slots=True)
class Findings:
    """A solution is a list of labels: its own, then those of its pieces."""

    solutions: list[list[Label]]
    is_mute: bool = False  # whether one met NUL
    knows: bool = False  # whether one used a segment
    rest: str = ""


class Analysis(Search[_More]):
    idleness = "consume nothing"

    def __init__(
        self, stage: TransducerStage[StringDictionary], structure: Structure, flow: Flow, from_right: bool
    ) -> None:
        super().__init__(stage, structure, flow)
        self.dictionary, self.from_right = stage.dictionary, from_right
        self._addressed = stage.addressed
        self.words, self.eom = Words(flow.passage), self.blank()

    def analyse(self, word: Word, rules: list[Rule]) -> Findings:
        """Afterwards, `eom` is this word's own label."""
        self.current, self.found = word, Findings([])
        self.eom = self.eom.copy()
        self.eoc = self.scratch = self.blank()  # Each alternative builds its own compound.
        # ART: by the length of CC at a read, the longest segment that is dropped there.
        self._closed: dict[int, int] = {}
        null, text = self.null.values, composed(word.text)
        node = self.view.start(word.text, null) if self.view else None
        self.search(word.text, rules, State(null, null, _More(), node, text, 0, len(text), len(text)))
        return self.found

    # What generated code calls.

    def solution(self, rank: int) -> Label:
        solutions = self.found.solutions
        return solutions[-rank][0] if rank <= len(solutions) else self.null

    def piece(self, rank: int) -> Label:
        return next(islice(_latest_first(self.state.more.piece), rank - 1, None), self.null)

    def add_piece(self, ec: Sequence[Any]) -> None:
        more = self.state.more
        self.state.more = replace(more, piece=_Piece(self.label_of(ec), more.piece))

    def split_word(self) -> None:
        state, more = self.state, self.state.more
        rest = more.rest + state.text if self.from_right else state.text + more.rest
        state.text, state.more = "", replace(more, rest=rest)

    def word_position(self, in_characters: bool) -> int:
        return self.world.passage.measure(self.current.start, in_characters)

    def text_length(self, in_characters: bool) -> int:
        return self.world.passage.measure(self.current.end, in_characters)

    # The search.

    def prune(self, rule: Rule, before: State[_More]) -> None:
        functions, read = rule.body.functions, before.more.read
        if read and ("ARD" in functions or "ART" in functions):
            length = read.shortest = len(before.more.segment)
            for skipped in range(length if "ART" in functions and read.is_fresh else 0):
                at = read.at - skipped
                self._closed[at] = max(self._closed.get(at, 0), length - max(skipped, 1))

    def go_on(self, rule: Rule, state: State[_More]) -> Task | None:
        if state.start < state.end:
            text = state.string[state.start : state.end]
            if segments := self.dictionary.read(state.ec, text, self.from_right):
                return self._each(segments, state)
            self.solved = False
            if self.view:
                self.dead_end(state, f"no segment {'ends' if self.from_right else 'begins'} {quoted(text)}")
        elif self.grammar.final and not state.more.finishing:
            state, more = state.copy(), state.more
            state.ed, state.more = self.null.values, _More(more.piece, more.rest, more.knows, finishing=True)
            return self.alternatives(self.grammar.final, state)
        else:
            self._keep_solution(rule, state)
        return None

    def _each(self, segments: list[Segment], state: State[_More]) -> Task:
        at, closed = state.end - state.start, self._closed
        solved, read = False, _Read(at, at <= state.least)
        for segment in segments:
            after, length = self._after(state, segment, read), len(segment.text)
            if length < read.shortest or (closed and read.is_fresh and 0 < length <= closed.get(at, 0)):
                self.dead_end(after, "dropped by ARD or ART")
            elif not (rules := self._addressed(segment.values)):
                self.dead_end(after, "it addresses no rule")
            else:
                yield self.alternatives(rules, after)
                solved |= self.solved
                if self.done:
                    break
        self.solved = solved

    def _after(self, state: State[_More], segment: Segment, read: _Read) -> State[_More]:
        more, text = state.more, segment.text
        start, end, least, idle = state.start, state.end, state.least, state.idle
        if self.from_right:
            end -= len(text)
        else:
            start += len(text)
        if end - start < least:
            least, idle = end - start, 0
        more = _More(more.piece, more.rest, more.knows or text != "", read, text)
        after = State(
            state.ec, segment.values, more, state.node, state.string, start, end,
            least, idle, state.functions, state.rule,
        )  # fmt: skip
        if self.view and state.node:
            after.node = self.view.add(state.node, segment.values, f"'{text}'")
            self.view.tell(after.node, "read", "", f"segment '{text}' read", segment.statement.span())
        return after

    def _keep_solution(self, rule: Rule, state: State[_More]) -> None:
        more, functions = state.more, state.functions
        if "FINAL" in functions or "FRM" in functions:
            self.found, self.done = Findings([], rest=more.rest), True
        found, labels = self.found, [Label(state.ec)]
        found.knows, self.solved = found.knows or more.knows, True
        if "NUL" in functions:
            found.is_mute = True
        elif more.piece or "PEOC" in functions:
            pieces = list(_latest_first(more.piece))
            self.guard.spend(len(pieces), rule)
            found.solutions.append(_copies([self.eoc, *pieces[::-1], *labels]))
        else:
            found.solutions.append(labels)
        if self.view and state.node:
            name = "the only solution" if self.done else f"solution {len(found.solutions)}"
            name = "a solution, left out by NUL" if "NUL" in functions else name
            self.view.tell(state.node, "solution", name, name, rule.info)


def _latest_first(piece: _Piece | None) -> Iterator[Label]:
    while piece:
        yield piece.label
        piece = piece.previous


def _copies(labels: list[Label]) -> list[Label]:
    """A reference from one of the labels to another leads to that one's copy."""
    copies = {label: label.copy() for label in labels}
    for copy in copies.values():
        values = tuple(copies.get(it, it) if type(it) is Label else it for it in copy.values)
        copy.values = copy.values if values == copy.values else values  # They may carry their history.
    return list(copies.values())
