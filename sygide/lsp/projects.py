"""The projects that the editor has a file of, as the editor sees them."""

import asyncio
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from lsprotocol import types
from pygls.uris import to_fs_path
from pygls.workspace import TextDocument, Workspace

from sygide.core.diagnostics import SygideError
from sygide.core.files import read_source
from sygide.core.source import Span
from sygide.lsp.positions import Ruler
from sygide.lsp.roots import root_of
from sygide.workspace.build import Build, Builder
from sygide.workspace.language.service import Service
from sygide.workspace.watching import Watcher


def path_of(uri: str) -> Path | None:
    path = to_fs_path(uri) if uri.startswith("file:") else None
    return Path(path) if path else None


def encoding_of(workspace: Workspace) -> str:
    return types.PositionEncodingKind(workspace.position_encoding or "utf-16").value


class View:
    """One project at one moment. Paths are relative to its folder."""

    def __init__(self, builder: Builder, documents: Mapping[Path, TextDocument], encoding: str) -> None:
        self._builder, self._encoding = builder, encoding
        self.folder = builder.root.parent if builder.root in documents else builder.root
        self.documents = {file.relative_to(self.folder).as_posix(): it for file, it in documents.items()}
        # An editor may pass a byte order mark on, and counts it as a character.
        self._texts = {
            path: f" {it.source[1:]}" if it.source.startswith("\ufeff") else it.source
            for path, it in self.documents.items()
        }
        self._rulers: dict[str, Ruler] = {}

    @cached_property
    def service(self) -> Service:
        return Service(self._builder.root, self._texts)

    @cached_property
    def build(self) -> Build:
        return self._builder.build(self._texts)

    def uri(self, path: str) -> str:
        """That of an open file is spelt as the editor spells it."""
        return self.documents[path].uri if path in self.documents else (self.folder / path).as_uri()

    def ruler(self, path: str) -> Ruler:
        if path not in self._rulers:
            text = ""
            with suppress(SygideError):
                document = self.documents.get(path)
                text = document.source if document else read_source(self.folder / path).text
            self._rulers[path] = Ruler(text, self._encoding)
        return self._rulers[path]

    def location(self, span: Span) -> types.Location:
        return types.Location(self.uri(span.path), self.ruler(span.path).range(span))


class Projects:
    """Each is watched, and keeps what it has compiled, until its last file is closed."""

    def __init__(self, on_disk_change: Callable[[], object]) -> None:
        self._on_disk_change = on_disk_change
        self._open: dict[Path, tuple[Builder, Watcher]] = {}

    def views(self, workspace: Workspace) -> Iterator[View]:
        groups = _by_root(workspace)
        for root in self._open.keys() - groups.keys():
            self._open.pop(root)[1].stop()
        return (self._view(root, documents, workspace) for root, documents in groups.items())

    def find(self, workspace: Workspace, uri: str) -> tuple[View, str]:
        """The project of an open file, and the file's path in it."""
        file = path_of(uri)
        for root, documents in _by_root(workspace).items():
            if file and file in documents:
                view = self._view(root, documents, workspace)
                return view, file.relative_to(view.folder).as_posix()
        raise SygideError("this file is not part of a project")

    def close(self) -> None:
        while self._open:
            self._open.popitem()[1][1].stop()

    def _view(self, root: Path, documents: Mapping[Path, TextDocument], workspace: Workspace) -> View:
        if root not in self._open:
            loop = asyncio.get_running_loop()
            watcher = Watcher(root, lambda _: self._report_change(loop))
            watcher.start()
            self._open[root] = Builder(root), watcher
        return View(self._open[root][0], documents, encoding_of(workspace))

    def _report_change(self, loop: asyncio.AbstractEventLoop) -> None:
        """From the watcher's thread, which outlives the loop by a moment."""
        with suppress(RuntimeError):
            loop.call_soon_threadsafe(self._on_disk_change)


def _by_root(workspace: Workspace) -> dict[Path, dict[Path, TextDocument]]:
    uris = (*(it.uri for it in workspace.folders.values()), workspace.root_uri or "")
    folders = [folder for uri in uris if (folder := path_of(uri))]
    groups: dict[Path, dict[Path, TextDocument]] = {}
    for document in workspace.text_documents.values():
        if (file := path_of(document.uri)) and (root := root_of(file, folders)):
            groups.setdefault(root, {})[file] = document
    return groups
