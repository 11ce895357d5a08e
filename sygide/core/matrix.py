"""A feature structure as flat data, to list or draw."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

Value = int | str  # a node's index, or an atom
Arcs = tuple[tuple[str, Value], ...]  # in the order of their labels; none if the node is unbound


class Row(NamedTuple):
    """One arc. What a shared node holds follows only its first row."""

    depth: int
    label: str
    value: Value
    tag: int  # from 1, if the node is shared
    opens: bool  # whether the next rows are the node's own


@dataclass(frozen=True)
class Matrix:
    root: Value
    nodes: tuple[Arcs, ...]
    title: str = ""

    def rows(self, unbound_too: bool = False) -> Iterator[Row]:
        """Nodes that lead to no atom are left out; with `unbound_too`, only if nothing in them is shared."""
        uses = Counter(value for arcs in self.nodes for _, value in arcs if isinstance(value, int))
        shown = self._leading_to({it for it in uses if uses[it] > 1} if unbound_too else set())

        def arcs_of(node: Value) -> list[tuple[str, Value]]:
            arcs = () if isinstance(node, str) else self.nodes[node]
            return [arc for arc in reversed(arcs) if isinstance(arc[1], str) or arc[1] in shown]

        tags: dict[Value, int] = {}
        waiting = [(0, arc) for arc in arcs_of(self.root)]
        while waiting:
            depth, (label, value) = waiting.pop()
            inner = [] if value in tags else arcs_of(value)
            if isinstance(value, int) and uses[value] > 1:
                tags.setdefault(value, len(tags) + 1)
            yield Row(depth, label, value, tags.get(value, 0), bool(inner))
            waiting += [(depth + 1, arc) for arc in inner]

    def paths(self) -> Iterator[tuple[tuple[str, ...], str]]:
        """Every way to an atom, through shared nodes too."""
        shown, path = self._leading_to(set()), list[str]()
        waiting: list[tuple[int, str, Value]] = [(0, "", self.root)]
        while waiting:
            depth, label, value = waiting.pop()
            path[depth:] = [label]
            if isinstance(value, str):
                yield tuple(path[1:]), value
            elif value in shown:
                waiting += [(depth + 1, *arc) for arc in reversed(self.nodes[value])]

    def _leading_to(self, targets: set[int]) -> set[int]:
        """The nodes from which an atom or a target can be reached."""
        parents: dict[int, list[int]] = {}
        for index, arcs in enumerate(self.nodes):
            for _, value in arcs:
                parents.setdefault(-1 if isinstance(value, str) else value, []).append(index)
        found, waiting = set(targets), [-1, *targets]
        while waiting:
            new = set(parents.get(waiting.pop(), ())) - found
            found |= new
            waiting += new
        return found
