"""The binary image of a format, as other programs exchange it with a grammar (manual §6.3.3, gentbvar).

It is the definition's number, a mask of fixed size for each global variable, then each one's strings as a
length and bytes. Numbers take four bytes, the least significant first.
"""

import struct
from collections.abc import Callable
from itertools import groupby
from typing import Any, NamedTuple

from sygide.core.variables import TEXTUAL, Definition, Kind, Values, Variable
from sygide.sygmart.expressions.numbers import LAYOUTS
from sygide.sygmart.expressions.runtime import in_range
from sygide.sygmart.expressions.strings import MAX_LENGTH
from sygide.sygmart.machine import RunFault

_MASK_SIZE = 32


class Field(NamedTuple):
    variable: Variable
    start: int  # in bytes
    size: int


class BlockLayout(NamedTuple):
    name: str
    size: int
    fields: list[Field]
    strings: list[Variable | None]  # a block with no string still has one, which is empty


def layout(definition: Definition) -> list[BlockLayout]:
    blocks = []
    for name, variables in groupby(definition.variables, lambda variable: variable.block):
        fields: list[Field] = []
        strings: list[Variable | None] = []
        size = 0
        for variable in variables:
            if variable.kind in (*TEXTUAL, Kind.VECTOR):
                strings.append(variable)
            else:
                fields.append(Field(variable, size, _size(variable)))
                size += fields[-1].size
        blocks.append(BlockLayout(name, max(size, _MASK_SIZE), fields, strings or [None]))
    return blocks


def _size(variable: Variable) -> int:
    if variable.kind in LAYOUTS:
        return struct.calcsize(LAYOUTS[variable.kind])
    return (len(variable.values) + 7) // 8 if variable.kind is Kind.SET else 4


def encode(definition: Definition, number: int, values: Values) -> bytes:
    blocks, image = layout(definition), bytearray(number.to_bytes(4, "little"))
    for block in blocks:
        mask = b"".join(_encode_field(it, values[it.variable.slot]) for it in block.fields)
        image += mask.ljust(block.size, b"\0")
    for variable in (variable for block in blocks for variable in block.strings):
        content = values[variable.slot] if variable else b""
        data = content.encode(errors="replace") if isinstance(content, str) else content
        image += len(data).to_bytes(4, "little") + data
    return bytes(image)


def _encode_field(field: Field, value: Any) -> bytes:
    kind = field.variable.kind
    if kind in LAYOUTS:
        return struct.pack(LAYOUTS[kind], value)
    number: int = 0 if kind is Kind.REFERENCE else value if kind is Kind.SET else value.bit_length()
    return number.to_bytes(field.size, "little")


def decode(definition: Definition, number: int, read: Callable[[int], bytes]) -> Values | None:
    """None if there is nothing left to read."""

    def take(count: int) -> bytes:
        data = read(count) if count <= MAX_LENGTH else b""
        if len(data) != count:
            raise RunFault("the file of formats ends in the middle of a format")
        return data

    if not (first := read(1)):
        return None
    if (found := int.from_bytes(first + take(3), "little")) != number:
        raise RunFault(
            f"the file holds a format of definition number {found}; {definition.name} is number {number}"
        )
    blocks, values = layout(definition), list(definition.null)
    for block in blocks:
        mask = take(block.size)
        for variable, start, size in block.fields:
            values[variable.slot] = _decode_field(variable, mask[start : start + size])
    for string in (variable for block in blocks for variable in block.strings):
        data = take(int.from_bytes(take(4), "little"))
        if string:
            values[string.slot] = data if string.kind is Kind.VECTOR else data.decode(errors="replace")
    return tuple(values)


def _decode_field(variable: Variable, data: bytes) -> Any:
    if variable.kind in LAYOUTS:
        return in_range(variable, struct.unpack(LAYOUTS[variable.kind], data)[0])
    number = int.from_bytes(data, "little")
    if variable.kind is Kind.REFERENCE:
        return None
    if number > (variable.mask if variable.kind is Kind.SET else len(variable.values)):
        raise RunFault(f"the file of formats gives {variable.name} a value that it does not have")
    return number if variable.kind is Kind.SET else 1 << number >> 1
