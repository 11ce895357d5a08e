"""Which tokenizer colours which file."""

import re
from pathlib import PurePath
from typing import Protocol

from sygide.sygmart.agate.dialect import AGATE
from sygide.sygmart.highlighting import KEYED, NAMED, SygmartTokenizer
from sygide.sygmart.opale.dialect import OPALE
from sygide.sygmart.transducer.rules import COMMON_FUNCTIONS, COMMON_PLACES, Dialect

ROLES = ("comment", "string", "keyword", "builtin", "arrow", "list", "number", "operator", "name")


class Tokenizer(Protocol):
    """Reads one line at a time. The state carries what spans lines; a file starts in state 0."""

    def tokens(self, line: str, state: int) -> list[tuple[int, int, str]]:
        """The start, end and role of each stretch to colour. Later ones win."""

    def state_after(self, line: str, state: int) -> int:
        """Must be quick: reaching the end of a file asks this of every line."""


class PatternTokenizer:
    """For files in which nothing spans lines: a regular expression for each role."""

    def __init__(self, **patterns: str) -> None:
        self._pattern = re.compile("|".join(f"(?P<{role}>{text})" for role, text in patterns.items()))

    def tokens(self, line: str, state: int) -> list[tuple[int, int, str]]:
        found = self._pattern.finditer(line)
        return [(*token.span(), token.lastgroup) for token in found if token.lastgroup]

    def state_after(self, line: str, state: int) -> int:
        return 0


def _transducer(dialect: Dialect) -> Tokenizer:
    own = (*dialect.places, *dialect.strings, *dialect.functions)
    return SygmartTokenizer(NAMED, (*COMMON_PLACES, *COMMON_FUNCTIONS, *own))


_BRACKETS = PatternTokenizer(operator=r"[()]", name=r"(?<=\()[^\s()]+")
_BY_KIND: dict[str | None, Tokenizer] = {
    **dict.fromkeys(("var", "telesi"), SygmartTokenizer()),
    **dict.fromkeys(("dch", "dct"), SygmartTokenizer(KEYED)),
    "fmt": SygmartTokenizer(NAMED),
    "opale": _transducer(OPALE),
    "agate": _transducer(AGATE),
    "manifest": PatternTokenizer(
        comment=r"#.*", string=r"\"[^\"]*\"?|'[^']*'?", keyword=r"^\s*\[.*\]", number=r"\b\d[\d_]*\b"
    ),
}
_BY_ENDING: dict[str, Tokenizer] = {
    ".ptb": _BRACKETS,
    ".mrg": _BRACKETS,
    ".conllu": PatternTokenizer(comment=r"^#.*", number=r"^[\d.-]+", operator=r"[|=]|(?<=\t)_(?=\t|$)"),
    ".md": PatternTokenizer(keyword=r"^#+ .*", string=r"`[^`]+`"),
}


def tokenizer_for(path: str, kind: str | None) -> Tokenizer:
    """`kind` is what the project takes the file for, if anything."""
    ending = PurePath(path).suffix.lower()
    return _BY_KIND.get(kind or ending[1:]) or _BY_ENDING.get(ending) or PatternTokenizer(comment=r"(?!)")
