"""Cutting a text into words."""

import re
from typing import NamedTuple

from sygide.core.passage import Passage

_WORD = re.compile(r"\S+")


class Word(NamedTuple):
    text: str
    separators: str  # those before it
    start: int  # in the source
    end: int


class Words:
    """The words of a passage, one at a time, since a rule may define tags on the way."""

    def __init__(self, passage: Passage) -> None:
        self.text, self.position, self.end = passage.source.text, passage.start, passage.end
        self.tags: tuple[str, str] | None = None
        self._tag: tuple[int, int] | None = None  # the next one

    def define_tags(self, opening: str, closing: str) -> None:
        if self.tags is None and opening and closing:
            self.tags, self._tag = (opening, closing), (-1, -1)

    def _next_tag(self, position: int) -> tuple[int, int] | None:
        if self.tags and self._tag and self._tag[0] < position:
            opening, closing = self.tags
            start = self.text.find(opening, position, self.end)
            pattern = re.compile(rf"(?:\\.|(?!{re.escape(closing)}).)*+{re.escape(closing)}", re.DOTALL)
            found = pattern.match(self.text, start + len(opening), self.end) if start >= 0 else None
            self._tag = (start, found.end()) if found else None
        return self._tag

    def peek(self) -> Word | None:
        position = self.position
        while found := _WORD.search(self.text, position, self.end):
            start, end = found.span()
            tag = self._next_tag(position)
            if tag and tag[0] <= start:
                position = tag[1]
                continue
            end = min(end, tag[0]) if tag else end
            return Word(self.text[start:end], self.text[self.position : start], start, end)
        return None


def pieces_of(rest: str, whole: Word, from_right: bool) -> list[Word]:
    """The words in what FRM left unread. A TCHAINE may have put separators in it."""
    start = whole.start if from_right else max(whole.start, whole.end - len(rest))
    words: list[Word] = []
    previous = 0
    for found in _WORD.finditer(rest):
        separators = whole.separators if from_right and not words else rest[previous : found.start()]
        words.append(
            Word(
                found[0],
                separators,
                min(start + found.start(), whole.end),
                min(start + found.end(), whole.end),
            )
        )
        previous = found.end()
    return words
