"""Small trees to be drawn in pairs, as plain data."""

from dataclasses import dataclass, field
from string import ascii_lowercase
from typing import NamedTuple

from sygide.core.source import Span


class Item(NamedTuple):
    caption: tuple[str, ...]
    list_: int | None = None  # the rank of the list that it is, or is a tree of
    is_new: bool = False


@dataclass
class Sketch:
    title: str
    parents: list[int] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)  # in preorder

    def add(self, parent: int, item: Item) -> int:
        self.parents.append(parent)
        self.items.append(item)
        return len(self.items) - 1


@dataclass(frozen=True)
class Transfer:
    title: str
    span: Span | None = None
    pairs: tuple[tuple[Sketch, Sketch], ...] = ()  # one a dimension
    losses: tuple[str, ...] = ()
    legend: str = ""
    dropped: tuple[str, ...] = ()  # the trees of each list that an application lost
    fault: str = ""  # why the rule cannot be drawn


def letter(rank: int) -> str:
    turn, place = divmod(rank, len(ascii_lowercase))
    return ascii_lowercase[place] + (str(turn + 1) if turn else "")


def titled(title: str, dimension: int, several: bool) -> Sketch:
    return Sketch(f"[{dimension + 1}] {title}" if several or dimension else title)
