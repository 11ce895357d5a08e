"""A progress bar, on a terminal only. It needs no thread, so that workers can be forked."""

import os
import sys
from collections.abc import Sequence
from time import monotonic

from sygide.core.diagnostics import printable
from sygide.workspace.corpus.cutting import Batch
from sygide.workspace.corpus.reading import Document

_QUIET_START, _PERIOD = 0.5, 0.1  # seconds
_WIDTH = 20
_BYTES_PER_CHARACTER = {"utf-16": 2, "utf-32": 4}


class Progress:
    def __init__(self, documents: Sequence[Document], is_wanted: bool = True) -> None:
        self.is_wanted = is_wanted and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        sizes = [it.size for it in documents] if self.is_wanted else []
        self._total = 0 if None in sizes else sum(filter(None, sizes))  # unknown for a pipe
        self._before = self._size = 0  # the bytes of the documents done, and of this one
        self._started = monotonic()
        self._due, self._is_shown = self._started + _QUIET_START, False

    def open(self, document: Document) -> None:
        if self._total:
            self._before, self._size = self._before + self._size, document.size or 0

    def show(self, batch: Batch, offset: int, count: int) -> None:
        if (now := monotonic()) < self._due:
            return
        self._due, line = now + _PERIOD, f"{count:,} done"
        if self._total:
            share = min(1, max(1, self._before + _bytes_before(batch, offset)) / self._total)
            minutes, seconds = divmod(round((now - self._started) * (1 - share) / share), 60)
            line = f"{'█' * int(share * _WIDTH):░<{_WIDTH}} {share:4.0%}  {line}, {minutes}:{seconds:02} left"
        columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
        sys.stdout.flush()
        # With wrapping off, wide characters cannot spill onto a second line.
        self._write(f"\x1b[?7l{printable(f'{line}  {batch.source.path}')[: columns - 1]}\x1b[?7h")
        self._is_shown = True

    def clear(self) -> None:
        if self._is_shown:
            self._is_shown = False
            self._write("")

    @staticmethod
    def _write(text: str) -> None:
        print(f"\r\x1b[K{text}", end="", file=sys.stderr, flush=True)


def _bytes_before(batch: Batch, offset: int) -> int:
    if batch.codec == "utf-8":
        return batch.source.bytes_before + offset
    return (batch.source.characters_before + offset) * _BYTES_PER_CHARACTER.get(batch.codec[:6], 1)
