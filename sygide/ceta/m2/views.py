"""The Cocke triangle, and the card of a syntagm."""

from collections.abc import Collection, Mapping, Sequence

from rich.cells import cell_len, set_cell_size

from sygide.ceta.m2.reasons import named
from sygide.ceta.m2.runtime.cocke import Syntagm, Triangle
from sygide.ceta.m2.runtime.structures import Node
from sygide.core.answers import Line
from sygide.core.names import counted
from sygide.core.scenes import Cell, Tone, View, ViewLine

_MOST_WORDS = 60  # on show at once
_MOST_IN_VERTEX = 4
_WIDEST = 16


def triangle_view(
    triangle: Triangle, known: int, read: int, current: Collection[Syntagm], events: Mapping[object, int]
) -> View:
    """After `read` words and `known` syntagms. A vertex is under its first word, in the row of its level."""
    first = max(0, read - _MOST_WORDS)
    words = triangle.words[first : first + _MOST_WORDS]
    vertices: dict[tuple[int, int], list[Syntagm]] = {}
    for it in triangle.syntagms[:known]:
        if it.start >= first:
            vertices.setdefault((it.end - it.start, it.start - first), []).append(it)
    widths = [cell_len(it) for it in words]
    for (_, column), own in vertices.items():
        widths[column] = max(widths[column], *(cell_len(_short(it)) for it in own))
        own.sort(key=lambda it: (it not in current, not it.count))
    widths = [min(it, _WIDEST) for it in widths]

    def cell(text: str, column: int, tone: Tone) -> Cell:
        width = widths[column]
        text = text if cell_len(text) <= width else set_cell_size(text, width - 1) + "…"
        return Cell(set_cell_size(text, width + 1), tone)

    heads = (cell(it, n, "title" if first + n < read else "quiet") for n, it in enumerate(words))
    lines, focus = [ViewLine((Cell(" … " if first else "   "), *heads))], 0
    for level in range(1, read - first + 1):
        row = [vertices.get((level, column), []) for column in range(read - first - level + 1)]
        for depth in range(min(_MOST_IN_VERTEX, max(1, *map(len, row)))):
            cells, shown = [Cell("   " if depth else f"{level:>2} ", "quiet")], []
            for column, own in enumerate(row):
                if depth >= len(own):
                    cells.append(cell("" if depth else "·", column, "quiet"))
                elif depth == _MOST_IN_VERTEX - 1 and own[_MOST_IN_VERTEX:]:
                    cells.append(cell(f"+{len(own) - depth}", column, "quiet"))
                else:
                    shown.append(it := own[depth])
                    cells.append(
                        cell(_short(it), column, "current" if it in current else "good" if it.count else "")
                    )
            chosen = next((it for it in shown if it in current), shown[0] if shown else None)
            focus = len(lines) if chosen in current else focus
            lines.append(
                ViewLine(tuple(cells), chosen.ways[0][0].info.span if chosen else None, events.get(chosen))
            )
    return View("Triangle", lines, focus, headed=True)


def _short(syntagm: Syntagm) -> str:
    """A star for each vehicular variable, and the number of structures that it packs."""
    stars = len(syntagm.value.carried)
    times = "" if syntagm.count < 2 else f"×{syntagm.count}" if syntagm.count < 10**4 else "×…"
    return syntagm.value.category + ("*" * stars if stars < 4 else f"*{stars}") + times


def card(triangle: Triangle, node: Node) -> View:
    grammar, syntagm = triangle.grammar, node.syntagm
    _, values, saturated, carried = syntagm.value
    lines = [ViewLine((Cell(named(triangle, syntagm), "title"),), wraps=True)]
    if node.rule:
        lines.append(ViewLine((Cell("rule ", "quiet"), Cell(node.rule.name)), node.rule.info.span))
    facts = [
        (it.name, ", ".join(it.members(mask))) for it, mask in zip(grammar.variables, values, strict=True)
    ]
    facts.append(("saturates", ", ".join(grammar.saturations(saturated))))
    facts += (("carries", f"{it.name} {grammar.show(it.values)}") for it in reversed(carried))
    facts.append(("made in", counted(len(syntagm.ways), "way") if syntagm.ways[1:] else ""))
    lines += (ViewLine((Cell(f"{name} ", "quiet"), Cell(text)), wraps=True) for name, text in facts if text)
    return View("Syntagm", lines, beside=True)


def why(lines: Sequence[Line]) -> View:
    shown = [
        ViewLine((Cell(it.text, "" if n else "bad"),), it.span, it.event, True) for n, it in enumerate(lines)
    ]
    return View("Why", shown)
