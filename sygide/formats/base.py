"""What every format offers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from sygide.core.diagnostics import Diagnostic, SygideError, printable, warning
from sygide.core.source import Source, Span
from sygide.core.structure import Structure
from sygide.core.variables import Definition, Variable

Warn = Callable[[Diagnostic], None]

_LONGEST_TITLE = 200


def ignore(diagnostic: Diagnostic) -> None:
    """A `Warn` for callers with nowhere to show warnings."""


@dataclass(frozen=True, slots=True)
class Unit:
    """One run's worth of a file: a tree or a sentence."""

    source: Source
    start: int
    end: int
    format: "Format"
    # Shared by a file's units: each warning given so far, with the start of the unit that earned it.
    warned: dict[str, int] = field(default_factory=dict, compare=False, repr=False)

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def span(self) -> Span:
        return self.source.span(self.start, self.end)

    @property
    def title(self) -> str:
        """A one-line summary for a picker."""
        title = ""
        for word in self.format.summary(self):
            title = f"{title} {word}".strip()
            if len(title) > _LONGEST_TITLE:
                return printable(title[: _LONGEST_TITLE - 1]) + "…"
        return printable(title)

    def warn_once(self, warn: Warn, message: str, start: int, end: int) -> None:
        """Warn, unless another unit of the file already has in the same words."""
        if self.warned.setdefault(message, self.start) == self.start:
            warn(warning(message, self.source.span(start, end)))


class Format(ABC):
    """A way to write structures. One that is `readable` overrides the other methods too."""

    name: str
    endings: tuple[str, ...] = ()
    readable = False
    holds_trees = True
    spaced = False  # whether a blank line is put between two inputs' results

    @abstractmethod
    def write(self, structure: Structure, variable: Variable | None) -> str:
        """The text with its final line end. `variable` names the points, where the format needs that."""

    def recognises(self, text: str) -> bool:
        """Whether a text that starts so is meant to be in this format."""
        return False

    def units(self, source: Source) -> Iterator[Unit]:
        warned: dict[str, int] = {}
        return (Unit(source, start, end, self, warned) for start, end in self.extents(source))

    def extents(self, source: Source) -> Iterator[tuple[int, int]]:
        """Where each unit starts and ends."""
        raise self._output_only()

    def summary(self, unit: Unit) -> Iterator[str]:
        """The words of the unit's title."""
        raise self._output_only()

    def read(
        self, unit: Unit, definition: Definition, variable: Variable | None, warn: Warn = ignore
    ) -> Structure:
        raise self._output_only()

    def infer_definition(self, source: Source) -> Definition:
        """Variables that can hold what the file says, for when none are declared."""
        raise self._output_only()

    def _output_only(self) -> SygideError:
        return SygideError(f"the {self.name} format can be written but not read")
