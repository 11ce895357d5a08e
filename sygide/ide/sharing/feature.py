"""The commands that take trees and runs out of the IDE."""

from __future__ import annotations

import asyncio
from functools import partial
from itertools import count
from os.path import lexists
from typing import TYPE_CHECKING, ClassVar

from sygide.core.diagnostics import SygideError, printable
from sygide.core.files import write_atomically
from sygide.core.matrix import Matrix
from sygide.debug.page.request import WritePage
from sygide.debug.session import Cancelled
from sygide.drawing.latex import latex
from sygide.drawing.matrices.latex import latex as matrix_latex
from sygide.drawing.matrices.svg import svg as matrix_svg
from sygide.drawing.pictures import picture_on_show
from sygide.drawing.svg import svg
from sygide.ide.feature import Command, Feature
from sygide.ide.views.feature import Views
from sygide.ide.widgets.dialogs import Question

if TYPE_CHECKING:
    from sygide.ide.workbench import Workbench

_KINDS = {  # by the file's ending
    "html": "the whole run, as a page to step through in a browser",
    "svg": "the trees on show, as an SVG picture",
    "tex": "the trees on show, for LaTeX (forest)",
}
_MATRICES = {
    "matrix_svg": "the feature structure on show, as an SVG picture",
    "matrix_tex": "the feature structure on show, for LaTeX",
}


def _export(ending: str | None, bench: Workbench) -> None:
    bench.converse(partial(bench.feature(Sharing).export, ending))


def _drawn(matrix: Matrix | None, kind: str) -> str:
    if matrix is None:
        raise SygideError("no feature structure is on show")
    return (matrix_svg if kind == "matrix_svg" else matrix_latex)([matrix])


class Sharing(Feature):
    commands: ClassVar[dict[str, Command]] = {
        "theme": Command("Switch theme", "", lambda bench: bench.app.run_action("next_theme")),
        "export": Command("Export the trees or the run", "E", partial(_export, None)),
        **{
            f"export_{it}": Command(f"Export {what}", "", partial(_export, it))
            for it, what in (_KINDS | _MATRICES).items()
        },
    }

    async def export(self, ending: str | None) -> None:
        tell = partial(self.bench.notify, markup=False)
        if self.bench.controller.state.moment is None:
            tell("There is nothing to export until something has run.")
            return
        matrix = next((view.matrix for view in self.bench.feature(Views).views if view.matrix), None)
        kinds = _KINDS | _MATRICES if matrix else _KINDS
        answers = {it: what[0].upper() + what[1:] for it, what in kinds.items()}
        question = Question("Export", "A new file is made in the project's folder.", answers)
        if not (ending := ending or await self.bench.app.push_screen_wait(question)):
            return
        try:
            if ending in _MATRICES:
                text = _drawn(matrix, ending)
            else:
                text = await (self._page() if ending == "html" else self._trees(ending))
            tell(f"Exported to {await asyncio.to_thread(self._write, ending, text)}", timeout=10)
        except Cancelled:
            tell("The export was cancelled.")
        except SygideError as error:
            tell(printable(error.diagnostic.message), title="Nothing was exported", severity="error")

    async def _page(self) -> str:
        state = self.bench.controller.state
        self.bench.notify("Writing the page…", timeout=2)
        variables = () if state.moment and state.moment.attempts else self.bench.trees.options.variables
        names = tuple(variable.name for variable in variables)
        return await self.bench.controller.engine.ask(WritePage(self.bench.root, state.run, names))

    async def _trees(self, ending: str) -> str:
        drawings = [view.drawing for view in self.bench.trees.views if view.drawing]
        pictures = (
            picture_on_show(
                it.layout,
                it.tree.parents,
                it.options.direction,
                f"Dimension {it.dimension + 1}" if len(drawings) > 1 else "",
                it.roles,
            )
            for it in drawings
        )
        return await asyncio.to_thread(svg if ending == "svg" else latex, pictures)

    def _write(self, ending: str, text: str) -> str:
        stem, _, ending = ending.rpartition("_")
        stem = stem or ("run" if ending == "html" else "trees")
        paths = (self.bench.root / f"{stem}-{number}.{ending}" for number in count(1))
        path, data = next(path for path in paths if not lexists(path)), text.encode(errors="replace")
        self.bench.watcher.expect(path, data)  # Or the project would run again.
        write_atomically(path, data)
        return path.name
