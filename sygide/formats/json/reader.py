"""Finds the documents of a JSON file, and fits each to the definition in use."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.core.snapshot import Snapshot
from sygide.core.source import Source
from sygide.core.structure import Structure
from sygide.core.typography import plainly_spaced, with_quote_advice
from sygide.core.variables import Definition, Kind, Variable
from sygide.formats.base import Unit, Warn
from sygide.formats.json.document import load

_CONTENT = re.compile(r"[^\s\ufeff]")
_DECODER = json.JSONDecoder()
_spaced = lru_cache(maxsize=1)(plainly_spaced)


def extents(source: Source) -> Iterator[tuple[int, int]]:
    end = 0
    while found := _CONTENT.search(source.text, end):
        end = _decoded(source, found.start())[1]
        yield found.start(), end


def _decoded(source: Source, start: int) -> tuple[object, int]:
    try:
        return _DECODER.raw_decode(_spaced(source.text), start)
    except json.JSONDecodeError as error:
        problem = re.sub(r"( starting)? at$", "", error.msg[0].lower() + error.msg[1:])
        place = min(error.pos, len(source.text.rstrip()))
        fault = with_quote_advice(Diagnostic(f"this is not valid JSON: {problem}", source.span(place)))
        raise SygideError(fault.message, fault.span) from None
    except RecursionError:
        raise SygideError("this JSON is nested too deeply to be a structure", source.span(start)) from None
    except ValueError:
        raise SygideError("this JSON holds a number with too many digits", source.span(start)) from None


def stored(unit: Unit) -> Snapshot:
    """The document under its own definition."""
    try:
        return load(_decoded(unit.source, unit.start)[0])
    except ValueError as error:
        raise SygideError(str(error), unit.source.span(unit.start)) from None


def leaves(unit: Unit) -> Iterator[str]:
    """The names of the last dimension's leaves; none if the document is faulty, which `read` will report."""
    try:
        flat = stored(unit)
    except SygideError:
        return
    if variable := flat.definition.default_variable():
        tree, inner = flat.trees[-1], set(flat.trees[-1].parents)
        yield from (
            flat.show(label, variable) for point, label in enumerate(tree.labels) if point not in inner
        )


def read(unit: Unit, definition: Definition, warn: Warn) -> Structure:
    flat = stored(unit)
    if flat.definition == definition:
        return replace(flat, definition=definition).structure()
    labels = [list(definition.null) for _ in flat.labels]
    targets = _targets(flat.definition, definition)
    for old in flat.definition.variables:
        held = [
            (number, values[old.slot]) for number, values in enumerate(flat.labels, 1) if values[old.slot]
        ]
        if new := targets.get(old.slot):
            for number, value in held:
                try:
                    labels[number - 1][new.slot] = _converted(value, old, new)
                except ValueError as error:
                    message = f"'{old.name}' in label {number} does not fit its declaration: {error}"
                    raise SygideError(message, unit.source.span(unit.start)) from None
        elif held:
            message = f"the values of '{old.name}' are dropped: {definition.name} has no variable for them"
            unit.warn_once(warn, message, unit.start, unit.start + 1)
    return replace(flat, definition=definition, labels=tuple(map(tuple, labels))).structure()


def _targets(old: Definition, new: Definition) -> dict[int, Variable]:
    """The namesake of each old slot's variable. The closest match wins a variable that several could fill."""
    claims = [
        (
            not (found.block == each.block and found.name == each.name),
            found.name != each.name,
            each.slot,
            found,
        )
        for each in old.variables
        if (found := new.names.get(f"{each.block}->{each.name}") or new.names.get(each.name))
    ]
    winners = {found: slot for *_, slot, found in sorted(claims, reverse=True)}
    return {slot: found for found, slot in winners.items()}


def _converted(value: Any, old: Variable, new: Variable) -> Any:
    if (old.kind, old.values) == (new.kind, new.values):
        return value
    if {Kind.REFERENCE, Kind.VECTOR} & {old.kind, new.kind}:
        raise ValueError(f"it is {old.kind.value} in the file, and declared {new.kind.value}")
    return new.parse(old.show(value))
