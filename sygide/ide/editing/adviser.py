"""The language service, in a process that neither a run nor a check can hold up."""

from collections.abc import Callable
from pathlib import Path
from typing import Concatenate, ParamSpec

from sygide.core.diagnostics import SygideError
from sygide.debug.engine import Engine
from sygide.debug.requests import Answer
from sygide.ide.editing.requests import Consult
from sygide.ide.editing.tabs import EditorTabs
from sygide.workspace.language.service import Place, Service

P = ParamSpec("P")


class Adviser:
    def __init__(self, root: Path, tabs: EditorTabs) -> None:
        self.engine = Engine(root)
        self._root, self._tabs = root, tabs

    @property
    def place(self) -> Place:
        if self._tabs.cursor is None:
            raise SygideError("no file is open")
        return Place(*self._tabs.cursor)

    async def ask(
        self, method: Callable[Concatenate[Service, P], Answer], *arguments: P.args, **_: P.kwargs
    ) -> Answer:
        return await self.engine.ask(Consult(self._root, self._tabs.unsaved(), method, arguments))
