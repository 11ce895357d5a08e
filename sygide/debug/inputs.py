"""What a run is given: a sentence of a file, or a typed tree."""

import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.core.files import read_source
from sygide.core.source import Source
from sygide.formats import Unit, format_of, sniff

TYPED = "typed input"  # stands for a path in messages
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

    def __init__(self, source: Source) -> None:
        self.units: list[Unit] = []
        self.diagnostics: tuple[Diagnostic, ...] = ()
        try:
            self._read(source)
        except SygideError as error:
            self.diagnostics = (error.diagnostic,)

    def _read(self, source: Source) -> None:
        if not source.text.strip():
            raise SygideError(f"{source.path} is empty", source.span(0))
        format_ = format_of(source.path) or sniff(source.text)
        if format_ is None:
            raise SygideError("this is not a tree; write one like (S (NP cats) (VP sleep))", source.span(0))
        self.units.extend(format_.units(source))
        if not self.units:
            raise SygideError(f"{source.path} holds no sentence", source.span(0))

    def describe(self, input_: Input) -> Picked:
        if not self.units:
            return Picked(input_, diagnostics=self.diagnostics)
        if isinstance(input_, Sentence):
            input_ = Sentence(input_.path, max(0, min(input_.index, len(self.units) - 1)))
        unit = self.unit(input_)
        editable = unit.format.name == "bracket" and len(unit.text) <= _LONGEST_EDITABLE
        text = " ".join(line.strip() for line in unit.text.splitlines()) if editable else ""
        return Picked(input_, len(self.units), unit.title, text, self.diagnostics)

    def unit(self, input_: Input) -> Unit:
        return self.units[input_.index if isinstance(input_, Sentence) else 0]

    def search(self, query: str) -> list[tuple[int, str]]:
        """The index and title of each sentence that holds every word; a number finds its sentence first."""
        words = _plain(query).split()
        found = [index for index, text in enumerate(self._texts) if all(word in text for word in words)]
        with suppress(ValueError):
            if 0 <= (numbered := int(query) - 1) < len(self.units):
                found = [numbered, *(index for index in found if index != numbered)]
        return [(index, self._titles[index]) for index in found]

    @cached_property
    def _titles(self) -> list[str]:
        return [unit.title for unit in self.units]

    @cached_property
    def _texts(self) -> list[str]:
        return [_plain(unit.text) for unit in self.units]


_ACCENTS = dict.fromkeys(range(0x300, 0x370))


def _plain(text: str) -> str:
    return unicodedata.normalize("NFD", text.casefold()).translate(_ACCENTS)


class Shelf:
    """Opens inputs, and keeps the last file read for as long as it does not change."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._kept: tuple[Source, Corpus] | None = None

    def open(self, input_: Input) -> Corpus:
        if isinstance(input_, Typed):
            return Corpus(Source(TYPED, input_.text))
        source = read_source(self._root / input_.path, input_.path)
        if self._kept is None or self._kept[0] != source:
            self._kept = source, Corpus(source)
        return self._kept[1]
