"""Which project a file belongs to. An editor's workspace may hold several, or none."""

import tempfile
from collections.abc import Collection
from pathlib import Path

from sygide.sygmart.language.language import KINDS as SYGMART_KINDS
from sygide.workspace.classic.parameters import STORE
from sygide.workspace.manifest import MANIFEST
from sygide.workspace.project import MOST_LEVELS, is_project, kind_by_ending


def root_of(file: Path, workspace: Collection[Path]) -> Path | None:
    """The project's folder; or the file itself, if it stands alone."""
    try:
        return _root_of(file, workspace)
    except OSError:  # A folder that may not be read.
        return None


def _root_of(file: Path, workspace: Collection[Path]) -> Path | None:
    folders = _holders(file)
    for folder in folders:
        if (folder / MANIFEST).is_file() or (folder / STORE).is_dir():
            return folder
    kind = kind_by_ending(file.name)
    if not folders or _is_catch_all(file.parent):
        return file if kind and file.is_file() else None
    if kind in SYGMART_KINDS:
        # A grammar or a dictionary may be kept in a folder below its definitions.
        for folder in folders:
            is_open = folder == file.parent or any(map(folder.is_relative_to, workspace))
            if is_open and not _is_catch_all(folder) and any(folder.glob("*.[vV][aA][rR]")):
                return folder
    return file.parent if file.parent.is_dir() and (kind or is_project(file.parent)) else None


def _holders(file: Path) -> list[Path]:
    """The folders whose project would include it, the nearest first."""
    folders = []
    for path in (file, *file.parents)[:MOST_LEVELS]:
        if path.name.startswith((".", "#")) or not path.name:
            break
        folders.append(path.parent)
    return folders


def _is_catch_all(folder: Path) -> bool:
    """Files meet there by chance, and there is too much below to look through."""
    return folder in (Path.home(), Path(tempfile.gettempdir()), folder.parent)
