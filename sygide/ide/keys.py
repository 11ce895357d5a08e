"""The two bottom lines: the keys of the pane in use, and those that work everywhere."""

from collections.abc import Sequence
from functools import partial

from textual.widget import Widget

from sygide.ide.commands import COMMANDS
from sygide.ide.debugging.breakpoints import BreakpointsPane
from sygide.ide.editing.editor import Editor
from sygide.ide.inputs.pane import InputField
from sygide.ide.messages import CommandChosen
from sygide.ide.offers import refusal
from sygide.ide.reports.trace import TracePane
from sygide.ide.state import State
from sygide.ide.trees.view import TreeView
from sygide.ide.widgets.bar import Bar, Chunk, width_of

# A word, and the commands (or else the bare keys) that it stands for. The last hints are the first dropped.
Hint = tuple[str, str]

EVERYWHERE: list[Hint] = [
    ("Save", "save"),
    ("Open", "open"),
    ("Edit", "edit"),
    ("Input", "input"),
    ("Trees", "trees"),
    ("Step", "step"),
    ("All commands", "palette"),
    ("Quit", "quit"),
    ("Next problem", "next_problem"),
    ("Run again", "run"),
    ("Next pane", "tab"),
]
_STAGES: list[Hint] = [("Stage", "next_stage previous_stage")]
_READINGS: list[Hint] = [("Reading", "next_reading previous_reading")]
_RULES: Hint = ("Rule", "next_rule previous_rule")
_TREE_STEPS: list[Hint] = [
    _RULES,
    ("Pass", "next_pass previous_pass"),
    ("Grammar", "next_grammar previous_grammar"),
]
_WORD_STEPS: list[Hint] = [("Word", "next_word previous_word"), _RULES, ("Read", "next_read previous_read")]
_REPORTS: list[Hint] = [("Trace", "trace"), ("-D", "expansions"), ("-i", "counts"), ("Output", "output")]
_CONTINUE: Hint = ("Continue", "continue continue_back")
_ASKING: list[Hint] = [("Why not", "why_not"), ("Why this", "why_this"), ("Help", "help")]
_DEBUGGING: list[Hint] = [_CONTINUE, ("Breaks", "breakpoints"), ("Network", "network")]
_STRIDES: list[Hint] = [("Over", "step_over back_over"), ("Out", "step_out back_out")]
_BREAKPOINTS: list[Hint] = [("On/off, or add", "enter"), ("Remove", "del"), _CONTINUE]
_EDITOR: list[Hint] = [
    ("Next problem", "next_problem"),
    ("Why not", "why_not_this"),
    ("Breakpoint", "break"),
    ("Complete", "complete"),
    ("Definition", "definition"),
    ("Search", "search"),
    ("Explain", "explain_word"),
    ("Undo/Redo", "^z ^y"),
    ("Widen", "edit"),
    ("Close", "close"),
    ("Leave", "esc"),
    ("Cut/Copy/Paste", "^x ^c ^v"),
]
_INPUT: list[Hint] = [
    ("Run", "enter"),
    ("Sentence before/after", "↑ ↓"),
    ("Pick a sentence or a file", "input"),
]
_TREES: list[Hint] = [
    ("Fold", "fold"),
    ("Rotate", "turn"),
    ("Variables", "variables second_variable"),
    ("Widen", "trees"),
    ("Select", "←↑↓→"),
    ("Sentence", "previous_sentence next_sentence"),
    *_REPORTS,
    ("Numbers", "numbers"),
]


def hints_for(focused: Widget | None, state: State) -> list[Hint]:
    return [hint for hint in _all_hints(focused, state) if not refusal(hint[1].split()[0], state)]


def _all_hints(focused: Widget | None, state: State) -> list[Hint]:
    if focused is None or isinstance(focused, Editor | InputField):
        return [] if focused is None else _EDITOR if isinstance(focused, Editor) else _INPUT
    stages = state.run.stages
    by_word = state.moment is not None and bool(stages) and stages[state.moment.stage].searches
    first, *finer = _WORD_STEPS if by_word else _TREE_STEPS
    if by_word and state.moment and state.moment.attempts:
        first, finer[0] = finer[0], first
    main = [first, *_READINGS * ((state.run.readings or 0) > 1), *_STAGES * (len(stages) > 1)]
    if state.moment and state.moment.in_scenes:
        main += [
            _WORD_STEPS[0],
            _TREE_STEPS[1],
            ("Views", "next_view"),
            _ASKING[0],
            *_DEBUGGING[:2],
            _ASKING[-1],
        ]
    else:
        main += [*_DEBUGGING, *_ASKING, *_STRIDES, *finer]
    main.append(("Start/End", "start end"))
    if isinstance(focused, TreeView):
        return main + _TREES
    own = _BREAKPOINTS if isinstance(focused, BreakpointsPane) else [("Go there", "enter")]
    own = own + [("Filter", "filter_trace")] * isinstance(focused, TracePane)
    return list(dict.fromkeys([*own, ("Enlarge", "enlarge"), *main, *_REPORTS, ("Problems", "problems")]))


class KeyBar(Bar):
    def __init__(self, hints: Sequence[Hint] = ()) -> None:
        super().__init__()
        self._hints = hints

    def show_hints(self, hints: Sequence[Hint]) -> None:
        self._hints = hints
        gap = " " * (self.size.width >= 120)
        chunks: list[Chunk] = []
        for word, meant in hints:
            names = meant.split()
            keys = "/".join(COMMANDS[name].shown_key if name in COMMANDS else name for name in names)
            click = partial(self.post_message, CommandChosen(names[0])) if names[0] in COMMANDS else None
            hint = [Chunk(f"{gap} {keys} ", "key", click), Chunk(word, "", click)]
            if width_of([*chunks, *hint]) > self.size.width:
                break
            chunks += hint
        self.update(chunks)

    def on_resize(self) -> None:
        self.show_hints(self._hints)
