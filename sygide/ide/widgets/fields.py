"""Where text is typed. It may hold anything, and the terminal must obey none of it."""

from rich.text import Text
from textual.widgets import Input

from sygide.core.diagnostics import printable


def shown_line(line: str) -> Text:
    return Text("\t".join(map(printable, line.split("\t"))), end="", no_wrap=True)


class Field(Input):
    @property
    def _value(self) -> Text:
        """What Textual draws."""
        return Text(printable(self.value), no_wrap=True, overflow="ignore", end="")
