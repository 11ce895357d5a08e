"""`gentbvar`: where each variable stands in the binary image of a format (manual §6.3.3)."""

from collections.abc import Iterator
from pathlib import Path

from sygide.cli.classic.calls import command, parse
from sygide.cli.classic.messages import read_messages
from sygide.cli.console import WrongCall
from sygide.core.files import write_atomically
from sygide.core.variables import Definition, Kind
from sygide.sygmart.images import Field, layout
from sygide.workspace.classic.compiling import Compiler
from sygide.workspace.classic.parameters import STORE
from sygide.workspace.classic.store import Store

VERSION = 1


@command
def gentbvar(words: list[str]) -> int:
    """usage: gentbvar [MESSAGES]

    Writes MODINT/TABLEVAR, from which another program can make and read the formats that a grammar exchanges.
    """
    names, _ = parse(words, "")
    if len(names) > 1:
        raise WrongCall("name at most the messages file")
    messages = names[0] if names else "MSGR"
    definitions = Compiler(Store(Path(STORE)), messages).definitions().values()
    lines = [line for rank, it in enumerate(definitions, 1) if it for line in _definition(it, rank)]
    table = "\n".join([f"TABLEVAR({VERSION})", *lines, ""])
    write_atomically(Path(STORE, "TABLEVAR"), read_messages(messages).encode(table))
    return 0


def _definition(definition: Definition, index: int) -> Iterator[str]:
    blocks = layout(definition)
    yield f"DEFINITION({definition.name}, {index}, {len(blocks)},"
    yield "  MASQUE("
    for block in blocks:
        yield f"    GLOBALE({block.name}, {block.size * 8},"
        for field in block.fields:
            variable, start, size = field
            yield f"      VARIABLE({variable.name}, {variable.kind.value}, {start * 8}, {size * 8},"
            yield from (
                f"        VALEUR({name}, {origin}, 0x{value:X})" for name, origin, value in _values(field)
            )
            yield "      )"
        yield "    )"
    yield "  )"
    yield "  CHAINE("
    for block in blocks:
        yield f"    GLOBALE({block.name}, {len(block.strings)},"
        yield from (
            f"      VARIABLE({it.name}, {it.kind.value})" if it else "      VIDE()" for it in block.strings
        )
        yield "    )"
    yield "  )"
    yield ")"


def _values(field: Field) -> Iterator[tuple[str, int, int]]:
    """An exclusive value's origin counts bytes; a non-exclusive one's, integers of four bytes."""
    for rank, name in enumerate(field.variable.values):
        if field.variable.kind is Kind.SET:
            origin, bit = divmod(field.start * 8 + rank, 32)
            yield name, origin, 1 << bit
        else:
            yield name, field.start, rank + 1
