"""The right side of a rule: what it does to each point, and so which points are active."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from sygide.core.names import listed, suggestion
from sygide.core.notes import Fault, Notes
from sygide.starpale.orders import ADJACENT, elements, name_of
from sygide.starpale.predicates import Scope, Value
from sygide.starpale.schemas import Schema, check_label
from sygide.starpale.syntax import Term

SAME, NOTHING, REJECT = WHOLE_IMAGES = "%SAME", "%NOTHING", "%REJECT"


@dataclass(eq=False)
class ImagePoint:
    name: str
    father: str | None
    is_new: bool
    glued: bool = False  # to the brother before it
    sons: list["ImagePoint"] = field(default_factory=list)
    rearranged: bool = False  # whether its sons change
    assignments: list[tuple[int, Value]] = field(default_factory=list)
    traced: bool = False
    calls: list[Term] = field(default_factory=list)
    holds: list[str] = field(default_factory=list)  # the schema's points at or under it


class Image:
    def __init__(self, parts: Sequence[Term], schema: Schema, variables: Sequence[str], notes: Notes) -> None:
        shape, assignments, calls = parts
        self.schema, self.points = schema, dict[str, ImagePoint]()
        self.roots: list[ImagePoint] = []
        self.rejects = shape.text == REJECT
        if shape.kind != "builtin":
            self.roots = self._row(shape, None)
        elif shape.text not in WHOLE_IMAGES:
            hint = suggestion(shape.text, WHOLE_IMAGES) or f"; there are {listed(WHOLE_IMAGES)}"
            raise Fault(f"unknown image '{shape.text}'{hint}", shape.at)
        elif shape.text == SAME:
            self.points = {it.name: ImagePoint(it.name, it.father, False) for it in schema.points.values()}
            self.roots = [self.points[schema.root.name]]
        scope = Scope(variables, self.points)
        for target, value in (it.parts for it in assignments.parts):
            with notes.guard():
                point = self.points[scope.arguments(target)[0]]
                point.assignments.append((scope.slot(target.parts[0]), schema.scope.value(value)))
        for call in calls.parts:
            with notes.guard():
                self.points[scope.arguments(call)[0]].calls.append(call.parts[0])
        for word in (it.parts[0] for it in shape.walk() if it.kind == "point"):
            point = self.points[word.text]
            if point.is_new and not (point.assignments or notes.failed):
                hint = suggestion(word.text, schema.points) or f"; write {word.text}:NAME"
                notes.warn(
                    f"'{word.text}' is not in the schema, so it is a new node with no name{hint}", word.at
                )
        self.replaces_root = [it.name for it in self.roots] != [schema.root.name]
        self.moved = [
            name
            for name, it in self.points.items()
            if not it.is_new and it.father != schema.points[name].father
        ]
        self.active = {} if self.rejects else {it: why for it in schema.points if (why := self._activity(it))}

    def _row(self, order: Term, father: str | None) -> list[ImagePoint]:
        glued = {name_of(elements(it.parts[1])[0]) for it in _operators(order) if it.text == ADJACENT}
        written = [it for it in elements(order) if it.kind != "edge"]
        sons = [self._point(it, father, name_of(it) in glued) for it in written]
        old = self.schema.points.get(father or "")
        same_sons = old is not None and {it.name for it in sons} == set(old.sons)
        if free := [it for it in _operators(order) if it.text not in (".", ",", "<=")]:
            if not same_sons:
                raise Fault(
                    f"in an image, '{free[0].text}' keeps the sons as found; to change them, use ',' or '.'",
                    order.at,
                )
        elif father and old:
            self.points[father].rearranged = not (same_sons and _implied(sons, old.orders))
        if len(written) < len(elements(order)) and not (
            father and old and not self.points[father].rearranged
        ):
            raise Fault(
                "'^' and '$' cannot place a point in an image; name the other sons as a [list]", order.at
            )
        return sons

    def _point(self, term: Term, father: str | None, glued: bool) -> ImagePoint:
        word, labels, *below = term.parts
        if word.text in self.points:
            raise Fault(f"the point '{word.text}' stands twice in the image", word.at)
        old = self.schema.points.get(word.text)
        if term.kind != "point" and not (old and old.kind == term.kind):
            raise Fault(f"the schema has no {term.kind} sub-schema '{word.text}'", word.at)
        point = self.points[word.text] = ImagePoint(word.text, father, old is None, glued)
        if labels.parts[1:]:
            raise Fault("a point of the image takes one name", labels.at)
        for label in labels.parts:
            check_label(label)
            point.traced = label.kind == "builtin"
            if not point.traced and not (old and old.labels == (label.text,)):
                point.assignments.append((0, self.schema.scope.value(label._replace(kind="text"))))
        if below and below[0].parts:
            if old and old.kind == "horizontal":
                raise Fault(f"'{word.text}' is a list, which cannot be given sons", word.at)
            point.sons = self._row(below[0].parts[0], word.text)
        else:
            point.rearranged = bool(old and old.sons)
        point.holds = [word.text] * (old is not None) + [name for son in point.sons for name in son.holds]
        return point

    def _activity(self, name: str) -> str:
        """Why a point of the schema is active; nothing, if it is context."""
        point, old = self.points.get(name), self.schema.points[name]
        if point is None:
            return "is not in the image"
        if name in self.moved:
            return "changes father"
        if old.father is None and self.replaces_root:
            return "gains a brother"
        if point.rearranged:
            before, after = set(old.sons), {it.name for it in point.sons}
            return (
                "loses a son"
                if before - after
                else "gains a son"
                if after - before
                else "has its sons reordered"
            )
        if point.assignments or point.traced:
            return "has its decoration changed"
        if point.calls:
            return f"is given to {point.calls[0].text}"
        # If not, two occurrences could each move a subtree under the other's, and both would be lost.
        arrivals = [it for it in point.holds if it in self.moved and name not in self.schema.ancestors(it)]
        return f"comes to hold {arrivals[0]}" if arrivals else ""

    def listing(self) -> str:
        if self.rejects:
            return "rejects the trees in which it occurs"
        context = ", ".join(name for name in self.schema.points if name not in self.active)
        active = "".join(f"\n  {name} {why}" for name, why in self.active.items())
        return f"context: {context or 'none'}\nactive:{active or ' none'}"


def _operators(order: Term) -> list[Term]:
    return [order, *(it for part in order.parts for it in _operators(part))] if order.kind == "binary" else []


def _implied(sons: list[ImagePoint], orders: Sequence[Sequence[tuple[str, str]]]) -> bool:
    """Whether the sons already stand so in every order that the schema allows."""
    names = {it.name for it in sons}
    return all(
        name == son.name and (gap == ADJACENT or not son.glued)
        for order in orders
        for (gap, name), son in zip([it for it in order if it[1] in names], sons, strict=True)
    )
