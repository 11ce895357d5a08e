"""Where the sons that an image names go among those that it does not."""

from sygide.starpale.images import ImagePoint
from sygide.starpale.multitrees import SET
from sygide.starpale.runtime.conjectures import Occurrence
from sygide.starpale.runtime.places import Place, climb


def arranged(owner: Occurrence, point: ImagePoint, father: Place) -> list[Place | ImagePoint]:
    """The image's sons take, in order, the places of the old sons that they are or hold.

    One that has no such place, or is adjacent to the one before it, follows that one.
    """
    schema = owner.rule.schema
    firsts = {name: owner.bound[name][0] for name in schema.points[point.name].sons if owner.bound[name]}
    named = {
        it
        for name in firsts
        for it in owner.bound[name][: 1 if schema.points[name].kind == "vertical" else None]
    }
    groups: list[list[ImagePoint]] = [[]]
    slots: list[Place] = []
    for son in point.sons:
        held = [firsts[name] for name in son.holds if name in firsts]
        if held and not (son.glued and slots):
            groups += [[]] if slots else []
            slots.append(min(held, key=lambda it: it.index))
        groups[-1].append(son)
    by_slot = dict(zip(sorted(slots or named, key=lambda it: it.index), groups, strict=False))
    found: list[Place | ImagePoint] = []
    for place in _sons(father, named):
        found += by_slot.get(place, ()) if place in named else [place]
    return found if by_slot else [*found, *point.sons]


def _sons(father: Place, named: set[Place]) -> list[Place]:
    """Only the sets, lists and tracks that hold a named son are opened."""
    opened: set[Place] = set()
    for place in named:
        climb(place, father, opened)
    found, waiting = [], father.children[::-1]
    while waiting:
        place = waiting.pop()
        if place in opened and place.link:
            waiting += [it for it in reversed(place.children) if place.link != SET or it in opened]
        else:
            found.append(place)
    return found
