"""A definition for structures that come with none. The file gives no types, so they are guessed."""

import re
from collections import Counter
from collections.abc import Sequence

from sygide.core.variables import Definition, Kind, Variable, parse_number
from sygide.formats.stx.syntax import Element, Field

_CONSTANT = re.compile(r"[A-Z0-9_]+")
_MOST_VALUES = 256


def inferred(elements: Sequence[Element]) -> Definition:
    uses: dict[str, dict[str, Field]] = {}
    for element in elements:
        for fields in element.labels.values():
            for field in fields:
                uses.setdefault(field.name, {}).setdefault(field.raw, field)
    types = {name: _type(list(fields.values())) for name, fields in uses.items()}
    for name in _references(elements, {name for name, (kind, _) in types.items() if kind is Kind.LONG}):
        types[name] = Kind.REFERENCE, ()
    variables = (
        Variable(name, kind, slot, values=values) for slot, (name, (kind, values)) in enumerate(types.items())
    )
    return Definition(elements[0].name if elements else "", tuple(variables))


def _type(fields: list[Field]) -> tuple[Kind, tuple[str, ...]]:
    if all(field.raw.endswith(" ") for field in fields):
        for kind in (Kind.LONG, Kind.DOUBLE):
            if all(_is_number(field.raw.strip(), kind) for field in fields):
                return kind, ()
    # The longest sets come first, since they tell the order of the values.
    sets = sorted((field.members for field in fields), key=len, reverse=True)
    values = tuple(dict.fromkeys(member for members in sets for member in members))
    if len(values) <= _MOST_VALUES:
        if len(sets[0]) > 1 and all(value.isidentifier() or value.isalnum() for value in values):
            return Kind.SET, values
        if all(map(_CONSTANT.fullmatch, values)):
            return Kind.EXCLUSIVE, values
    return Kind.STRING, ()


def _is_number(text: str, kind: Kind) -> bool:
    try:
        parse_number(text, kind)
    except ValueError:
        return False
    return True


def _references(elements: Sequence[Element], integers: set[str]) -> list[str]:
    """References look like integers. They are as few variables as reach the labels that no point has."""
    totals: Counter[str] = Counter()
    reached: dict[str, list[tuple[int, int]]] = {name: [] for name in sorted(integers)}
    for rank, element in enumerate(elements):
        held = {label for tree in element.trees for _, label in tree} | set(element.named.values())
        for field in (it for fields in element.labels.values() for it in fields if it.name in reached):
            if (number := int(field.raw)) not in element.labels:
                del reached[field.name]
                continue
            totals[field.name] += 1
            reached[field.name] += [(rank, number)] * (number not in held)
    chosen, covered = [], set[tuple[int, int]]()
    for name in sorted(reached, key=lambda name: -len(reached[name]) / totals[name]):
        if not covered.issuperset(reached[name]):
            chosen.append(name)
            covered.update(reached[name])
    return chosen
