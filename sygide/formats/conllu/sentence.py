"""A sentence as its file has it, checked. Labels and structures keep these as their origin."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sygide.core.diagnostics import SygideError
from sygide.core.source import LINE_END, Source
from sygide.core.structure import Label
from sygide.core.variables import Definition, Values

COLUMNS = ("id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc")
ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(len(COLUMNS))
BLANK = "_"
TEXT_COMMENT = re.compile(r"#\s*text\s*=")

_LINE = re.compile(r"[^\s\ufeff][^\r\n]*")
_NUMBER = re.compile(r"[0-9]{1,9}")
_RANGE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")
_EMPTY_NODE = re.compile(r"[0-9]{1,9}\.[0-9]{1,9}")


@dataclass(eq=False, slots=True)
class Word:
    number: int
    cells: list[str]
    offset: int  # of its line in the source
    head: int = 0
    label: Label | None = None
    values: Values = ()  # the label's, as read


class Token(NamedTuple):
    """A multiword token or a word on its own, with the numbers of its first and last words."""

    first: int
    last: int
    cells: list[str]


@dataclass(eq=False, slots=True)
class Sentence:
    text: str
    definition: Definition
    comments: list[str] = field(default_factory=list)
    words: list[Word] = field(default_factory=list)
    multiwords: list[Token] = field(default_factory=list)
    empty_nodes: list[tuple[int, list[str]]] = field(default_factory=list)  # each after so many words

    @property
    def line_end(self) -> str:
        found = LINE_END.search(self.text)
        return found[0] if found else "\n"

    def word_of(self, label: Label) -> Word | None:
        """The word of this sentence that the label was read or copied from."""
        word = label.origin
        if isinstance(word, Word) and word.number <= len(self.words) and self.words[word.number - 1] is word:
            return word
        return None


def cells_of(line: str) -> list[str]:
    """Columns typed with spaces are taken too, where that is not ambiguous."""
    cells = line.rstrip().split("\t")
    return spaced if len(cells) != len(COLUMNS) and len(spaced := line.split()) == len(COLUMNS) else cells


def cell_extent(source: Source, offset: int, column: int) -> tuple[int, int]:
    """Where a cell of the line at `offset` starts and ends."""
    line = _LINE.match(source.text, offset)
    assert line is not None
    start = end = 0
    for cell in cells_of(line[0])[: column + 1]:
        start = line[0].index(cell, end)
        end = start + len(cell)
    return offset + start, offset + end


def cycles(heads: Sequence[int]) -> Iterator[int]:
    """The number of one word of each cycle. Word `n` has the head `heads[n - 1]`, and 0 is the root."""
    reached_from = [-1] + [0] * len(heads)
    for start in range(1, len(reached_from)):
        word = start
        while not reached_from[word]:
            reached_from[word] = start
            word = heads[word - 1]
        if reached_from[word] == start:
            yield word


def parse(source: Source, start: int, end: int, definition: Definition) -> Sentence:
    def fault(message: str, offset: int, column: int) -> SygideError:
        return SygideError(message, source.span(*cell_extent(source, offset, column)))

    sentence = Sentence(source.text[start:end], definition)
    words = sentence.words
    covered = covered_at = 0  # the last word that a multiword token claims, and that token's offset
    for line in _LINE.finditer(source.text, start, end):
        if line[0][0] == "#":
            sentence.comments.append(line[0])
            continue
        offset, cells, number = line.start(), cells_of(line[0]), len(words) + 1
        if len(cells) != len(COLUMNS):
            message = f"a CoNLL-U line has 10 columns separated by tabs, but this one has {len(cells)}"
            raise SygideError(message, source.span(offset, line.end()))
        cells = [cell.strip() or BLANK for cell in cells]
        if cells[ID] == str(number):
            words.append(Word(number, cells, offset))
        elif extent := _RANGE.fullmatch(cells[ID]):
            if not covered < number == int(extent[1]) < int(extent[2]):
                message = f"a range must go up from the next word, {number}, and overlap no other"
                raise fault(message, offset, ID)
            covered, covered_at = int(extent[2]), offset
            sentence.multiwords.append(Token(number, covered, cells))
        elif _EMPTY_NODE.fullmatch(cells[ID]):
            sentence.empty_nodes.append((len(words), cells))
        else:
            hint = "; a blank line must separate two sentences" if cells[ID] in ("1", "1-2") else ""
            raise fault(f"expected word {number} here, not '{cells[ID]}'{hint}", offset, ID)
    if covered > len(words):
        raise fault(f"this range goes past the last word, which is {len(words)}", covered_at, ID)
    for word in words:
        if (head := word.cells[HEAD]) != BLANK:
            if not _NUMBER.fullmatch(head) or int(head) > len(words):
                message = f"the head must be 0 or a word from 1 to {len(words)}, not '{head}'"
                raise fault(message, word.offset, HEAD)
            word.head = int(head)
    for number in cycles([word.head for word in words]):
        message = f"the heads make a cycle: word {number} depends on itself"
        raise fault(message, words[number - 1].offset, HEAD)
    return sentence
