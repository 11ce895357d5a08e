"""The top line: how the project stands, and where in the run the trees are."""

from functools import partial

from rich.cells import cell_len, set_cell_size

from sygide.debug.moments import Moment
from sygide.ide.messages import CommandChosen
from sygide.ide.state import Pane, State
from sygide.ide.views.numbers import short
from sygide.ide.widgets.bar import Bar, Chunk, width_of


class StatusBar(Bar, Pane):
    def __init__(self, project_name: str) -> None:
        super().__init__()
        self._project_name = project_name
        self._state = State()

    def show(self, state: State, previous: State) -> None:
        self._state = state
        self._draw()

    def on_resize(self) -> None:
        self._draw()

    def _draw(self) -> None:
        state = self._state
        name = [Chunk(f" {self._project_name} ", "title")]
        health = self._health(state)
        position = (
            self._position(state.moment, self.size.width - width_of(health) - 1)
            if state.moment and not (state.stale and state.moment.is_last)
            else []
        )
        if width_of([*name, *health, *position]) > self.size.width:
            self.update([*health, Chunk(" "), *position])
        else:
            self.update([*name, *health], position)

    def _health(self, state: State) -> list[Chunk]:
        if state.activity:
            return [Chunk(f" {state.activity}… "), self._button(" esc ", "cancel"), Chunk("Cancel")]
        errors = sum(problem.is_error for problem in state.problems)
        warnings = len(state.problems) - errors
        chunks = []
        if errors:
            chunks.append(self._button(f" ✗ {_counted(errors, 'error')} ", "next_problem", "error"))
        elif state.run.readings == 0 and not state.stale:
            chunks.append(self._button(" ✗ no reading ", "explanation", "error"))
        elif (count := state.run.readings) and not state.stale:
            chunks.append(
                self._button(f" ✓ {short(count)} reading{'s' * (count > 1)} ", "pick_reading", "good")
            )
        elif state.moment and not state.stale:
            applications = sum(count for _, count in state.run.counts)
            chunks.append(Chunk(f" ✓ {_counted(applications, 'application')} ", "good"))
        if warnings:
            chunks.append(self._button(f" ! {_counted(warnings, 'warning')} ", "next_problem", "warning"))
        if (unknown := len(state.run.unknown)) and not state.stale:
            chunks.append(self._button(f" ? {unknown} unknown ", "unknown", "warning"))
        if state.stale and state.moment:
            chunks.append(Chunk(f" stale: {state.stale} ", "stale"))
        return chunks

    def _position(self, moment: Moment, room: int) -> list[Chunk]:
        where = f" in {moment.grammar}" if moment.rule and not (moment.attempts or moment.in_scenes) else ""
        rest = [
            Chunk(f"{where} ", "quiet"),
            Chunk(" ↶ undone " * moment.is_undone, "stale"),
            self._button(" ‹ ", "previous_rule"),
            Chunk(f"{moment.step + 1}/{moment.steps}"),
            self._button(" › ", "next_rule"),
        ]
        text, room = moment.description if moment.step else "input", max(1, room - width_of(rest))
        if cell_len(text) > room:
            text = set_cell_size(text, room - 1) + "…"
        return [self._button(text, "explanation", "title" if moment.rule else ""), *rest]

    def _button(self, text: str, command: str, style: str = "key") -> Chunk:
        return Chunk(text, style, partial(self.post_message, CommandChosen(command)))


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
