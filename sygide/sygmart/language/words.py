"""A statement as a row of words and signs."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sygide.core.names import NAME_PATTERN, composed
from sygide.sygmart.statements import Statement

_TOKEN = re.compile(
    rf"""(?P<comment>/\*.*?(?:\*/|\Z))
    |(?P<text>'(?:[^'\\\r\n]|\\.)*'?|[0-9]+\.[0-9]+)
    |(?P<dimension>\[\s*[0-9]+\s*\])
    |(?P<name>{NAME_PATTERN})
    |(?P<sign>--[ \t]*>|-[ \t]*>|=>|:-|<-(?=\s*[^\s0-9]))
    |(?P<relator>(?:!\ *)?(?:[$@]\ *[<>]=?|[<>]?=))
    |(?P<other>\S)""",
    re.VERBOSE | re.DOTALL,
)


class Token(NamedTuple):
    kind: str
    text: str
    start: int  # in the file
    end: int
    depth: int  # of parentheses; a pair counts as outside itself


_NOTHING = Token("", "", 0, 0, 0)


class Words:
    """Reading beyond either end gives an empty token."""

    def __init__(self, statement: Statement) -> None:
        self._tokens: list[Token] = []
        depth, shift = 0, statement.start
        for found in _TOKEN.finditer(statement.text):
            kind = found.lastgroup or ""
            if kind != "comment":
                text = composed(found[0]) if kind == "name" else re.sub(r"\s", "", found[0])
                depth = max(0, depth - (text == ")"))
                token = Token(
                    kind, "=>" if text == "⇒" else text, shift + found.start(), shift + found.end(), depth
                )
                self._tokens.append(token)
                depth += text == "("

    def __len__(self) -> int:
        return len(self._tokens)

    def __getitem__(self, index: int) -> Token:
        return self._tokens[index] if 0 <= index < len(self._tokens) else _NOTHING

    def find(self, signs: Sequence[str], start: int = 0, depth: int = 0) -> int:
        """The first of these signs at this depth; else the end."""
        found = (i for i in range(start, len(self)) if self[i].depth == depth and self[i].text in signs)
        return next(found, len(self))

    def names(self, start: int = 0, end: int | None = None) -> Iterator[int]:
        return (i for i in range(start, len(self) if end is None else end) if self[i].kind == "name")
