"""Definitions: the variables that make up a label, and their values."""

import math
import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import Any

from sygide.core.names import Names, counted, listed, suggestion

# A label's content, one item a slot. See `Kind` for what each holds.
Values = tuple[Any, ...]

_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")
_DECIMAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")


class Kind(Enum):
    """A variable's type, by its SYGMART keyword. Every null value is false."""

    STRING = "CHAINE"  # str
    REFERENCE = "REF"  # a Label, or None
    INTEGER = "ARITH"  # int
    LONG = "ARITHL"  # int
    FLOAT = "FLOTTANT"  # float, rounded to single precision
    DOUBLE = "DOUBLE"  # float
    EXCLUSIVE = "EXC"  # int with at most one bit set: bit i is the variable's value i
    SET = "NEX"  # int with any of those bits set
    POTENTIAL = "POT"  # str
    VECTOR = "VARIABLE"  # bytes: numbers of a type that each use states, least significant byte first


TEXTUAL = (Kind.STRING, Kind.POTENTIAL)
ENUMERATED = (Kind.EXCLUSIVE, Kind.SET)
REAL = (Kind.FLOAT, Kind.DOUBLE)
RANGES = {Kind.INTEGER: (-32766, 32765), Kind.LONG: (-(2**31), 2**31)}
_NULLS = {
    Kind.STRING: "",
    Kind.POTENTIAL: "",
    Kind.REFERENCE: None,
    Kind.FLOAT: 0.0,
    Kind.DOUBLE: 0.0,
    Kind.VECTOR: b"",
}


def single_precision(number: float) -> float:
    try:
        return float(struct.unpack("<f", struct.pack("<f", number))[0])
    except OverflowError:
        return math.copysign(math.inf, number)


def show_real(number: float, kind: Kind) -> str:
    """The shortest text that reads back as this number."""
    if kind is Kind.FLOAT:
        shorter = (float(f"{number:.{digits}g}") for digits in range(1, 10))
        number = next((short for short in shorter if single_precision(short) == number), number)
    return repr(number).removesuffix(".0")


def parse_number(text: str, kind: Kind) -> int | float:
    """Raises ValueError, with a message for the user."""
    if kind in RANGES:
        low, high = RANGES[kind]
        if not _INTEGER.fullmatch(text) or not low <= int(text) <= high:
            raise ValueError(f"'{text}' is not a whole number from {low} to {high}")
        return int(text)
    if not _DECIMAL.fullmatch(text):
        raise ValueError(f"'{text}' is not a number")
    number = single_precision(float(text)) if kind is Kind.FLOAT else float(text)
    if math.isinf(number):
        raise ValueError(f"'{text}' is too large for {kind.value}")
    return number


@dataclass(frozen=True)
class Variable:
    """A variable, or a nested part of one. A part has its whole's slot, and its bits start at `offset`."""

    name: str
    kind: Kind
    slot: int
    block: str = ""
    values: tuple[str, ...] = ()
    parts: tuple["Variable", ...] = ()
    offset: int = 0
    family: str = field(default="", compare=False)  # the same for potential variables that share values

    def __hash__(self) -> int:
        return self.slot + self.offset

    @property
    def null(self) -> Any:
        return _NULLS.get(self.kind, 0)

    @property
    def mask(self) -> int:
        return ((1 << len(self.values)) - 1) << self.offset

    def with_parts(self) -> Iterator["Variable"]:
        yield self
        for part in self.parts:
            yield from part.with_parts()

    @cached_property
    def bits(self) -> Names[int]:
        """Each value's bit, by its name."""
        return Names((name, 1 << (self.offset + rank)) for rank, name in enumerate(self.values))

    @cached_property
    def spellings(self) -> tuple[str, ...]:
        """The values' names; one that two parts share is written `part->value`."""
        names = list(self.values)
        for part in self.parts:
            for rank, name in enumerate(part.spellings, part.offset - self.offset):
                if self.values.count(self.values[rank]) > 1:
                    names[rank] = f"{part.name}->{name}"
        return tuple(names)

    @cached_property
    def _bits_by_spelling(self) -> Names[int]:
        return Names((name, 1 << (self.offset + rank)) for rank, name in enumerate(self.spellings))

    def members(self, value: int) -> list[str]:
        return [name for rank, name in enumerate(self.spellings, self.offset) if value >> rank & 1]

    def show(self, value: Any) -> str:
        """The value as text: null is empty, or 0 for a number. A reference must be a label's number.

        Of a vector, only the size can be told: nothing says what type its elements are.
        """
        if self.kind in ENUMERATED:
            return "|".join(self.members(value))
        if self.kind in REAL:
            return show_real(value, self.kind)
        if self.kind is Kind.VECTOR:
            return f"<{counted(len(value), 'byte')}>" if value else ""
        return "" if value is None else str(value)

    def parse(self, text: str) -> Any:
        """The inverse of `show`. Raises ValueError, with a message for the user."""
        if not text or self.kind in TEXTUAL:
            return text or self.null
        if self.kind in (Kind.REFERENCE, Kind.VECTOR):
            raise ValueError(f"{self.name} is a {self.kind.name.lower()}, which cannot be read from a name")
        if self.kind not in ENUMERATED:
            return parse_number(text, self.kind)
        value = 0
        for name in re.split("[|,]", text) if self.kind is Kind.SET else [text]:
            bit = self._bits_by_spelling.get(name)
            if bit is None:
                raise ValueError(self.not_a_value(name))
            value |= bit
        return value

    def not_a_value(self, name: str) -> str:
        hint = suggestion(name, self.spellings) or f"; its values are {listed(self.spellings)}"
        return f"'{name}' is not a value of {self.name}{hint}"


@dataclass(frozen=True)
class Definition:
    """A universe of labels. `variables[i].slot` is `i`."""

    name: str
    variables: tuple[Variable, ...]

    def __hash__(self) -> int:
        """Caches ask for it at every tree."""
        return hash(self.name)

    @cached_property
    def null(self) -> Values:
        return tuple(variable.null for variable in self.variables)

    @cached_property
    def names(self) -> Names[Variable]:
        """The variables, without their parts, as `name` and as `block->name`."""
        names = Names((variable.name, variable) for variable in self.variables)
        for variable in self.variables:
            if variable.block:
                names.add(f"{variable.block}->{variable.name}", variable)
        return names

    @cached_property
    def reference_slots(self) -> tuple[int, ...]:
        return tuple(variable.slot for variable in self.variables if variable.kind is Kind.REFERENCE)

    def title(self, variable: Variable) -> str:
        """The shortest name that finds this variable."""
        unique = self.names.get(variable.name) == variable
        return variable.name if unique else f"{variable.block}->{variable.name}"

    def default_variable(self) -> Variable | None:
        """What names a point when the user does not choose: the first string, or the next best thing."""
        for kinds in ((Kind.STRING,), (Kind.POTENTIAL,), (*ENUMERATED, *RANGES, *REAL)):
            for variable in self.variables:
                if variable.kind in kinds:
                    return variable
        return None
