"""DAGs as live nodes, which unification changes and a trail restores; and as flat, hashable copies."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from sygide.core.matrix import Arcs, Matrix
from sygide.ratp.syntax import Differ, Freeze, Not


class Node:
    """It is unbound while it has no arcs. One that was never `held` by another cannot be in a cycle."""

    __slots__ = ("arcs", "forward", "held")

    def __init__(self, held: bool = False) -> None:
        self.arcs: dict[str, Value] = {}
        self.forward: Value | None = None
        self.held = held


Value = Node | str


class Pending(NamedTuple):
    """A goal that waits: the two sides of `#`; a trigger, then its goals' variables; those of a negation."""

    goal: Differ | Freeze | Not
    values: tuple[Any, ...]


def resolved(value: Value) -> Value:
    while isinstance(value, Node) and value.forward is not None:
        value = value.forward
    return value


def is_bound(value: Value) -> bool:
    value = resolved(value)
    return not isinstance(value, Node) or bool(value.arcs)


class Store:
    """A failure is the caller's to undo. `clash` is then the two values, or None for a cycle."""

    def __init__(self) -> None:
        self.trail: list[tuple[Node, str | None]] = []
        self.clash: tuple[Value, Value] | None = None

    def undo(self, mark: int) -> None:
        for node, label in self.trail[mark:]:
            if label is None:
                node.forward = None
            else:
                del node.arcs[label]
        del self.trail[mark:]

    def follow(self, value: Value, labels: Iterable[str]) -> Value | None:
        """What is at the end of the path, which is made if need be; None if an atom is in the way."""
        for label in labels:
            value = resolved(value)
            if not isinstance(value, Node):
                self.clash = value, Node()
                return None
            if label not in value.arcs:
                value.arcs[label] = Node(held=True)
                self.trail.append((value, label))
            value = value.arcs[label]
        return value

    def attach(self, owner: Value, label: str, value: Value) -> bool:
        """Unify the owner's arc with the value."""
        owner, value = resolved(owner), resolved(value)
        if not isinstance(owner, Node):
            self.clash = owner, Node()
            return False
        if label in owner.arcs:
            return self.unify(owner.arcs[label], value)
        owner.arcs[label] = value
        self.trail.append((owner, label))
        if not isinstance(value, Node):
            return True
        value.held = True
        return not owner.held or self._is_acyclic(value)

    def unify(self, first: Value, second: Value) -> bool:
        trail, pairs, may_loop = self.trail, [(first, second)], False
        while pairs:
            a, b = pairs.pop()
            while isinstance(a, Node) and a.forward is not None:
                a = a.forward
            while isinstance(b, Node) and b.forward is not None:
                b = b.forward
            if a == b:
                continue
            if not isinstance(a, Node) or (isinstance(b, Node) and len(b.arcs) < len(a.arcs)):
                a, b = b, a
            if not isinstance(a, Node) or (a.arcs and not isinstance(b, Node)):
                self.clash = a, b
                return False
            a.forward = b
            trail.append((a, None))
            if isinstance(b, Node):
                arcs = b.arcs
                may_loop = may_loop or (bool(arcs) and (a.held or bool(a.arcs)))
                b.held |= a.held
                for label, value in a.arcs.items():
                    if label not in arcs:
                        arcs[label] = value
                        trail.append((b, label))
                    elif arcs[label] != value:
                        pairs.append((value, arcs[label]))
        return not may_loop or self._is_acyclic(first)

    def _is_acyclic(self, root: Value) -> bool:
        is_open: dict[Node, bool] = {}
        waiting: list[tuple[Value, bool]] = [(root, False)]
        while waiting:
            node, leaves = waiting.pop()
            node = resolved(node)
            if not isinstance(node, Node) or not node.arcs:
                continue
            if leaves:
                is_open[node] = False
            elif node not in is_open:
                is_open[node] = True
                waiting.append((node, True))
                waiting += [(it, False) for it in node.arcs.values() if isinstance(it, Node)]
            elif is_open[node]:
                self.clash = None
                return False
        return True


class Flat(NamedTuple):
    """Equal DAGs have equal copies. In `pending`, nodes are given by their indices."""

    roots: tuple[int | str, ...]
    nodes: tuple[Arcs, ...]
    pending: tuple[Pending, ...] = ()

    def thawed(self) -> tuple[list[Value], tuple[Pending, ...]]:
        nodes = [Node(held=True) for _ in self.nodes]
        for node, arcs in zip(nodes, self.nodes, strict=True):
            if arcs:
                node.arcs = {label: nodes[it] if isinstance(it, int) else it for label, it in arcs}

        def live(values: Iterable[int | str]) -> list[Value]:
            return [nodes[it] if isinstance(it, int) else it for it in values]

        return live(self.roots), tuple(Pending(goal, tuple(live(values))) for goal, values in self.pending)


def flattened(roots: Sequence[Value], pending: Sequence[Pending] = ()) -> Flat:
    """Goals that nothing can wake any more are left out, so that they keep no equal DAGs apart."""
    numbers: dict[Node, int] = {}
    met: list[Node] = []
    nodes: list[Arcs] = []

    def number(value: Value) -> int | str:
        while isinstance(value, Node):
            if value.forward is None:
                if value not in numbers:
                    numbers[value] = len(met)
                    met.append(value)
                return numbers[value]
            value = value.forward
        return value

    def copy(values: Iterable[Value]) -> tuple[int | str, ...]:
        copied = tuple(map(number, values))
        while len(nodes) < len(met):
            arcs = met[len(nodes)].arcs
            nodes.append(tuple([(label, number(arcs[label])) for label in sorted(arcs)]) if arcs else ())
        return copied

    copied, kept, others = copy(roots), list[Pending](), list(pending)
    while alive := [it for it in others if _may_wake(it, numbers)]:
        taken = set(alive)
        others = [it for it in others if it not in taken]
        kept += [Pending(goal, copy(values)) for goal, values in alive]
    # A frozen goal counts each time, since each may have several solutions.
    distinct = {rank if isinstance(it.goal, Freeze) else it: it for rank, it in enumerate(kept)}
    return Flat(copied, tuple(nodes), tuple(distinct.values()))


def _may_wake(pending: Pending, reached: dict[Node, int]) -> bool:
    if isinstance(pending.goal, Freeze):
        return is_bound(pending.values[0]) or resolved(pending.values[0]) in reached
    nodes = (it for it in map(resolved, pending.values) if isinstance(it, Node))
    touches = (any(inner in reached for _, inner in walk(node)) for node in nodes)
    return all(touches) if isinstance(pending.goal, Differ) else any(touches)


# The labels from a root to a value, the last one first, as a linked list.
Route = tuple[str, "Route"] | None


def walk(root: Value) -> Iterator[tuple[Route, Value]]:
    """Each node once, and each arc to an atom, the nearest first."""
    found: list[tuple[Route, Value]] = [(None, resolved(root))]
    seen = {found[0][1]}
    for route, value in found:
        yield route, value
        for label, inner in value.arcs.items() if isinstance(value, Node) else ():
            if not isinstance(inner := resolved(inner), Node) or inner not in seen:
                seen.add(inner)
                found.append(((label, route), inner))


def matrix_of(value: Value, title: str = "") -> Matrix:
    flat = flattened([value])
    return Matrix(flat.roots[0], flat.nodes, title)
