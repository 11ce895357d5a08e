"""Where results go: to standard output, to one file, or to a file for each input."""

import sys
from collections.abc import Sequence
from pathlib import Path

from sygide.core.diagnostics import SygideError
from sygide.core.files import Draft
from sygide.core.matrix import Matrix
from sygide.core.snapshot import Snapshot
from sygide.core.variables import Variable
from sygide.formats import FORMATS, Figure, Format
from sygide.workspace.corpus.reading import Document, Opened

_ENDINGS = {"svg": ".svg", "latex": ".tex"}


class Output:
    """With no path, standard output. A file is only there once it is finished."""

    def __init__(self, path: Path | None, variable: Variable | None) -> None:
        self.drawn: list[Snapshot | Matrix] = []
        self.has_results = self.has_failures = False
        self._variable, self._draft = variable, Draft(path) if path else None
        self._format: Format | None = None
        self._latest = ""

    def start(self, opened: Opened, format_: Format) -> None:
        conllu = FORMATS["conllu"]
        if self._format is None and opened.has_mark and opened.format is format_ is conllu:
            self.write("\ufeff")
        elif self._format is conllu and self._latest:
            # A file's last sentence may lack the blank line that would part it from the next file's first.
            ending = self._latest[-4:].replace("\r\n", "\n")
            self.write("\n" * max(0, 2 - len(ending) + len(ending.rstrip("\r\n"))))
        self._format = format_

    def space(self) -> None:
        self.write("\n" * self.has_results)

    def write(self, text: str) -> None:
        self._latest = text or self._latest
        if self._draft:
            self._draft.write(text.encode(errors="backslashreplace"))
        else:
            sys.stdout.write(text)

    def finish(self) -> None:
        if self._format is None or (self.has_failures and not self.has_results):
            self.abandon()
            return
        if isinstance(self._format, Figure):
            self.write(self._format.document(self.drawn, self._variable))
        if self._draft:
            self._draft.keep()

    def abandon(self) -> None:
        if self._draft:
            self._draft.discard()


class Mirror:
    """A folder in which each input has its output."""

    def __init__(self, folder: Path, documents: Sequence[Document]) -> None:
        self._folder = folder
        self._taken = {
            Path(it.name).resolve(): f"is the input {it.name}" for it in documents if it.name != "-"
        }

    def path_for(self, opened: Opened, format_: Format) -> Path:
        path = self._folder / opened.document.relative
        if format_.name != opened.format.name:
            path = path.with_suffix(_ENDINGS.get(format_.name) or (*format_.endings, ".txt")[0])
        if reason := self._taken.get(path.resolve()):
            raise SygideError(f"the output of {opened.document.shown} would be {path}, which {reason}")
        self._taken[path.resolve()] = f"is already that of {opened.document.shown}"
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise SygideError(f"cannot write {path}: {error.strerror}") from None
        return path
