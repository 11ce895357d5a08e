"""A test that rules out most unifications before they are tried.

Each short path has a byte: in `mask` if it has a value, and in `code` that value's number. Two DAGs that
differ in a byte that both have cannot unify: `(a.code ^ b.code) & a.mask & b.mask` is then not zero.
"""

from sygide.ratp.grammars import Rule
from sygide.ratp.runtime.dags import Node, Value, resolved
from sygide.ratp.syntax import Equal, Path

_CHECKED_PATHS, _CHECKED_DEPTH = 160, 3
_TOP = -1


class Summaries:
    """Of the DAGs of one symbol. Each is a mask and a code."""

    def __init__(self) -> None:
        self._fields: dict[tuple[int, str], tuple[int, dict[str, int]]] = {}

    def _field(self, above: int, label: str) -> tuple[int, dict[str, int]] | None:
        """The place of a path's byte, and the numbers of its atoms."""
        if len(self._fields) == _CHECKED_PATHS:
            return None
        return self._fields.setdefault((above, label), (8 * len(self._fields), {}))

    def of(self, root: Value) -> tuple[int, int]:
        mask, code, fields, root = 0, 0, self._fields, resolved(root)
        waiting = [(root, _TOP, 1)] if isinstance(root, Node) else []
        for node, above, depth in waiting:
            for label, value in node.arcs.items():
                while isinstance(value, Node) and value.forward is not None:
                    value = value.forward
                if isinstance(value, Node) and not value.arcs:
                    continue
                if field := fields.get((above, label)) or self._field(above, label):
                    shift, numbers = field
                    mask |= 255 << shift
                    if not isinstance(value, Node):
                        code |= numbers.setdefault(value, len(numbers) % 255 + 1) << shift
                    elif depth < _CHECKED_DEPTH:
                        waiting.append((value, shift, depth + 1))
        return mask, code

    def asked_by(self, rule: Rule) -> tuple[int, int]:
        """Of the atoms that it asks of its first constituent, found without solving its equations."""
        wanted, first = Node(), rule.syntax.right[0].variable
        for goal in rule.syntax.body:
            if not isinstance(goal, Equal):
                break
            path, atom = goal.left, goal.right
            if (
                isinstance(atom, str)
                and isinstance(path, Path)
                and path.variable == first
                and len(path.labels) == 1
            ):
                wanted.arcs[path.labels[0]] = atom
        return self.of(wanted) if wanted.arcs else (0, 0)
