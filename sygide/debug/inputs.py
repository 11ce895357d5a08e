"""What a run is given: a sentence of a file, or a typed one."""

import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.core.files import read_source
from sygide.core.source import Source
from sygide.formats import FORMATS, LINES, Format, Unit, format_of, sniff
from sygide.workspace.pipeline import Pipeline

TYPED = "typed input"  # stands for a path in messages
WHOLE = -1  # stands for a sentence's index: all of a text, as one run
_LONGEST_EDITABLE = 4000


@dataclass(frozen=True)
class Sentence:
    path: str  # relative to the project's folder, or absolute
    index: int = 0


@dataclass(frozen=True)
class Typed:
    text: str


Input = Sentence | Typed


@dataclass(frozen=True)
class Picked:
    """An input as it was found."""

    input: Input
    count: int = 0  # of the sentences in its file
    title: str = ""
    text: str = ""  # on one line, if it can be edited as one
    diagnostics: tuple[Diagnostic, ...] = ()


class Corpus:
    """The sentences of one text. Those before a fault in it stay usable."""

    def __init__(self, source: Source, format_: Format | None) -> None:
        self.source, self.format = source, format_
        self.units: list[Unit] = []
        self.whole: Unit | None = None  # if the project takes a text all at once
        self.diagnostics: tuple[Diagnostic, ...] = ()
        try:
            self._read(source, format_)
        except SygideError as error:
            self.diagnostics = (error.diagnostic,)

    def _read(self, source: Source, format_: Format | None) -> None:
        if not source.text.strip():
            raise SygideError(f"{source.path} is empty", source.span(0))
        if format_ is None:
            raise SygideError("this is not a tree; write one like (S (NP cats) (VP sleep))", source.span(0))
        if format_.holds_trees:
            self.units.extend(format_.units(source))
        else:
            self.units.extend(line for line in LINES.units(source) if line.text.strip())
            if format_ is FORMATS["text"] and len(self.units) > 1:
                self.whole = next(format_.units(source))
        if not self.units:
            raise SygideError(f"{source.path} holds no sentence", source.span(0))

    def describe(self, input_: Input) -> Picked:
        if not self.units:
            return Picked(input_, diagnostics=self.diagnostics)
        if isinstance(input_, Sentence):
            lowest = WHOLE if self.whole else 0
            input_ = Sentence(input_.path, max(lowest, min(input_.index, len(self.units) - 1)))
        unit = self.unit(input_)
        if unit is self.whole:
            return Picked(input_, len(self.units), unit.title)
        editable = unit.format.name in ("bracket", "text") and len(unit.text) <= _LONGEST_EDITABLE
        text = " ".join(line.strip() for line in unit.text.splitlines()) if editable else ""
        return Picked(input_, len(self.units), unit.title, text, self.diagnostics)

    def unit(self, input_: Input) -> Unit:
        index = input_.index if isinstance(input_, Sentence) else WHOLE
        return (self.whole or self.units[0]) if index == WHOLE else self.units[index]

    def search(self, query: str) -> list[tuple[int, str]]:
        """The index and title of each sentence that holds every word; a number finds its sentence first."""
        words = folded(query).split()
        found = [index for index, text in enumerate(self._texts) if all(word in text for word in words)]
        with suppress(ValueError):
            if 0 <= (numbered := int(query) - 1) < len(self.units):
                found = [numbered, *(index for index in found if index != numbered)]
        whole = [(WHOLE, "The whole text, as one run")] if self.whole and not words else []
        return whole + [(index, self._titles[index]) for index in found]

    @cached_property
    def _titles(self) -> list[str]:
        return [unit.title for unit in self.units]

    @cached_property
    def _texts(self) -> list[str]:
        return [folded(unit.text) for unit in self.units]


_ACCENTS = dict.fromkeys(range(0x300, 0x370))


def folded(text: str) -> str:
    return unicodedata.normalize("NFD", text.casefold()).translate(_ACCENTS)


class Shelf:
    """Opens inputs, and keeps the last file read for as long as it does not change."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self.pipeline: Pipeline | None = None  # the last that compiled; it tells a text from a tree
        self._kept: Corpus | None = None

    def open(self, input_: Input) -> Corpus:
        if isinstance(input_, Typed):
            source = Source(TYPED, input_.text)
            return Corpus(source, self._format(source))
        source = read_source(self._root / input_.path, input_.path)
        format_ = self._format(source)
        if self._kept is None or (self._kept.source, self._kept.format) != (source, format_):
            self._kept = Corpus(source, format_)
        return self._kept

    def _format(self, source: Source) -> Format | None:
        if self.pipeline:
            return self.pipeline.input_format(source.path, source.text)
        return format_of(source.path) or sniff(source.text) or FORMATS["text"]
