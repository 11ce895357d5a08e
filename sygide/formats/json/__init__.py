"""JSON: a document for each structure, flat so that depth costs no recursion."""

from collections.abc import Iterator

from sygide.core.source import Source
from sygide.core.structure import Structure
from sygide.core.variables import Definition, Variable
from sygide.formats.base import Format, Unit, Warn, ignore


class Json(Format):
    """The reader and writer are imported when first used, so that other formats start faster."""

    name = "json"
    endings = (".json", ".jsonl")
    readable = True

    def recognises(self, text: str) -> bool:
        return text.startswith("{")

    def extents(self, source: Source) -> Iterator[tuple[int, int]]:
        from sygide.formats.json.reader import extents

        return extents(source)

    def summary(self, unit: Unit) -> Iterator[str]:
        from sygide.formats.json.reader import leaves

        return leaves(unit)

    def infer_definition(self, source: Source) -> Definition:
        from sygide.formats.json.reader import stored

        first = next(self.units(source), None)
        return stored(first).definition if first else Definition("json", ())

    def read(
        self, unit: Unit, definition: Definition, variable: Variable | None, warn: Warn = ignore
    ) -> Structure:
        from sygide.formats.json.reader import read

        return read(unit, definition, warn)

    def write(self, structure: Structure, variable: Variable | None) -> str:
        from sygide.formats.json.document import dump

        return dump(structure)
