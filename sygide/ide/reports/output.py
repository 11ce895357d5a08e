"""What the run writes."""

from functools import partial

from sygide.core.source import LINE_END
from sygide.ide.messages import CommandChosen
from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.deck import deck_of
from sygide.ide.widgets.rows import Row, RowList, wrapped

_MOST_SHOWN = 50_000  # characters


class OutputPane(RowList, Pane):
    """There is one for text, which stands under the input, and one for trees."""

    def __init__(self, for_text: bool) -> None:
        super().__init__("No output yet.")
        self._for_text = for_text
        self.output = ""
        self._is_rejection = False

    def show(self, state: State, previous: State) -> None:
        if state.run.writes_text != self._for_text:
            return
        deck_of(self).note(self, Chunk(" stale " * state.output_is_stale, "stale"))
        if state.output is not None and state.output != self.output:
            self.output, self._is_rejection = state.output, bool(state.run.rejection)
            self._fill()

    def on_resize(self) -> None:
        self._fill()

    def _fill(self) -> None:
        lines = LINE_END.split(self.output[:_MOST_SHOWN].rstrip("\r\n")) if self.output else []
        if any("\t" in line for line in lines):
            lines = _aligned(lines)
        else:
            lines = [part for line in lines for part in _wrapped(line, (self.size.width or 80) - 3)]
        rows = [Row([Chunk(f" {line}")]) for line in lines]
        if self._is_rejection:
            explain = partial(self.post_message, CommandChosen("explanation"))
            rows = [Row([Chunk(f" {line}", "bad")], explain) for line in lines]
        if len(self.output) > _MOST_SHOWN:
            rows.append(Row([Chunk(" … `sygide run` writes it all.", "quiet")]))
        self.set_rows(rows)
        if self._for_text:
            self.styles.height = max(1, len(rows))


def _wrapped(line: str, width: int) -> list[str]:
    """A listing keeps its indentation."""
    text = line.lstrip(" ")
    indent = line[: len(line) - len(text)]
    return [indent + part for part in wrapped(text, width - len(indent))]


def _aligned(lines: list[str]) -> list[str]:
    """With tabs turned into columns."""
    table = [line.split("\t") for line in lines]
    widths: dict[int, int] = {}
    for cells in table:
        for column, cell in enumerate(cells[:-1]):
            widths[column] = max(widths.get(column, 0), len(cell))
    return ["  ".join(cell.ljust(widths.get(rank, 0)) for rank, cell in enumerate(cells)) for cells in table]
