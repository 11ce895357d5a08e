"""Fits an `ELEM(…)` to a definition."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from sygide.core.diagnostics import SygideError
from sygide.core.names import Names
from sygide.core.structure import Label, Point, Structure
from sygide.core.variables import ENUMERATED, Definition, Kind, Variable
from sygide.formats.base import Unit, Warn
from sygide.formats.stx.inference import inferred
from sygide.formats.stx.syntax import Field, parse


def read(unit: Unit, definition: Definition, warn: Warn) -> Structure:
    element = parse(unit.source, unit.start)
    labels = {number: Label(definition.null) for number in element.labels}
    parts = Names((it.name, it) for whole in definition.variables for it in whole.with_parts())
    for number, fields in element.labels.items():
        values = list(definition.null)
        for field in fields:
            place = field.start, field.start + len(field.name)
            variable = definition.names.get(field.name) or parts.get(field.name)
            if variable is None:
                message = f"the values of '{field.name}' are dropped: {definition.name} has no such variable"
                unit.warn_once(warn, message, *place)
                continue
            try:
                value = _value(field, variable, labels)
            except ValueError as error:
                raise SygideError(str(error), unit.source.span(*place)) from None
            values[variable.slot] = values[variable.slot] | value if variable.kind is Kind.SET else value
        labels[number].values = tuple(values)
    structure = Structure(definition)
    for tree in element.trees:
        holder, points = structure.add_dimension(), list[Point]()
        for parent, number in tree:
            points.append(Point(labels[number], holder if parent < 0 else points[parent]))
    structure.named = {name: labels[number] for name, number in element.named.items()}
    return structure


def _value(field: Field, variable: Variable, labels: dict[int, Label]) -> Any:
    text = field.text
    if variable.kind is Kind.REFERENCE:
        with suppress(ValueError, KeyError):
            return None if text in ("", "0") else labels[int(text)]
        raise ValueError(f"{variable.name} is a reference, but VTQ has no label '{text}'")
    if variable.kind is Kind.VECTOR:
        with suppress(ValueError):
            return bytes.fromhex(text.removeprefix("#"))
        raise ValueError(f"{variable.name} is a vector, which is written as # and hexadecimal bytes")
    return variable.parse("|".join(field.members) if variable.kind in ENUMERATED else text)


def leaves(unit: Unit) -> Iterator[str]:
    """The names of the first dimension's leaves; none if the text is faulty, which `read` will report."""
    with suppress(SygideError):
        element = parse(unit.source, unit.start)
        variable, tree = inferred([element]).default_variable(), element.trees[0]
        inner = {parent for parent, _ in tree}
        for index, (_, label) in enumerate(tree):
            if variable and index not in inner:
                yield from (field.text for field in element.labels[label] if field.name == variable.name)
