"""The shape of a JSON document: a snapshot written out, and checked on its way back."""

import json
import math
import re
from typing import Any, TypeVar

from sygide.core.names import composed, listed
from sygide.core.snapshot import FlatTree, Snapshot, snapshot
from sygide.core.structure import MAX_DIMENSIONS, Structure
from sygide.core.variables import ENUMERATED, REAL, TEXTUAL, Definition, Kind, Values, Variable

T = TypeVar("T")

VERSION = 1

_DEEPEST_PART = 50
_NOT_FINITE = ("inf", "-inf", "nan")  # JSON has no such numbers, so they are written as strings
_BYTES = re.compile(r"(?:[0-9a-fA-F]{2})*+")
_SURROGATE = re.compile(r"[\ud800-\udfff]")
_TYPE_NAMES = {dict: "an object", list: "a list", str: "a string", int: "a whole number"}


def dump(structure: Structure) -> str:
    flat = snapshot(structure)
    titled = [(flat.definition.title(variable), variable) for variable in flat.definition.variables]
    document = {
        "format": "sygide",
        "version": VERSION,
        "definition": {"name": flat.definition.name, "variables": [_declared(each) for _, each in titled]},
        "dimensions": [
            {"parents": [parent + 1 for parent in tree.parents], "labels": tree.labels} for tree in flat.trees
        ],
        "labels": [
            {title: _written(each, values[each.slot]) for title, each in titled if values[each.slot]}
            for values in flat.labels
        ],
        "named": dict(flat.named),
    }
    return json.dumps(document, ensure_ascii=False) + "\n"


def _declared(variable: Variable) -> dict[str, object]:
    fields = {
        "name": variable.name,
        "kind": variable.kind.value,
        "block": variable.block,
        "values": variable.values,
        "parts": [_declared(part) for part in variable.parts],
        "offset": variable.offset,
    }
    return {key: value for key, value in fields.items() if value}


def _written(variable: Variable, value: Any) -> object:
    if variable.kind is Kind.SET:
        return variable.members(value)
    if variable.kind in REAL:
        return float(variable.show(value)) if math.isfinite(value) else str(value)
    if variable.kind is Kind.VECTOR:
        return value.hex()
    return variable.show(value) if variable.kind is Kind.EXCLUSIVE else value


def load(document: object) -> Snapshot:
    """Raises ValueError, with a message for the user."""
    if not isinstance(document, dict) or document.get("format") != "sygide":
        raise ValueError('this JSON is not a structure: it is not an object with "format": "sygide"')
    version = _field(document, "version", int, "the document")
    if version != VERSION:
        raise ValueError(f"this is version {version} of the JSON format, and only {VERSION} can be read")
    definition = _definition(_field(document, "definition", dict, "the document"))
    contents = _field(document, "labels", list, "the document")
    titled = {composed(definition.title(variable)): variable for variable in definition.variables}
    if len(titled) < len(definition.variables):
        raise ValueError("the definition has two variables of the same name and block")
    labels = tuple(
        _label(content, f"label {number}", titled, definition.null, len(contents))
        for number, content in enumerate(contents, 1)
    )
    dimensions = _field(document, "dimensions", list, "the document")
    if not 1 <= len(dimensions) <= MAX_DIMENSIONS:
        raise ValueError(f"a structure has 1 to {MAX_DIMENSIONS} dimensions, not {len(dimensions)}")
    trees = tuple(
        _tree(tree, f"dimension {number}", len(labels)) for number, tree in enumerate(dimensions, 1)
    )
    named = tuple(
        (
            _checked(name, str, "a label's name"),
            _label_number(number, f"the label named '{name}'", len(labels)),
        )
        for name, number in _field(document, "named", dict, "the document", {}).items()
    )
    return Snapshot(definition, trees, labels, named)


def _checked(item: Any, expected: type[T], what: str) -> T:
    if type(item) is not expected:
        raise ValueError(f"{what} must be {_TYPE_NAMES[expected]}")
    if isinstance(item, str) and _SURROGATE.search(item):
        raise ValueError(f"{what} holds half of a surrogate pair")
    return item


def _field(owner: Any, key: str, expected: type[T], where: str, default: T | None = None) -> T:
    if key not in _checked(owner, dict, where) and default is None:
        raise ValueError(f'{where} lacks "{key}"')
    return _checked(owner.get(key, default), expected, f'"{key}" in {where}')


def _definition(fields: object) -> Definition:
    variables = _field(fields, "variables", list, "the definition")
    return Definition(
        _field(fields, "name", str, "the definition", ""),
        tuple(_variable(each, slot, 0) for slot, each in enumerate(variables)),
    )


def _variable(fields: object, slot: int, depth: int, room: range = range(1)) -> Variable:
    """`room` holds the offsets at which its values may start."""
    name = _field(fields, "name", str, f"variable {slot + 1}")
    where = f"the variable '{name}'"
    kinds = {kind.value: kind for kind in Kind}
    kind = kinds.get(_field(fields, "kind", str, where))
    if kind is None:
        raise ValueError(f"the kind of {where} must be {listed(kinds, 'or', len(kinds))}")
    values = tuple(
        _checked(each, str, f"a value of {where}") for each in _field(fields, "values", list, where, [])
    )
    offset = _field(fields, "offset", int, where, 0)
    if offset not in room or (depth and offset + len(values) > room.stop):
        raise ValueError(f"the values of {where} do not lie within those of its whole")
    if depth > _DEEPEST_PART:
        raise ValueError(f"parts are nested more than {_DEEPEST_PART} deep")
    inside = range(offset, offset + len(values))
    parts = tuple(
        _variable(each, slot, depth + 1, inside) for each in _field(fields, "parts", list, where, [])
    )
    return Variable(name, kind, slot, _field(fields, "block", str, where, ""), values, parts, offset)


def _label(content: object, where: str, titled: dict[str, Variable], null: Values, count: int) -> Values:
    values = list(null)
    for title, item in _checked(content, dict, where).items():
        if (variable := titled.get(composed(title))) is None:
            raise ValueError(f"{where} has '{title}', which the document's definition lacks")
        if item is not None:
            values[variable.slot] = _value(item, variable, f"'{title}' in {where}", count)
    return tuple(values)


def _value(item: Any, variable: Variable, what: str, count: int) -> object:
    if variable.kind is Kind.REFERENCE:
        return _label_number(item, what, count)
    if variable.kind is Kind.VECTOR:
        if not _BYTES.fullmatch(_checked(item, str, what)):
            raise ValueError(f"{what} must be two hexadecimal digits for each byte")
        return bytes.fromhex(item)
    if variable.kind in REAL and item in _NOT_FINITE:
        return float(item)
    if variable.kind is Kind.SET:
        text = "|".join(_checked(each, str, f"each of {what}") for each in _checked(item, list, what))
    elif variable.kind in (*TEXTUAL, *ENUMERATED):
        text = _checked(item, str, what)
    elif type(item) in (int, float):
        text = str(item)
    else:
        raise ValueError(f"{what} must be a number")
    try:
        return variable.parse(text)
    except ValueError as error:
        raise ValueError(f"{what}: {error}") from None


def _label_number(item: object, what: str, count: int) -> int:
    if type(item) is not int or not 1 <= item <= count:
        raise ValueError(f"{what} must be the number of a label, from 1 to {count}")
    return item


def _tree(fields: object, where: str, count: int) -> FlatTree:
    parents, labels = _field(fields, "parents", list, where), _field(fields, "labels", list, where)
    if len(parents) != len(labels) or not parents:
        raise ValueError(f'{where} must have as many "parents" as "labels", and at least one')
    for point, (parent, label) in enumerate(zip(parents, labels, strict=True), 1):
        if type(parent) is not int or not (0 < parent < point if point > 1 else parent == 0):
            wanted = "an earlier point" if point > 1 else "0"
            raise ValueError(f"the parent of point {point} in {where} must be {wanted}")
        _label_number(label, f"the label of point {point} in {where}", count)
    return FlatTree(tuple(parent - 1 for parent in parents), tuple(labels))
