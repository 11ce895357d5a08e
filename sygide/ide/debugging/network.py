"""The network and the calls under way, as of the step on show."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from sygide.core.diagnostics import SygideError
from sygide.core.source import Span
from sygide.debug.network import NetworkView, ReadNetwork
from sygide.debug.session import Cancelled
from sygide.ide.controller import Controller
from sygide.ide.debugging.lanes import Arrow, margins
from sygide.ide.messages import PlaceChosen
from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.rows import Row, RowList

_GRAMMARS = {
    "unreached": ("", "quiet"),
    "current": ("◆ here", "tree.matched"),
    "calling": ("◇ waits for a call", "key"),
    "visited": ("✓", "title"),
    "undone": ("↶ undone", "undone"),
}
_ARCS = {
    "untried": ("·", "quiet"),
    "taken": ("✓", "good"),
    "refused": ("✗", "error"),
    "undone": ("↶", "undone"),
    "call": ("↳", "quiet"),
}


class _NetworkReport(RowList, Pane):
    """It asks the engine only while it is on show."""

    def __init__(self, controller: Controller, empty: str) -> None:
        super().__init__(empty)
        self.view = NetworkView()
        self._controller = controller

    def show(self, state: State, previous: State) -> None:
        if state.moment is not previous.moment and self.display:
            self.on_show()

    def on_show(self) -> None:
        self.run_worker(self._fetch, exclusive=True)  # type: ignore[arg-type]

    async def _fetch(self) -> None:
        if moment := self._controller.state.moment:
            with suppress(Cancelled, SygideError):  # The controller reports what became of the engine.
                self.view = await self._controller.engine.ask(ReadNetwork(moment.step))
                self._fill()

    def _fill(self) -> None:
        rows = [
            Row(
                [Chunk(" ↑ " if rank else " ◆ ", "key"), Chunk(text), Chunk(f"  step {step + 1}", "quiet")],
                partial(self._controller.go_to, step),
            )
            for rank, (text, step) in enumerate(self.view.stack)
        ]
        self.set_rows(rows + [Row([Chunk(" ↑ … and more", "quiet")])] * self.view.more_calls)
        self.move_to(0)


class CallsPane(_NetworkReport):
    def __init__(self, controller: Controller) -> None:
        super().__init__(controller, "While you step, the calls under way are listed here.")


class NetworkPane(_NetworkReport):
    """A stage that has no network shows the attempts that led to this one."""

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller, "After a run, the grammars and their arcs are drawn here.")

    def _fill(self) -> None:
        view = self.view
        if not view.grammars:
            super()._fill()
            return
        path, room = " → ".join(frame.text for frame in view.path), max(20, self.size.width - 8)
        path = f"…{path[1 - room :]}" if len(path) > room else path
        rows, tops, exits = [Row([])], {}, []
        for grammar in view.grammars:
            note, style = _GRAMMARS[grammar.state]
            tops[grammar.name] = len(rows)
            box = [Chunk("╭" if grammar.arcs else "╶", "tree.line"), Chunk(f" {grammar.name} ", style)]
            box += [Chunk(f"({grammar.mode}) ", "quiet"), Chunk(note, "key" if "◆" in note else style)]
            rows.append(Row(box, self._visit(grammar.step, grammar.span)))
            for rank, arc in enumerate(grammar.arcs, 1):
                sign, style = _ARCS[arc.state]
                exits.append((len(rows), arc))
                edge = Chunk("╰" if rank == len(grammar.arcs) else "│", "tree.line")
                told = [Chunk(f" {sign} {arc.target}", style), Chunk(f"  {arc.note}", "quiet")]
                rows.append(Row([edge, *told], self._visit(arc.step, arc.span)))
        arrows = [
            Arrow(row, tops[arc.target], arc.state == "taken")
            for row, arc in exits
            if arc.target in tops and arc.state != "call"
        ]
        drawn = zip(margins(len(rows), arrows), rows, strict=True)
        rows = [row._replace(chunks=[Chunk(" "), *margin, *row.chunks]) for margin, row in drawn]
        rows[0] = Row([Chunk(" Path ", "title"), Chunk(path or "not begun")])
        self.set_rows(rows)
        current = next((it for it in view.grammars if it.state == "current"), None)
        self.move_to(tops[current.name] if current else 0, following=len(current.arcs) if current else 0)

    def _visit(self, step: int | None, span: Span) -> Callable[[], object]:
        """To when it last happened; if it has not, to its source."""
        if step is None:
            return partial(self.post_message, PlaceChosen(span))
        return partial(self._controller.go_to, step)
