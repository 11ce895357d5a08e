"""The whole label of the selected point."""

from sygide.core.snapshot import Snapshot
from sygide.core.variables import Kind
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.rows import Row, RowList, wrapped
from sygide.sygmart.transducer.view import CAPTIONS, STORY

_MOST_PLACES = 12


class LabelPane(RowList):
    def __init__(self) -> None:
        super().__init__("Select a point, with the arrows or the mouse, to see its label.")
        self._shown: tuple[Snapshot | None, int | None] = None, None

    def on_resize(self) -> None:
        self.show_label(*self._shown)

    def show_label(self, snapshot: Snapshot | None, label: int | None) -> None:
        self._shown = snapshot, label
        if snapshot is None or label is None:
            self.set_rows([])
            return
        definition = snapshot.definition
        rows = [Row([Chunk(f" label {label} ", "title"), Chunk(_places(snapshot, label), "quiet")])]
        width = max((len(definition.title(variable)) for variable in definition.variables), default=0)
        values = snapshot.values(label)
        story = definition.names.get(STORY)
        if story and values[story.slot]:
            rows = [Row([Chunk(f" {line}")]) for line in wrapped(values[story.slot], self.size.width - 3)]
        own = definition.variables[: -len(CAPTIONS)] if story else definition.variables
        for variable in sorted(own, key=lambda variable: not values[variable.slot]):
            name, value = f" {definition.title(variable):<{width}}  ", snapshot.show(label, variable)
            if not values[variable.slot]:
                rows.append(Row([Chunk(name + (value or "·"), "quiet")]))
            else:
                value = f"→ label {value}" if variable.kind is Kind.REFERENCE else value
                rows.append(Row([Chunk(name, "syntax.name"), Chunk(value)]))
        self.set_rows(rows)


def _places(snapshot: Snapshot, label: int) -> str:
    places = []
    for dimension, tree in enumerate(snapshot.trees, 1):
        points = [str(point) for point, other in enumerate(tree.labels, 1) if other == label]
        if points:
            shown = ", ".join(points[:_MOST_PLACES]) + "…" * (len(points) > _MOST_PLACES)
            places.append(f"[{dimension}] {shown}" if len(snapshot.trees) > 1 else shown)
    several = len(places) > 1 or "," in "".join(places)
    return f"on point{'s' * several} {'  '.join(places)}"
