"""The type of a value, and which types go together."""

from dataclasses import dataclass
from typing import Any

from sygide.core.variables import ENUMERATED, RANGES, REAL, Kind, Variable
from sygide.sygmart.expressions.environment import Aggregate, overlap

# A variable stands for the type of its values. A value that comes from none has a nameless one.
Type = Variable | Aggregate

STRING = Variable("", Kind.STRING, 0)
INTEGER = Variable("", Kind.LONG, 0)
FLOAT = Variable("", Kind.FLOAT, 0)
DOUBLE = Variable("", Kind.DOUBLE, 0)
REFERENCE = Variable("", Kind.REFERENCE, 0)
VECTOR = Variable("", Kind.VECTOR, 0)

_DESCRIPTIONS = {
    Kind.STRING: "a string",
    Kind.REFERENCE: "a reference",
    Kind.INTEGER: "a whole number",
    Kind.LONG: "a whole number",
    Kind.FLOAT: "a decimal number",
    Kind.DOUBLE: "a decimal number",
    Kind.EXCLUSIVE: "an exclusive value",
    Kind.SET: "a set",
    Kind.POTENTIAL: "a potential value",
    Kind.VECTOR: "a vector",
}

UNKNOWN: Any = object()


@dataclass(frozen=True, slots=True)
class Value:
    """Compiled code for a value."""

    code: str
    type: Type
    constant: Any = UNKNOWN
    home: tuple[str, int] | None = None  # the label's code and the slot, if it is a whole variable


def kind_of(type_: Type) -> Kind | None:
    return type_.kind if isinstance(type_, Variable) else None


def is_number(type_: Type) -> bool:
    return kind_of(type_) in (*RANGES, *REAL)


def is_set(type_: Type) -> bool:
    return kind_of(type_) in (Kind.SET, None)


def describe(type_: Type) -> str:
    description = _DESCRIPTIONS[type_.kind] if isinstance(type_, Variable) else "an aggregate"
    return f"{description} ({type_.name})" if type_.name else description


def agree(one: Type, other: Type) -> bool:
    if isinstance(one, Aggregate) or isinstance(other, Aggregate):
        return (
            isinstance(one, Aggregate)
            and isinstance(other, Aggregate)
            and any(map(one.overlaps, other.parts))
        )
    if one.kind in ENUMERATED:
        return one.kind is other.kind and (one.values == other.values or overlap(one, other))
    return _DESCRIPTIONS[one.kind] == _DESCRIPTIONS[other.kind]


def conversion_hint(found: Type, wanted: Type) -> str:
    """How to turn one type into the other, as the end of a message."""
    source, target = kind_of(found), kind_of(wanted)
    if source in ENUMERATED and target in ENUMERATED:
        return f"; to map one list of values onto the other, write %({wanted.name})<-{found.name}(…)"
    if target is Kind.STRING and source in (*ENUMERATED, Kind.POTENTIAL):
        return "; %CHAINE(…) gives its name as a string"
    if (source, target) == (Kind.STRING, Kind.POTENTIAL):
        return f"; %CHAINE({wanted.name}(…)) is a string too"
    if source is Kind.VECTOR and is_number(wanted) and found.name:
        return f"; one of its elements is written {found.name}(point, index, type)"
    if source is Kind.VECTOR and target is Kind.STRING:
        return "; %CHAINE(vector, type) lists its elements"
    stems = {Kind.STRING: "CH", Kind.INTEGER: "ENT", Kind.LONG: "ENT", Kind.FLOAT: "FLT", Kind.DOUBLE: "DBL"}
    if source in stems and target in stems:
        return f"; convert it with %{stems[source]}{stems[target]}(…)"
    return ""
