"""Offers to write a manifest for a classic folder, whose sources were recognised from their content."""

from __future__ import annotations

from os.path import lexists
from typing import ClassVar

from sygide.core.diagnostics import SygideError, printable
from sygide.core.files import write_atomically
from sygide.core.names import counted, listed
from sygide.ide.feature import Command, Feature
from sygide.ide.state import State
from sygide.ide.widgets.dialogs import Question
from sygide.workspace.manifest import MANIFEST, written_manifest


class Adoption(Feature):
    commands: ClassVar[dict[str, Command]] = {
        "manifest": Command(f"Write {MANIFEST}", "", lambda bench: bench.feature(Adoption).write()),
    }

    def show(self, state: State, previous: State) -> None:
        if state.build.recognised and (previous.build.is_pending or not previous.build.files):
            self.bench.converse(self._offer)

    async def _offer(self) -> None:
        kinds = self.bench.controller.state.build.recognised
        text = (
            f"Recognised {counted(len(kinds), 'source')} by content: "
            f"{listed(f'{path} ({kind})' for path, kind in kinds.items())}. "
            f"A {MANIFEST} would record these kinds, and let you correct them."
        )
        answers = {"later": "Not now", "write": f"Write {MANIFEST}"}
        if await self.bench.app.push_screen_wait(Question("A classic folder", text, answers)) == "write":
            self.write()

    def write(self) -> None:
        bench, path = self.bench, self.bench.root / MANIFEST
        try:
            if not lexists(path):
                write_atomically(
                    path, written_manifest(bench.controller.state.build.recognised).encode(errors="replace")
                )
            bench.tabs.open(MANIFEST)
        except SygideError as error:
            bench.notify(printable(error.diagnostic.message), severity="error", markup=False)
