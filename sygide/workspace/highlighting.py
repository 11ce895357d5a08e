"""Which tokenizer colours which file."""

from pathlib import PurePath
from typing import Protocol

from sygide.core.colouring import LineTokenizer
from sygide.sygmart.agate.dialect import AGATE
from sygide.sygmart.highlighting import KEYED, NAMED, SygmartTokenizer
from sygide.sygmart.opale.dialect import OPALE
from sygide.sygmart.transducer.rules import COMMON_FUNCTIONS, COMMON_PLACES, Dialect
from sygide.workspace.formalisms import BY_KIND

ROLES = ("comment", "string", "keyword", "builtin", "arrow", "list", "number", "operator", "name")


class Tokenizer(Protocol):
    """Reads one line at a time. The state carries what spans lines; a file starts in state 0."""

    def tokens(self, line: str, state: int) -> list[tuple[int, int, str]]:
        """The start, end and role of each stretch to colour. Later ones win."""

    def state_after(self, line: str, state: int) -> int:
        """Must be quick: reaching the end of a file asks this of every line."""


def _transducer(dialect: Dialect) -> Tokenizer:
    own = (*dialect.places, *dialect.strings, *dialect.functions)
    return SygmartTokenizer(NAMED, (*COMMON_PLACES, *COMMON_FUNCTIONS, *own))


_BRACKETS = LineTokenizer(operator=r"[()]", name=r"(?<=\()[^\s()]+")
_BY_KIND: dict[str | None, Tokenizer] = {
    **dict.fromkeys(("var", "telesi"), SygmartTokenizer()),
    **dict.fromkeys(("dch", "dct"), SygmartTokenizer(KEYED)),
    "fmt": SygmartTokenizer(NAMED),
    "opale": _transducer(OPALE),
    "agate": _transducer(AGATE),
    "manifest": LineTokenizer(
        "#", string=r"\"[^\"]*\"?|'[^']*'?", keyword=r"^\s*\[.*\]", number=r"\b\d[\d_]*\b"
    ),
}
_BY_ENDING: dict[str, Tokenizer] = {
    ".ptb": _BRACKETS,
    ".mrg": _BRACKETS,
    ".conllu": LineTokenizer(comment=r"^#.*", number=r"^[\d.-]+", operator=r"[|=]|(?<=\t)_(?=\t|$)"),
    ".md": LineTokenizer(keyword=r"^#+ .*", string=r"`[^`]+`"),
}


def tokenizer_for(path: str, kind: str | None) -> Tokenizer:
    """`kind` is what the project takes the file for, if anything."""
    ending = PurePath(path).suffix.lower()
    if formalism := BY_KIND.get(kind or ending[1:]):
        own: Tokenizer = formalism.part("highlighting", "tokenizer")(kind or ending[1:])
        return own
    return _BY_KIND.get(kind or ending[1:]) or _BY_ENDING.get(ending) or LineTokenizer(comment=r"(?!)")


def comment_signs(tokenizer: Tokenizer) -> tuple[str, str] | None:
    """What goes before and after a line to make it a comment."""
    return tokenizer.comment_signs if isinstance(tokenizer, LineTokenizer) else ("/*", "*/")
