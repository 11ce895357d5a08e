"""The whole label of the selected point: what has just changed in it, and where its references lead."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import ClassVar

from textual.binding import Binding, BindingType

from sygide.core.snapshot import Snapshot
from sygide.core.variables import Kind, Variable
from sygide.debug.labels import Changes
from sygide.ide.messages import CommandChosen
from sygide.ide.trees.uses import Uses
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.rows import Row, RowList, wrapped
from sygide.sygmart.transducer.view import CAPTIONS, STORY

_MOST_PLACES = 12
_REFERENCES_AT_ONCE = 200


class LabelPane(RowList):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("backspace", "back")]

    def __init__(self) -> None:
        super().__init__("Select a point, with the arrows or the mouse, to see its label.")
        self._snapshot: Snapshot | None = None
        self._trail: list[int] = []  # the selected label, then those that references have led to
        self._changes: tuple[Snapshot | None, Changes] = None, {}
        self.ask_changes: Callable[[], None] = lambda: None  # They cost a snapshot, so only when on show.
        self._slots: dict[int, int] = {}  # by row
        self._most_references = _REFERENCES_AT_ONCE

    @property
    def value(self) -> tuple[int, int] | None:
        """The label's number and the variable's slot, if the cursor is on a variable."""
        return (self._trail[-1], self._slots[self.cursor]) if self.cursor in self._slots else None

    def on_resize(self) -> None:
        self._fill()

    def show_label(self, snapshot: Snapshot | None, label: int | None) -> None:
        self._snapshot, self._trail = snapshot, [] if label is None else [label]
        self._most_references = _REFERENCES_AT_ONCE
        if self._trail and snapshot is not self._changes[0]:
            self.ask_changes()
        self._fill()

    def show_changes(self, snapshot: Snapshot, changes: Changes) -> None:
        self._changes = snapshot, changes
        self._fill()

    def action_back(self) -> None:
        self._visit(self._trail[:-1] or self._trail)

    def _visit(self, trail: list[int]) -> None:
        self._trail = trail
        self._fill()
        self.move_to(0)

    def _fill(self) -> None:
        snapshot, self._slots = self._snapshot, {}
        if snapshot is None or not self._trail:
            self.set_rows([])
            return
        definition, label = snapshot.definition, self._trail[-1]
        old = self._changes[1].get(label, {}) if self._changes[0] is snapshot else {}
        rows = [self._heading(snapshot, label)]
        width = max((len(definition.title(variable)) for variable in definition.variables), default=0)
        values = snapshot.values(label)
        story = definition.names.get(STORY)
        if story and values[story.slot]:
            rows = [Row([Chunk(f" {line}")]) for line in wrapped(values[story.slot], self.size.width - 3)]
        own = definition.variables[: -len(CAPTIONS)] if story else definition.variables
        for variable in sorted(own, key=lambda it: (it.slot not in old, not values[it.slot])):
            self._slots[len(rows)] = variable.slot
            rows.append(self._value(snapshot, variable, width, old.get(variable.slot)))
        self.set_rows([*rows, *self._references(snapshot, label)])

    def _references(self, snapshot: Snapshot, label: int) -> Iterator[Row]:
        definition, references = snapshot.definition, Uses.of(snapshot).references(label)
        for number, slot in islice(references, self._most_references):
            text = f" ← {definition.title(definition.variables[slot])} of {_named(snapshot, number)}"
            yield Row([Chunk(text, "quiet")], partial(self._visit, [*self._trail, number]))
        if next(references, None):
            yield Row([Chunk(" ← more…", "key")], self._list_more)

    def _list_more(self) -> None:
        self._most_references *= 2
        self._fill()

    def _heading(self, snapshot: Snapshot, label: int) -> Row:
        chunks = [Chunk(f" label {label} ", "title"), Chunk(_places(snapshot, label), "quiet")]
        if not self._trail[1:]:
            return Row(chunks)
        return Row([*chunks, Chunk(f"  ⌫ back to {self._trail[-2]}", "key")], self.action_back)

    def _value(self, snapshot: Snapshot, variable: Variable, width: int, old: str | None) -> Row:
        label = self._trail[-1]
        value, text = snapshot.values(label)[variable.slot], snapshot.show(label, variable) or "·"
        name = f" {snapshot.definition.title(variable):<{width}}  "
        choose: Callable[[], object] = partial(self.post_message, CommandChosen("why_this"))
        if variable.kind is Kind.REFERENCE:
            old = old and f"label {old}"
            if value:
                text = "→ " * (old is None) + _named(snapshot, value)
                choose = partial(self._visit, [*self._trail, value])
        if old is not None:
            return Row(
                [Chunk(name, "changed"), Chunk(f"{old or '·'} → ", "quiet"), Chunk(text, "changed")], choose
            )
        return Row(
            [Chunk(name, "syntax.name"), Chunk(text)] if value else [Chunk(name + text, "quiet")], choose
        )


def _named(snapshot: Snapshot, label: int) -> str:
    variable = snapshot.definition.default_variable()
    name = snapshot.show(label, variable) if variable else ""
    return f"label {label} “{name}”" if name else f"label {label}"


def _places(snapshot: Snapshot, label: int) -> str:
    places = []
    for dimension in range(len(snapshot.trees)):
        points = [str(it + 1) for it in islice(Uses.of(snapshot).points(dimension, label), _MOST_PLACES + 1)]
        if points:
            shown = ", ".join(points[:_MOST_PLACES]) + "…" * (len(points) > _MOST_PLACES)
            places.append(f"[{dimension + 1}] {shown}" if len(snapshot.trees) > 1 else shown)
    several = len(places) > 1 or "," in "".join(places)
    return f"on point{'s' * several} {'  '.join(places)}" if places else "on no point"
