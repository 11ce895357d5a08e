"""A tree of keys, and the leaves that a label reaches in it."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any, Generic, TypeVar

from sygide.core.names import composed
from sygide.core.variables import ENUMERATED, TEXTUAL
from sygide.sygmart.expressions.environment import Aggregate
from sygide.sygmart.expressions.runtime import gather
from sygide.sygmart.expressions.types import Type

Leaf = TypeVar("Leaf")
Reader = Callable[[Sequence[Any]], Hashable]


def key_reader(variable: Type) -> Reader:
    """Gives a label's value for a key, in the form under which it is filed."""
    if isinstance(variable, Aggregate):
        return lambda values: gather(variable.parts, values)
    slot, mask = variable.slot, variable.mask
    if variable.kind in TEXTUAL:
        return lambda values: composed(values[slot])
    return (lambda values: values[slot] & mask) if variable.kind in ENUMERATED else itemgetter(slot)


@dataclass(eq=False)
class Part(Generic[Leaf]):
    """Holds a further key or a leaf, or nothing yet."""

    level: "Level[Leaf] | None" = None
    leaf: Leaf | None = None

    def leaves(self, values: Sequence[Any]) -> list[Leaf]:
        """In the order in which they are written."""
        part = self
        while (level := part.level) and level.exclusive and part.leaf is None:  # Most often there is one way.
            reached = level.parts.get(level.read(values), level.otherwise)
            if len(reached) != 1:
                break
            part = reached[0]
        if level is None:
            return [] if part.leaf is None else [part.leaf]
        found, waiting = [], [part]
        while waiting:
            part = waiting.pop()
            if part.leaf is not None:
                found.append(part.leaf)
            if part.level is not None:
                waiting += part.level.reached(values)[::-1]
        return found


@dataclass(eq=False)
class Level(Generic[Leaf]):
    variable: Type
    read: Reader
    exclusive: bool
    parts: dict[Any, list[Part[Leaf]]] = field(default_factory=dict)
    otherwise: list[Part[Leaf]] = field(default_factory=list)

    def reached(self, values: Sequence[Any]) -> list[Part[Leaf]]:
        held: Any = self.read(values)
        if self.exclusive or not held:
            return self.parts.get(held, self.otherwise)
        inside = [part for key, parts in self.parts.items() if key and key & held == key for part in parts]
        return inside or self.otherwise
