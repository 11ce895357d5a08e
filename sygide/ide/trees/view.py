"""A scrolling, folding picture of one dimension."""

import asyncio
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import ClassVar

from rich.segment import Segment
from textual import events
from textual.binding import Binding, BindingType
from textual.geometry import Offset, Region, Size
from textual.message import Message
from textual.strip import Strip

from sygide.debug.moments import Moment
from sygide.drawing.layout import Direction, Piece
from sygide.ide.themes import styles_of
from sygide.ide.trees.background import in_background
from sygide.ide.trees.drawing import STYLES, Drawing, Light, Options, carried
from sygide.ide.trees.outline import Outline
from sygide.ide.trees.uses import Uses
from sygide.ide.widgets.lines import LineView

_LARGE_TREE = 3000  # points; laid out in the background
_ARROWS = {"up": (0, -1), "down": (0, 1), "left": (-1, 0), "right": (1, 0)}
_OUTCOMES = {"read": "syntax.name", "refused": "error", "dead end": "error", "solution": "good"}


class TreeView(LineView, can_focus=True):
    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(key, f"walk{way}") for key, way in _ARROWS.items()),
        *(Binding(f"shift+{key}", f"pan{way}") for key, way in _ARROWS.items()),
        Binding("enter", "screen.command('follow')"),
    ]
    ALLOW_SELECT = False

    @dataclass
    class Selected(Message):
        view: "TreeView"

    def __init__(self, dimension: int) -> None:
        super().__init__()
        self.dimension = dimension
        self.drawing: Drawing | None = None
        self.folded: set[int] = set()
        self.selected: int | None = None
        self.lit_label: int | None = None
        self._wanted: tuple[Moment, Options, Sequence[Light]] | None = None
        self._grip: Offset | None = None  # where a drag holds the picture
        self._dragged = False
        self._laying_out: asyncio.Task[None] | None = None

    @property
    def selected_label(self) -> int | None:
        return self.drawing.tree.labels[self.selected] if self.drawing and self.selected is not None else None

    def draw(self, moment: Moment, options: Options, lights: Sequence[Light] = ()) -> None:
        self._wanted = moment, options, lights
        folded, old = self.folded, self.drawing
        if old and old.moment is not moment:
            folded = carried(folded, self.dimension, old.moment, moment)
            marked = (mark.point for mark in moment.marks if mark.dimension == self.dimension)
            folded -= _above(marked, moment.snapshot.trees[self.dimension].parents) if folded else set()
        make = partial(Drawing, moment, self.dimension, options, frozenset(folded), lights)
        self._stop_laying_out()
        if len(moment.identities[self.dimension]) < _LARGE_TREE:
            self._take(make(), folded)
            return

        async def take_later() -> None:
            self._take(await in_background(make), folded)

        self._laying_out = asyncio.create_task(take_later())

    def on_unmount(self) -> None:
        self._stop_laying_out()

    def _stop_laying_out(self) -> None:
        if self._laying_out:
            self._laying_out.cancel()

    def _take(self, drawing: Drawing, folded: set[int]) -> None:
        old, self.drawing, self.folded = self.drawing, drawing, folded
        if old and self.selected is not None:
            self.selected = min(
                carried([self.selected], self.dimension, old.moment, drawing.moment), default=None
            )
            self.post_message(self.Selected(self))
        self.virtual_size = Size(drawing.layout.width + 2, drawing.layout.height)
        self.refresh()
        same_moment = old is not None and old.moment is drawing.moment
        same_place = old is not None and old.options == drawing.options
        if drawing.lit and not (old and same_moment and old.lit == drawing.lit):
            self.call_after_refresh(self._reveal, list(drawing.lit))
        elif drawing.roles and not (same_moment and self.selected is not None):
            self.call_after_refresh(self._reveal, list(drawing.roles))
        elif self.selected is not None:
            self.call_after_refresh(self._reveal, [self.selected])
        elif drawing.solutions:
            self.call_after_refresh(self._reveal, drawing.solutions)
        elif not (
            old and same_place and (_scene(old.moment) == _scene(drawing.moment) or old.tree == drawing.tree)
        ):
            self.call_after_refresh(self._reveal, [0], center=True)

    def select(self, point: int | None) -> None:
        self.selected = point
        if point is not None:
            self._reveal([point])
        self.post_message(self.Selected(self))
        self.refresh()

    def light(self, label: int | None, reveal: bool) -> None:
        """Light up the points that have this label."""
        self.lit_label = label
        if reveal and self.drawing and label:
            self._reveal([*islice(Uses.of(self.drawing.moment.snapshot).points(self.dimension, label), 1)])
        self.refresh()

    def toggle_fold(self) -> None:
        if self.drawing and self.selected is not None and self.drawing.first_child(self.selected):
            self._fold(self.folded ^ {self.selected})

    def unfold_to(self, points: Iterable[int]) -> None:
        """Let these points be seen in the next drawing."""
        if self.folded and self.drawing:
            parents = self.drawing.tree.parents
            self.folded -= _above((point for point in points if point < len(parents)), parents)

    def unfold_all(self) -> None:
        self._fold(set())

    def _fold(self, folded: set[int]) -> None:
        self.folded = folded
        if self._wanted:
            self.draw(*self._wanted)

    def action_walk(self, x: int, y: int) -> None:
        drawing, point = self.drawing, self.selected
        if drawing is None or not drawing.tree.parents:
            return
        if point is None:
            self.select(min(drawing.roles, default=0))
            return
        deeper, aside = (y, x) if drawing.options.direction is Direction.DOWN else (x, y)
        if deeper > 0 and point in self.folded:
            self.toggle_fold()
            return
        if aside:
            target = drawing.layout.beside(point, aside)
        else:
            target = drawing.first_child(point) if deeper > 0 else drawing.parent(point)
        if target is not None:
            self.select(target)

    def action_pan(self, x: int, y: int) -> None:
        self.scroll_relative(8 * x, 3 * y, animate=False)

    def on_mouse_down(self, event: events.MouseDown) -> None:
        self._grip, self._dragged = event.screen_offset + self.scroll_offset, False

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if not event.button:
            self._grip = None
        elif self._grip is not None and (target := self._grip - event.screen_offset) != self.scroll_offset:
            self._dragged = True
            self.scroll_to(*target, animate=False)

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if self.drawing is None or offset is None or self._dragged:
            return
        if event.chain == 2:  # The first click may have scrolled the point away from the mouse.
            self.toggle_fold()
        else:
            self.select(
                self.drawing.layout.point_at(offset.x + self._left(), offset.y + self.scroll_offset.y)
            )

    def on_resize(self) -> None:
        if self.drawing:
            points = list(self.drawing.roles) if self.selected is None else [self.selected]
            self.call_after_refresh(self._reveal, points or [0], center=not points)

    def _margin(self) -> int:
        """A top-down tree that fits is centred."""
        if self.drawing is None or self.drawing.options.direction is Direction.RIGHT:
            return 1
        return max(1, (self.scrollable_content_region.width - self.drawing.layout.width) // 2)

    def _left(self) -> int:
        return self.scroll_offset.x - self._margin()

    def _reveal(self, points: list[int], center: bool = False) -> None:
        """Bring the points into view; the first of them, if they do not all fit."""
        layout = self.drawing.layout if self.drawing else None
        boxes = [Region(*box) for point in points if layout and (box := layout.box(point))]
        if not boxes:
            return
        window = Region(*self.scroll_offset, *self.scrollable_content_region.size)
        region = Region.from_union(boxes)
        if region.width > window.width or region.height > window.height:
            region = boxes[0]
        region = region.translate((self._margin(), 0))
        # Only an axis on which they are out of sight moves, so that the picture stays as still as it can.
        x, y = window.offset
        if center or region.x < window.x or region.right > window.right:
            x = region.x - (window.width - region.width) // 2
            if isinstance(layout, Outline):  # What leads to a point is on its left.
                x = min(region.x, region.right + 1 - window.width)
        if region.y < window.y or region.bottom > window.bottom:
            y = region.y - (window.height - region.height) // 2
        self.scroll_to(max(0, x), max(0, y), animate=False, force=True, immediate=True)

    def render_line(self, y: int) -> Strip:
        if self.drawing is None:
            return Strip.blank(self.size.width, self.base_style)
        styles, base, left = styles_of(self), self.base_style, self._left()
        pieces = self.drawing.layout.row(y + self.scroll_offset.y, left, self.size.width)
        return Strip(
            [Segment(piece.text, base + styles[self._style(piece, self.drawing)]) for piece in pieces]
        )

    def _style(self, piece: Piece, drawing: Drawing) -> str:
        if piece.point is None:
            return "tree.line"
        if piece.point == self.selected:
            return "tree.selected"
        if piece.point in drawing.lit:
            return drawing.lit[piece.point]
        if drawing.tree.labels[piece.point] == self.lit_label:
            return "tree.shared"
        if piece.point in drawing.roles:
            return STYLES[drawing.roles[piece.point]]
        if attempts := drawing.moment.attempts:
            return _OUTCOMES.get(attempts.outcomes.get(piece.point, ""), "tree.point")
        return "tree.number" if 0 < len(drawing.options.variables) <= piece.line else "tree.point"


def _scene(moment: Moment) -> object:
    """While it stays the same, the trees of one moment are those of the last, changed."""
    return moment.run, moment.stage, moment.attempts and moment.identities[0][0]


def _above(points: Iterable[int], parents: Sequence[int]) -> set[int]:
    """The points that must not be folded, if these are to be seen."""
    above = set()
    for point in points:
        while (point := parents[point]) >= 0 and point not in above:
            above.add(point)
    return above
