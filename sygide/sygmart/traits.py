"""What compiled code does beyond the unit that it runs on. The compilers leave it among its constants."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from types import FunctionType
from typing import Literal

from sygide.core.code import recipe


@dataclass(frozen=True)
class Trait:
    # A "state" lasts from one unit to the next. "length" and "text" are those of the whole input.
    kind: Literal["state", "file", "length", "text"]
    deed: str  # to follow a rule's name


def traits_of(functions: Iterable[object]) -> Iterator[Trait]:
    """With those of the procedures that they call."""
    waiting, seen = list(functions), set()
    while waiting:
        item = waiting.pop()
        if isinstance(item, Trait):
            yield item
        elif isinstance(item, partial):
            waiting += (item.func, *item.args)
        elif isinstance(item, FunctionType) and item not in seen:
            seen.add(item)
            if made := recipe(item):
                waiting += made[1].values()
            else:
                waiting += (cell.cell_contents for cell in item.__closure__ or ())
