"""Textual's text model, mended: it keeps every character as it was, and never scans a long file."""

import heapq
import re
from collections import Counter
from collections.abc import Callable
from itertools import chain
from typing import Any, cast

from rich.cells import cell_len
from textual.document._document import Document, EditResult, Location, Newline
from textual.document._wrapped_document import WrappedDocument
from textual.expand_tabs import get_tab_widths
from textual.geometry import Size

from sygide.core.source import LINE_END

_LINES_MEASURED = 200
_AFTER_LINE_END = re.compile(r"(?<=\n)|(?<=\r)(?!\n)")


class ExactDocument(Document):
    """Each line has its own line end, and only `\\r` and `\\n` end one."""

    def __init__(self, text: str) -> None:
        super().__init__("")
        self._lines = LINE_END.split(text)
        self._ends = [*LINE_END.findall(text), ""]
        self._newline = cast(Newline, Counter(self._ends[:-1] or "\n").most_common(1)[0][0])
        self._text: str | None = text
        self._width = _widest(self._lines)
        self.on_replace: Callable[[int, int, int], None] = lambda top, bottom, new_bottom: None

    @property
    def text(self) -> str:
        if self._text is None:
            self._text = "".join(chain.from_iterable(zip(self._lines, self._ends, strict=True)))
        return self._text

    def get_size(self, tab_width: int) -> Size:
        return Size(self._width, len(self._lines))

    def get_text_range(self, start: Location, end: Location) -> str:
        (top, left), (bottom, right) = self._ordered(start, end)
        whole = "".join(self._lines[row] + self._ends[row] for row in range(top, bottom))
        return (whole + self._lines[bottom][:right])[left:]

    def replace_range(self, start: Location, end: Location, text: str) -> EditResult:
        (top, left), (bottom, right) = self._ordered(start, end)
        replaced = self.get_text_range(start, end)
        lines = LINE_END.split(text)
        lines[0] = self._lines[top][:left] + lines[0]
        reached = top + len(lines) - 1, len(lines[-1])
        lines[-1] += self._lines[bottom][right:]
        self._lines[top : bottom + 1] = lines
        self._ends[top:bottom] = LINE_END.findall(text)
        self._text = None
        self._width = max(self._width, _widest(lines))
        # An edit from the start of a line to the start of another moves that other line whole.
        self.on_replace(top - (left == right == reached[1] == 0), bottom, reached[0])
        return EditResult(reached, replaced)

    def difference(self, text: str) -> tuple[str, Location, Location]:
        """The one replacement of whole lines that makes this text into the other."""
        old, new = _AFTER_LINE_END.split(self.text), _AFTER_LINE_END.split(text)
        top = _in_common(old[:-1], new[:-1])
        tail = _in_common(old[top:][::-1], new[top:][::-1])
        return "".join(new[top : len(new) - tail]), (top, 0), (len(old) - tail, 0) if tail else self.end

    def _ordered(self, *locations: Location) -> list[Location]:
        inside = (min(location, self.end) for location in locations)
        return sorted((row, min(column, len(self._lines[row]))) for row, column in inside)


def _in_common(old: list[str], new: list[str]) -> int:
    differing = (row for row, (one, other) in enumerate(zip(old, new, strict=False)) if one != other)
    return next(differing, min(len(old), len(new)))


def _widest(lines: list[str]) -> int:
    longest = heapq.nlargest(_LINES_MEASURED, lines, key=len)
    return max(cell_len(line) + 3 * line.count("\t") for line in longest)


class Unwrapped(WrappedDocument):
    """A row for each line. Textual's tables are worked out on demand, not rebuilt at each edit."""

    def wrap(self, width: int, tab_width: int | None = None) -> None:
        def table(entry: Callable[[int], object]) -> Any:
            return _Table(self.document.lines, entry)

        def tab_widths(row: int) -> list[int]:
            return [size for _, size in get_tab_widths(self.document[row], self._tab_width)]

        self._wrap_offsets = table(lambda row: [])
        self._offset_to_line_info = table(lambda row: (row, 0))
        self._line_index_to_offsets = table(lambda row: [row])
        self._tab_width_cache = table(tab_widths)

    def wrap_range(self, start: Location, old_end: Location, new_end: Location) -> None:
        """The tables follow the document by themselves."""

    @property
    def height(self) -> int:
        return self.document.line_count


class _Table:
    def __init__(self, lines: list[str], entry: Callable[[int], object]) -> None:
        self._lines, self._entry = lines, entry

    def __len__(self) -> int:
        return len(self._lines)

    def __getitem__(self, row: int) -> object:
        return self._entry(range(len(self))[row])
