"""Breakpoints, strides through calls, the trace's filter and the network."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, ClassVar, Literal

from sygide.core.source import Span
from sygide.debug.breakpoints import Breakpoint, MakeBreakpoint
from sygide.debug.inputs import folded
from sygide.debug.requests import Stride
from sygide.ide.debugging.breakpoints import BreakpointsPane
from sygide.ide.debugging.network import CallsPane, NetworkPane
from sygide.ide.debugging.prompt import Prompt
from sygide.ide.feature import Command, Feature
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.deck import deck_of
from sygide.ide.widgets.dialogs import Chooser
from sygide.ide.widgets.rows import Row

if TYPE_CHECKING:
    from sygide.ide.workbench import Workbench


def _command(title: str, key: str, run: Callable[[Debugging], object]) -> Command:
    return Command(title, key, lambda bench: run(bench.feature(Debugging)))


def _stride(title: str, key: str, stride: Stride) -> Command:
    return Command(title, key, lambda bench: bench.step(stride))


class Debugging(Feature):
    breakpoints: BreakpointsPane
    calls: CallsPane

    commands: ClassVar[dict[str, Command]] = {
        "step_into": _stride("Step into: to the very next event", "", Stride("into")),
        "back_into": _stride("Step back into: to the event before", "", Stride("into", False)),
        "step_over": _stride("Step over calls", "j", Stride("over")),
        "back_over": _stride("Step back over calls", "J", Stride("over", False)),
        "step_out": _stride("Step out of this call", "m", Stride("out")),
        "back_out": _stride("Step back out, to what made this call", "M", Stride("out", False)),
        "continue": _command("Continue to the next breakpoint", "c", lambda it: it.proceed(True)),
        "continue_back": _command(
            "Continue back to the previous breakpoint", "C", lambda it: it.proceed(False)
        ),
        "break": _command(
            "Set or remove a breakpoint on this rule or grammar", "ctrl+k", lambda it: it.break_here()
        ),
        "break_named": _command("Break on a rule or a grammar, by name", "", lambda it: it.break_named()),
        "break_condition": _command("Break on a condition", "", lambda it: it.break_condition()),
        "break_variable": _command("Break on a change to a variable", "", lambda it: it.break_variable()),
        "breakpoints": _command("Show the breakpoints", "B", lambda it: it.show_breakpoints()),
        "clear_breakpoints": _command("Remove every breakpoint", "", lambda it: it.breakpoints.clear()),
        "network": _command("Show the network of grammars", "N", lambda it: it.show_network()),
        "calls": _command("Show the calls under way", "", lambda it: it.bench.bring_up(it.calls)),
        "filter_trace": _command("Filter the trace", "T", lambda it: it.filter_trace()),
    }

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self.breakpoints = BreakpointsPane(partial(bench.tabs.set_gutter, "breakpoints"))
        self.network, self.calls = NetworkPane(bench.controller), CallsPane(bench.controller)
        self.reports = {"Network": self.network, "Breaks": self.breakpoints}
        self.details = {"Calls": self.calls}
        self.for_sygmart = [self.network, self.calls]
        bench.tabs.gutter_listeners.append(lambda click: self._break_at(click.path, click.line))

    def proceed(self, forwards: bool) -> None:
        if self.breakpoints.enabled:
            self.bench.controller.proceed(self.breakpoints.enabled, forwards)
        else:
            self.bench.notify(
                "No breakpoint is set. Click left of a rule, or press Ctrl+K on it, or press B."
            )

    def show_breakpoints(self) -> None:
        self.bench.bring_up(self.breakpoints)
        self.bench.set_focus(self.breakpoints)

    def show_network(self) -> None:
        self.bench.bring_up(self.network)
        if (moment := self.bench.controller.state.moment) and not moment.is_last and not moment.attempts:
            deck_of(self.calls).bring_up(self.calls)

    def break_here(self) -> None:
        """In the editor, at the cursor; elsewhere, on the current step's rule or grammar."""
        editor, moment = self.bench.tabs.current, self.bench.controller.state.moment
        if editor and editor.has_focus:
            self._break_at(editor.file.name, editor.saved_line(editor.cursor_location[0] + 1))
        elif moment and moment.rule:
            self.breakpoints.toggle(Breakpoint("rule", moment.rule.name, moment.rule.grammar))
        elif moment and moment.grammar:
            self.breakpoints.toggle(Breakpoint("grammar", moment.grammar))
        else:
            self.break_named()

    def _break_at(self, path: str, line: int) -> None:
        places = self.breakpoints.places
        here = (it for it, span in places if span.path == path and span.line <= line <= span.end_line)
        if point := next(here, None):
            self.breakpoints.toggle(point)
        else:
            self.bench.notify("A breakpoint goes on a saved rule, or on a grammar's heading.")

    def break_named(self) -> None:
        def take(point: Breakpoint | None) -> None:
            if point:
                self.breakpoints.put(point)

        self.bench.app.push_screen(_PlaceChooser(self.breakpoints.places), take)

    def break_condition(self) -> None:
        help_ = "A TELESI schema, such as  X(Y) / Y: w='cat'  stops the run wherever it becomes present."
        self.bench.app.push_screen(Prompt("Break on a condition", help_, partial(self._add, "condition")))

    def break_variable(self) -> None:
        help_ = (
            "The variable's name. Only the selected point's label is watched."
            if self.bench.trees.selection
            else "The variable's name. Every label is watched; to watch only one, select its point first."
        )
        self.bench.app.push_screen(Prompt("Break on a change", help_, partial(self._add, "variable")))

    async def _add(self, kind: Literal["condition", "variable"], text: str) -> None:
        request = MakeBreakpoint(kind, text, self.bench.trees.selection)
        self.breakpoints.put(await self.bench.controller.engine.ask(request))
        deck_of(self.breakpoints).bring_up(self.breakpoints)

    def filter_trace(self) -> None:
        trace = self.bench.trace

        async def take(text: str) -> None:
            trace.set_filter(text)
            deck_of(trace).bring_up(trace)

        help_ = "Words that a step must have: a rule, a grammar, a word, refused, undone. None shows all."
        self.bench.app.push_screen(Prompt("Filter the trace", help_, take, trace.filter))


class _PlaceChooser(Chooser[Breakpoint]):
    def __init__(self, places: list[tuple[Breakpoint, Span]]) -> None:
        super().__init__("Break on", "Part of a rule's or a grammar's name")
        self._points = {point: folded(point.title) for point, _ in places}

    def search(self, text: str) -> None:
        words = folded(text).split()
        found = [it for it, title in self._points.items() if all(word in title for word in words)]
        self.choices.set_count(
            len(found), lambda rank: Row([Chunk(f" {found[rank].title}")], partial(self.choose, found[rank]))
        )
