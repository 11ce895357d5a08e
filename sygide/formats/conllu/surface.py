"""The text of an edited sentence: its multiword tokens, and the spaces between tokens."""

import unicodedata
from itertools import pairwise

from sygide.formats.conllu.arrangement import Entry
from sygide.formats.conllu.dependencies import Heirs
from sygide.formats.conllu.sentence import BLANK, FORM, ID, MISC, Sentence, Token

_NO_SPACE = "SpaceAfter=No"


def tokens(words: list[list[str]], multiwords: list[Token]) -> list[Token]:
    starts = {token.first: token for token in multiwords}
    found, number = [], 1
    while number <= len(words):
        found.append(starts.get(number) or Token(number, number, words[number - 1]))
        number = found[-1].last + 1
    return found


def text_of(tokens: list[Token]) -> str:
    return "".join(token.cells[FORM] + ("" if _is_glued(token) else " ") for token in tokens).rstrip()


def surviving_multiwords(sentence: Sentence, heirs: Heirs) -> list[Token]:
    """Those whose words are still together, in order and spelt the same; renumbered."""
    kept = []
    for token in sentence.multiwords:
        words = sentence.words[token.first - 1 : token.last]
        entries = [heirs[word.number] for word in words if word.number in heirs]
        spelt_alike = [entry.cells[FORM] for entry in entries] == [word.cells[FORM] for word in words]
        if spelt_alike and all(left.number + 1 == right.number for left, right in pairwise(entries)):
            first, last = entries[0].number, entries[-1].number
            kept.append(Token(first, last, [f"{first}-{last}", *token.cells[ID + 1 :]]))
    return kept


def mend_spaces(now: list[Token], before: list[Token], entries: list[Entry]) -> None:
    """Where a token has a new neighbour, a missing space stays with the token that called for it."""
    ending = {token.last: token for token in before}
    clings_right, clings_left = set(), set()
    for left, right in pairwise(before):
        if _is_glued(left) and _leans_right(left.cells[FORM], right.cells[FORM]):
            clings_right.add(left.last)
        elif _is_glued(left):
            clings_left.add(right.first)
    # Each word's number in the input, then the end of the sentence's.
    former = [*(entry.word.number if entry.word else -1 for entry in entries), max(ending, default=0) + 1]
    for token in now:
        number, neighbour = former[token.last - 1], former[token.last]
        old = ending.get(number)
        word = entries[token.last - 1].word
        if token.first == token.last and token.cells[MISC] != (word.cells[MISC] if word else BLANK):
            continue  # A rule has had its say.
        ends_alike = old is not None and old.cells[FORM][-1] == token.cells[FORM][-1]
        if old and ends_alike and neighbour == number + 1:
            _set_glued(token, _is_glued(old))
        else:
            _set_glued(token, neighbour in clings_left or (ends_alike and number in clings_right))


def _leans_right(left: str, right: str) -> bool:
    """Whether the first of two glued tokens is the one that wants no space, like `(` or an elided word."""
    return unicodedata.category(left[-1]) in ("Ps", "Pi") or (not left[-1].isalnum() and right[0].isalnum())


def _is_glued(token: Token) -> bool:
    return _NO_SPACE in token.cells[MISC].split("|")


def _set_glued(token: Token, glued: bool) -> None:
    if glued != _is_glued(token):
        others = [item for item in token.cells[MISC].split("|") if item not in (_NO_SPACE, BLANK)]
        token.cells[MISC] = "|".join([*others, _NO_SPACE] if glued else others) or BLANK
