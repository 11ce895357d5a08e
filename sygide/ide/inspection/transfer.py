"""Two trees side by side, with each list in its own colour and under its own letter."""

from collections.abc import Callable
from functools import partial
from itertools import zip_longest

from sygide.core.diagnostics import printable
from sygide.core.names import counted
from sygide.core.source import Span
from sygide.debug.transfer.requests import Loss
from sygide.debug.transfer.sketch import Item, Sketch, Transfer
from sygide.drawing.layout import lay_out
from sygide.ide.messages import PlaceChosen
from sygide.ide.widgets.bar import Chunk, width_of
from sygide.ide.widgets.rows import Row, RowList, wrapped

_COLOURS = 6
_ARROW = "  ⇒  "


class TransferPane(RowList):
    HINT = "Put the cursor in a TELESI rule, or step to one, to see where its lists go."

    def __init__(self, visit: Callable[[int, Span | None], object]) -> None:
        super().__init__(self.HINT)
        self._visit = visit
        self.transfer: Transfer | None = None
        self._fault = ""

    def on_resize(self) -> None:
        if self.transfer:
            self._draw(self.transfer)

    def clear(self, message: str = HINT) -> None:
        self.transfer, self.empty = None, message
        self.set_rows([])

    def show_transfer(self, transfer: Transfer) -> None:
        """Half-way through an edit, the rule's last good drawing stays, under what is wrong."""
        same_rule = self.transfer is not None and self.transfer.title == transfer.title
        self._fault = transfer.fault
        if not (self.transfer and same_rule and transfer.fault):
            self.transfer = transfer
        self._draw(self.transfer)
        if not same_rule:
            self.move_to(0)

    def show_losses(self, losses: list[Loss]) -> None:
        self.transfer = None
        title = f" This run dropped {counted(len(losses), 'list') if losses else 'no list'}"
        rows = [Row([Chunk(title, "title")])]
        for step, rule, trees in losses:
            chunks = [Chunk(" ✗ ", "error"), Chunk(rule.name, "syntax.name"), Chunk(f"  {trees}")]
            chunks.append(Chunk(f"  {rule.span.path}:{rule.span.line}", "quiet"))
            rows.append(Row(chunks, partial(self._visit, step, None)))
        self.set_rows(rows)
        self.move_to(1)

    def _draw(self, transfer: Transfer) -> None:
        width = (self.size.width or 80) - 1
        lines = [[Chunk(f" {transfer.title}", "title")]]
        warnings = [f"cannot be drawn: {self._fault}"] if self._fault else transfer.losses
        for warning in warnings:
            lines += [[Chunk(f" {line}", "error")] for line in wrapped(f"✗ {warning}", width - 1)]
        for left, right in transfer.pairs:
            lines += _together(_picture(left), _picture(right), width)
        lines += [[Chunk(f" {line}", "quiet")] for line in wrapped(transfer.legend, width - 1)]
        visit = partial(self.post_message, PlaceChosen(transfer.span)) if transfer.span else None
        self.set_rows([Row(line, visit) for line in lines])


def _together(left: list[list[Chunk]], right: list[list[Chunk]], room: int) -> list[list[Chunk]]:
    """Side by side if they fit; else one under the other."""
    width, other = (max(map(width_of, lines)) for lines in (left, right))
    if 1 + width + len(_ARROW) + other > room:
        return [[Chunk(" "), *line] for line in (*left, *right)]
    lines = []
    for y, (first, second) in enumerate(zip_longest(left, right, fillvalue=list[Chunk]())):
        between = " " * (width - width_of(first)) + (_ARROW if y == 1 else " " * len(_ARROW))
        lines.append([Chunk(" "), *first, Chunk(between, "syntax.arrow"), *second])
    return lines


def _picture(sketch: Sketch) -> list[list[Chunk]]:
    layout = lay_out(sketch.parents, [tuple(map(printable, item.caption)) for item in sketch.items])
    lines = [[Chunk(sketch.title, "quiet")]]
    for pieces in map(layout.row, range(layout.height)):
        styles = ("tree.line" if it.point is None else _style(sketch.items[it.point]) for it in pieces)
        lines.append([Chunk(piece.text, style) for piece, style in zip(pieces, styles, strict=True)])
    return lines


def _style(item: Item) -> str:
    if item.list_ is not None:
        return f"list.{item.list_ % _COLOURS + 1}"
    return "good" if item.is_new else "tree.point"
