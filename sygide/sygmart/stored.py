"""Structures and named labels in files: the stages that read and write them (manual §6.2)."""

from dataclasses import dataclass

from sygide.core.diagnostics import SygideError
from sygide.core.events import RuleInfo, StageFinished, StageStarted
from sygide.core.files import decode
from sygide.core.flow import Flow
from sygide.core.source import Source, Span
from sygide.core.structure import Label, Point, Structure
from sygide.core.variables import Definition
from sygide.formats import FORMATS, format_of, sniff
from sygide.sygmart.files import Files
from sygide.sygmart.machine import RunFault


def read_structure(files: Files, name: str, definition: Definition) -> Structure:
    """The first structure of a file in any format of trees."""
    try:
        source = Source(name, decode(files.read(name), name)[0])
        format_ = format_of(name) or sniff(source.text)
        unit = next(format_.units(source), None) if format_ and format_.holds_trees else None
        if format_ is None or unit is None:
            raise RunFault(f"the file '{name}' holds no structure")
        return format_.read(unit, definition, definition.default_variable())
    except SygideError as error:
        raise RunFault(f"{error.diagnostic.span or name}: {error.diagnostic.message}") from None


@dataclass
class FileStage:
    """`kind` is read_structure, write_structure, read_labels or write_labels."""

    kind: str
    pattern: str
    span: Span
    definition: Definition
    files: Files
    merges: bool = True  # whether labels that are read join the existing ones, or replace them all
    format: str = ""  # to write in, whatever the file's ending

    def run(self, flow: Flow) -> None:
        name = self.files.expand(self.pattern)
        try:
            if self.kind.startswith("write"):
                structure = (
                    flow.structure if self.kind == "write_structure" else _labels_alone(flow.structure)
                )
                by_ending = format_of(name) if self.kind == "write_structure" else None
                format_ = FORMATS.get(self.format) or by_ending or FORMATS["json"]
                self.files.write(
                    name, format_.write(structure, structure.definition.default_variable()).encode()
                )
                return
            flow.structure = self._read(flow.structure, name)
        except RunFault as fault:
            raise fault.blame(f"the stage {self.kind}", self.span) from None
        if flow.listener:
            flow.listener(StageStarted(name, self.span, 0, flow.structure, "file"))
            flow.listener(StageFinished(name, self.span, 0, flow.structure, "file"))

    def _read(self, current: Structure, name: str) -> Structure:
        if self.kind == "read_structure":
            return read_structure(self.files, name, self.definition)
        named = read_structure(self.files, name, current.definition).named
        structure = current.with_dimensions(len(current.holders))
        structure.named = named | current.named if self.merges else named
        return structure

    def counts(self) -> list[tuple[RuleInfo, int]]:
        return []


def _labels_alone(structure: Structure) -> Structure:
    alone = Structure(structure.definition)
    Point(Label(structure.definition.null), alone.add_dimension())
    alone.named = structure.named
    return alone
