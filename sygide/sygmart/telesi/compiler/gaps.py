"""Lists that need no `Cut` at run time, since the compiler can tell where each of their gaps will go."""

from sygide.core.code import Code
from sygide.sygmart.telesi.checker.result import AsFound, Result, Slice, walk
from sygide.sygmart.telesi.checker.schema import Node, Siblings
from sygide.sygmart.telesi.compiler.constraints import variable


class Gaps:
    def __init__(self, results: list[Result], code: Code) -> None:
        self._code = code
        self._names: dict[Siblings, list[str]] = {}
        self._moved: dict[Siblings, dict[int, bool]] = {}  # whether each gap went to an automatic list
        self._unsure: set[Siblings] = set()
        self._taken: dict[int, list[int]] = {}  # the gaps of each slice, by its id
        for result in results:
            for item, above in walk(result.items):
                if isinstance(item, AsFound):
                    self._unsure.add(item.whole.siblings)
                elif isinstance(item, Slice):
                    is_sure = item.tree is result.tree and not (item.fresh or any(it.guard for it in above))
                    if not (is_sure and self._take(item)):
                        self._unsure.add(item.siblings)

    def _take(self, piece: Slice) -> bool:
        """False if a gap would be needed twice, and so copied."""
        moved, is_automatic = self._moved.setdefault(piece.siblings, {}), piece.at is None
        first = piece.left.rank + 1 if piece.left else 0
        last = piece.right.rank if piece.right else len(piece.siblings.nodes)
        gaps = self._taken[id(piece)] = [
            it for it in range(first, last + 1) if not (is_automatic and moved.get(it))
        ]
        is_first = moved.keys().isdisjoint(gaps)
        moved.update(dict.fromkeys(gaps, is_automatic))
        return is_first

    def cut(self, siblings: Siblings, owner: Node | None) -> bool:
        """Write the code that finds the gaps, unless that must be left to a `Cut`."""
        nodes = siblings.nodes
        if owner is None or siblings in self._unsure or siblings.deep or not siblings.ordered:
            return False
        if any(node.uncertain for node in (owner, *nodes)):
            return False
        if siblings not in self._names:
            self._names[siblings] = names = [self._code.fresh("gap") for _ in range(len(nodes) + 1)]
            points = list(map(variable, nodes))
            firsts = [f"{variable(owner)}.first", *(f"{it}.next" for it in points)]
            lasts = [*(f"{it}.previous" for it in points), f"{variable(owner)}.last"]
            for gap, end in enumerate([*points, "None"]):
                if gap in self._moved[siblings]:
                    self._code.line(
                        f"{names[gap]} = None if {firsts[gap]} is {end} else ({firsts[gap]}, {lasts[gap]})"
                    )
        return True

    def all_move(self, siblings: Siblings) -> bool:
        return len(self._moved.get(siblings, ())) > len(siblings.nodes)

    def add(self, piece: Slice, pieces: str) -> None:
        for name in (self._names[piece.siblings][gap] for gap in self._taken[id(piece)]):
            self._code.line(f"if {name}: {pieces}.append({name})")
