"""Finding a project's files. Nothing is compiled here, and nothing outside the folder is read."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath

from sygide.core.diagnostics import Diagnostic, SygideError, warning
from sygide.core.files import is_inside, read_source
from sygide.core.names import composed, suggestion
from sygide.core.source import Source
from sygide.formats import format_of
from sygide.workspace.classic.kinds import is_classic, recognised
from sygide.workspace.classic.parameters import DEFAULT, STORE, read_parameters
from sygide.workspace.classic.store import Store
from sygide.workspace.manifest import KINDS, MANIFEST, Manifest, read_manifest
from sygide.workspace.tables import Setting

MOST_LEVELS = 5
_NOT_TEXT = ("~", ".pyc", ".modint", ".png", ".jpg", ".jpeg", ".pdf", ".zip", ".gz", ".docx", ".xlsx", ".odt")


@dataclass(frozen=True)
class Project:
    """Paths are relative to `root`, with forward slashes."""

    root: Path
    manifest: Manifest
    files: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...]
    recognised: Mapping[str, str] = field(default_factory=dict)  # kinds told from the files' content

    def kind_of(self, path: str) -> str | None:
        kind = self.full_kind_of(path)
        return kind and kind.split()[0]

    def full_kind_of(self, path: str) -> str | None:
        """With the system that a label dictionary is kept for, if any: "dct agate"."""
        if path == MANIFEST:
            return "manifest"
        for pattern, kind in self.manifest.kinds.items():
            if fnmatchcase(composed(path), composed(pattern)):
                return None if kind == "ignore" else kind
        return kind_by_ending(path) or self.recognised.get(path)

    @property
    def inputs(self) -> tuple[str, ...]:
        """The files that can be run, the manifest's choice first."""
        chosen = [self.manifest.input.text] if self.manifest.input else []
        readable = [
            path for path in self.files if (it := format_of(path)) and it.readable and not self.kind_of(path)
        ]
        return tuple(path for path in dict.fromkeys(chosen + readable) if path in self.files)


def kind_by_ending(path: str) -> str | None:
    ending = PurePosixPath(path).suffix[1:].lower()
    return ending if ending in KINDS and PurePosixPath(path).name != "setup.cfg" else None


def is_project(folder: Path) -> bool:
    try:
        names = [path.name for path in folder.iterdir()]
        return MANIFEST in names or any(map(kind_by_ending, names)) or is_classic(folder)
    except OSError:
        return False


def open_project(root: Path, place: Path = Path(), manifest_text: str | None = None) -> Project:
    """Messages name each file as `place / its path`. A file as the root is a project of its own."""
    if root.is_file():
        return Project(root.parent, Manifest(input=Setting(root.name)), (root.name,), ())
    diagnostics: list[Diagnostic] = []
    files = tuple(sorted(_files(root, PurePosixPath(), place, diagnostics)))
    manifest, shown = Manifest(), str(place / MANIFEST)
    try:
        if manifest_text is not None:
            manifest = read_manifest(Source(shown, manifest_text), diagnostics)
        elif MANIFEST in files:
            manifest = read_manifest(read_source(root / MANIFEST, shown), diagnostics)
    except SygideError as error:
        diagnostics.append(error.diagnostic)
    if (chosen := manifest.input) and chosen.text not in files:
        # Some systems decompose the accents in a file's name.
        if same := next((path for path in files if composed(path) == composed(chosen.text)), None):
            manifest = replace(manifest, input=replace(chosen, text=same))
        else:
            message = f"the project has no file '{chosen.text}'{suggestion(chosen.text, files)}"
            diagnostics.append(warning(message, chosen.span))
    store = Store(root / STORE, root) if any(path.startswith(f"{STORE}/") for path in files) else None
    try:
        if store and DEFAULT in files and not manifest.stages:
            manifest = _with_parameters(manifest, read_source(root / DEFAULT, str(place / DEFAULT)), store)
    except SygideError as error:
        diagnostics.append(error.diagnostic)
    project = Project(root, manifest, files, tuple(diagnostics))
    if MANIFEST in files or manifest_text is not None:
        return project
    known = {path: kind for path in files if (kind := project.kind_of(path))}
    others = (path for path in files if path not in known)
    return replace(project, recognised=recognised(root, others, known, store, manifest.stages))


def _with_parameters(manifest: Manifest, source: Source, store: Store) -> Manifest:
    classic = read_parameters(source).manifest
    return replace(
        manifest,
        variable=manifest.variable or classic.variable,
        channels={**classic.channels, **manifest.channels},
        stages=tuple(store.directed(classic.stages)),
    )


def _files(root: Path, folder: PurePosixPath, place: Path, diagnostics: list[Diagnostic]) -> Iterator[str]:
    try:
        entries = [entry for entry in os.scandir(root / folder) if not entry.name.startswith((".", "#"))]
    except OSError as error:
        problem = f"cannot read the folder {place / folder}: {error.strerror}"
        diagnostics.append(warning(problem) if folder.parts else Diagnostic(problem))
        return
    if folder.parts and any(entry.name == MANIFEST for entry in entries):
        return  # It is another project.
    for entry in entries:
        path = folder / entry.name
        if entry.is_symlink() and not is_inside(Path(entry.path), root):
            if entry.name == MANIFEST or kind_by_ending(entry.name):
                diagnostics.append(
                    warning(f"{place / path} is a link that leaves the project, so it is not read")
                )
        elif entry.is_dir(follow_symlinks=False):
            if len(path.parts) < MOST_LEVELS and entry.name != "__pycache__":
                yield from _files(root, path, place, diagnostics)
        elif os.path.isfile(entry.path) and not entry.name.lower().endswith(_NOT_TEXT):  # noqa: PTH113
            yield str(path)
