"""The stages of the run, in a row. Choosing one shows its result."""

from functools import partial

from sygide.ide.controller import Controller
from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Bar, Chunk


class StageStrip(Bar, Pane):
    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller = controller

    def show(self, state: State, previous: State) -> None:
        if state.moment is None or state.moment is previous.moment:
            return
        stages, current = state.run.stages, state.moment.stage
        self.display = len(stages) > 1
        chunks = []
        for index, stage in enumerate(stages):
            title = f" {'✗ ' * (stage.end is None)}{stage.title} "
            choose = partial(self._controller.choose_stage, index)
            chunks += [Chunk(title, "tab" if index == current else "", choose), Chunk("›", "quiet")]
        self.update(chunks[:-1], keep=2 * current + 2)
