"""The three basic functions, the relations and properties that come with them, and ways to compose them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from sygide.ceta.transformations.runtime.trees import Place, Trees
from sygide.core.structure import Point

Walk = Callable[[Point, Trees], Iterable[Point]]
Function = Callable[[Point], Point | None]
Test = Callable[[Point, Trees], bool]


def stay(point: Point, trees: Trees) -> Iterable[Point]:
    return (point,)


class Insertion(NamedTuple):
    """The walk leads to a point, by which the place is found."""

    place: Callable[[Point], Place]
    walk: Walk = stay


class Relation(NamedTuple):
    """A simple one gives at most one point."""

    walk: Walk
    insertion: Insertion | None = None
    inverse: "Relation | None" = None
    meaning: str = ""


def first(walk: Walk, point: Point, trees: Trees) -> Point | None:
    trees.tick()
    return next(iter(walk(point, trees)), None)


def simple(walk: Walk) -> Walk:
    return lambda point, trees: (found,) if (found := first(walk, point, trees)) else ()


def multiple(start: Walk, following: Walk) -> Walk:
    """It ends where it would meet a point again."""

    def walk(origin: Point, trees: Trees) -> Iterator[Point]:
        seen, point = set(), first(start, origin, trees)
        while point and point not in seen:
            yield point
            seen.add(point)
            point = first(following, point, trees)

    return walk


def sequence(walks: Sequence[Walk]) -> Walk:
    def walk(origin: Point, trees: Trees) -> Iterator[Point]:
        choices = [iter((origin,))]
        while choices:
            trees.tick()
            if (point := next(choices[-1], None)) is None:
                choices.pop()
            elif len(choices) > len(walks):
                yield point
            else:
                choices.append(iter(walks[len(choices) - 1](point, trees)))

    return walks[0] if len(walks) == 1 else walk


def either(walks: Sequence[Walk]) -> Walk:
    return lambda point, trees: (found for walk in walks for found in walk(point, trees))


def _father(point: Point) -> Point | None:
    return point.parent if point.parent and point.parent.parent else None


def _eldest(point: Point) -> Point | None:
    return point.first


def _youngest(point: Point) -> Point | None:
    return point.last


def _younger(point: Point) -> Point | None:
    return point.next


def _elder(point: Point) -> Point | None:
    return point.previous


def _eldest_brother(point: Point) -> Point | None:
    return point.parent and point.parent.first


def _first_cousin(point: Point) -> Point | None:
    return point.parent and point.parent.previous and point.parent.previous.first


def _one(function: Function) -> Walk:
    return lambda point, trees: (found,) if (found := function(point)) else ()


def _many(start: Function, following: Function) -> Walk:
    def walk(origin: Point, trees: Trees) -> Iterator[Point]:
        point = start(origin)
        while point:
            yield point
            point = following(point)

    return walk


def _on_chain(relation: Relation) -> Relation:
    def walk(point: Point, trees: Trees) -> Iterable[Point]:
        word = trees.to_chain.get(point)
        return map(trees.from_chain.__getitem__, relation.walk(word, trees)) if word else ()

    inverse = relation.inverse and _on_chain(relation.inverse)
    return Relation(walk, None, inverse, f"In the word chain, {relation.meaning.lower()}")


_AINE = Relation(_one(_eldest), Insertion(lambda it: (it, None)), meaning="The eldest son.")
_BENJ = Relation(_one(_youngest), Insertion(lambda it: (it, it.last)), meaning="The youngest son.")
_CADET = Relation(_one(_younger), Insertion(lambda it: (it.parent, it)), meaning="The next brother.")
_PRECEDENT = Relation(
    _one(_elder), Insertion(lambda it: (it.parent, it.previous)), meaning="The brother just before."
)
_IN_TREE = {
    "ALPHA": _AINE._replace(inverse=Relation(_one(lambda it: None if it.previous else _father(it)))),
    "GAMMA": _CADET._replace(inverse=_PRECEDENT),
    "PI": Relation(
        _one(lambda it: None if it.next else _father(it)), None, _BENJ, "A youngest son's father."
    ),
    "AINE": _AINE,
    "BENJ": _BENJ,
    "DFILS": _BENJ,
    "CADET": _CADET,
    "PRECEDENT": _PRECEDENT,
    "PERE": Relation(_one(_father), meaning="The father."),
    "FNE": Relation(
        _one(_eldest_brother), Insertion(lambda it: (it.parent, None)), meaning="The eldest brother."
    ),
    "FBENJ": Relation(
        _one(lambda it: it.parent and it.parent.last),
        Insertion(lambda it: (it.parent, it.parent and it.parent.last)),
        meaning="The youngest brother.",
    ),
    "FILS": Relation(_many(_eldest, _younger), meaning="Each son."),
    "FRERE": Relation(_many(_younger, _younger), meaning="Each younger brother."),
    "COFILS": Relation(_many(_eldest_brother, _younger), meaning="Each son of the father."),
    "GOUV": Relation(_many(_elder, _youngest), meaning="The brother before, then his line of youngest sons."),
    "COUSING": Relation(_many(_first_cousin, _younger), meaning="Each son of the brother before the father."),
    "ANCETRE": Relation(_many(_father, _father), meaning="Each ancestor, going up."),
    "DESCENDANT": Relation(
        lambda point, trees: point.descendants(), meaning="Each point below, in preorder."
    ),
}
RELATIONS = _IN_TREE | {f"{name}2": _on_chain(relation) for name, relation in _IN_TREE.items()}

_SHAPES: dict[str, tuple[Callable[[Point], bool], str]] = {
    "RACINE": (lambda it: not _father(it), "is the root"),
    "PREMIER": (lambda it: not it.previous, "has no elder brother"),
    "BENJAMIN": (lambda it: not it.next, "has no younger brother"),
    "FEUILLE": (lambda it: not it.first, "has no son"),
    "UNIQUE": (lambda it: not (it.previous or it.next), "has no brother"),
    "SEUL": (lambda it: not (it.first or _father(it)), "is the only point"),
}


def _properties() -> Iterator[tuple[str, tuple[Test, str]]]:
    def both(shape: Callable[[Point], bool]) -> tuple[Test, Test]:
        return lambda it, trees: shape(
            it
        ), lambda it, trees: it in trees.to_chain and shape(trees.to_chain[it])

    for name, (shape, meaning) in _SHAPES.items():
        in_tree, in_chain = both(shape)
        yield name, (in_tree, f"The point {meaning}.")
        yield f"{name}2", (in_chain, f"In the word chain, the point {meaning}.")


PROPERTIES = dict(_properties())
