"""Finding a file: the project's list, and a dialog that also takes any path."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path

from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.dialogs import Chooser
from sygide.ide.widgets.rows import Row, RowList

_MOST_ENTRIES = 5000


class FileList(RowList, Pane):
    def __init__(self, open_file: Callable[[str], object]) -> None:
        super().__init__()
        self.marks_place = True
        self._open_file = open_file
        self._names: list[str] = []
        self._current = ""

    def show(self, state: State, previous: State) -> None:
        if state.build is previous.build and state.problems == previous.problems:
            return
        # Errors come first, and must win.
        worst = {each.span.path: each.severity.value for each in reversed(state.problems) if each.span}
        self._names = list(state.build.files)
        rows = []
        for name, kind in state.build.files.items():
            sign = {"error": "✗", "warning": "!"}.get(worst.get(name, ""), " ")
            style = worst.get(name, "" if kind or name in state.build.inputs else "quiet")
            rows.append(Row([Chunk(f"{sign}{name}", style)], partial(self._open_file, name)))
        self.set_rows(rows)

    def follow(self, name: str) -> None:
        if name != self._current and name in self._names:
            self._current = name
            self.move_to(self._names.index(name))


class FileChooser(Chooser[str]):
    """Gives a path: relative to the project's folder if the file is inside it, else absolute."""

    def __init__(self, title: str, root: Path, names: Sequence[str]) -> None:
        super().__init__(title, "Type part of a name, or a path such as ../ or ~/")
        self._root, self._names = root, names
        self.choices.empty = "No such file here. To look elsewhere, type a path: ../ or ~/ or /"

    def search(self, text: str) -> None:
        found = [name for name in self._names if text.casefold() in name.casefold()]
        if text:
            found = list(dict.fromkeys([*found, *self._completions(text)]))
        self.choices.set_rows([Row([Chunk(f" {name}")], partial(self._take, name)) for name in found])
        self.choices.move_to(found.index(text) if text in found else 0)

    def _completions(self, text: str) -> list[str]:
        folder, slash, start = text.rpartition("/")
        with suppress(OSError, ValueError), os.scandir(self._resolve(folder + slash)) as entries:
            fitting = (each for each in entries if each.name.casefold().startswith(start.casefold()))
            visible = (each for each in fitting if start or not each.name.startswith("."))
            return sorted(
                folder + slash + each.name + "/" * each.is_dir() for each in islice(visible, _MOST_ENTRIES)
            )
        return []

    def _resolve(self, name: str) -> Path:
        return Path(os.path.normpath(self._root / os.path.expanduser(name)))  # noqa: PTH111  Path's raises.

    def _take(self, name: str) -> None:
        if name.endswith("/"):
            self.field.value = name
            self.field.cursor_position = len(name)
            return
        path = self._resolve(name)
        self.choose(path.relative_to(self._root).as_posix() if path.is_relative_to(self._root) else str(path))
