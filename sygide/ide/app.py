"""The application: its themes, its palette, and which screen comes first."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

from textual.app import App, SystemCommand
from textual.screen import Screen

from sygide.ide.commands import COMMANDS
from sygide.ide.messages import CommandChosen
from sygide.ide.themes import DEFAULT_THEME, themes
from sygide.ide.welcome import Welcome
from sygide.ide.widgets.dialogs import Question
from sygide.ide.workbench import Workbench


class Ide(App[None]):
    TITLE = "sygide"
    CSS_PATH = "ide.tcss"

    def __init__(self, project: Path | None) -> None:
        super().__init__()
        self.workbench: Workbench | None = None
        self._project = project
        self.animation_level = "none"
        for theme in themes().values():
            self.register_theme(theme.widgets)
        self.theme = DEFAULT_THEME

    def on_mount(self) -> None:
        if self._project is None:
            self.push_screen(Welcome(), self._open)
        else:
            self._open(self._project)

    def _open(self, project: Path | None) -> None:
        if project:
            self.workbench = Workbench(project)
            self.push_screen(self.workbench)

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        if isinstance(screen, Workbench):
            for name, command in COMMANDS.items():
                if name != "palette":
                    title = f"{command.title}  ({command.shown_key})" if command.key else command.title
                    yield SystemCommand(title, "", partial(screen.post_message, CommandChosen(name)))

    def action_next_theme(self) -> None:
        names = list(themes())
        self.theme = names[(names.index(self.theme) + 1) % len(names)]

    async def action_quit(self) -> None:
        if self.workbench is None:
            self.exit()
        elif not isinstance(self.screen, Question):
            await self.workbench.action_command("quit")
