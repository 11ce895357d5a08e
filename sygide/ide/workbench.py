"""The main screen: it places the panes, and passes messages between them."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial
from inspect import isawaitable
from pathlib import Path
from typing import ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.message import Message
from textual.widget import Widget

from sygide.debug.inputs import TYPED, Sentence
from sygide.debug.moments import Grain
from sygide.debug.requests import Step, Stride
from sygide.debug.session import BuildReport
from sygide.formats import format_of
from sygide.ide.arrangement import Arrangement
from sygide.ide.commands import COMMANDS
from sygide.ide.controller import Controller
from sygide.ide.debugging.timeline import Timeline
from sygide.ide.editing.feature import Editing
from sygide.ide.editing.files import FileChooser, FileList
from sygide.ide.editing.tabs import EditorTabs
from sygide.ide.feature import Feature
from sygide.ide.features import FEATURES
from sygide.ide.inputs.choosing import Inputs
from sygide.ide.inputs.pane import InputPane
from sygide.ide.keys import EVERYWHERE, KeyBar, hints_for
from sygide.ide.messages import CommandChosen, PlaceChosen
from sygide.ide.offers import refusal
from sygide.ide.reports.explanation import ExplanationPane
from sygide.ide.reports.output import OutputPane
from sygide.ide.reports.problems import ProblemsPane
from sygide.ide.reports.rules import CountsPane, ExpansionsPane
from sygide.ide.reports.trace import TracePane
from sygide.ide.reports.unknown import UnknownPane
from sygide.ide.stages import StageStrip
from sygide.ide.state import Pane, State
from sygide.ide.status import StatusBar
from sygide.ide.trees.label import LabelPane
from sygide.ide.trees.pane import TreesPane
from sygide.ide.views.feature import Views
from sygide.ide.widgets.bar import Bar, Chunk
from sygide.ide.widgets.deck import Deck, deck_of
from sygide.workspace.watching import Watcher

F = TypeVar("F", bound=Feature)


@dataclass
class DiskChanged(Message):
    paths: set[Path]


class Workbench(Arrangement):
    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(command.key, f"command({name!r})", priority=len(command.key) > 1)
        for name, command in COMMANDS.items()
        if command.key
    ]

    # What the commands act on.
    controller: Controller
    tabs: EditorTabs
    inputs: Inputs
    trees: TreesPane
    problems: ProblemsPane
    trace: TracePane
    expansions: ExpansionsPane
    counts: CountsPane
    explanation: ExplanationPane
    unknown: UnknownPane
    label: LabelPane

    def __init__(self, opened: Path, input_: Path | None = None) -> None:
        """`opened` is a project's folder, or a file of trees to show with no grammar."""
        self.problems = ProblemsPane()
        super().__init__(self.problems)
        self.opened = opened = opened.resolve()
        self.root = opened.parent if opened.is_file() else opened
        self.controller = Controller(opened, self._show, partial(self.notify, markup=False))
        self.controller.input = Sentence(input_.name) if input_ else None
        self.watcher = Watcher(opened, lambda paths: self.post_message(DiskChanged(paths)))
        self.status = StatusBar(opened.name)
        self.tabs = EditorTabs(self.root)
        self.files = FileList(self.tabs.open)
        self.input = InputPane()
        self.inputs = Inputs(self.root, self.controller, self.input)
        self.trees = TreesPane()
        self.trace = TracePane(self.controller)
        self.expansions, self.counts = ExpansionsPane(), CountsPane()
        self.text_output, self.tree_output = OutputPane(for_text=True), OutputPane(for_text=False)
        self.label, self.explanation = LabelPane(), ExplanationPane()
        self.unknown = UnknownPane(self.root, self.controller)
        self.stages = StageStrip(self.controller)
        self.timeline = Timeline(self.controller)
        self.keys = KeyBar()
        self._panes: list[Pane] = []
        self.inspector: Widget | None = None  # tells of the selected point, in place of its label
        self.watching: asyncio.Task[None] | None = None
        self._awaits_trees = False
        self._features = [kind(self) for kind in FEATURES]

    def feature(self, kind: type[F]) -> F:
        return next(feature for feature in self._features if isinstance(feature, kind))

    @property
    def output(self) -> OutputPane:
        return self.text_output if self.controller.state.run.writes_text else self.tree_output

    def compose(self) -> ComposeResult:
        yield self.status
        with Horizontal():
            yield Vertical(Bar(Chunk(" Files", "title")), self.files, id="files")
            with Vertical(id="source"):
                yield self.tabs
                yield Deck(
                    {
                        "Problems": self.problems,
                        "Trace": self.trace,
                        "Lists -D": self.expansions,
                        "Rules -i": self.counts,
                        **{title: pane for it in self._features for title, pane in it.reports.items()},
                    }
                )
            with Vertical(id="run"):
                yield self.input
                yield Deck({"Output": self.text_output}, id="text")
                yield self.stages
                yield self.feature(Views).row
                yield Deck(
                    {
                        "Output": self.tree_output,
                        "Step": self.explanation,
                        "Label": self.label,
                        "Unknown": self.unknown,
                        **{title: pane for it in self._features for title, pane in it.details.items()},
                    },
                    id="details",
                )
        yield self.timeline
        yield self.keys
        yield KeyBar(EVERYWHERE)

    def on_mount(self) -> None:
        self._panes = [widget for widget in self.query("*") if isinstance(widget, Pane)]
        self.watch(self, "focused", self._show_hints)
        self.watching = asyncio.create_task(asyncio.to_thread(self.watcher.start))
        for feature in self._features:
            feature.start()
        self.controller.rebuild()

    async def on_unmount(self) -> None:
        self._panes = []
        for feature in self._features:
            await feature.stop()
        await self.controller.close()
        if self.watching:
            await self.watching
        await asyncio.to_thread(self.watcher.stop)

    def _show(self, state: State, previous: State) -> None:
        if not self.app.is_running or not self._panes:
            return
        for pane in self._panes:
            pane.show(state, previous)
        for feature in self._features:
            feature.show(state, previous)
        if state.build.only_shows and not previous.build.files:
            self._widen("run")
            self.go_to_trees()
        elif state.build.files and not previous.build.files and not self.tabs.editors:
            if state.build.ok and state.build.needs_input and not state.build.inputs and not self.focused:
                self.set_focus(self.input.field)
            self.tabs.open(_main_file(state.build), focus=not (self.focused or self._awaits_trees))
        if state.moment is not previous.moment:
            self._arrange(state, previous)
            self.call_after_refresh(self._greet_trees)
        deck_of(self.unknown).offer(self.unknown, state.build.takes_text)
        if state.build.has_sygmart != previous.build.has_sygmart:
            for report in (self.expansions, *(pane for it in self._features for pane in it.for_sygmart)):
                deck_of(report).offer(report, state.build.has_sygmart)
        if state.picked is not previous.picked and state.picked and isinstance(state.picked.input, Sentence):
            self.watcher.include(self.root / state.picked.input.path)

    def _greet_trees(self) -> None:
        if self._awaits_trees and self.trees.current:
            self._awaits_trees = False
            self.set_focus(self.focused or self.trees.current)

    def _arrange(self, state: State, previous: State) -> None:
        self._show_hints()
        details, writes_text = deck_of(self.label), state.run.writes_text
        if writes_text != previous.run.writes_text:
            deck_of(self.text_output).display = writes_text
            details.offer(self.tree_output, not writes_text)
            details.bring_up(self.usual_details)
        elif (
            state.moment
            and state.moment.attempts
            and not details.has_focus_within
            and details.current in (self.tree_output, self.label)
        ):
            details.bring_up(self.explanation)

    @property
    def usual_details(self) -> Widget:
        state = self.controller.state
        in_search = state.moment is not None and state.moment.attempts is not None
        return self.inspector or (
            self.explanation if state.run.writes_text or in_search else self.tree_output
        )

    def _show_hints(self) -> None:
        self.keys.show_hints(hints_for(self.focused, self.controller.state))

    # Commands

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Escape has other uses when nothing is running."""
        return parameters != ("cancel",) or bool(self.controller.state.activity)

    async def action_command(self, name: str) -> None:
        if reason := refusal(name, self.controller.state):
            self.notify(reason)
            return
        result = COMMANDS[name].run(self)
        if isawaitable(result):
            await result

    def converse(self, work: Callable[[], Awaitable[None]]) -> None:
        """Do something that may wait for the user's answer."""
        self.run_worker(work())

    async def open_file(self) -> None:
        # The other tabs come first, so that this is also the quick way from one to another.
        others = [name for name, editor in self.tabs.editors.items() if editor is not self.tabs.current]
        names = list(dict.fromkeys([*others, *self.controller.state.build.files]))
        chooser = FileChooser("Open a file", self.root, names)
        name = await self.app.push_screen_wait(chooser)
        if name and Path(name).is_absolute() and (format_ := format_of(name)) and format_.readable:
            await self.inputs.use_file(name)
        elif name:
            self._widen(None)
            self._shrink()
            self.tabs.open(name)

    async def quit(self) -> None:
        if await self.tabs.may_quit(self.feature(Editing).recovery.put_aside):
            self.app.exit()

    def go_to_editor(self) -> None:
        if self.tabs.current:
            self._go_to(self.tabs.current, "source")
        else:
            self.converse(self.open_file)

    def go_to_trees(self) -> None:
        if view := self.trees.current:
            self._go_to(view, "run")
        else:
            # The keys that follow are meant for the trees, and must not be typed into a grammar.
            self._awaits_trees = True
            self.set_focus(None)

    def go_to_input(self) -> None:
        if self.input.field.has_focus:
            self.converse(self.inputs.pick_sentence)
        else:
            self._go_to(self.input.field, "run")
            self.input.field.select_all()

    def start_stepping(self) -> None:
        if self.controller.state.moment and not (self.trees.has_focus_within or self.trace.has_focus):
            self.go_to_trees()
        self.step(Step(Grain.RULE))

    def step(self, move: Step | Stride) -> None:
        if deck_of(self.trace).current is self.problems and not self.problems.problems:
            deck_of(self.trace).bring_up(self.trace)
        self.controller.step(move)

    def follow(self) -> None:
        view = self.trees.current
        if view and view.selected is not None:
            self.controller.follow(view.dimension, view.selected)

    # Messages

    async def on_command_chosen(self, event: CommandChosen) -> None:
        await self.action_command(event.name)

    def on_place_chosen(self, event: PlaceChosen) -> None:
        if event.span.path == TYPED:
            self._make_room(self.input, "run")
            self.input.field.move_cursor((event.span.line - 1, event.span.column - 1))
            self.set_focus(self.input.field)
        else:
            self._make_room(self.tabs, "source")
            self.tabs.jump(event.span)

    def on_disk_changed(self, event: DiskChanged) -> None:
        self.tabs.follow_disk(event.paths)
        self.controller.rebuild()

    def on_editor_tabs_synced(self, event: EditorTabs.Synced) -> None:
        self.watcher.include(event.file.path)
        if event.written:
            self.watcher.expect(event.file.path, event.file.data)
            self.controller.rebuild()

    def on_editor_tabs_moved(self, event: EditorTabs.Moved) -> None:
        self.files.follow(event.name)
        self.expansions.follow_cursor(event.name, event.line)

    def on_trees_pane_label_selected(self, event: TreesPane.LabelSelected) -> None:
        newly = event.label is not None and (self.trees.has_focus_within or not self.label.count)
        self.label.show_label(event.snapshot, event.label)
        if newly or event.label is None:
            deck_of(self.label).bring_up(self.label if newly and not self.inspector else self.usual_details)


def _main_file(build: BuildReport) -> str:
    """The file to open first: the one with the first rule, if there is any."""
    grammars = [name for name, kind in build.files.items() if kind not in (None, "var", "manifest")]
    grammars.sort(key=lambda name: (build.files[name] != "opale", build.files[name] != "telesi"))
    return build.rules[0].span.path if build.rules else next(iter(grammars or build.files))
