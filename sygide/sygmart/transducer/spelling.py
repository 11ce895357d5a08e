"""Changing a string. Positions count composed characters, and accents stay as they were written."""

from bisect import bisect_right

from sygide.core.names import composed
from sygide.sygmart.expressions.strings import joined, stretch

_LONGEST_SHOWN = 60


def replaced(
    text: str, origin: int | str, leftwards: bool, extent: int | str | None, old: str | None, new: str
) -> str:
    """TCHAINE. Nothing changes if the origin, or the text to replace, is not there."""
    if origin == 0 and extent is None and old is None:
        return new
    letters, old = composed(text), old and composed(old)
    found = stretch(letters, origin, leftwards, extent if old is None else len(old))
    if found is None or (old is not None and letters[found[0] : found[1]] != old):
        return text
    return joined(text[: written_length(text, found[0])], new, text[written_length(text, found[1]) :])


def written_length(text: str, count: int) -> int:
    """How much of the text its first `count` composed characters take."""
    if composed(text) == text:
        return count
    return bisect_right(range(len(text) + 1), count, key=lambda end: len(composed(text[:end]))) - 1


def quoted(text: str) -> str:
    return f"'{text[:_LONGEST_SHOWN]}{'…' * (len(text) > _LONGEST_SHOWN)}'"
