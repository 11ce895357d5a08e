"""The pipeline of a file that is opened with no grammar: its trees come out as they went in."""

from functools import lru_cache
from pathlib import Path

from sygide.core.events import Listener, StageFinished, StageStarted
from sygide.core.formalism import Options
from sygide.core.journal import Journal
from sygide.core.source import Source
from sygide.core.structure import Structure
from sygide.core.variables import Definition
from sygide.formats import FORMATS, Format, Unit, Warn, ignore
from sygide.sygmart.files import Files
from sygide.workspace.pipeline import Outcome, Pipeline


class Viewer(Pipeline):
    def __init__(self) -> None:
        self.stages, self.called, self.files = [], [], Files(Path())
        self.text_format, self.takes_text, self.needs_input = FORMATS["text"], False, True
        self.variable, self.options = None, Options()

    def read(self, format_: Format, unit: Unit, warn: Warn = ignore) -> Structure:
        if format_.holds_trees:
            self.definition = _definition(format_, unit.source)
            self.variable = self.input_variable = self.definition.default_variable()
        return super().read(format_, unit, warn)

    def run(
        self, structure: Structure, listener: Listener | None = None, journal: Journal | None = None
    ) -> Outcome:
        if listener:
            listener(StageStarted("", None, 0, structure, "file"))
            listener(StageFinished("", None, 0, structure, "file"))
        return Outcome(structure)


@lru_cache(maxsize=1)
def _definition(format_: Format, source: Source) -> Definition:
    return format_.infer_definition(source)
