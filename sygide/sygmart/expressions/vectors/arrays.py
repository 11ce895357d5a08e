"""What generated code calls for whole vectors.

Everything is worked out in double precision, which holds any ARITHL exactly. `pack` then checks the result,
so NumPy's own warnings are silenced.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from sygide.core.variables import REAL, Kind
from sygide.sygmart.expressions.environment import Matrix
from sygide.sygmart.expressions.numbers import LAYOUTS
from sygide.sygmart.expressions.vectors import packing
from sygide.sygmart.machine import RunFault

Array = NDArray[np.float64]
Operand = Callable[[int], Array]  # given the length of the first operand

_quiet = np.errstate(all="ignore")
_ROW_COST = 200  # in cells: a step of `fold` costs about this much, however short its row


@_quiet
def unpack(kind: Kind, vector: bytes) -> Array:
    array = np.frombuffer(vector, LAYOUTS[kind], packing.length(kind, vector)).astype(np.float64)
    if not np.isfinite(array).all():
        raise packing.not_a_number(kind)
    return array


@_quiet
def pack(kind: Kind, array: Array) -> bytes:
    array = array if kind in REAL else np.trunc(array)
    if len(array):
        packing.checked(kind, float(array.min()))
        packing.checked(kind, float(array.max()))
    return np.asarray(array.astype(LAYOUTS[kind]) + 0, LAYOUTS[kind]).tobytes()  # -0.0 + 0 is 0.0


def _table(matrix: Matrix) -> Array:
    return np.frombuffer(matrix.cells, LAYOUTS[matrix.kind]).reshape(-1, matrix.columns)


def _shortest(one: Array, other: Array) -> tuple[Array, Array]:
    return one[: len(other)], other[: len(one)]


# Operands


def null(count: int) -> Array:
    return np.zeros(packing.checked_length(count))


def given(array: Array) -> Operand:
    return lambda _: array


def filled(number: float) -> Operand:
    return lambda count: np.full(count, number, np.float64)


def placed(indices: Array, number: float, factors: Array | None = None) -> Operand:
    """`%P`, with the factors of `%V`. What falls on the same index adds up."""
    indices, weights = _shortest(indices, np.ones(len(indices)) if factors is None else factors)

    @_quiet
    def spread(count: int) -> Array:
        if not count:
            return null(0)
        if len(outside := indices[(indices < 0) | (indices >= count)]):
            raise packing.no_such_index(int(outside[0]), count)
        return np.bincount(indices.astype(np.intp), weights, count).astype(np.float64) * float(number)

    return spread


# Numbers from vectors


def _finite(number: float) -> float:
    if not math.isfinite(number):
        raise RunFault("the result is outside the range of DOUBLE")
    return float(number)


def norm(array: Array) -> float:
    return _finite(math.hypot(*array.tolist()))  # Unlike NumPy's, it does not overflow on the squares.


@_quiet
def total(array: Array) -> float:
    return _finite(array.sum())


def largest(array: Array) -> float:
    return float(array.max()) if len(array) else 0.0


def smallest(array: Array) -> float:
    return float(array.min()) if len(array) else 0.0


@_quiet
def distance(first: Array, second: Operand) -> float:
    return norm(np.subtract(*_shortest(first, second(len(first)))))


@_quiet
def scalar_product(first: Array, second: Operand) -> float:
    return total(np.multiply(*_shortest(first, second(len(first)))))


# Vectors from vectors


def made(count: int, content: Operand) -> Array:
    return content(packing.checked_length(count))


def strongest(array: Array, count: int) -> Array:
    """Of equal values, the first are kept."""
    if count < 0:
        raise RunFault(f"the number of elements to keep cannot be negative, and is {count}")
    kept, chosen = np.zeros(len(array)), np.argsort(-array, kind="stable")[: min(count, len(array))]
    kept[chosen] = array[chosen]
    return kept


def weakest(array: Array, count: int) -> Array:
    return -strongest(-array, count)


def above(array: Array, threshold: float) -> Array:
    return np.where(array > float(threshold), array, 0.0)


@_quiet
def product(matrix: Matrix, array: Array) -> Array:
    return _table(matrix)[:, : len(array)] @ array[: matrix.columns]


@_quiet
def combination(matrix: Matrix, array: Array) -> Array:
    table = _table(matrix)
    return array[: len(table)] @ table[: len(array)]


_ARITHMETIC = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}


@_quiet
def arithmetic(operator: str, first: Array, second: Operand) -> Array:
    left, right = _shortest(first, second(len(first)))
    if operator == "/" and not right.all():
        raise RunFault(f"division by zero, at index {np.argmin(right != 0)} of the vector")
    result: Array = _ARITHMETIC[operator](left, right)
    return result


def permutation(indices: Array, array: Array) -> Array:
    result, inside = np.zeros(len(indices)), (indices >= 0) & (indices < len(array))
    result[inside] = array[indices[inside].astype(np.intp)]
    return result


def tabulated(matrix: Matrix, first: Array, second: Array) -> Array:
    table, (rows, columns) = _table(matrix), _shortest(first, second)
    inside = (rows >= 0) & (rows < len(table)) & (columns >= 0) & (columns < matrix.columns)
    result = np.zeros(len(rows))
    result[inside] = table[rows[inside].astype(np.intp), columns[inside].astype(np.intp)]
    return result


def fold(operation: Matrix, matrix: Matrix, indices: Array) -> Array:
    """The chosen rows of the matrix, combined from left to right by the operation's table."""
    table = _table(matrix)
    if len(outside := indices[(indices < 0) | (indices >= len(table))]):
        raise RunFault(f"the matrix {matrix.name} has no row {int(outside[0])}; the first is 0")
    if len(indices) * max(matrix.columns, _ROW_COST) > packing.MAX_CELLS:
        raise RunFault(f"{len(indices):,} rows of {matrix.name} are too many to combine")
    rows = (table[index].astype(np.float64) for index in indices.astype(np.intp))
    result = next(rows, null(0))
    for row in rows:
        result = tabulated(operation, result, row)
    return result
