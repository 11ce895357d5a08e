"""Stretches of plain entries, each kept whole, so that an edit of a big dictionary compiles only one."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any, Generic, TypeVar
from zlib import crc32

from sygide.core.cache import Cache
from sygide.core.source import MovableSource
from sygide.sygmart.dictionaries.entries import Evaluator
from sygide.sygmart.dictionaries.syntax import PARSER
from sygide.sygmart.preamble import Preamble
from sygide.sygmart.reading import FileReader
from sygide.sygmart.statements import Compilation, Statement

Filed = TypeVar("Filed")

_LINES_A_BLOCK = 128  # on average
_TEXT = r"'(?:[^'\\\r\n]|\\[^\r\n])*+'"
_PLAIN = rf"(?:{_TEXT})++[ \t]*:(?:[^.'/&{{}}\r\n]++|{_TEXT}|\r?\n[ \t]*+(?=\w))*+\.(?![0-9])"
_STRETCH = re.compile(rf"^[ \t]*+({_PLAIN}(?:(?:\s++|/\*[^*\r\n]*+\*/)*+{_PLAIN})++)", re.MULTILINE)


@dataclass
class _Kept(Generic[Filed]):
    excerpt: MovableSource
    entries: list[Filed] | None = None  # once they were compiled with no remark, and changed no register


class DictionaryReader(FileReader, Generic[Filed]):
    """A subclass adds to `filed` each entry that it files."""

    parser = PARSER
    evaluator: Evaluator
    expects_entry = True

    def __init__(self, preamble: Preamble) -> None:
        super().__init__(preamble)
        self.filed: list[Filed] = []
        self._ends = dict(_stretches(preamble.source.text, self.compilation.cache))
        self._seen: Counter[str] = Counter()

    def setting(self) -> Hashable | None:
        """All that the next entries depend on, besides names and registers; None if it is not so simple."""
        raise NotImplementedError

    def refile(self, entries: list[Filed]) -> None:
        raise NotImplementedError

    def release(self) -> None:
        """The entries just filed are being kept, and must not be changed from now on."""

    def stretch_end(self, start: int) -> int | None:
        return self._ends.get(start) if self.expects_entry else None

    def stretch(self, stretch: Statement, *_: object) -> None:
        text, setting, registers = stretch.text, self.setting(), self.evaluator.registers()
        self._seen[text] += 1
        key = _Kept, self.evaluator.environment, setting, registers, text, self._seen[text]
        kept: _Kept[Filed] = self.compilation.cache.get(
            key, lambda: _Kept(MovableSource(stretch.source.path, text))
        )
        kept.excerpt.move(stretch.source, stretch.start)
        if kept.entries is not None:
            self.refile(kept.entries)
        else:
            self.filed, remarks = [], len(self.compilation.diagnostics)
            self.take(self._parsed(kept.excerpt))
            is_quiet = remarks == len(self.compilation.diagnostics)
            if setting is None or not is_quiet or registers != self.evaluator.registers():
                return
            kept.entries, self.filed = self.filed, []
        self.release()

    def _parsed(self, excerpt: MovableSource) -> list[tuple[Statement, str, Any]]:
        """The syntax trees are not worth their room in the cache."""
        apart = Compilation()
        parsed = [(it, "entry", tree) for it, tree in apart.parse(excerpt, self.parser, lambda _: "entry")]
        self.compilation.diagnostics += apart.diagnostics
        return parsed


def _stretches(text: str, cache: Cache) -> Iterator[tuple[int, int]]:
    """The text is cut into blocks at lines chosen by their content, so that an edit moves no other cut."""
    lines = text.split("\n")
    sums = map(crc32, text.encode(errors="replace").split(b"\n"))
    cuts = [rank for rank, it in enumerate(sums) if it % _LINES_A_BLOCK == 1]
    lengths = [0, *accumulate(map(len, lines))]
    for start, end in pairwise([0, *(lengths[rank] + rank for rank in cuts), len(text)]):
        for first, last in _within(text[start:end], cache):
            yield start + first, start + last


def _within(block: str, cache: Cache) -> list[tuple[int, int]]:
    return cache.get((_within, block), lambda: [found.span(1) for found in _STRETCH.finditer(block)])
