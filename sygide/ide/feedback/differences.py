"""What a case expected and what it gave, with the words that differ picked out."""

import re
from difflib import SequenceMatcher
from functools import lru_cache
from itertools import zip_longest

from rich.cells import cell_len

from sygide.ide.widgets.bar import Chunk

_PIECE = re.compile(r"\w+|\W")
_MOST_ROWS = 12
_MOST_COMPARED = 400  # lines, or pieces of a line: comparing is quadratic


@lru_cache(maxsize=512)
def difference(expected: tuple[str, ...], found: tuple[str, ...], width: int) -> list[list[Chunk]]:
    """Rows for the lines that differ: `-` opens what was expected, and `+` what was found."""
    rows: list[list[Chunk]] = []
    for differs, old, new in _stretches(list(expected), list(found)):
        for before, after in zip_longest(old[:_MOST_ROWS], new[:_MOST_ROWS]) if differs else ():
            parts = _stretches(_PIECE.findall(before or ""), _PIECE.findall(after or ""))
            if before is not None:
                rows += _rows(Chunk("- ", "error"), [(it[0], it[1]) for it in parts], width)
            if after is not None:
                rows += _rows(Chunk("+ ", "good"), [(it[0], it[2]) for it in parts], width)
    return rows if len(rows) <= _MOST_ROWS else [*rows[:_MOST_ROWS], [Chunk("… and more", "quiet")]]


def _stretches(old: list[str], new: list[str]) -> list[tuple[bool, list[str], list[str]]]:
    """Whether each stretch differs, and what it holds on either side."""
    pairs = zip(old, new, strict=False)
    same = next((rank for rank, (one, other) in enumerate(pairs) if one != other), min(len(old), len(new)))
    opening = [(False, old[:same], new[:same])]
    old, new = old[same:], new[same:]
    if max(len(old), len(new)) > _MOST_COMPARED:
        return [*opening, (True, old, new)]
    steps = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    return opening + [(kind != "equal", old[a:b], new[c:d]) for kind, a, b, c, d in steps]


def _rows(sign: Chunk, parts: list[tuple[bool, list[str]]], width: int) -> list[list[Chunk]]:
    """A long line is wrapped, and keeps only its first rows that show a difference."""
    rows: list[list[Chunk]] = [[]]
    used = 0
    for differs, pieces in parts:
        for piece in pieces:
            if used and used + cell_len(piece) > width:
                rows.append([])
                used = 0
            rows[-1].append(Chunk(piece, "changed" if differs else ""))
            used += cell_len(piece)
    most = _MOST_ROWS // 3
    first = next((rank for rank, row in enumerate(rows) if any(it.style for it in row)), 0)
    start = max(0, min(first, len(rows) - most))
    shown = rows[start : start + most]
    shown[0][:0] = [Chunk("…", "quiet")] * bool(start)
    shown[-1] += [Chunk("…", "quiet")] * (start + most < len(rows))
    return [[Chunk("  ") if rank else sign, *row] for rank, row in enumerate(shown)]
