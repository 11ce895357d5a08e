"""Everything the user can do. The keys, the key bars and the palette are all made from this table.

Control keys work everywhere; plain keys, wherever text is not being typed. They are chosen to reach the
IDE through tmux and macOS Terminal, and to need neither digits nor brackets, which are awkward on AZERTY.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from sygide.debug.moments import Grain
from sygide.debug.requests import Step
from sygide.ide.feature import Command
from sygide.ide.features import FEATURES

if TYPE_CHECKING:
    from sygide.ide.workbench import Workbench


def _step(grain: Grain, forwards: bool) -> Callable[[Workbench], object]:
    return lambda bench: bench.step(Step(grain, forwards))


COMMANDS = {
    "save": Command("Save and run", "ctrl+s", lambda bench: bench.converse(bench.tabs.save)),
    "open": Command("Open a file", "ctrl+o", lambda bench: bench.converse(bench.open_file)),
    "close": Command("Close this file", "ctrl+w", lambda bench: bench.converse(bench.tabs.close)),
    "next_tab": Command("Show the next open file", "", lambda bench: bench.tabs.switch(1)),
    "undo": Command("Undo an edit", "", lambda bench: bench.tabs.perform("undo")),
    "redo": Command("Redo an edit", "", lambda bench: bench.tabs.perform("redo")),
    "edit": Command("Go to the editor; again, to widen it", "ctrl+e", lambda bench: bench.go_to_editor()),
    "trees": Command("Go to the trees; again, to widen them", "ctrl+t", lambda bench: bench.go_to_trees()),
    "input": Command("Type an input; again, to pick one", "ctrl+l", lambda bench: bench.go_to_input()),
    "pick_sentence": Command("Pick a sentence", "", lambda bench: bench.converse(bench.inputs.pick_sentence)),
    "pick_file": Command("Open an input file", "", lambda bench: bench.converse(bench.inputs.pick_file)),
    "next_sentence": Command("Run the next sentence", ">", lambda bench: bench.inputs.shift(1)),
    "previous_sentence": Command("Run the previous sentence", "<", lambda bench: bench.inputs.shift(-1)),
    "run_typed": Command("Run the typed input", "", lambda bench: bench.inputs.run_typed()),
    "run": Command("Run again", "ctrl+r", lambda bench: bench.controller.rebuild()),
    "run_writing": Command(
        "Run once, and let the grammar write files", "", lambda bench: bench.controller.run_writing()
    ),
    "cancel": Command("Cancel the run", "escape", lambda bench: bench.controller.cancel()),
    "next_problem": Command("Go to the next problem", "ctrl+g", lambda bench: bench.problems.visit_next()),
    "step": Command("Step through the run", "ctrl+n", lambda bench: bench.start_stepping()),
    "next_rule": Command("Step to the next rule, into calls", "n", _step(Grain.RULE, True)),
    "previous_rule": Command("Step back to the previous rule", "b", _step(Grain.RULE, False)),
    "next_pass": Command("Step to the next pass", "p", _step(Grain.PASS, True)),
    "previous_pass": Command("Step back to the previous pass", "P", _step(Grain.PASS, False)),
    "next_grammar": Command("Step to the next grammar", "g", _step(Grain.GRAMMAR, True)),
    "previous_grammar": Command("Step back to the previous grammar", "G", _step(Grain.GRAMMAR, False)),
    "next_read": Command("Step to the next read of a dictionary", "k", _step(Grain.READ, True)),
    "previous_read": Command("Step back to the previous read", "K", _step(Grain.READ, False)),
    "next_word": Command("Step to the next word's search", "w", _step(Grain.WORD, True)),
    "previous_word": Command("Step back to the previous word's search", "W", _step(Grain.WORD, False)),
    "next_stage": Command("Show the next stage's result", "a", lambda bench: bench.controller.shift_stage(1)),
    "previous_stage": Command(
        "Show the previous stage's result", "A", lambda bench: bench.controller.shift_stage(-1)
    ),
    "follow": Command("Open the selected word's search", "", lambda bench: bench.follow()),
    "start": Command("Go to the start of the run", "s", lambda bench: bench.controller.go_to(0)),
    "end": Command("Go to the end of the run", "e", lambda bench: bench.controller.go_to_end()),
    "fold": Command("Fold or unfold the selected point", "f", lambda bench: bench.trees.toggle_fold()),
    "unfold": Command("Unfold every point", "F", lambda bench: bench.trees.unfold_all()),
    "turn": Command("Turn the trees: top-down or left to right", "r", lambda bench: bench.trees.turn()),
    "numbers": Command(
        "Show or hide point and label numbers", "u", lambda bench: bench.trees.toggle_numbers()
    ),
    "variables": Command("Choose the variable to show", "v", lambda bench: bench.trees.ask_variable(0)),
    "second_variable": Command("Choose a second variable", "V", lambda bench: bench.trees.ask_variable(1)),
    "problems": Command("Show the problems", "!", lambda bench: bench.bring_up(bench.problems)),
    "trace": Command("Show the trace", "t", lambda bench: bench.bring_up(bench.trace)),
    "expansions": Command("Show each rule's lists (-D)", "d", lambda bench: bench.bring_up(bench.expansions)),
    "counts": Command("Show the rules applied (-i)", "i", lambda bench: bench.bring_up(bench.counts)),
    "output": Command("Show the output", "o", lambda bench: bench.bring_up(bench.output)),
    "label": Command("Show the selected point's label", "l", lambda bench: bench.bring_up(bench.label)),
    "explanation": Command("Show this step in full", "x", lambda bench: bench.bring_up(bench.explanation)),
    "unknown": Command("Show the unknown words", "?", lambda bench: bench.bring_up(bench.unknown)),
    "enlarge": Command("Enlarge the report in use, or shrink it", "z", lambda bench: bench.toggle_enlarged()),
    "palette": Command("Show every command", "ctrl+p", lambda bench: bench.app.action_command_palette()),
    "quit": Command("Quit", "ctrl+q", lambda bench: bench.converse(bench.quit)),
    **{name: command for feature in FEATURES for name, command in feature.commands.items()},
}
