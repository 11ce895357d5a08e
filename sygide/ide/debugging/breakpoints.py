"""The list of breakpoints."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from sygide.core.source import Span
from sygide.debug.breakpoints import Breakpoint
from sygide.debug.session import BuildReport
from sygide.ide.messages import CommandChosen
from sygide.ide.offers import refusal
from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.rows import Row, RowList

_ADDITIONS = {
    "break_named": "on a rule or a grammar…",
    "break_condition": "on a condition…",
    "break_variable": "on a change to a variable…",
}


def breakable(build: BuildReport) -> list[tuple[Breakpoint, Span]]:
    """Every rule, then every grammar."""
    rules = [(Breakpoint("rule", it.name, it.grammar), it.span) for it in build.rules]
    return rules + [(Breakpoint("grammar", name), span) for name, span in build.grammars]


class BreakpointsPane(RowList, Pane):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("delete,backspace", "remove"),
        Binding("space", "choose"),
    ]

    def __init__(self, set_gutter: Callable[[dict[tuple[str, int], Chunk]], None]) -> None:
        super().__init__()
        self.breakpoints: dict[Breakpoint, bool] = {}  # whether each is on
        self._build = BuildReport()  # the last that had no errors
        self._set_gutter = set_gutter
        self._additions = _ADDITIONS

    @property
    def places(self) -> list[tuple[Breakpoint, Span]]:
        return breakable(self._build)

    @property
    def enabled(self) -> tuple[Breakpoint, ...]:
        return tuple(point for point, is_on in self.breakpoints.items() if is_on)

    def on_mount(self) -> None:
        self._fill()

    def show(self, state: State, previous: State) -> None:
        has_places = self._build.rules or self._build.grammars
        if state.build is not previous.build and (state.build.ok or not has_places):
            self._build = state.build
            self._additions = {name: it for name, it in _ADDITIONS.items() if not refusal(name, state)}
            self._fill()

    def put(self, point: Breakpoint, is_on: bool = True) -> None:
        self.breakpoints[point] = is_on
        self._fill()

    def toggle(self, point: Breakpoint) -> None:
        if self.breakpoints.pop(point, None) is None:
            self.breakpoints[point] = True
        self._fill()

    def clear(self) -> None:
        self.breakpoints.clear()
        self._fill()

    def action_remove(self) -> None:
        if self.cursor < len(self.breakpoints):
            self.toggle(list(self.breakpoints)[self.cursor])

    def _fill(self) -> None:
        marks = {
            point: Chunk("●" if is_on else "○", "breakpoint") for point, is_on in self.breakpoints.items()
        }
        placed = [(point, span) for point, span in self.places if point in marks] if marks else []
        self._set_gutter({(span.path, span.line): marks[point] for point, span in placed})
        rows = []
        for point, is_on in self.breakpoints.items():
            is_gone = point.kind in ("rule", "grammar") and point not in dict(placed)
            note = "  not in the project" if is_gone else "" if is_on else "  off"
            chunks = [Chunk(" "), marks[point], Chunk(f" {point.title}"), Chunk(note, "quiet")]
            rows.append(Row(chunks, partial(self.put, point, not is_on)))
        for command, text in self._additions.items():
            add = partial(self.post_message, CommandChosen(command))
            rows.append(Row([Chunk(" + ", "key"), Chunk(f"Break {text}", "quiet")], add))
        self.set_rows(rows)
