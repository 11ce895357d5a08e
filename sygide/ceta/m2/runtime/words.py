"""Cutting a sentence into the forms of the lexicon."""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from sygide.core.names import composed
from sygide.core.passage import Passage

_CHUNK = re.compile(r"\S+")
_PUNCTUATION = r""".,;:!?…()«»"“”"""
_UNPUNCTUATED = re.compile(rf"[^{_PUNCTUATION}]+|.")
_ELIDED = re.compile(r"[^'’]+['’]")
_LAST_MARKS = (".", "!", "?", "…")


class Form(NamedTuple):
    text: str
    start: int
    end: int


def forms_in(line: Passage, lexicon: Container[str]) -> list[Form]:
    """A closing mark that the lexicon does not have is left out."""
    text = line.source.text
    forms = [it for chunk in _CHUNK.finditer(text, line.start, line.end) for it in _cut(text, chunk, lexicon)]
    while forms[1:] and forms[-1].text in _LAST_MARKS and forms[-1].text not in lexicon:
        forms.pop()
    return forms


def _cut(text: str, chunk: re.Match[str], lexicon: Container[str]) -> Iterator[Form]:
    def form(start: int, end: int) -> Form:
        word = composed(text[start:end]).replace("’", "'")
        return Form(word.lower() if word not in lexicon and word.lower() in lexicon else word, start, end)

    if (whole := form(*chunk.span())).text in lexicon:
        yield whole
        return
    for piece in _UNPUNCTUATED.finditer(text, *chunk.span()):
        start, end = piece.span()
        while (head := _ELIDED.match(text, start, end - 1)) and form(start, end).text not in lexicon:
            if (elided := form(*head.span())).text not in lexicon:
                break
            yield elided
            start = head.end()
        yield form(start, end)
