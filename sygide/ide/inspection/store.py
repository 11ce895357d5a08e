"""The labels that have names: those of `%ETIQUETTE`, the registers and the constant formats."""

from sygide.core.variables import Kind
from sygide.debug.labels import Store
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.rows import Row, RowList


class StorePane(RowList):
    def __init__(self) -> None:
        super().__init__()

    def clear(self, message: str) -> None:
        self.empty = message
        self.set_rows([])

    def show_store(self, store: Store) -> None:
        self.empty = "There is no named label, register or format at this step."
        snapshot, rows, heading = store.snapshot, [], ""
        width = max((len(it.name) for it in store.labels), default=0)
        for kind, name, label, changed in store.labels:
            if kind != heading:
                heading = kind
                rows.append(Row([Chunk(f" {kind}s", "title")]))
            values = "; ".join(
                snapshot.definition.title(it) + ("→label " if it.kind is Kind.REFERENCE else "=") + text
                for it, text in snapshot.content(label)
            )
            style = "changed" if changed else "syntax.name"
            rows.append(
                Row([Chunk(f" {'*' if changed else ' '}{name:<{width}}  ", style), Chunk(values or "·")])
            )
        self.set_rows(rows)
