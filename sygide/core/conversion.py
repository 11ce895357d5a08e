"""Passing a structure from one stage to the next, and from one definition to another (manual §1.2)."""

from collections.abc import Callable
from contextlib import suppress
from operator import itemgetter
from typing import Any

from sygide.core.snapshot import Numbering, Snapshot
from sygide.core.structure import Structure
from sygide.core.variables import Definition, Kind, Values, Variable


def convert(structure: Structure, definition: Definition) -> Structure:
    """Labels keep the global variables that the two definitions share; the others start null.

    Only SYGMART has global variables. To or from another formalism, a variable goes to its namesake.
    """
    if structure.definition is definition or structure.definition == definition:
        return structure
    old = Numbering(structure).snapshot
    readers = [_reader(structure.definition, variable) for variable in definition.variables]
    labels = tuple(tuple([read(values) for read in readers]) for values in old.labels)
    converted = Snapshot(definition, old.trees, labels, old.named).structure()
    converted.origin = structure.origin
    for before, after in zip(structure.points(), converted.points(), strict=True):
        after.label.origin = before.label.origin
    return converted


def _reader(source: Definition, new: Variable) -> Callable[[Values], Any]:
    for old in source.names.matches(new.name):
        is_foreign = not (old.block and new.block)
        if is_foreign and not {old.kind, new.kind} & {Kind.REFERENCE, Kind.VECTOR}:
            return lambda values: _by_its_text(old.show(values[old.slot]), new)
        if old.kind is new.kind and (is_foreign or (old.block, old.name) == (new.block, new.name)):
            return itemgetter(old.slot)
    null = new.null
    return lambda values: null


def _by_its_text(text: str, variable: Variable) -> Any:
    with suppress(ValueError):
        return variable.parse(text)
    return variable.null
