"""A lesson is a project with a `lesson.toml`, a suite for its checks, and a solution in a subfolder."""

import os
import shutil
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.core.files import read_source
from sygide.core.names import listed, suggestion
from sygide.core.resources import bundled
from sygide.workspace.project import open_project
from sygide.workspace.tables import Table, read_table

LESSON = "lesson.toml"
SOLUTION = "solution"
VERSION = 1
LANGUAGES = ("en", "fr")


@dataclass(frozen=True)
class Wording:
    title: str
    text: str
    task: str
    hints: tuple[str, ...]


@dataclass(frozen=True)
class Lesson:
    """Paths are relative to `folder`."""

    folder: Path
    start: tuple[str, ...]  # what a learner is given
    solution: tuple[str, ...]  # those that have a namesake under `solution/`, or are only there
    edit: tuple[str, ...]  # shown together
    wordings: Mapping[str, Wording]

    def wording(self, language: str) -> Wording:
        return self.wordings.get(language) or next(iter(self.wordings.values()))

    def give(self, target: Path, solved: bool = False) -> None:
        """Copy the files that the target lacks."""
        sources = {path: self.folder / path for path in self.start}
        if solved:
            sources |= {path: self.folder / SOLUTION / path for path in self.solution}
        try:
            for path, source in sources.items():
                if not os.path.lexists(target / path):
                    (target / path).parent.mkdir(parents=True, exist_ok=True)
                    _copy(source, target / path)
        except OSError as error:
            raise SygideError(f"cannot copy the lesson to {target}: {error.strerror}") from None

    def solved_texts(self) -> dict[str, str]:
        return {path: read_source(self.folder / SOLUTION / path).text for path in self.solution}


def _copy(source: Path, target: Path) -> None:
    """Contents only, since an installed lesson may be read-only; and whole, or not at all."""
    draft = target.with_name(f".{target.name}.tmp")
    shutil.copyfile(source, draft)
    draft.replace(target)


def find_lessons(folder: Path | None = None) -> list[Lesson]:
    """The folder's own lesson, or else its subfolders' in the order of their names. By default, ours."""
    folder = folder or bundled("lessons")
    try:
        places = [folder] if (folder / LESSON).is_file() else sorted(folder.iterdir(), key=_numbered)
        places = [place for place in places if (place / LESSON).is_file()]
    except OSError as error:
        raise SygideError(f"cannot read the folder {folder}: {error.strerror}") from None
    if not places:
        raise SygideError(f"there is no {LESSON} in {folder}, nor in its subfolders")
    return [read_lesson(place) for place in places]


def _numbered(place: Path) -> tuple[int, str]:
    """So that 2 comes before 10."""
    digits = place.name[: len(place.name) - len(place.name.lstrip("0123456789"))]
    return int(digits or 0), place.name


def read_lesson(folder: Path) -> Lesson:
    project = open_project(folder)
    if LESSON not in project.files:
        raise SygideError(f"{folder / LESSON} is a link that leaves the lesson, so it is not read")
    source = read_source(folder / LESSON)
    problems: list[Diagnostic] = []
    top = read_table(source, problems) or Table({}, source, 0, problems)
    if (top.number("version") or VERSION) > VERSION:
        top.error("version", f"this lesson needs a newer sygide: this one reads version {VERSION}")
    top.allow(["version", "edit", *LANGUAGES])
    wordings = {code: _wording(top, code) for code in LANGUAGES if code in top.content}
    start = tuple(it for it in project.files if it != LESSON and not it.startswith(f"{SOLUTION}/"))
    edit = top.texts("edit")
    for path in edit:
        if path not in start:
            top.error("edit", f"the lesson has no file '{path}'{suggestion(path, start)}")
    if not wordings:
        top.error("version", f"a lesson needs its texts, under {listed(map('[{}]'.format, LANGUAGES), 'or')}")
    if not any(project.kind_of(path) == "suite" for path in start):
        top.error("version", "a lesson needs checks: add a suite, such as checks.suite, to its folder")
    if problems:
        raise SygideError(problems[0].message, problems[0].span)
    return Lesson(folder, start, tuple(_solution(folder / SOLUTION)), edit, wordings)


def _solution(folder: Path) -> Iterable[str]:
    return open_project(folder).files if folder.is_dir() and not folder.is_symlink() else ()


def _wording(top: Table, language: str) -> Wording:
    table = top.table(language)
    table.allow(["title", "text", "task", "hints"])
    title, text, task = (it.text if (it := table.setting(key)) else "" for key in ("title", "text", "task"))
    if not title.strip():
        top.error(language, f"[{language}] needs a title")
    return Wording(title, text, task, table.texts("hints"))
