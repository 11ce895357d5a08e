"""The colours of RATP's notation and of NLTK's."""

from sygide.core.colouring import LineTokenizer
from sygide.core.names import NAME_PATTERN

_LETTER = NAME_PATTERN.removesuffix("+")
_WHOLE = rf"(?<!{_LETTER})(?>{NAME_PATTERN})"

_RATP = LineTokenizer(
    "%",
    ("/*", "*/"),
    string=r"""'(?:[^']|'')*'?|"[^"]*"?""",
    keyword=rf"(?<!{_LETTER})(?:freeze|not)(?=\s*\()",
    arrow="->",
    list=rf"(?<=\.){NAME_PATTERN}",
    builtin=rf"{_WHOLE}(?=\s*\()",
    name=rf"(?=[A-ZÀ-ÖØ-ÞŒΑ-ΩА-Я_]){_WHOLE}",
    operator=r"[=#,;:.()\[\]]",
)
_NLTK = LineTokenizer(
    "#",
    string=r"""'[^']*'?|"[^"]*"?""",
    keyword=r"^\s*%\s*start\b",
    arrow=r"->|\|",
    builtin=r"\?\w+",
    number=r"\(\d+\)",
    list=r"(?<!\w)(?:[+-]\w+|\w++(?=\s*=))",
    name=r"(?<![\w=])\w(?:\w|-(?!>))*+",
    operator=r"[=,/\[\]]",
)


def tokenizer(kind: str) -> LineTokenizer:
    return _RATP if kind == "ratp" else _NLTK
