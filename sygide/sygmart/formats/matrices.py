"""Works out a matrix from its heading and its rows."""

import math

from sygide.core.names import counted
from sygide.core.notes import Fault, Notes
from sygide.core.variables import REAL, Kind, parse_number
from sygide.sygmart.expressions.environment import Matrix
from sygide.sygmart.expressions.syntax import Name
from sygide.sygmart.expressions.vectors import packing
from sygide.sygmart.expressions.vectors.elements import element_type
from sygide.sygmart.formats.syntax import MatrixHeading, Row
from sygide.sygmart.machine import RunFault
from sygide.sygmart.statements import Word


def compile_matrix(name: str, heading: MatrixHeading | None, rows: list[Row]) -> tuple[Matrix, list[Notes]]:
    """The notes are the heading's, then each row's. A faulty matrix still exists, to spare its users."""
    matrix, notes = Matrix(name, Kind.INTEGER, 1, b""), [Notes() for _ in range(len(rows) + 1)]
    with notes[0].guard():
        if heading:
            written, kind, columns = _shape(heading, len(rows))
            cells = bytearray()
            for row, its_notes in zip(rows, notes[1:], strict=True):
                with its_notes.guard():
                    numbers = _numbers(row, written, columns, heading.norm is not None)
                    cells += _packed(row, numbers, kind).ljust(columns * packing.SIZES[kind], b"\0")
            matrix = Matrix(name, kind, columns, bytes(cells))
    return matrix, notes


def _shape(heading: MatrixHeading, rows: int) -> tuple[Kind, Kind, int]:
    written, kind, count, norm = _kind(heading.written), _kind(heading.stored), heading.columns, heading.norm
    columns = int(count.text) if count.text.isdecimal() and len(count.text) < 10 else 0
    if not 1 <= columns <= packing.MAX_ELEMENTS:
        raise Fault(f"a row has from 1 to {packing.MAX_ELEMENTS:,} elements", count.at)
    if rows * columns > packing.MAX_CELLS:
        raise Fault(f"a matrix has {packing.MAX_CELLS:,} elements at most, not {rows * columns:,}", count.at)
    if norm and norm.text.upper() != "NORM":
        raise Fault("expected NORM, to give each row a norm of 1", norm.at)
    if norm and kind not in REAL:
        raise Fault("a row of norm 1 holds fractions: write FLOTTANT or DOUBLE", heading.stored.at)
    return written, kind, columns


def _kind(word: Word) -> Kind:
    return element_type(Name((word,), None, word.at)).kind


def _numbers(row: Row, kind: Kind, columns: int, normalised: bool) -> list[float]:
    if len(row) > columns:
        raise Fault(
            f"a row of this matrix has {counted(columns, 'element')}, not {len(row)}", row[columns].at
        )
    numbers: list[float] = []
    for cell in row:
        try:
            numbers.append(parse_number(cell.text, kind))
        except ValueError as error:
            raise Fault(str(error), cell.at) from None
    if not (normalised and any(numbers)):
        return numbers
    # A power of two loses no digit, and keeps the norm of huge numbers finite.
    exponent = math.frexp(max(map(abs, numbers)))[1]
    scaled = [math.ldexp(number, -exponent) for number in numbers]
    norm = math.hypot(*scaled)
    return [number / norm for number in scaled]


def _packed(row: Row, numbers: list[float], kind: Kind) -> bytes:
    try:
        return packing.pack(kind, numbers)
    except RunFault as fault:
        raise Fault(str(fault), (row[0].at[0], row[-1].at[1])) from None
