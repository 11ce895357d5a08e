"""An input named on the command line."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from sygide.cli.console import WrongCall, report
from sygide.core.diagnostics import SygideError, warning
from sygide.core.files import Encoding, decode, read_bytes
from sygide.core.names import listed
from sygide.core.source import Source
from sygide.formats import FORMATS, Format, Unit, format_of, sniff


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
    text, encoding = decode(sys.stdin.buffer.read() if name == "-" else read_bytes(Path(name)), shown)
    source = Source(shown, text)
    if format_name:
        name = f"input{FORMATS[format_name].endings[0]}"
    format_ = recognise(name, text) if recognise else format_of(name) or sniff(text)
    if format_ is None and not text.strip():
        format_ = FORMATS["bracket"]
    if format_ is None:
        readable = listed((name for name, format_ in FORMATS.items() if format_.readable), "or")
        raise SygideError(f"cannot tell this input's format; give it with --from {readable}", source.span(0))
    return Input(source, format_, encoding)


def default_input(folder: Path, chosen: str | None) -> str:
    """What is piped in, else the project's own input."""
    if chosen and (sys.stdin is None or sys.stdin.isatty() or not sys.stdin.buffer.peek(1)):  # type: ignore[union-attr]
        return str(folder / chosen)
    if sys.stdin is None or sys.stdin.isatty():
        raise WrongCall("name an input file, or - to type the input")
    return "-"
