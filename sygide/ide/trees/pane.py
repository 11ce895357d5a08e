"""Every dimension's tree, with one selection among them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from textual.app import ComposeResult
from textual.containers import Vertical, VerticalScroll
from textual.content import Content
from textual.message import Message
from textual.widgets import Static

from sygide.core.snapshot import Snapshot
from sygide.core.variables import Variable
from sygide.debug.moments import Moment
from sygide.drawing.layout import Direction
from sygide.ide.messages import CommandChosen
from sygide.ide.state import Pane, State
from sygide.ide.trees.drawing import SIGNS, STYLES, Light, Options
from sygide.ide.trees.variables import VariableChooser
from sygide.ide.trees.view import TreeView
from sygide.ide.views.numbers import short
from sygide.ide.widgets.bar import Bar, Chunk


class DimensionPane(Vertical):
    def __init__(self, dimension: int) -> None:
        self.heading, self.view = Bar(), TreeView(dimension)
        super().__init__(self.heading, self.view)


class TreesPane(VerticalScroll, Pane, can_focus=False, inherit_bindings=False):
    @dataclass
    class LabelSelected(Message):
        snapshot: Snapshot | None
        label: int | None

    def __init__(self) -> None:
        super().__init__()
        self.options = Options()
        self._search_options = Options(Direction.RIGHT, numbers=False)
        self.moment: Moment | None = None
        self._chosen: tuple[str, ...] = ()  # the variables' titles, which outlive a change of definition
        self.lights: dict[str, Sequence[Light]] = {}  # by layer
        self.on_selection: Callable[[], None] = lambda: None
        self._state = State()
        self._dimensions: list[DimensionPane] = []
        self._notice = Static(Content("Starting…"))

    def compose(self) -> ComposeResult:
        yield self._notice

    @property
    def views(self) -> list[TreeView]:
        return [pane.view for pane in self._dimensions if pane.display]

    @property
    def current(self) -> TreeView | None:
        """The view that a command is meant for."""
        return max(self.views, key=lambda view: (view.has_focus, view.selected is not None), default=None)

    @property
    def selection(self) -> tuple[int, int] | None:
        """The selected point's dimension and index."""
        return next(((it.dimension, it.selected) for it in self.views if it.selected is not None), None)

    def light(self, layer: str, marks: Sequence[Light]) -> None:
        """Mark some points, until the moment changes or the layer is given others."""
        if list(marks) != self.lights.get(layer, []):
            self.lights[layer] = list(marks)
            for view in self.views:
                view.unfold_to(point for dimension, point, _, _ in marks if dimension == view.dimension)
            self._draw()

    def show(self, state: State, previous: State) -> None:
        self._state = state
        self._notice.display = state.moment is None
        if state.moment is None:
            self._notice.update(Content(_why_empty(state)))
        elif state.moment is not self.moment:
            if self.moment is None and not state.build.has_sygmart:
                self.options = replace(self.options, numbers=False)
            self.moment, self.lights = state.moment, {}
            self._draw()
        elif state.stale != previous.stale:
            self._draw_headings()

    def turn(self) -> None:
        down = self._shown.direction is Direction.DOWN
        self._change(replace(self._shown, direction=Direction.RIGHT if down else Direction.DOWN))

    def toggle_numbers(self) -> None:
        self._change(replace(self._shown, numbers=not self._shown.numbers))

    @property
    def _shown(self) -> Options:
        """A search has options of its own, since its tree has another shape than a sentence's."""
        attempts = self.moment.attempts if self.moment else None
        return replace(self._search_options, variables=attempts.captions) if attempts else self.options

    def _change(self, options: Options) -> None:
        if self.moment and self.moment.attempts:
            self._search_options = options
        else:
            self.options = options
        self._draw()

    def toggle_fold(self) -> None:
        if self.current:
            self.current.toggle_fold()

    def unfold_all(self) -> None:
        for view in self.views:
            view.unfold_all()

    def ask_variable(self, rank: int) -> None:
        """Let the user choose the first variable on show (rank 0), or the second."""
        if self.moment is None or self.moment.attempts:
            return
        definition = self.moment.snapshot.definition
        shown = [definition.title(variable) for variable in self.options.variables]

        def take(titles: tuple[str, ...] | None) -> None:
            if titles:
                self._chosen = tuple(dict.fromkeys((*titles, *shown[rank + 1 :])))
                self._draw()

        self.app.push_screen(VariableChooser(definition, shown[:rank]), take)

    def on_tree_view_selected(self, event: TreeView.Selected) -> None:
        chosen, label = event.view, event.view.selected_label
        for view in self.views:
            if view is not chosen:
                view.selected = None
            view.light(label, reveal=view is not chosen and not (view.drawing and view.drawing.roles))
        self.on_selection()
        self.post_message(
            self.LabelSelected(chosen.drawing.moment.snapshot if chosen.drawing else None, label)
        )

    def _variables(self, moment: Moment) -> tuple[Variable, ...]:
        definition = moment.snapshot.definition
        chosen = tuple(variable for title in self._chosen if (variable := definition.names.get(title)))
        usual = self._state.run.variable
        usual = (usual and definition.names.get(usual.name)) or definition.default_variable()
        return chosen or ((usual,) if usual else ())

    def _draw(self) -> None:
        if self.moment is None:
            return
        count = len(self.moment.snapshot.trees)
        self.options = replace(self.options, variables=self._variables(self.moment))
        for dimension in range(len(self._dimensions), count):
            self._dimensions.append(DimensionPane(dimension))
            self.mount(self._dimensions[-1])
        lights = [light for layer in self.lights.values() for light in layer]
        for dimension, pane in enumerate(self._dimensions):
            pane.display = dimension < count
            if pane.display:
                pane.view.draw(self.moment, self._shown, lights)
                continue
            if pane.view.has_focus:
                self.screen.set_focus(self._dimensions[0].view)
            if pane.view.selected is not None:
                pane.view.select(None)
        if self.moment.marks:
            self.call_after_refresh(self._dimensions[self.moment.marks[0].dimension].scroll_visible, False)
        self._draw_headings()

    def _draw_headings(self) -> None:
        assert self.moment
        stale = [Chunk(" stale ", "stale"), Chunk(" ")] if self._state.stale else []
        if attempts := self.moment.attempts:
            self._dimensions[0].heading.update([Chunk(" Search ", "title"), *stale, Chunk(attempts.word)])
            return
        names = " ".join(map(self.moment.snapshot.definition.title, self.options.variables))
        for dimension, pane in enumerate(self._dimensions):
            is_alone = self.moment.in_scenes and len(self.moment.snapshot.trees) == 1
            title = [Chunk(" Tree " if is_alone else f" Dimension {dimension + 1} ", "title")]
            readings = [] if dimension else self._readings(self.moment)
            left = [*(readings if readings and is_alone else title + readings), *stale]
            left.append(Chunk(f"{names} ", "quiet", partial(self.post_message, CommandChosen("variables"))))
            roles = {mark.role for mark in self.moment.marks if mark.dimension == dimension}
            legend = [
                Chunk(f" {sign}{role.value} ", STYLES[role]) for role, sign in SIGNS.items() if role in roles
            ]
            pane.heading.update(left, legend)

    def _readings(self, moment: Moment) -> list[Chunk]:
        """Nothing while the readings are still being sought."""
        run = self._state.run
        first = next((stage for stage in run.stages if stage.has_scenes), None)
        if not run.readings or run.readings == 1 or (first and moment.step < (first.end or 0)):
            return []

        def button(text: str, style: str, command: str) -> Chunk:
            return Chunk(text, style, partial(self.post_message, CommandChosen(command)))

        return [
            button(" Reading", "title", "pick_reading"),
            button(" ‹ ", "key", "previous_reading"),
            button(f"{short(run.reading + 1)}/{short(run.readings)}", "", "pick_reading"),
            button(" › ", "key", "next_reading"),
        ]


def _why_empty(state: State) -> str:
    if state.activity:
        return f"{state.activity.capitalize()}…"
    if any(problem.is_error for problem in state.problems):
        return "The trees will be drawn once the errors are mended. Ctrl+G goes to the first."
    if state.stale:
        return "Nothing has run yet. Ctrl+R runs the grammar."
    if state.build.takes_text:
        return "Nothing to run yet. Type a sentence above (Ctrl+L goes there), and press Enter."
    return "Nothing to run yet. Press Ctrl+L and type a tree, or press it twice to open a file of trees."
