"""Figure schemas, and the search for their figures in the paper's order."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter

from sygide.ceta.transformations.runtime.relations import RELATIONS, Relation
from sygide.ceta.transformations.runtime.trees import Trail, Trees
from sygide.core.notes import At
from sygide.core.structure import Point
from sygide.core.variables import Variable

Figure = list[Point]  # the pivot first

_SONS = RELATIONS["FILS"]


@dataclass(frozen=True, slots=True, eq=False)
class Check:
    """A condition on the points found so far."""

    holds: Callable[[Figure, Trees], bool]
    text: str
    at: At
    reads: tuple[tuple[int, Variable | None], ...]  # its points, with the variables that it looks at
    symbols: tuple[str, ...] = ()  # if it is only the schema's demand for one of these


@dataclass(frozen=True, slots=True, eq=False)
class Link:
    """A relation, which brings in the next point. The check of its `symbols` follows it."""

    origin: int
    relation: Relation
    name: str
    at: At
    symbols: frozenset[str]


Schema = Sequence[Link | Check]
Watcher = Callable[[int, Figure], None]


def size_of(schema: Schema) -> int:
    return sum(isinstance(item, Link) for item in schema)


def figures(schema: Schema, start: Figure, trees: Trees, watcher: Watcher | None = None) -> Iterator[Figure]:
    """Each way to go on from the points given, the minimal first. It is one list, changed in place.

    A watcher is told the rank of each item that is reached.
    """
    figure, rank = list(start), 0
    choices: list[tuple[int, int, Iterator[Point]]] = []
    while True:
        if watcher:
            watcher(rank, figure)
        if rank == len(schema):
            yield figure
        elif isinstance(item := schema[rank], Link):
            origin = figure[item.origin]
            resumes = item.relation is _SONS and item.symbols and origin is trees.pivot and not watcher
            points = _sons(item, origin, trees) if resumes else iter(item.relation.walk(origin, trees))
            choices.append((rank + 1, len(figure), points))
        elif item.holds(figure, trees):
            rank += 1
            continue
        while choices:
            rank, size, points = choices[-1]
            del figure[size:]
            trees.tick()
            if (point := next(points, None)) is None:
                choices.pop()
            elif point not in figure and point not in trees.outside:
                figure.append(point)
                break
        else:
            return


def _sons(link: Link, pivot: Point, trees: Trees) -> Iterator[Point]:
    """A restart does not look again at the first sons, if their symbols were wrong and are unchanged."""
    if (trail := trees.passed_over.get(link)) is None:
        trail = trees.passed_over[link] = Trail(attrgetter("label"))
    son = trail.points[-1].next if trail.points else pivot.first
    while son and son.label.values[0] not in link.symbols:
        trail.add(son)
        son = son.next
    while son:
        yield son
        son = son.next
