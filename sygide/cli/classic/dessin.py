"""`dessin`: drawing a saved structure (manual §6.3.3)."""

from collections.abc import Iterator

from sygide.cli.classic.calls import command, number, paged, parse
from sygide.cli.classic.saved import Saved, read_saved
from sygide.cli.classic.sheets import PAGE_HEIGHT, Sheet, deliver, joined, read_sheet
from sygide.cli.console import WrongCall, tell


@command
def dessin(words: list[str]) -> int:
    """usage: dessin MESSAGES STRUCTURE [FLAGS]

    Draws a structure that an ECSTRUCT block saved, usually as MODINT/NAME, then lists its labels.

      -Dname  show this variable at each point; -dname adds a second
      -I      draw from left to right
      -N      do not list the labels
      -O      draw compactly
      -pn     draw each subtree of level n apart; the root's level is 0
      -Zn     give each point n columns, and cut longer values
      -Sn     put n strokes before a point
      -Pn     put n strokes after a point; with -I, n blank lines
      -Rn     with -I, put n strokes after a point
      -Vn     the total: S + P + 3, or with -I, S + P + R + the number of variables shown
      -Ca     type upright strokes with the character a; -ca, strokes across
      -Hn     put n lines on a page (66); -Ln, n columns (132)
      -G      make no pages
      -X      give coordinates instead of a drawing
      -F      write to SORTIE
    """
    names, flags = parse(words, "INOGFX", "HLZVPSRCcDdp")
    if "d" in flags and "D" not in flags:
        raise WrongCall("-d names the second variable: name the first with -D")
    sheet, height = read_sheet(flags), number(flags, "H", PAGE_HEIGHT)
    variables = [flags[letter] for letter in "Dd" if letter in flags]
    messages, structures = read_saved(names, variables)
    text = joined(line for saved in structures for line in _lines(saved, sheet, variables))
    if not text:
        tell("there is no point to draw" + ("" if sheet.level is None else f" at level {sheet.level}"))
    deliver(messages.encode(paged(text, 0 if "G" in flags or "X" in flags else height)), flags)
    return 0


def _lines(saved: Saved, sheet: Sheet, variables: list[str]) -> Iterator[str]:
    return sheet.lines(saved.listing, lambda label: tuple(saved.value(label, name) for name in variables))
