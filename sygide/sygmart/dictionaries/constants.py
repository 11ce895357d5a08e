"""The constants that spell a key, as far as they can be known without the variables."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from sygide.core.names import composed
from sygide.sygmart.expressions.syntax import Decimal, Expression, Name, Operation, Prefixed
from sygide.sygmart.statements import Text

_NUMBER = re.compile(r"[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?", re.IGNORECASE)


class Constant(NamedTuple):
    value: str | float
    quoted: bool = False

    @property
    def folded(self) -> str | float:
        """What is left once case and quotes are ignored."""
        if not isinstance(self.value, str):
            return self.value
        return float(self.value) if _NUMBER.fullmatch(self.value) else self.value.casefold()


def constants(nodes: Sequence[Expression]) -> list[Constant] | None:
    """In the order written, less their qualifiers. None if the key has to be computed."""
    found, waiting = [], list(nodes[::-1])
    while waiting:
        node = waiting.pop()
        if isinstance(node, Operation) and node.operator == "|":
            waiting += node.operands[::-1]
        elif (constant := _constant(node)) is not None:
            found.append(constant)
        else:
            return None
    return found


def _constant(node: Expression) -> Constant | None:
    sign = ""
    if isinstance(node, Prefixed) and node.operator in "+-":
        sign, node = node.operator, node.operand
    last = node.path[-1] if isinstance(node, Name) and node.arguments is None else node
    if isinstance(last, Text):
        return None if sign else Constant(composed(last.text), quoted=True)
    if not (isinstance(node, Decimal) or (isinstance(node, Name) and node.arguments is None)):
        return None
    word = node.text.rpartition("->")[2]
    if _NUMBER.fullmatch(word):
        return Constant(float(sign + word))
    return None if sign else Constant(word)
