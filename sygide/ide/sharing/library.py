"""The themes on offer: the built-in ones, and the user's as they are on disk."""

from contextlib import suppress
from pathlib import Path

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.ide.sharing.settings import config_folder
from sygide.ide.themes import IdeTheme, load_theme, themes


class ThemeLibrary:
    def __init__(self) -> None:
        self.folder = config_folder() / "themes"
        self.own: dict[str, IdeTheme] = {}  # A file with a mistake keeps its last good state.
        self.mistakes: dict[str, Diagnostic] = {}
        self._stamps: dict[Path, tuple[int, int]] = {}

    @property
    def themes(self) -> dict[str, IdeTheme]:
        return themes() | self.own

    def reload(self) -> list[str]:
        """Gives the names of the files that have changed."""
        stamps = {}
        for path in sorted(self.folder.glob("[!.]*.toml")):
            with suppress(OSError):
                if path.is_file():
                    status = path.stat()
                    stamps[path] = status.st_mtime_ns, status.st_size
        changed = [path for path in stamps | self._stamps if stamps.get(path) != self._stamps.get(path)]
        self._stamps = stamps
        for path in changed:
            self.mistakes.pop(path.stem, None)
            if path not in stamps:
                self.own.pop(path.stem, None)
                continue
            try:
                self.own[path.stem] = load_theme(path)
            except SygideError as error:
                self.mistakes[path.stem] = error.diagnostic
        return [path.stem for path in changed]
