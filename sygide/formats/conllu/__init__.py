"""CoNLL-U: dimension 1 is the dependency tree under a root, and dimension 2 the words in order."""

import re
from collections.abc import Iterator

from sygide.core.source import LINE_END, Source
from sygide.core.structure import Structure
from sygide.core.variables import Definition, Variable
from sygide.formats.base import Format, Unit, Warn, ignore

_TOKEN_LINE = re.compile(r"(?<![^\r\n])[^\S\r\n]*[^#\s\ufeff]")
_BLANK_LINES = re.compile(r"(?>\r\n?|\n)(?:[^\S\r\n]*+(?>\r\n?|\n))++")
_LOOKS_LIKE_A_TOKEN = re.compile(r"[0-9][0-9.-]*(\t[^\t]*\t|( +\S+){9} *$)")


class Conllu(Format):
    """The reader and writer are imported when first used, so that other formats start faster."""

    name = "conllu"
    endings = (".conllu",)
    readable = True

    def recognises(self, text: str) -> bool:
        first = _TOKEN_LINE.search(text)
        return bool(first and _LOOKS_LIKE_A_TOKEN.match(LINE_END.split(text[first.end() - 1 :], 1)[0]))

    def extents(self, source: Source) -> Iterator[tuple[int, int]]:
        """They leave out nothing, so that blank lines and stray comments come back too."""
        text, start = source.text, 0
        token = _TOKEN_LINE.search(text)
        while token and (blank := _BLANK_LINES.search(text, token.end())):
            if token := _TOKEN_LINE.search(text, blank.end()):
                yield start, blank.end()
                start = blank.end()
        if text[start:].strip():
            yield start, len(text)

    def summary(self, unit: Unit) -> Iterator[str]:
        from sygide.formats.conllu.sentence import FORM, TEXT_COMMENT, cells_of

        for line in LINE_END.split(unit.text):
            if comment := TEXT_COMMENT.match(line):
                yield from line[comment.end() :].split()
                return
            cells = cells_of(line)
            if cells[0].isdigit():
                yield from cells[FORM : FORM + 1]

    def infer_definition(self, source: Source) -> Definition:
        from sygide.formats.conllu.reader import infer_definition

        return infer_definition(source)

    def read(
        self, unit: Unit, definition: Definition, variable: Variable | None, warn: Warn = ignore
    ) -> Structure:
        from sygide.formats.conllu.reader import read

        return read(unit, definition, warn)

    def write(self, structure: Structure, variable: Variable | None) -> str:
        from sygide.formats.conllu.writer import write

        return write(structure, variable)
