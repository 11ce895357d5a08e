"""A vector is bytes, and each use says which type of number they hold. This much needs no NumPy."""

import math
import struct
import sys
from collections.abc import Sequence

from sygide.core.names import counted
from sygide.core.variables import RANGES, REAL, Kind, show_real
from sygide.sygmart.expressions.numbers import LAYOUTS
from sygide.sygmart.machine import RunFault

MAX_ELEMENTS = 1_000_000
MAX_CELLS = 10_000_000  # of a matrix
MAX_INDEX = 4096  # in a list of INDICES

SIZES = {kind: struct.calcsize(layout) for kind, layout in LAYOUTS.items()}
_LARGEST_FLOAT = math.nextafter(2.0**128 - 2.0**103, 0)  # beyond it, single precision rounds to infinity
BOUNDS: dict[Kind, tuple[float, float]] = {
    Kind.INTEGER: RANGES[Kind.INTEGER],
    Kind.LONG: (-(2**31), 2**31 - 1),
    Kind.FLOAT: (-_LARGEST_FLOAT, _LARGEST_FLOAT),
    Kind.DOUBLE: (-sys.float_info.max, sys.float_info.max),
}


def checked(kind: Kind, number: float) -> float:
    low, high = BOUNDS[kind]
    if not low <= number <= high:
        shown = show_real(number, Kind.DOUBLE)
        limits = "" if kind in REAL else f", from {low} to {high}"
        raise RunFault(f"{shown} is outside the range of a vector of {kind.value}{limits}")
    return number


def checked_length(count: int) -> int:
    if not 0 <= count <= MAX_ELEMENTS:
        raise RunFault(f"a vector has from 0 to {MAX_ELEMENTS:,} elements, not {count:,}")
    return count


def not_a_number(kind: Kind) -> RunFault:
    return RunFault(f"this vector does not hold numbers of type {kind.value}")


def no_such_index(index: int, count: int) -> RunFault:
    return RunFault(f"there is no index {index} in a vector of {counted(count, 'element')}; the first is 0")


def pack(kind: Kind, numbers: Sequence[float]) -> bytes:
    """Fractions are dropped from whole numbers. Adding 0 makes -0.0 equal to 0.0, byte for byte."""
    fitted = [checked(kind, number + 0 if kind in REAL else int(number)) for number in numbers]
    return struct.pack(f"<{len(fitted)}{LAYOUTS[kind][1]}", *fitted)


def pack_indices(numbers: Sequence[int]) -> bytes:
    for number in numbers:
        if not 0 <= number <= MAX_INDEX:
            raise RunFault(f"INDICES go from 0 to {MAX_INDEX}, and {number} is not one")
    return pack(Kind.INTEGER, numbers)


def zeros(size: int) -> bytes:
    return bytes(checked_length(size))


def length(kind: Kind, vector: bytes) -> int:
    return len(vector) // SIZES[kind]


def element(kind: Kind, vector: bytes, index: int) -> float:
    """The null vector reads as 0 everywhere, so that a condition may be tried on any point."""
    if index < 0 or (vector and index >= length(kind, vector)):
        raise no_such_index(index, length(kind, vector))
    if not vector:
        return 0.0 if kind in REAL else 0
    number: float = struct.unpack_from(LAYOUTS[kind], vector, index * SIZES[kind])[0]
    if not math.isfinite(number):
        raise not_a_number(kind)
    return number


def with_element(kind: Kind, vector: bytes, index: int, number: float) -> bytes:
    """The vector grows with zeros to reach the index."""
    if index < 0:
        raise no_such_index(index, length(kind, vector))
    start, end = index * SIZES[kind], checked_length(index + 1) * SIZES[kind]
    return vector[:start].ljust(start, b"\0") + pack(kind, [number]) + vector[end:]


def as_text(kind: Kind, vector: bytes) -> str:
    numbers = (element(kind, vector, index) for index in range(length(kind, vector)))
    return ",".join(show_real(number, kind) for number in numbers)
