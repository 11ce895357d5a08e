"""What generated code calls for sets, aggregates, references and ranges."""

import math
import operator
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, cast

from sygide.core.names import composed
from sygide.core.structure import Label, Point
from sygide.core.variables import ENUMERATED, RANGES, Kind, Values, Variable, single_precision
from sygide.sygmart.machine import Machine, NullLabel, RunFault

# An aggregate's value: a (slot, value) pair for each bit of its sets, and each other non-null variable.
Members = frozenset[tuple[int, Any]]


def _set_relations() -> dict[str, Callable[[Any, Any], bool]]:
    def relation(negated: bool, filled: bool, strict: bool, turned: bool) -> Callable[[Any, Any], bool]:
        def holds(left: Any, right: Any) -> bool:
            outer, inner = (right, left) if turned else (left, right)
            included = outer & inner == inner and not (strict and outer == inner)
            return included != negated and (not filled or bool(outer if negated else inner))

        return holds

    return {
        f"{negation}{sign}{direction}{equal}": relation(
            negation == "!", sign == "@", not equal, direction == "<"
        )
        for negation in ("", "!")
        for sign in "$@"
        for direction in "<>"
        for equal in ("", "=")
    }


SET_RELATIONS = _set_relations()


def union(sets: Sequence[Any]) -> Any:
    return reduce(operator.or_, sets)


def same_text(one: str, other: str) -> bool:
    return one == other or composed(one) == composed(other)


def members(variable: Variable, value: Any) -> Members:
    if variable.kind not in ENUMERATED:
        value = composed(value) if variable.kind is Kind.POTENTIAL else value
        return frozenset([(variable.slot, value)] if value else [])
    value &= variable.mask
    return frozenset((variable.slot, 1 << rank) for rank in range(value.bit_length()) if value >> rank & 1)


def gather(parts: tuple[Variable, ...], values: Sequence[Any]) -> Members:
    return frozenset(member for part in parts for member in members(part, values[part.slot]))


def scatter(parts: tuple[Variable, ...], values: Sequence[Any], given: Members) -> Values:
    new = list(values)
    for part in parts:
        own = [value for slot, value in given if slot == part.slot]
        if part.kind in ENUMERATED:
            own = [bit for bit in own if bit & part.mask]
        if len(own) > 1 and part.kind is not Kind.SET:
            raise RunFault(f"{part.name} can hold only one value, and is given {len(own)}")
        if part.kind in ENUMERATED:
            new[part.slot] = with_part(part, new[part.slot], sum(own))
        else:
            new[part.slot] = own[0] if own else part.null
    return tuple(new)


def with_part(part: Variable, whole: int, value: int) -> int:
    """The whole variable after its nested part is assigned."""
    value &= part.mask
    return value if value and part.kind is Kind.EXCLUSIVE else whole & ~part.mask | value


def shifted(value: int, receiver: Variable) -> int:
    if value & ~receiver.mask or (receiver.kind is Kind.EXCLUSIVE and value & value - 1):
        raise RunFault(f"the shifted value has no counterpart in {receiver.name}")
    return value


def in_range(variable: Variable, number: float) -> float:
    if variable.kind in RANGES:
        low, high = RANGES[variable.kind]
        if not low <= number <= high:
            raise RunFault(f"{number} is outside the range of {variable.name}, from {low} to {high}")
        return number
    stored = single_precision(number) if variable.kind is Kind.FLOAT else number
    if not math.isfinite(stored):
        raise RunFault(f"{number} is outside the range of {variable.name}")
    return stored


def divide_reals(dividend: float, divisor: float) -> float:
    if not divisor:
        raise RunFault("division by zero")
    return dividend / divisor


def divide_integers(dividend: int, divisor: int) -> int:
    """Rounds towards zero, as C does."""
    if not divisor:
        raise RunFault("division by zero")
    quotient = abs(dividend) // abs(divisor)
    return quotient if (dividend < 0) == (divisor < 0) else -quotient


def as_count(variable: Variable, value: Any) -> int:
    """An exclusive or potential value used as a position: its name if that is a number, else its rank."""
    name = variable.show(value)
    if name.isdecimal() and len(name) < 10:
        return int(name)
    if name and name not in variable.spellings:
        raise RunFault(f"the value '{name}' of {variable.name} is not a number")
    return variable.spellings.index(name) + 1 if name else 0


class _Draft(Label):
    """A label being made, as a procedure sees it: the values so far, and the label itself in `origin`."""

    __slots__ = ()


def drafted_point(label: Label, draft: list[Any]) -> Point:
    return Point(_Draft(tuple(draft), label))


def identity(label: Label) -> Label:
    return cast(Label, label.origin) if type(label) is _Draft else label


def reference(label: Label) -> Label | None:
    """A reference to an absent point's label is unset."""
    return None if type(label) is NullLabel else identity(label)


def provisional_label(run: Machine, procedure: Callable[..., None], *points: Point) -> Label:
    label = run.blank()
    draft = list(label.values)
    procedure(run, label, draft, *points)
    label.values = tuple(draft)
    return label


def equal_trees(one: Point, other: Point) -> bool:
    pairs = [(one, other)]
    for left, right in pairs:
        lefts, rights = list(left.children()), list(right.children())
        if len(lefts) != len(rights) or not _equal_values(left.label.values, right.label.values):
            return False
        pairs += zip(lefts, rights, strict=True)
    return True


def _equal_values(one: Values, other: Values) -> bool:
    pairs = zip(one, other, strict=True)
    return one == other or all(same_text(a, b) if isinstance(a, str) else a == b for a, b in pairs)
