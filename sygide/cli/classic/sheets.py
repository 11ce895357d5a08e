"""What the drawing commands share: their flags, and the lines that they print."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from textwrap import wrap

from sygide.cli.classic.calls import number
from sygide.cli.classic.listing import Listing
from sygide.cli.console import WrongCall, write_encoded
from sygide.core.diagnostics import printable
from sygide.core.files import write_atomically
from sygide.drawing.canvas import Layout
from sygide.drawing.cells import width_of
from sygide.drawing.typed import Part, Style, parts, typed

PAGE_HEIGHT, PAGE_WIDTH = 66, 132
COORDINATES_VERSION = 1
_LARGEST = 1000

Flags = dict[str, str]


@dataclass(frozen=True)
class Sheet:
    style: Style
    width: int  # 0 for no limit
    level: int | None
    lists_labels: bool
    as_coordinates: bool

    def lines(
        self, listing: Listing, values: Callable[[int], tuple[str, ...]] = lambda _: ()
    ) -> Iterator[str]:
        """`values` gives what is written at the points that bear a label."""
        for dimension, tree in enumerate(listing.trees, 1):
            if len(listing.trees) > 1 and not self.as_coordinates:
                yield f"[{dimension}]"
            for part in parts(tree, self.level):
                shown = [values(label) for label in part.tree.labels]
                layout = typed(part, shown, self.style)
                if self.as_coordinates:
                    yield from _coordinates(dimension, part, shown, layout)
                else:
                    yield from _strips(layout, self.width)
                if self.level is not None:
                    yield from self._labels(listing.of_labels(part.tree.labels))
        if self.level is None:
            yield from self._labels([*listing.of_labels(listing.contents), *listing.named])

    def _labels(self, lines: list[str]) -> Iterator[str]:
        if self.lists_labels and lines:
            for line in lines:
                yield from folded(line, 0 if self.as_coordinates else self.width, 4)
            yield ""


def read_sheet(flags: Flags) -> Sheet:
    if "R" in flags and "I" not in flags:
        raise WrongCall("-R is for a horizontal drawing: add -I")
    lengths, horizontal = _lengths(flags), "I" in flags
    style = Style(
        horizontal,
        before=lengths["S"],
        after=lengths["R" if horizontal else "P"],
        spacing=lengths["P"] if horizontal else 0,
        upright=_character(flags, "C"),
        across=_character(flags, "c"),
        width=size(flags, "Z"),
        compressed="O" in flags,
    )
    width = number(flags, "L", 0 if "G" in flags else PAGE_WIDTH)
    level = number(flags, "p", 0) if "p" in flags else None
    return Sheet(style, width, level, "N" not in flags, "X" in flags or "x" in flags)


def size(flags: Flags, letter: str) -> int:
    if (found := number(flags, letter, 0)) > _LARGEST:
        raise WrongCall(f"-{letter} is at most {_LARGEST}, not {found}")
    return found


def _lengths(flags: Flags) -> dict[str, int]:
    """S, P and perhaps R. Those left out are chosen so that the manual's sum comes to V."""
    roomy = int("O" not in flags)
    if "I" in flags:
        usual, fixed = {"S": 1 + roomy, "R": 1 + roomy, "P": roomy}, ("D" in flags) + ("d" in flags)
        rule = f"a horizontal drawing needs S + P + R + X = V, where X counts -D and -d and is {fixed} here"
    else:
        usual, fixed, rule = {"S": roomy, "P": roomy}, 3, "a vertical drawing needs S + P + 3 = V"
    given = {letter: size(flags, letter) for letter in usual if letter in flags}
    if "V" not in flags:
        return usual | given
    missing = [letter for letter in usual if letter not in given]
    total, needed = size(flags, "V"), fixed + sum(given.values())
    if needed > total or (needed < total and not missing):
        raise WrongCall(f"{rule}; the sum is {'at least ' * bool(missing)}{needed}, but V is {total}")
    for letter in missing:
        left = total - fixed - sum(given.values())
        given[letter] = left if letter == missing[-1] else min(left, usual[letter])
    return given


def _character(flags: Flags, letter: str) -> str:
    text = flags.get(letter, "*")
    if len(text) != 1 or not text.isprintable() or width_of(text) != 1:
        raise WrongCall(f"-{letter} needs one character of ordinary width, not '{text}'")
    return text


def _strips(layout: Layout, width: int) -> Iterator[str]:
    """A drawing wider than the page is cut into strips, to be set side by side."""
    step = width or layout.width or 1
    for left in range(0, layout.width, step):
        if layout.width > step:
            yield f"columns {left + 1}-{min(left + step, layout.width)}"
        rows = ("".join(piece.text for piece in layout.row(y, left, step)) for y in range(layout.height))
        yield from "\n".join(row.rstrip(" ") for row in rows).rstrip("\n").split("\n")
        yield ""


def _coordinates(
    dimension: int, part: Part, values: Sequence[tuple[str, ...]], layout: Layout
) -> Iterator[str]:
    yield f"DESSIN({COORDINATES_VERSION}, {dimension}, {layout.width}, {layout.height},"
    for point, (parent, label) in enumerate(zip(part.tree.parents, part.tree.labels, strict=True)):
        box = layout.box(point)
        assert box
        numbers = (part.first + point, label, part.first + parent if parent >= 0 else 0, *box)
        texts = ("'" + printable(value).replace("'", "''") + "'" for value in values[point])
        yield f"  POINT({', '.join([*map(str, numbers), *texts])})"
    yield ")"


def folded(line: str, width: int, indent: int) -> list[str]:
    if not width or len(line) <= width:
        return [line]
    return wrap(line, width, subsequent_indent=" " * min(indent, width // 2), break_on_hyphens=False)


def joined(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)


def deliver(data: bytes, flags: Flags) -> None:
    if "F" in flags:
        write_atomically(Path("SORTIE"), data)
    else:
        write_encoded(data)
