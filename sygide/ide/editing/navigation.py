"""Going from a name to its declaration and its uses, and back."""

from sygide.core.diagnostics import SygideError
from sygide.core.names import counted
from sygide.core.source import Span
from sygide.ide.editing.adviser import Adviser
from sygide.ide.editing.dialogs import Item, Menu, excerpt
from sygide.ide.editing.tabs import EditorTabs
from sygide.ide.widgets.bar import Chunk
from sygide.workspace.language.service import Place, Service

_NO_NAME = "put the cursor on a name that the project declares"


class Navigation:
    def __init__(self, tabs: EditorTabs, adviser: Adviser) -> None:
        self._tabs, self._adviser = tabs, adviser
        self._trail: list[Place] = []

    def visit(self, span: Span | None) -> None:
        if span:
            if self._tabs.cursor:
                self._trail.append(self._adviser.place)
            self._tabs.jump(span, "now")

    async def back(self) -> None:
        if not self._trail:
            raise SygideError("there is nowhere to go back to")
        path, line, column = self._trail.pop()
        self._tabs.jump(Span(path, line, column, line, column), "now")

    async def definition(self) -> None:
        """From the declaration itself, its uses."""
        place = self._adviser.place
        spans = await self._adviser.ask(Service.definitions, place)
        if len(spans) > 1:
            await self._choose("This name could be any of these", spans)
        elif spans and not _holds(spans[0], place):
            self.visit(spans[0])
        else:
            await self.uses()

    async def uses(self) -> None:
        place = self._adviser.place
        spans = await self._adviser.ask(Service.uses, place)
        if not spans:
            raise SygideError(_NO_NAME)
        symbol = await self._adviser.ask(Service.renameable, place)
        await self._choose(f"The {symbol}: {counted(len(spans), 'place')}", spans)

    async def outline(self) -> None:
        place = self._adviser.place
        entries = await self._adviser.ask(Service.outline, place.path)
        items = [
            Item(
                [
                    Chunk(f" {span.line:>5}  {'  ' * symbol.depth}", "quiet"),
                    Chunk(symbol.name, "" if symbol.depth else "title"),
                    Chunk(f"  {symbol.kind} {symbol.detail}", "quiet"),
                ],
                span,
            )
            for symbol, span in entries
        ]
        current = sum(span.line <= place.line for _, span in entries) - 1
        self.visit(await self._tabs.app.push_screen_wait(Menu(f"Outline of {place.path}", items, current)))

    async def explain(self) -> bool:
        """Whether there was anything to say of the word under the cursor."""
        symbols = await self._adviser.ask(Service.meanings, self._adviser.place)
        for symbol in symbols[:3]:
            text = f"The {symbol}, declared in {symbol.path}." if symbol.path else symbol.detail
            self._tabs.notify(text, title=symbol.name, timeout=12, markup=False)
        return bool(symbols)

    async def _choose(self, title: str, spans: list[Span]) -> None:
        current = next((i for i, span in enumerate(spans) if _holds(span, self._adviser.place)), 0)
        menu = Menu(title, [Item(excerpt(span), span) for span in spans], current)
        self.visit(await self._tabs.app.push_screen_wait(menu))


def _holds(span: Span, place: Place) -> bool:
    return (span.path, span.line) == place[:2] and span.column <= place.column <= span.end_column
