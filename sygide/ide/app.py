"""The application: its themes, its palette, and which screen comes first."""

from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from textual.app import App, SystemCommand
from textual.filter import LineFilter
from textual.notifications import SeverityLevel
from textual.screen import Screen

from sygide.core.diagnostics import Diagnostic, SygideError, printable
from sygide.ide.commands import COMMANDS
from sygide.ide.editing.feature import Editing
from sygide.ide.ending import Ending
from sygide.ide.learning.course import Course
from sygide.ide.messages import CommandChosen
from sygide.ide.offers import refusal
from sygide.ide.sharing.library import ThemeLibrary
from sygide.ide.sharing.palette import NEAREST_COLOURS
from sygide.ide.sharing.picker import ThemePicker
from sygide.ide.sharing.settings import read_settings, remember
from sygide.ide.themes import DEFAULT_THEME
from sygide.ide.welcome import Welcome
from sygide.ide.widgets.dialogs import Question
from sygide.ide.workbench import Workbench
from sygide.workspace.learning.lessons import Lesson, find_lessons


class Ide(App[None]):
    TITLE = "sygide"
    CSS_PATH = "ide.tcss"

    def __init__(
        self,
        project: Path | None,
        input_: Path | None = None,
        lessons: Sequence[Lesson] = (),
        language: str | None = None,
    ) -> None:
        super().__init__()
        self.workbench: Workbench | None = None
        self._project, self._input = project, input_
        self._lessons, self._language = list(lessons), language
        self.animation_level = "none"
        self.library = ThemeLibrary()
        self.register_theme(self.library.themes[DEFAULT_THEME])
        self.theme = DEFAULT_THEME

    def on_mount(self) -> None:
        if not self.is_headless:
            Ending(self, self._keep_drafts).watch()
        self._restore_theme()
        self.set_interval(0.5, self.reload_themes)
        if self._lessons:
            self.push_screen(Course(self._lessons, self._language, self._use), self.exit)
        elif self._project is None:
            self.push_screen(Welcome(self._learn), self._open)
        else:
            self._open(self._project)

    def _open(self, project: Path | None) -> None:
        if project:
            self.workbench = Workbench(project, self._input)
            self.push_screen(self.workbench)

    def _learn(self) -> None:
        if isinstance(self.screen, Welcome):  # A double click chooses twice.
            self.push_screen(Course(find_lessons(), None, self._use))

    def _use(self, workbench: Workbench | None) -> None:
        self.workbench = workbench

    async def _keep_drafts(self) -> None:
        if self.workbench:
            await self.workbench.feature(Editing).recovery.keep()

    def notify(
        self,
        message: str,
        *,
        title: str = "",
        severity: SeverityLevel = "information",
        timeout: float | None = None,
        markup: bool = False,
    ) -> None:
        """Any notification may quote the user's text, so none is markup."""
        lines = "\n".join(map(printable, message.split("\n")))
        super().notify(lines, title=printable(title), severity=severity, timeout=timeout, markup=False)

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        if isinstance(screen, Workbench):
            for name, command in COMMANDS.items():
                if name != "palette" and not refusal(name, screen.controller.state):
                    title = f"{command.title}  ({command.shown_key})" if command.key else command.title
                    yield SystemCommand(title, "", partial(screen.post_message, CommandChosen(name)))

    def get_line_filters(self) -> Sequence[LineFilter]:
        filters = super().get_line_filters()
        return [*filters, NEAREST_COLOURS] if self.console.color_system == "256" else filters

    def action_next_theme(self) -> None:
        before = self.theme

        def keep(name: str | None) -> None:
            self._wear(name or before)
            if name:
                try:
                    remember("theme", name)
                except SygideError as error:
                    self._warn("The theme will not be remembered", error.diagnostic)

        self.reload_themes()
        self.push_screen(ThemePicker(self.library), keep)

    def reload_themes(self) -> None:
        for name in self.library.reload():
            if mistake := self.library.mistakes.get(name):
                self._warn("A theme has a mistake", mistake)
            elif name == self.theme:
                self._wear(name)
            elif theme := self.library.themes.get(name):
                self.register_theme(theme)

    def _restore_theme(self) -> None:
        for theme in self.library.themes.values():
            self.register_theme(theme)
        self.reload_themes()
        try:
            if (name := str(read_settings().get("theme", self.theme))) != self.theme:
                self._wear(name)
        except SygideError as error:
            self._warn("The settings were not read", error.diagnostic)

    def _wear(self, name: str) -> None:
        themes = self.library.themes
        theme = themes.get(name, themes[DEFAULT_THEME])
        self.register_theme(theme)
        self.theme = theme.name
        self.mutate_reactive(App.theme)  # The same name may stand for new colours.

    def _warn(self, title: str, mistake: Diagnostic) -> None:
        self.notify(
            mistake.render().split("\n")[0], title=title, severity="warning", timeout=15, markup=False
        )

    async def action_quit(self) -> None:
        if self.workbench is None:
            self.exit()
        elif not isinstance(self.screen, Question):
            await self.workbench.action_command("quit")
