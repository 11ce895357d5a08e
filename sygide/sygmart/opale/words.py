"""Cutting a text into words."""

import re
from dataclasses import dataclass

from sygide.core.names import composed
from sygide.core.passage import Passage
from sygide.sygmart.transducer.spelling import written_length

_WORD = re.compile(r"\S+")


@dataclass(slots=True)
class Word:
    text: str
    separators: str  # those before it
    start: int  # in the source
    end: int


class Words:
    """The words of a passage, one at a time, since a rule may define tags on the way."""

    def __init__(self, passage: Passage) -> None:
        self.text, self.position, self.end = passage.source.text, passage.start, passage.end
        self.tags: tuple[str, str] | None = None
        self._tag: tuple[int, int] | None = None  # the first one from `_since` on
        self._since = self.end + 1

    def define_tags(self, opening: str, closing: str) -> None:
        if self.tags is None and opening and closing:
            self.tags = opening, closing

    def _next_tag(self, position: int) -> tuple[int, int] | None:
        if self.tags and not self._since <= position <= (self._tag[0] if self._tag else self.end):
            self._since = position
            opening, closing = self.tags[0], re.escape(self.tags[1])
            start = self.text.find(opening, position, self.end)
            inside = re.compile(rf"(?:(?!{closing})\\?.)*+{closing}", re.DOTALL)
            found = inside.match(self.text, start + len(opening), self.end) if start >= 0 else None
            self._tag = (start, found.end()) if found else None
        return self._tag

    def peek(self) -> Word | None:
        position = self.position
        while True:
            tag = self._next_tag(position) if self.tags else None
            if found := _WORD.search(self.text, position, tag[0] if tag else self.end):
                start, end = found.span()
                return Word(found[0], self.text[self.position : start], start, end)
            if tag is None:
                return None
            position = tag[1]


def split_off(word: Word, rest: str, from_right: bool) -> tuple[str, list[Word]]:
    """FRM: what stays of the word, and the words in what it left unread."""
    text, letters = word.text, composed(word.text)
    if letters.startswith(rest) if from_right else letters.endswith(rest):
        cut = written_length(text, len(rest) if from_right else len(letters) - len(rest))
        middle = min(word.start + cut, word.end)
        if from_right:
            return text[cut:], [Word(text[:cut], word.separators, word.start, middle)]
        return text[:cut], [Word(text[cut:], "", middle, word.end)]
    # TCHAINE rewrote the rest, which so has no place of its own in the source, and may hold separators.
    pieces = re.findall(r"(\s*+)(\S+)", rest.rstrip())
    if from_right and pieces:
        pieces[0] = word.separators, pieces[0][1]
    return text, [Word(piece, separators, word.start, word.end) for separators, piece in pieces]
