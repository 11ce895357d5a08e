"""The ways in which the user changes the input."""

from pathlib import Path

from sygide.debug.inputs import Sentence, Typed
from sygide.ide.controller import Controller
from sygide.ide.editing.files import FileChooser
from sygide.ide.inputs.pane import InputPane
from sygide.ide.inputs.sentences import SentenceChooser


class Inputs:
    def __init__(self, root: Path, controller: Controller, pane: InputPane) -> None:
        self._root, self._controller, self._pane = root, controller, pane
        self._left: Sentence | None = None  # where the user was before typing an input

    @property
    def _sentence(self) -> Sentence | None:
        current = self._controller.input
        return current if isinstance(current, Sentence) else self._left

    def run_typed(self) -> None:
        if text := self._pane.typed:
            self._left = self._sentence
            self._controller.choose(Typed(text))
        else:
            self._controller.rebuild()

    def shift(self, way: int) -> None:
        if sentence := self._sentence:
            self._controller.choose(Sentence(sentence.path, max(0, sentence.index + way)))

    async def pick_sentence(self) -> None:
        if self._sentence is None:
            await self.pick_file()
            return
        answer = await self._pane.app.push_screen_wait(
            SentenceChooser(self._controller.engine, self._sentence)
        )
        if isinstance(answer, Sentence):
            self._controller.choose(answer)
        elif answer is not None:
            await self.pick_file()

    async def pick_file(self) -> None:
        chooser = FileChooser("Open an input file", self._root, self._controller.state.build.inputs)
        if path := await self._pane.app.push_screen_wait(chooser):
            await self.use_file(path)

    async def use_file(self, path: str) -> None:
        self._controller.choose(Sentence(path))
        await self.pick_sentence()
