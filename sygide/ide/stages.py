"""The stages of the run, in a row. Choosing one shows its result."""

from functools import partial

from sygide.ide.controller import Controller
from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Bar, Chunk, width_of


class StageStrip(Bar, Pane):
    """Short of room, the stages farthest from the current one go by their numbers."""

    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller = controller
        self._state = State()

    def show(self, state: State, previous: State) -> None:
        if state.moment is not previous.moment:
            self._state = state
            self.display = len(state.run.stages) > 1
            self._draw()

    def on_resize(self) -> None:
        self._draw()

    def _draw(self) -> None:
        if self._state.moment is None:
            return
        stages, current = self._state.run.stages, self._state.moment.stage
        chunks = [
            Chunk(
                f" {'✗ ' * (stage.end is None)}{stage.title} ",
                "tab" * (index == current),
                partial(self._controller.choose_stage, index),
            )
            for index, stage in enumerate(stages)
        ]
        for index in sorted(range(len(stages)), key=lambda index: -abs(index - current))[:-1]:
            if width_of(chunks) > self.size.width:
                number = f" {index + 1}" if index < current else f"{index + 1} "
                chunks[index] = chunks[index]._replace(text=number, style="quiet")
        self.update(chunks, keep=current + 1)
