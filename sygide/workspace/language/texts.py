"""A project's texts as the user sees them, and searching through them."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from sygide.core.diagnostics import SygideError
from sygide.core.files import read_source
from sygide.core.names import NAME_PATTERN
from sygide.core.source import Source, Span
from sygide.workspace.manifest import MANIFEST
from sygide.workspace.project import open_project

LARGEST_EDITED = 20_000_000
MOST_FOUND = 2000
_LETTER = NAME_PATTERN.removesuffix("+")


class Change(NamedTuple):
    path: str
    before: str
    after: str
    places: int


@dataclass(frozen=True)
class Query:
    """Plain text. Composed and decomposed accents are equal."""

    text: str
    match_case: bool = False
    whole_words: bool = False

    @property
    def pattern(self) -> re.Pattern[str]:
        forms = "|".join(re.escape(unicodedata.normalize(form, self.text)) for form in ("NFC", "NFD"))
        text = rf"(?<!{_LETTER})(?:{forms})(?!{_LETTER})" if self.whole_words else forms
        return re.compile(
            rf"(?:{text})(?![\u0300-\u036f])" if self.text else "(?!)", 0 if self.match_case else re.I
        )


class Texts:
    def __init__(self, root: Path, unsaved: Mapping[str, str]) -> None:
        self.unsaved = unsaved
        self.project = open_project(root, manifest_text=unsaved.get(MANIFEST))

    def sources(self, kinds: tuple[str, ...] | None = None) -> Iterator[Source]:
        """Those that can be edited."""
        for path in sorted({*self.project.files, *self.unsaved}):
            if kinds is not None and self.project.kind_of(path) not in kinds:
                continue
            if path in self.unsaved:
                yield Source(path, self.unsaved[path])
                continue
            with suppress(SygideError, OSError):
                if (self.project.root / path).stat().st_size <= LARGEST_EDITED:
                    yield read_source(self.project.root / path, path)

    def search(self, query: Query) -> list[Span]:
        """The first `MOST_FOUND` places."""
        pattern = query.pattern
        spans = (source.span(*it.span()) for source in self.sources() for it in pattern.finditer(source.text))
        return list(islice(spans, MOST_FOUND))

    def replace(self, query: Query, new: str, only: Span | None = None) -> list[Change]:
        """Nothing is written."""
        changes = []
        for source in self.sources():
            spans = [found.span() for found in query.pattern.finditer(source.text)]
            if only:
                start = source.offset(only.line, only.column)
                spans = [span for span in spans if (source.path, span[0]) == (only.path, start)]
            if spans:
                changes.append(replaced(source, spans, new))
        return changes


def replaced(source: Source, spans: list[tuple[int, int]], new: str) -> Change:
    ends = [0, *(offset for span in sorted(spans) for offset in span), len(source.text)]
    kept = (source.text[start:end] for start, end in zip(ends[::2], ends[1::2], strict=True))
    return Change(source.path, source.text, new.join(kept), len(spans))
