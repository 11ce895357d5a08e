"""The lines of a project's files that a page quotes."""

import os
from pathlib import Path

from sygide.core.diagnostics import SygideError, printable
from sygide.core.files import is_inside, read_source
from sygide.core.source import Source, Span
from sygide.workspace.highlighting import Tokenizer, tokenizer_for

_MOST_LINES = 40
_LONGEST_LINE = 400

Line = tuple[tuple[str, str], ...]  # stretches of text, each with its role
Excerpt = tuple[str, int, tuple[Line, ...]]  # the file, and the first line's number


class Excerpts:
    """Spans' paths start from `base`. A page names them from `root`, and so tells nothing of the machine."""

    def __init__(self, root: Path, base: Path) -> None:
        self._root, self._base = root, base
        self._sources: dict[str, Source] = {}

    def quote(self, span: Span) -> Excerpt:
        path = self._base / span.path
        inside = is_inside(path, self._root)
        if span.path not in self._sources:
            self._sources[span.path] = _read(path) if inside else Source("", "")
        source = self._sources[span.path]
        numbers = range(span.line, span.end_line + 1)
        lines = [source.line(number) for number in numbers[:_MOST_LINES]] + ["…"] * (
            len(numbers) > _MOST_LINES
        )
        if lines[:1] != [span.line_text]:  # The file has changed since the run.
            lines = [span.line_text]
        tokenizer, state, coloured = tokenizer_for(span.path, None), 0, []
        for line in lines:
            shown = printable(line[:_LONGEST_LINE].expandtabs(4)) + "…" * (len(line) > _LONGEST_LINE)
            coloured.append(_coloured(shown, tokenizer, state))
            state = tokenizer.state_after(line, state)
        return os.path.relpath(path, self._root) if inside else path.name, span.line, tuple(coloured)


def _read(path: Path) -> Source:
    try:
        return read_source(path)
    except SygideError:
        return Source("", "")


def _coloured(line: str, tokenizer: Tokenizer, state: int) -> Line:
    roles = [""] * len(line)
    for start, end, role in tokenizer.tokens(line, state):
        roles[start:end] = [role] * (end - start)
    starts = [index for index, role in enumerate(roles) if not index or role != roles[index - 1]]
    return tuple(
        (line[start:end], roles[start]) for start, end in zip(starts, [*starts[1:], None], strict=False)
    )
