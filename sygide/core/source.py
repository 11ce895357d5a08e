"""Users' text, and places in it."""

import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

LINE_END = re.compile(r"\r\n|\r|\n")


@dataclass(frozen=True, slots=True)
class Span:
    """A stretch of a source. Lines and columns count from 1, in code points; the end is exclusive.

    It carries its first line, so that it can be shown with no source at hand.
    """

    path: str
    line: int
    column: int
    end_line: int
    end_column: int
    line_text: str = ""

    def __str__(self) -> str:
        return f"{self.path}:{self.line}:{self.column}"


@dataclass(frozen=True)
class Source:
    """A text with its line ends as written, and the path under which messages name it."""

    path: str
    text: str

    @property
    def origin(self) -> int:
        """Where it starts in its file."""
        return 0

    @cached_property
    def _line_starts(self) -> list[int]:
        if "\r" not in self.text:
            return [0, *accumulate(len(line) + 1 for line in self.text.split("\n")[:-1])]
        return [0, *(end.end() for end in LINE_END.finditer(self.text))]

    @cached_property
    def _last_line(self) -> dict[int, str]:
        """By its number. The many spans of one long line share it."""
        return {}

    def position(self, offset: int) -> tuple[int, int]:
        """The line and column of an offset."""
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def offset(self, line: int, column: int = 1) -> int:
        starts = self._line_starts
        return min(starts[min(line, len(starts)) - 1] + column - 1, len(self.text))

    def line(self, number: int) -> str:
        if (line := self._last_line.get(number)) is None:
            start = self.offset(number)
            end = LINE_END.search(self.text, start)
            self._last_line.clear()
            line = self._last_line[number] = self.text[start : end.start() if end else None]
        return line

    def span(self, start: int, end: int | None = None) -> Span:
        line, column = self.position(start)
        end_line, end_column = self.position(start + 1 if end is None else end)
        return Span(self.path, line, column, end_line, end_column, self.line(line))


class MovableSource(Source):
    """A part of a file, which gives its places in the whole. It can be moved when the file changes."""

    __eq__, __hash__ = object.__eq__, object.__hash__
    _place: tuple[Source, int]

    def move(self, whole: Source, origin: int) -> None:
        self._place = whole, origin

    @property
    def origin(self) -> int:
        return self._place[1]

    def span(self, start: int, end: int | None = None) -> Span:
        whole, origin = self._place
        return whole.span(origin + start, None if end is None else origin + end)
