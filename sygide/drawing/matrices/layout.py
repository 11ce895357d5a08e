"""Where each entry of a matrix stands, in columns and lines."""

from dataclasses import dataclass

from sygide.drawing.cells import width_of
from sygide.drawing.matrices.entries import Entry, preorder


@dataclass
class Place:
    entry: Entry
    column: int  # of its attribute
    line: int
    tag: int  # the column of its tag
    left: int  # the column of its atom, or of its opening bracket
    top: int  # the first line of its value
    right: int = 0  # the column after its value
    bottom: int = 0  # the last line of its value


def tag_text(entry: Entry) -> str:
    return f"<{entry.tag}>" if entry.tag else ""


def layout(whole: Entry, room: int) -> list[Place]:
    """A matrix that is too wide to stand beside its attribute hangs below it."""
    entries = preorder(whole)
    widths = _widths(entries)
    places: dict[Entry, Place] = {}
    starts = {whole: (0, 0, room)}  # the columns of its attribute and of its value, and its limit
    line = 0
    for entry in entries:
        column, tag, limit = starts[entry]
        left = tag + len(tag_text(entry))
        hangs = bool(entry.inner) and entry is not whole and tag + widths[entry] > limit
        if hangs:
            tag, left = column + width_of(entry.name) + 1, column
        places[entry] = Place(entry, column, line, tag, left, line + hangs)
        line += hangs or not entry.inner
        if entry.inner:
            starts |= dict.fromkeys(entry.inner, (left + 1, left + 1 + _labels_width(entry), limit - 1))
    for place in reversed(places.values()):
        if within := [places[it] for it in place.entry.inner]:
            label_end = place.tag + len(tag_text(place.entry))
            place.right = max(*(it.right + 1 for it in within), label_end)
            place.bottom = within[-1].bottom
        else:
            place.right, place.bottom = place.left + width_of(place.entry.value), place.top
    return list(places.values())


def _widths(entries: list[Entry]) -> dict[Entry, int]:
    """The width of each value if nothing in it hangs."""
    widths: dict[Entry, int] = {}
    for entry in reversed(entries):
        inner = _labels_width(entry) + max(widths[it] for it in entry.inner) + 2 if entry.inner else 0
        widths[entry] = len(tag_text(entry)) + width_of(entry.value) + inner
    return widths


def _labels_width(entry: Entry) -> int:
    return max(width_of(it.name) for it in entry.inner) + 1
