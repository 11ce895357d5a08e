"""Opening a project, and running it."""

import gc
import os
from contextlib import closing
from pathlib import Path

from sygide.api.errors import Error, public_errors
from sygide.api.results import Result, format_named
from sygide.core.files import read_source
from sygide.core.source import Source
from sygide.formats import Unit
from sygide.workspace.build import Builder
from sygide.workspace.corpus.reading import chosen_format
from sygide.workspace.pipeline import Choices

_INPUT = "<input>"  # stands for a path in messages


class Project:
    """A folder of grammars, compiled as it is when opened. Raises `Error` for its first error."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self._folder = Path(folder)
        with public_errors():
            if not self._folder.is_dir():
                raise Error(f"{self._folder} is not a folder")
            was_frozen = gc.get_freeze_count()
            self._build = Builder(self._folder.absolute(), self._folder).build_and_keep()
            if not was_frozen:
                gc.unfreeze()  # A build freezes the heap, and here most of that is the caller's.
            self._build.pipeline()

    def __repr__(self) -> str:
        return f"sygide.Project({str(self._folder)!r})"

    @property
    def warnings(self) -> tuple[str, ...]:
        """The remarks of `sygide check`."""
        return tuple(it.render() for it in self._build.diagnostics)

    def run(
        self,
        source: str | os.PathLike[str],
        *,
        format: str | None = None,
        variable: str | None = None,
        entry: str | None = None,
        start: str | None = None,
    ) -> list[Result]:
        """A result for each tree, sentence or text. A string is the input itself; a `Path` names a file."""
        with public_errors():
            if format and not format_named(format).readable:
                raise Error(f"the {format} format can be written but not read")
            pipeline = self._build.pipeline(Choices(variable, entry, start=start))
            if isinstance(source, str):
                given = Source(_INPUT, source.removeprefix("\ufeff"))
            else:
                given = read_source(Path(source))
            if format is None and not pipeline.input_format(given.path, given.text) and given.text.strip():
                raise Error("this input is not a tree, and the project has no grammar that reads text")
            format_ = chosen_format(given.path, given, format, pipeline.input_format)
            units = (
                format_.units(given) if pipeline.needs_input or given.text else [Unit(given, 0, 0, format_)]
            )
            with closing(pipeline.files):
                return [Result(pipeline, unit) for unit in units]
