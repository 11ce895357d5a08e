"""Writes a structure as an `ELEM(…)`, with a line for each dimension and each label."""

import re
from typing import Any

from sygide.core.snapshot import FlatTree, Snapshot, snapshot
from sygide.core.structure import Structure
from sygide.core.variables import ENUMERATED, TEXTUAL, Kind, Variable

_SPECIAL = re.compile(r"[\s\x00\x1a\ufeff(),\[\]\\]")
_LETTERS = {"\n": "n", "\r": "r", "\t": "t", "\f": "f", "\0": "0"}


def written(structure: Structure) -> str:
    flat = snapshot(structure)
    trees = ",\n ".join(f"[{number}]({_tree(tree)})" for number, tree in enumerate(flat.trees, 1))
    labels = ",".join(f"\n {number} ({_label(flat, number)})" for number in range(1, len(flat.labels) + 1))
    named = ",".join(f"{_escaped(name)}({number} )" for name, number in flat.named)
    return f"ELEM({_escaped(flat.definition.name)},STR({trees}),VTQ({labels}),NOM_ETIQUETTES({named}))\n"


def _tree(tree: FlatTree) -> str:
    return "".join(it if isinstance(it, str) else f" {tree.labels[it]} " for it in tree.bracketed())


def _label(flat: Snapshot, number: int) -> str:
    pairs = zip(flat.definition.variables, flat.values(number), strict=True)
    return ",".join(
        f"{_escaped(flat.definition.title(variable))}({_value(variable, value)})"
        for variable, value in pairs
        if value
    )


def _value(variable: Variable, value: Any) -> str:
    if variable.kind in ENUMERATED:
        return ",".join(map(_escaped, variable.members(value)))
    if variable.kind is Kind.VECTOR:
        return f"#{value.hex()}"
    return _escaped(value) if variable.kind in TEXTUAL else f"{variable.show(value)} "


def _escaped(text: str) -> str:
    return _SPECIAL.sub(lambda found: "\\" + _LETTERS.get(found[0], found[0]), text)
