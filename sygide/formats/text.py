"""Plain text, which OPALE turns into trees."""

from collections.abc import Iterator

from sygide.core.passage import Passage
from sygide.core.source import LINE_END, Source
from sygide.core.structure import Label, Point, Structure
from sygide.core.variables import Definition, Kind, Variable
from sygide.formats.base import Format, Unit, Warn, ignore


class Text(Format):
    """A whole text is one run; `by_line`, each of its lines is."""

    name = "text"
    endings = (".txt",)
    readable = True
    holds_trees = False

    def __init__(self, by_line: bool = False) -> None:
        self.by_line = by_line

    def extents(self, source: Source) -> Iterator[tuple[int, int]]:
        start = 0
        for line_end in LINE_END.finditer(source.text) if self.by_line else ():
            yield start, line_end.start()
            start = line_end.end()
        if start < len(source.text):
            yield start, len(source.text)

    def summary(self, unit: Unit) -> Iterator[str]:
        return iter(unit.source.text[unit.start : min(unit.end, unit.start + 1000)].split())

    def read(
        self, unit: Unit, definition: Definition, variable: Variable | None, warn: Warn = ignore
    ) -> Structure:
        """A lone root, which carries the text as its origin."""
        structure = Structure(definition, Passage(unit.source, unit.start, unit.end))
        Point(Label(definition.null), structure.add_dimension())
        return structure

    def write(self, structure: Structure, variable: Variable | None) -> str:
        """The names of the first dimension's leaves."""
        if variable is None or variable.kind is Kind.REFERENCE:
            return "\n"
        leaves = (point for point in structure.root().subtree() if point.first is None)
        return " ".join(filter(None, (variable.show(it.label.values[variable.slot]) for it in leaves))) + "\n"


class Sentences(Text):
    """Each line that is not blank is one run."""

    def __init__(self) -> None:
        super().__init__(by_line=True)

    def extents(self, source: Source) -> Iterator[tuple[int, int]]:
        return ((start, end) for start, end in super().extents(source) if source.text[start:end].strip())
