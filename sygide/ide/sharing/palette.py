"""Colours for a terminal that has only 256. Left to itself, Rich turns a bluish grey into navy."""

from functools import lru_cache
from itertools import product
from math import dist

from rich.color import Color as RichColor
from rich.segment import Segment
from rich.style import Style
from textual.color import Color, rgb_to_lab
from textual.filter import LineFilter

_LEVELS = (0, 95, 135, 175, 215, 255)
_CUBE = product(_LEVELS, _LEVELS, _LEVELS)
_GREYS = ((level, level, level) for level in range(8, 248, 10))
# The first sixteen are left out, since each terminal has its own.
_PALETTE = {number: rgb_to_lab(Color(*rgb)) for number, rgb in enumerate((*_CUBE, *_GREYS), 16)}


@lru_cache(1024)
def nearest(colour: RichColor | None) -> RichColor | None:
    """The one that the eye finds closest. A wrong lightness counts double, since it costs contrast."""
    if colour is None or colour.triplet is None:
        return colour
    light, a, b = rgb_to_lab(Color(*colour.triplet))
    distances = {number: dist((2 * it.L, it.a, it.b), (2 * light, a, b)) for number, it in _PALETTE.items()}
    return RichColor.from_ansi(min(distances, key=distances.__getitem__))


@lru_cache(4096)
def _reduced(style: Style) -> Style:
    return style + Style.from_color(nearest(style.color), nearest(style.bgcolor))


class NearestColours(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(text, style and _reduced(style), control) for text, style, control in segments]


NEAREST_COLOURS = NearestColours()
