"""Cutting a stream of text into batches of units. The cuts never depend on who will run them."""

import re
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.core.excerpt import Excerpt
from sygide.core.limits import LONGEST_UNIT
from sygide.core.source import LINE_END
from sygide.formats import FORMATS, Format
from sygide.workspace.corpus.lookahead import Lookahead

Extent = tuple[int, int]

# In characters. A sentence is far more work than a tree of the same length.
_BATCH_OF_TREES, _BATCH_OF_TEXT = 32_000, 800
MOST_FAULTS = 100  # in a row; each may cost a search to the end of the file
_RAMP = 8  # The first batches are smaller, so that a short file is shared out too.
_CONTENT = re.compile(r"[^\s\ufeff]|\Z")
_INDENT = re.compile(r"[ \t]*")


@dataclass(frozen=True)
class Batch:
    source: Excerpt
    format: Format
    extents: list[Extent]
    codec: str = "utf-8"


class Cutter:
    """Holds a window on the text: a block, or the unit that is longer."""

    def __init__(self, start: Excerpt, blocks: Iterator[str], format_: Format) -> None:
        self._window, self._blocks, self._format = start, Lookahead(blocks), format_
        self._done = 0  # how much of the window has been dealt with
        self._faults = 0  # since the last unit
        self._sought: re.Pattern[str] | None = None  # after a fault, what a line must start with to be tried
        self._most = _BATCH_OF_TREES if format_.holds_trees else _BATCH_OF_TEXT
        self._size = self._most // _RAMP

    def batches(self) -> Iterator[Batch | Diagnostic]:
        """A diagnostic stands for what could not be cut."""
        with closing(self._blocks):
            while True:
                start = self._window.line_start(self._done)
                kept, self._done = self._window.part(start), self._done - start
                if len(kept.text) - self._done > LONGEST_UNIT:
                    raise self._too_long(kept)
                more = self._blocks.take(len(kept.text))
                self._window = replace(kept, text=kept.text + more)
                yield from self._cut(is_last=not more)
                if not more:
                    return

    def _too_long(self, kept: Excerpt) -> SygideError:
        advice = "split it" if self._format.holds_trees else 'split it, or say unit = "line" in sygide.toml'
        place = kept.part(0, self._done + 200).span(self._done)
        return SygideError(f"the input that starts here is over {LONGEST_UNIT:,} characters; {advice}", place)

    def _cut(self, is_last: bool) -> Iterator[Batch | Diagnostic]:
        while self._resumes():
            extents, fault = self._extents()
            if extents:
                self._faults = 0
            if fault is None:
                if extents and not is_last:
                    self._done = extents.pop()[0]  # It may go on in the next block.
                yield from self._grouped(extents)
                return
            yield from self._grouped(extents)
            content = _CONTENT.search(self._window.text, extents[-1][1] if extents else self._done)
            assert content
            self._done = content.start()
            if not is_last and self._is_cut_short(fault):
                return
            yield fault
            self._faults += 1
            if self._faults == MOST_FAULTS:
                message = f"{MOST_FAULTS} inputs in a row cannot be read, so the rest of the file is left out"
                raise SygideError(message, fault.span)
            indent = min(map(self._indent, [self._done, *(start for start, _ in extents[-1:])]))
            self._sought = re.compile(rf"[\r\n][ \t]{{0,{indent}}}(?=\S)")

    def _extents(self) -> tuple[list[Extent], Diagnostic | None]:
        """Those up to the first fault."""
        window, extents = self._window, []
        shift = window.line_start(self._done)
        rest = replace(window.part(shift, shift), text=" " * (self._done - shift) + window.text[self._done :])
        try:
            for start, end in self._format.extents(rest):
                extents.append((start + shift, end + shift))
        except SygideError as error:
            span = error.diagnostic.span
            if span and self._done > shift:
                span = replace(span, line_text=window.line(span.line))
            return extents, replace(error.diagnostic, span=span)
        return extents, None

    def _is_cut_short(self, fault: Diagnostic) -> bool:
        """Whether it is only the window's end that is at fault."""
        text, start = self._window.text, self._done
        if self._format is FORMATS["bracket"]:
            return text[start] == "(" and self._blocks.closes(text.count("(", start) - text.count(")", start))
        assert fault.span
        return self._window.offset(fault.span.line, fault.span.column) >= len(text.rstrip())

    def _indent(self, offset: int) -> int:
        found = _INDENT.match(self._window.text, self._window.line_start(offset))
        return len(found[0]) if found else 0

    def _resumes(self) -> bool:
        """After a fault, skip to a line that starts a unit, if the window has one."""
        text = self._window.text
        for line in self._sought.finditer(text, self._done) if self._sought else ():
            if self._format.recognises(text[line.end() : line.end() + 100]):
                self._done, self._sought = line.end(), None
                break
        if self._sought:
            self._done = max(self._done, len(text.rstrip("\r\n")))
        return not self._sought

    def _grouped(self, extents: list[Extent]) -> Iterator[Batch]:
        window, first = self._window, 0
        for count, (_, end) in enumerate(extents, 1):
            if end - extents[first][0] >= self._size or count == len(extents):
                shift, line_end = window.line_start(extents[first][0]), LINE_END.search(window.text, end)
                source = window.part(shift, line_end.end() if line_end else None)
                yield Batch(source, self._format, [(a - shift, b - shift) for a, b in extents[first:count]])
                first, self._size = count, min(self._most, self._size + self._most // _RAMP)
