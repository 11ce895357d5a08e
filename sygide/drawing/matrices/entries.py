"""A matrix as the nested entries that are drawn."""

from dataclasses import dataclass, field
from itertools import count

from sygide.core.diagnostics import printable
from sygide.core.matrix import Matrix

DEEPEST = 15  # nested brackets, as TeX takes few more; what lies deeper goes on below, under a tag


@dataclass(eq=False)
class Entry:
    """An attribute and its value. A whole matrix is an entry with no attribute."""

    label: str | None = None
    atom: str | None = None
    tag: int = 0
    parent: "Entry | None" = None
    inner: list["Entry"] = field(default_factory=list)

    @property
    def path(self) -> tuple[str, ...]:
        labels, entry = [], self
        while entry.parent:
            labels += [] if entry.label is None else [entry.label]
            entry = entry.parent
        return tuple(reversed(labels))

    @property
    def name(self) -> str:
        return printable(self.label or "")

    @property
    def value(self) -> str:
        """What is written where there is neither tag nor bracket."""
        if self.atom is not None:
            return printable(self.atom) or "''"
        return "" if self.tag or self.inner else "[ ]"


def wholes(matrix: Matrix) -> list[Entry]:
    """The matrix, then the parts of it that were too deep to draw in place."""
    rows = list(matrix.rows(unbound_too=True))
    spare_tags = count(max((row.tag for row in rows), default=0) + 1)
    found = [Entry(atom=matrix.root if isinstance(matrix.root, str) else None)]
    holders = found[:]
    for row in rows:
        holder = holders[row.depth]
        entry = Entry(row.label, row.value if isinstance(row.value, str) else None, row.tag, holder)
        holder.inner.append(entry)
        if row.opens and (row.depth + 1) % DEEPEST == 0:
            entry.tag = entry.tag or next(spare_tags)
            entry = Entry(tag=entry.tag, parent=entry)
            found.append(entry)
        holders[row.depth + 1 :] = [entry]
    return found


def preorder(whole: Entry) -> list[Entry]:
    found, waiting = [], [whole]
    while waiting:
        found.append(waiting.pop())
        waiting += reversed(found[-1].inner)
    return found
