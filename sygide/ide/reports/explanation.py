"""The current step, told in full."""

from functools import partial

from sygide.ide.messages import PlaceChosen
from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.rows import Row, RowList, wrapped

_LONGEST_TEXT = 5000


class ExplanationPane(RowList, Pane):
    def __init__(self) -> None:
        super().__init__("After a run, each of its steps is told here.")
        self._state = State()

    def show(self, state: State, previous: State) -> None:
        if state.moment is not previous.moment:
            self._state = state
            self.set_class(bool(state.run.rejection), "-roomy")
            self._fill()
            self.move_to(0)

    def on_resize(self) -> None:
        self._fill()

    def _fill(self) -> None:
        moment = self._state.moment
        if moment is None:
            return
        visit = partial(self.post_message, PlaceChosen(moment.span)) if moment.span else None
        parts = [
            (moment.description, ""),
            (
                "↶ The run goes back on this step: it leaves no trace in the result." * moment.is_undone,
                "undone",
            ),
            *((line, "good") for line in (moment.text or "")[:_LONGEST_TEXT].splitlines()),
            (_hint(self._state), "quiet"),
        ]
        width = (self.size.width or 80) - 3
        lines = [(line, style) for text, style in parts if text for line in wrapped(text, width)]
        rows = [Row([Chunk(f" {line}", style)], visit) for line, style in lines]
        for rank, reason in enumerate(self._state.run.rejection if moment.is_last else ()):
            visit = partial(self.post_message, PlaceChosen(reason.span)) if reason.span else None
            rows += (
                Row([Chunk(f" {it}", "" if rank else "bad")], visit) for it in wrapped(reason.text, width)
            )
        self.set_rows(rows)


def _hint(state: State) -> str:
    moment, stages = state.moment, state.run.stages
    if moment is None or not stages:
        return ""
    if moment.span:
        return f"{moment.span.path}:{moment.span.line}"
    if moment.attempts:
        return "Select an attempt to read its story. Enter goes to its step; on the word, back out."
    if moment.words:
        return "Select a word and press Enter, to see how it was analysed."
    at_end = moment.step >= (stages[moment.stage].end or moment.steps)
    if at_end and any(stage.searches for stage in stages[moment.stage : moment.stage + 2]):
        return "Select a leaf and press Enter, to see how it was generated."
    return ""
