"""The whole run on one line. A click or a drag goes to that part of it."""

from textual import events

from sygide.ide.controller import Controller
from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Bar, Chunk


class Timeline(Bar, Pane):
    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller = controller
        self._state = State()

    def show(self, state: State, previous: State) -> None:
        if state.moment is not previous.moment:
            self._state = state
            self.set_class(state.moment is not None and not state.moment.is_last, "-stepping")
            self._draw()

    def on_resize(self) -> None:
        self._draw()

    def _draw(self) -> None:
        moment, run, width = self._state.moment, self._state.run, self.size.width
        if moment is None or not width:
            return

        def cell(step: int) -> int:
            return round(step * (width - 1) / max(1, moment.steps - 1))

        here = cell(moment.step)
        cells = [Chunk("━", "title") if x < here else Chunk("─", "quiet") for x in range(width)]
        for x in range(width):
            if run.undone and run.undone[x * len(run.undone) // width]:
                cells[x] = Chunk("╌", "warning")
        for stage in run.stages[1:]:
            cells[cell(stage.start)] = Chunk("┼", "quiet")
        cells[here] = Chunk("◆", "key")
        self.update(cells)

    def on_mouse_down(self, event: events.MouseDown) -> None:
        self._go_to(event.x)

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if event.button:
            self._go_to(event.x)

    def _go_to(self, x: int) -> None:
        if moment := self._state.moment:
            self._controller.go_to(round(max(0, x) * (moment.steps - 1) / max(1, self.size.width - 1)))
