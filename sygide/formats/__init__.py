"""Readers and writers of structures."""

from sygide.formats.base import Format, Unit, Warn, ignore
from sygide.formats.bracket import Bracket
from sygide.formats.conllu import Conllu
from sygide.formats.json import Json
from sygide.formats.listings import Count, Figure, Latex, Linear, OfFeatures, Svg, Tree
from sygide.formats.stx import Stx
from sygide.formats.text import Sentences, Text

__all__ = [
    "FORMATS",
    "LINES",
    "SENTENCES",
    "Figure",
    "Format",
    "Unit",
    "Warn",
    "format_of",
    "ignore",
    "sniff",
]

FORMATS: dict[str, Format] = {
    each.name: each
    for each in (
        Bracket(),
        Conllu(),
        Json(),
        Stx(),
        Linear(),
        Tree(),
        Text(),
        Svg(),
        Latex(),
        Count(),
        *map(OfFeatures, ("listing", "paths", "avm")),
    )
}
LINES, SENTENCES = Text(by_line=True), Sentences()


def format_of(path: str) -> Format | None:
    """The format that the file's ending stands for."""
    return next((each for each in FORMATS.values() if path.lower().endswith(each.endings)), None)


def sniff(text: str) -> Format | None:
    """The format that the text looks like."""
    start = text[:100_000].lstrip("\ufeff").lstrip()
    return next((each for each in FORMATS.values() if each.recognises(start)), None)
