"""The inputs and outputs named on the command line."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from sygide.cli.console import WrongCall, report
from sygide.core.diagnostics import warning
from sygide.core.files import Encoding, decode, read_bytes, read_whole
from sygide.core.source import Source
from sygide.formats import Format, Unit
from sygide.workspace.corpus.reading import Document, chosen_format, documents_in
from sygide.workspace.corpus.writing import Mirror

if TYPE_CHECKING:
    from sygide.workspace.pipeline import Pipeline
    from sygide.workspace.project import Project


@dataclass(frozen=True)
class Input:
    source: Source
    format: Format
    encoding: Encoding

    def units(self) -> Iterator[Unit]:
        unit = None
        for unit in self.format.units(self.source):
            yield unit
        if unit is None:
            report([warning(f"{self.source.path} is empty")])


def read_input(
    name: str, format_name: str | None, recognise: Callable[[str, str], Format | None] | None = None
) -> Input:
    """`recognise` tells the format from the name and the text, where more is known than those."""
    shown = "<stdin>" if name == "-" else name
    data = read_whole(sys.stdin.buffer, shown) if name == "-" else read_bytes(Path(name))
    text, encoding = decode(data, shown)
    source = Source(shown, text)
    return Input(source, chosen_format(name, source, format_name, recognise), encoding)


def default_input(folder: Path, chosen: str | None) -> str:
    """What is piped in, else the project's own input."""
    if chosen and (sys.stdin is None or sys.stdin.isatty() or not sys.stdin.buffer.peek(1)):  # type: ignore[union-attr]
        return str(folder / chosen)
    if sys.stdin is None or sys.stdin.isatty():
        raise WrongCall("name an input file, or - to type the input")
    return "-"


def documents_of(
    names: list[str], options: Namespace, project: "Project", pipeline: "Pipeline"
) -> list[Document]:
    """A folder stands for the files in it that can be run, less the grammars and the outputs."""
    grammars = {(project.root / it).resolve() for it in project.files if project.kind_of(it)}
    output = Path(options.output).resolve() if options.output else None
    documents = []
    for name in names:
        if name == "-" or not (folder := Path(name)).is_dir():
            documents.append(Document(name, Path("stdin" if name == "-" else Path(name).name)))
            continue
        written = output if output and not folder.resolve().is_relative_to(output) else None
        found = [
            replace(it, relative=folder.resolve().name / it.relative) if names[1:] else it
            for it in documents_in(folder, options.source, pipeline.takes_text)
            if (path := Path(it.name).resolve()) not in grammars and not (written and written in path.parents)
        ]
        if not found:
            raise WrongCall(f"{name} holds no file with an input's ending; --from takes files of any ending")
        documents += found
    return documents


def target_of(output: str | None, names: list[str], documents: list[Document]) -> Path | Mirror | None:
    if output is None or output == "-":
        return None
    path = Path(output)
    has_folder = any(Path(name).is_dir() for name in names)
    if output.endswith("/") or path.is_dir() or (has_folder and not (path.suffix or path.exists())):
        return Mirror(path, documents)
    if path.exists() and not path.is_file():
        raise WrongCall(f"{output} is not an ordinary file; send the results there with > instead of -o")
    if any(it.name != "-" and Path(it.name).resolve() == path.resolve() for it in documents):
        raise WrongCall(f"{output} is one of the inputs; write the results to another place")
    return path
