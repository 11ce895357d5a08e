"""The colours of STAR-PALE's notation."""

from sygide.core.colouring import LineTokenizer
from sygide.core.names import NAME_PATTERN

_LETTER = NAME_PATTERN.removesuffix("+")

_PALE = LineTokenizer(
    "",
    ("/*", "*/"),
    string=rf"'(?:[^']|'')*'?|(?<=[:|]){NAME_PATTERN}",
    keyword=rf"(?<!{_LETTER})(?:VARIABLES|ENTRY|GRAMMAR|RULE|ORDER|CALL|IF|UNLESS)(?!{_LETTER})",
    arrow="==|-->",
    builtin=r"%[A-Za-z]+|@[a-z]+",
    list=rf"(?<=[\[{{]){NAME_PATTERN}",
    name=rf"(?:(?<=RULE )|(?<=ENTRY )|(?<=GRAMMAR )|(?<=--> )){NAME_PATTERN}",
    number=rf"(?<!{_LETTER})[0-9]+(?!{_LETTER})",
    operator=r"[=<>!&|+~#^$,;:./()\[\]{}]",
)


def tokenizer(kind: str) -> LineTokenizer:
    return _PALE
