"""The colours of M2's notation."""

from sygide.ceta.m2.parser import DECLARATIONS
from sygide.core.colouring import LineTokenizer
from sygide.core.names import NAME_PATTERN

_LETTER = NAME_PATTERN.removesuffix("+")
_WHOLE = rf"(?<!{_LETTER})(?>{NAME_PATTERN})"

_M2 = LineTokenizer(
    "",
    ("/*", "*/"),
    string=r'"[^"]*"?',
    keyword=rf"(?<!{_LETTER})(?:{'|'.join(DECLARATIONS)}|SAT|[gd])(?!{_LETTER})",
    arrow=">-+",
    name=rf"^{_WHOLE}(?=\s*-)",
    builtin=rf"(?<!/)/ *[-+=!] *{NAME_PATTERN}",
    number=rf"(?<!{_LETTER})[12](?!{_LETTER})",
    list=rf"{_WHOLE}(?=\s*\()",
    operator=r"//|[-|=,;:.()\[\]]",
)


def tokenizer(kind: str) -> LineTokenizer:
    return _M2
