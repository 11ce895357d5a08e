"""Which entries must keep their order, because one reads a format that another defines or changes."""

import heapq
import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from sygide.core.names import NAME_PATTERN, composed
from sygide.sygmart.dictionaries.passages import Passage
from sygide.sygmart.dictionaries.syntax import parse_piece
from sygide.sygmart.expressions.syntax import Assign, Call, Conditional, Name

_NOT_CODE = re.compile(r"/\*.*?\*/|'(?:[^'\\]|\\.)*'|%\w+", re.DOTALL)
_NAME = re.compile(NAME_PATTERN)
_ARGUMENT = re.compile(rf"[(,][\s?]*({NAME_PATTERN})")


class Uses(NamedTuple):
    reads: set[Hashable]
    writes: set[Hashable]


class Registers:
    """What a file's statements do with formats. Any name that is an argument is taken for a format's."""

    def __init__(self, passages: Sequence[Passage]) -> None:
        self.procedures: dict[str, Uses] = {}
        for passage in passages:
            if passage.role.endswith("_procedure"):
                self.procedures[passage.tree.name.text.casefold()] = self.uses([passage])

    def uses(self, passages: Iterable[Passage]) -> Uses:
        uses = Uses(set(), set())
        for passage in passages:
            code = _code(passage)
            uses.reads.update(_ARGUMENT.findall(code))
            uses.writes.update(name.casefold() for step in _steps(passage) for name in _written(step))
            if passage.role == "format":
                uses.writes.add(passage.tree.name.text.casefold())
            for name in self.procedures.keys() & _NAME.findall(code):
                uses.reads.update(self.procedures[name].reads)
                uses.writes.update(self.procedures[name].writes)
        return uses


def _written(step: Assign | Name | Call) -> list[str]:
    """The labels of an assignment's target, of a procedure's call, or of the operands of %OPERATIONV."""
    holders = (
        step.arguments if isinstance(step, Call) else [step.target if isinstance(step, Assign) else step]
    )
    labels = [label for it in holders if isinstance(it, Name) for label in it.arguments or ()]
    return [it.text for it in labels if isinstance(it, Name)]


def _code(passage: Passage) -> str:
    return composed(_NOT_CODE.sub("?", passage.statement.text)).casefold()


def _steps(passage: Passage) -> Iterator[Assign | Name | Call]:
    tree = passage.tree
    waiting = list(tree.body if passage.role == "assignment_procedure" else getattr(tree, "assignments", ()))
    for piece in getattr(tree, "pieces", ()):
        waiting += () if piece.variable else parse_piece(piece.text) or ()
    while waiting:
        step = waiting.pop()
        if isinstance(step, Conditional):
            waiting += step.then + step.otherwise
        else:
            yield step


def ordered(keys: Sequence[Any], uses: Sequence[Uses]) -> list[int]:
    """The items' ranks, by rising key; but none passes another if either writes what the other uses."""
    followers: defaultdict[int, list[int]] = defaultdict(list)
    readers: defaultdict[Hashable, list[int]] = defaultdict(list)
    writer: dict[Hashable, int] = {}
    awaited = []
    for rank, (reads, writes) in enumerate(uses):
        earlier = {writer[it] for it in reads | writes if it in writer}
        for it in writes:
            earlier.update(readers.pop(it, ()))
            writer[it] = rank
        for it in reads - writes:
            readers[it].append(rank)
        for other in earlier:
            followers[other].append(rank)
        awaited.append(len(earlier))
    ready = sorted((keys[rank], rank) for rank, count in enumerate(awaited) if not count)
    order = []
    while ready:
        order.append(heapq.heappop(ready)[1])
        for rank in followers.get(order[-1], ()):
            awaited[rank] -= 1
            if not awaited[rank]:
                heapq.heappush(ready, (keys[rank], rank))
    return order
