"""Passing a structure from one stage to the next, and from one definition to another (manual §1.2)."""

from sygide.core.snapshot import Numbering, Snapshot
from sygide.core.structure import Structure
from sygide.core.variables import Definition


def convert(structure: Structure, definition: Definition) -> Structure:
    """Labels keep the global variables that the two definitions share; the others start null."""
    if structure.definition is definition or structure.definition == definition:
        return structure
    numbering = Numbering(structure)
    old = numbering.snapshot
    slots = {(it.block, it.name, it.kind): it.slot for it in structure.definition.variables}
    sources = [(slots.get((it.block, it.name, it.kind)), it.null) for it in definition.variables]
    labels = tuple(
        tuple(null if slot is None else values[slot] for slot, null in sources) for values in old.labels
    )
    converted = Snapshot(definition, old.trees, labels, old.named).structure()
    converted.origin = structure.origin
    for before, after in zip(structure.points(), converted.points(), strict=True):
        after.label.origin = before.label.origin
    return converted
