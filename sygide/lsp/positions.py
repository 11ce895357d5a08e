"""Places as the protocol counts them: from 0, and in the units of the encoding agreed with the editor."""

from bisect import bisect_right
from itertools import accumulate

from lsprotocol.types import Position, Range

from sygide.core.source import Source, Span

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Ruler:
    """For one text. Only CR and LF end a line, whereas pygls's own conversions end one at a form feed too."""

    def __init__(self, text: str, encoding: str) -> None:
        self.source = Source("", text)
        self._codec, self._unit = _CODECS[encoding]

    def width(self, text: str) -> int:
        return len(text.encode(self._codec, "surrogatepass")) // self._unit

    def place(self, position: Position) -> tuple[int, int]:
        """The line and column. A position past the end of its line, or of the text, is at that end."""
        end = self.source.position(len(self.source.text))
        if position.line >= end[0]:
            return end
        widths = accumulate(map(self.width, self.source.line(position.line + 1)))
        return position.line + 1, bisect_right(list(widths), position.character) + 1

    def position(self, line: int, column: int) -> Position:
        return Position(line - 1, self.width(self.source.line(line)[: column - 1]))

    def range(self, span: Span) -> Range:
        return Range(self.position(span.line, span.column), self.position(span.end_line, span.end_column))
