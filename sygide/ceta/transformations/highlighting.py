"""The colours of a transformational grammar."""

from collections.abc import Iterable

from sygide.ceta.transformations.language import RESERVED
from sygide.ceta.transformations.runtime.relations import PROPERTIES, RELATIONS
from sygide.core.colouring import LineTokenizer
from sygide.core.names import NAME_PATTERN

_LETTER = NAME_PATTERN.removesuffix("+")


def _whole(words: Iterable[str]) -> str:
    return rf"(?<!{_LETTER})(?:{'|'.join(words)})(?!{_LETTER})"


_CETA = LineTokenizer(
    "",
    ("/*", "*/"),
    string=r"'(?:[^']|'')*'?",
    name=rf"(?<!{_LETTER})(?>{NAME_PATTERN})(?=\s*:(?!=))",
    keyword=_whole(RESERVED),
    builtin=_whole([*RELATIONS, *PROPERTIES]),
    number=_whole(["[0-9]+"]),
    arrow="=>",
    operator=r":=|!=|[=|,:.*^()\[\]]",
)


def tokenizer(kind: str) -> LineTokenizer:
    return _CETA
