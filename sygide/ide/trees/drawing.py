"""One dimension at one moment, laid out, with the ways from a point to its neighbours."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from sygide.core.diagnostics import printable
from sygide.core.variables import Variable
from sygide.debug.moments import Moment, Role
from sygide.drawing.captions import LONGEST_VALUE, NOTHING, captions
from sygide.drawing.layout import Direction, Layout, lay_out
from sygide.ide.trees.outline import Outline

# So that no mark rests on colour alone.
SIGNS = {Role.MATCHED: "►", Role.REWRITTEN: "=", Role.NEW: "+", Role.CURRENT: "►", Role.DIFFERENT: "≠"}
STYLES = {
    Role.MATCHED: "tree.matched",
    Role.REWRITTEN: "tree.rewritten",
    Role.NEW: "tree.new",
    Role.CURRENT: "tree.matched",
    Role.DIFFERENT: "tree.matched",
}

Light = tuple[int, int, str, str]  # a dimension, a point, a name to show on it, a style


@dataclass(frozen=True)
class Options:
    direction: Direction = Direction.DOWN
    variables: tuple[Variable, ...] = ()
    numbers: bool = True


class Drawing:
    def __init__(
        self,
        moment: Moment,
        dimension: int,
        options: Options,
        folded: Collection[int],
        lights: Sequence[Light] = (),
    ) -> None:
        self.moment, self.dimension, self.options = moment, dimension, options
        self.tree = moment.snapshot.trees[dimension]
        self.roles: dict[int, Role] = {}
        lines = captions(moment.snapshot, dimension, options.variables, options.numbers)
        if moment.attempts:
            lines = [(first, *(line for line in others if line != NOTHING)) for first, *others in lines]
        for point, word in moment.words.items():  # A word's own label is often empty.
            if lines[point][0] == NOTHING:
                lines[point] = (f"“{printable(word[:LONGEST_VALUE])}”", *lines[point][1:])
        named = {point for where, point, name, _ in lights if where == dimension and name}
        for mark in moment.marks:
            if mark.dimension == dimension and mark.point not in named:
                self.roles[mark.point] = mark.role
                first, *others = lines[mark.point]
                lines[mark.point] = (f"{SIGNS[mark.role]}{mark.name}{':' * bool(mark.name)}{first}", *others)
        self.lit: dict[int, str] = {}  # each point's style
        for where, point, name, style in lights:
            if where == dimension and point < len(lines):
                self.lit[point] = style
                first, *others = lines[point]
                lines[point] = (f"{printable(name)}{':' * bool(name)}{first}", *others)
        if options.direction is Direction.RIGHT:  # There, rows are what is scarce.
            lines = [(" ".join(caption),) for caption in lines]
        if moment.attempts and options.direction is Direction.RIGHT:
            self.layout: Layout = Outline(self.tree.parents, lines, folded)
        else:
            self.layout = lay_out(self.tree.parents, lines, options.direction, folded)

    @property
    def solutions(self) -> list[int]:
        outcomes = self.moment.attempts.outcomes if self.moment.attempts else {}
        return [point for point, outcome in outcomes.items() if outcome == "solution"]

    def parent(self, point: int) -> int | None:
        return parent if (parent := self.tree.parents[point]) >= 0 else None

    def first_child(self, point: int) -> int | None:
        return point + 1 if self.tree.parents[point + 1 : point + 2] == (point,) else None


def carried(points: Collection[int], dimension: int, before: Moment, after: Moment) -> set[int]:
    """Where some points are at another moment. Between runs, that is known only if the shape is kept."""
    if not points or dimension >= min(len(before.identities), len(after.identities)):
        return set()
    if (before.attempts or after.attempts) and before.identities[0][0] != after.identities[0][0]:
        return set()
    if before.snapshot.trees[dimension].parents == after.snapshot.trees[dimension].parents:
        return set(points)
    if before.run != after.run:
        return set()
    identities = {before.identities[dimension][point] for point in points}
    return {point for point, identity in enumerate(after.identities[dimension]) if identity in identities}
