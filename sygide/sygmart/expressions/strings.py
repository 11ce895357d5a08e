"""What generated code calls for strings. Positions count composed characters."""

from functools import lru_cache

from sygide.core.names import composed
from sygide.sygmart.machine import RunFault

MAX_LENGTH = 10_000_000


def _check_length(length: int) -> None:
    if length > MAX_LENGTH:
        raise RunFault(f"a string has grown past {MAX_LENGTH:,} characters")


def joined(*pieces: str) -> str:
    _check_length(sum(map(len, pieces)))
    return "".join(pieces)


def spaces(count: int) -> str:
    _check_length(count)
    return " " * count


def character_count(text: str) -> int:
    return len(composed(text))


def byte_count(text: str) -> int:
    return len(composed(text).encode(errors="replace"))


def stretch(
    text: str, origin: int | str, leftwards: bool, extent: int | str | None
) -> tuple[int, int] | None:
    """The start and end of a piece of the text; None if its origin is not there.

    The piece starts at a position or a character. It runs for a count, up to a character, or to the end.
    """
    if (isinstance(origin, int) and origin < 0) or (isinstance(extent, int) and extent < 0):
        raise RunFault("a position or a length in a string cannot be negative")
    scanned, step = (text[::-1], -1) if leftwards else (text, 1)
    start = origin if isinstance(origin, int) else scanned.find(composed(origin)[::step])
    if not 0 <= start <= len(text):
        return None
    if isinstance(extent, str):
        # A character that marks the origin does not also end the piece.
        end = scanned.find(composed(extent)[::step], start + isinstance(origin, str))
    else:
        end = -1 if extent is None else start + extent
    if not 0 <= end <= len(text):
        end = len(text)
    return (len(text) - end, len(text) - start) if leftwards else (start, end)


def substring(text: str, origin: int | str, leftwards: bool, extent: int | str | None) -> str:
    source = composed(text)
    start, end = stretch(source, origin, leftwards, extent) or (0, 0)
    return text if end - start == len(source) else source[start:end]


def substitute(which: str, text: str, old: str, new: str) -> str:
    """`+` replaces the last occurrence, `-` the first, `*` all."""
    source, old = composed(text), composed(old)
    if not old or old not in source:
        return text
    _check_length(len(source) + len(new) * (source.count(old) if which == "*" else 1))
    return new.join(source.rsplit(old, 1) if which == "+" else source.split(old, 1 if which == "-" else -1))


@lru_cache(maxsize=256)
def _table(sources: str, images: str) -> dict[int, str]:
    return {ord(source): images[rank : rank + 1] for rank, source in reversed([*enumerate(sources)])}


def translate(text: str, sources: str, images: str) -> str:
    translated = composed(text).translate(_table(composed(sources), composed(images)))
    return text if translated == composed(text) else translated
