"""SYGMART's own structure files: `ELEM(definition, STR(…), VTQ(…), NOM_ETIQUETTES(…))`."""

import re
from collections.abc import Iterator

from sygide.core.source import Source
from sygide.core.structure import Structure
from sygide.core.variables import Definition, Variable
from sygide.formats.base import Format, Unit, Warn, ignore


class Stx(Format):
    """The reader and writer are imported when first used, so that other formats start faster."""

    name = "stx"
    endings = (".stx",)
    readable = True

    def recognises(self, text: str) -> bool:
        return bool(re.match(r"ELEM\s*\(", text))

    def extents(self, source: Source) -> Iterator[tuple[int, int]]:
        from sygide.formats.stx.syntax import extents

        return extents(source)

    def summary(self, unit: Unit) -> Iterator[str]:
        from sygide.formats.stx.reader import leaves

        return leaves(unit)

    def infer_definition(self, source: Source) -> Definition:
        from sygide.formats.stx.inference import inferred
        from sygide.formats.stx.syntax import parse

        return inferred([parse(source, start) for start, _ in self.extents(source)])

    def read(
        self, unit: Unit, definition: Definition, variable: Variable | None, warn: Warn = ignore
    ) -> Structure:
        from sygide.formats.stx.reader import read

        return read(unit, definition, warn)

    def write(self, structure: Structure, variable: Variable | None) -> str:
        from sygide.formats.stx.writer import written

        return written(structure)


def read_alone(source: Source) -> list[Structure]:
    """The file's structures, with no definition at hand."""
    format_ = Stx()
    definition = format_.infer_definition(source)
    return [format_.read(unit, definition, None) for unit in format_.units(source)]
