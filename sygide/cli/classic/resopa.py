"""`resopa`: the labels of a saved structure's leaves (manual §6.3.3)."""

from collections.abc import Iterator

from sygide.cli.classic.calls import command, number, paged, parse
from sygide.cli.classic.saved import Saved, read_saved
from sygide.cli.classic.sheets import PAGE_HEIGHT, PAGE_WIDTH, deliver, folded, joined, size
from sygide.drawing.cells import width_of
from sygide.drawing.typed import depths, fitted


@command
def resopa(words: list[str]) -> int:
    """usage: resopa MESSAGES STRUCTURE [-Dname] [-Zn] [-Hn] [-Ln]

    Lists the labels of the leaves of a structure that an ECSTRUCT block saved, usually as MODINT/NAME.

      -Dname  head each leaf with its value of this variable
      -Zn     give that value n columns
      -Hn     put n lines on a page (66); 0 makes no pages
      -Ln     put n columns on a page (132); 0 sets no limit
    """
    names, flags = parse(words, "", "HLZD")
    height, width, room = number(flags, "H", PAGE_HEIGHT), number(flags, "L", PAGE_WIDTH), size(flags, "Z")
    messages, structures = read_saved(names, [flags["D"]] if "D" in flags else [])
    text = joined(line for saved in structures for line in _leaves(saved, flags.get("D"), room, width))
    deliver(messages.encode(paged(text, height)), flags)
    return 0


def _leaves(saved: Saved, variable: str | None, room: int, width: int) -> Iterator[str]:
    trees = saved.listing.trees
    for dimension, tree in enumerate(trees, 1):
        if len(trees) > 1:
            yield f"[{dimension}]"
        inner, levels, level = set(tree.parents), depths(tree), None
        leaves = {point: label for point, label in enumerate(tree.labels) if point not in inner}
        heads = {point: fitted(saved.value(label, variable), room) for point, label in leaves.items()}
        column = room or max(map(width_of, heads.values()), default=0)
        for point, label in leaves.items():
            if levels[point] != level:
                level = levels[point]
                yield f"level {level}"
            head = heads[point] + " " * (column - width_of(heads[point]))
            line = f"  {head}  {point + 1}-{label}: {saved.listing.contents[label]}"
            yield from folded(line.rstrip(), width, column + 6)
        yield ""
