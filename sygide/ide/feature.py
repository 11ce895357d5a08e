"""How a feature joins the workbench: its commands, its panes, and each new state."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from textual.widget import Widget

from sygide.ide.state import State

if TYPE_CHECKING:
    from sygide.ide.workbench import Workbench


@dataclass(frozen=True)
class Command:
    title: str
    key: str
    run: Callable[[Workbench], object]

    @property
    def shown_key(self) -> str:
        return {"escape": "esc"}.get(self.key, self.key.replace("ctrl+", "^"))


class Feature:
    """One is made for each workbench, after its own panes. A command finds it with `bench.feature(Kind)`."""

    commands: ClassVar[dict[str, Command]] = {}

    def __init__(self, bench: Workbench) -> None:
        self.bench = bench
        self.reports: dict[str, Widget] = {}  # by title, for the deck under the editor
        self.details: dict[str, Widget] = {}  # for the deck under the trees
        self.for_sygmart: list[Widget] = []  # those that have no tab in a project without its grammars

    def start(self) -> None:
        """The workbench is on screen."""

    async def stop(self) -> None:
        """The workbench is closing."""

    def show(self, state: State, previous: State) -> None:
        """Panes that are `Pane`s have been shown the state already."""
