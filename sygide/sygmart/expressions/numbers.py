"""What generated code calls for mathematics and numeric conversions."""

import math
import re
import struct
from collections.abc import Callable
from typing import Any

from sygide.core.variables import ENUMERATED, RANGES, TEXTUAL, Kind, Variable
from sygide.sygmart.machine import RunFault

_INTEGER = re.compile(r"\s*[+-]?[0-9]{1,30}")
_REAL = re.compile(r"\s*[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
LAYOUTS = {Kind.INTEGER: "<h", Kind.LONG: "<i", Kind.FLOAT: "<f", Kind.DOUBLE: "<d"}


def leading_integer(text: str) -> int:
    """As C's `atoi`: 0 if the text does not start with a number."""
    found = _INTEGER.match(text)
    return whole_part(int(found[0])) if found else 0


def leading_real(text: str) -> float:
    found = _REAL.match(text)
    return float(found[0]) if found else 0.0


def whole_part(number: float) -> int:
    low, high = RANGES[Kind.LONG]
    if not low - 1 < number < high + 1:
        raise RunFault(f"{number} is outside the range of whole numbers, from {low} to {high}")
    return int(number)


def apply(name: str, function: Callable[[float], float], argument: float) -> float:
    try:
        return float(function(argument))
    except (ValueError, OverflowError):
        raise RunFault(f"%{name}({argument}) has no value") from None


def bessel(order: int, x: float) -> float:
    """Bessel's integral; far from 0, where that is long, the first terms of Hankel's expansion."""
    if abs(x) < 5000:
        steps = int(abs(x)) + 40
        angles = (math.pi * (step + 0.5) / steps for step in range(steps))
        return math.fsum(math.cos(order * angle - x * math.sin(angle)) for angle in angles) / steps
    phase, mu, z = abs(x) - (2 * order + 1) * math.pi / 4, 4 * order**2, 8 * abs(x)
    wave = (1 - (mu - 1) * (mu - 9) / (2 * z * z)) * math.cos(phase) - (mu - 1) / z * math.sin(phase)
    return math.sqrt(2 / (math.pi * abs(x))) * wave * (-1 if x < 0 and order else 1)


def image(variable: Variable, value: Any) -> str:
    """The value's bytes, least significant first, a character for each."""
    if variable.kind in TEXTUAL:
        return str(value)
    if variable.kind is Kind.VECTOR:
        return bytes(value).decode("latin-1")
    if variable.kind in ENUMERATED:
        bits: int = value >> variable.offset
        number = bits.bit_length() if variable.kind is Kind.EXCLUSIVE else bits
        return number.to_bytes(max(2, (number.bit_length() + 7) // 8), "little").decode("latin-1")
    try:
        return struct.pack(LAYOUTS[variable.kind], value).decode("latin-1")
    except (struct.error, OverflowError):
        raise RunFault(f"{value} is outside the range of {variable.kind.value}") from None


def from_image(kind: Kind, text: str) -> Any:
    size = struct.calcsize(LAYOUTS[kind])
    return struct.unpack(LAYOUTS[kind], text.encode("latin-1", "replace")[:size].ljust(size, b"\0"))[0]
