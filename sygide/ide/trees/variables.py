"""Choosing what is written at each point."""

from collections.abc import Sequence
from functools import partial

from sygide.core.variables import Definition
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.dialogs import Chooser
from sygide.ide.widgets.rows import Row


class VariableChooser(Chooser[tuple[str, ...]]):
    """Gives `kept`, then the chosen variable's title. A second variable may be none."""

    def __init__(self, definition: Definition, kept: Sequence[str]) -> None:
        title = f"Second variable, to show with {kept[0]}" if kept else "Variable to show at each point"
        super().__init__(title, "Type part of a name")
        self._definition, self._kept = definition, tuple(kept)
        self.choices.empty = "No variable has such a name."

    def search(self, text: str) -> None:
        rows = (
            [Row([Chunk(" none", "quiet")], partial(self.choose, self._kept))]
            if self._kept and not text
            else []
        )
        titles = {self._definition.title(variable): variable for variable in self._definition.variables}
        for title in sorted(titles, key=lambda title: title.casefold() != text.casefold()):
            if text.casefold() in title.casefold() and title not in self._kept:
                chunks = [Chunk(f" {title:<20} "), Chunk(titles[title].kind.value, "quiet")]
                rows.append(Row(chunks, partial(self.choose, (*self._kept, title))))
        self.choices.set_rows(rows)
        self.choices.move_to(0)
