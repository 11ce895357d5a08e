import asyncio
import shutil
from contextlib import asynccontextmanager
from pathlib import Path

import pytest

from sygide.ide.app import Ide

VARIABLES = "DEFINIT d.\n  DECLARE node. CHAINE: w; note. FIN node.\nFIN d.\n"
GRAMMAR = """&REFER(d,tidy).
&GRAMMAIRE.
&ENTREE: rename(I).
  shout: X / X: w='cat' => X / X:X(w='CAT').
--> grow.
&GRAM: grow(U).
  wrap: X(Y) / Y: w='naps' => X(V(Y)) / V:(w='verb').
--> %STOP.
&FIN.
"""


class User:
    """Drives the IDE, and waits for states rather than for a time."""

    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    @property
    def bench(self):
        return self.app.workbench

    @property
    def state(self):
        return self.bench.controller.state

    @property
    def editor(self):
        return self.bench.tabs.current

    async def until(self, condition):
        async with asyncio.timeout(60):
            while not condition():
                await asyncio.sleep(0.01)
        if self.app.return_code is None:  # The pilot would wait in vain for an app that has left.
            await self.pilot.pause(0)

    async def settle(self):
        await self.pilot.pause(0)
        await self.until(lambda: not self.bench or self.bench.controller.idle)

    async def press(self, *keys):
        await self.pilot.press(*keys)
        await self.settle()

    async def asked(self, dialog):
        await self.until(lambda: isinstance(self.app.screen, dialog) and self.app.screen.focused)
        return self.app.screen

    async def output(self, text):
        await self.until(lambda: self.state.output == text and self.bench.controller.idle)

    def replace(self, old, new):
        before = self.editor.text[: self.editor.text.index(old)].split("\n")
        row, column = len(before) - 1, len(before[-1])
        self.editor.replace(new, (row, column), (row, column + len(old)))

    def screen_text(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())


@pytest.fixture
def project(tmp_path):
    root = tmp_path / "project"
    root.mkdir()
    (root / "d.var").write_text(VARIABLES)
    (root / "tidy.telesi").write_text(GRAMMAR)
    (root / "in.ptb").write_text("(s cat naps)\n(s dog runs)\n(s cat cat)\n")
    return root


@pytest.fixture
def ide(project):
    @asynccontextmanager
    async def opened(root=project, size=(80, 24)):
        async with Ide(root).run_test(size=size, notifications=True) as pilot:
            user = User(pilot)
            if root:
                await user.until(lambda: user.bench and user.editor and user.bench.watching.done())
            await user.settle()
            yield user

    return opened


@pytest.fixture
def glosses(tmp_path):
    """A text-to-text project, from Spanish."""
    return shutil.copytree(Path(__file__).parents[1] / "debug/fixtures/glosses", tmp_path / "glosses")
