"""The rank of a value in its variable's list, from 1; that of the null value is 0."""

from collections.abc import Callable
from typing import Any

from sygide.core.names import composed
from sygide.core.variables import Kind, Variable
from sygide.sygmart.machine import RunFault


def ranker(variable: Variable) -> Callable[[Any], int]:
    if variable.kind is not Kind.POTENTIAL:
        return lambda bits: int((bits & variable.mask) >> variable.offset).bit_length()
    ranks = {composed(text): rank for rank, text in enumerate(variable.values, 1)} | {"": 0}

    def rank_of(text: str) -> int:
        if (rank := ranks.get(composed(text))) is None:
            example = f"{variable.name}('…', '…')"
            raise RunFault(f"'{text}' has no rank in {variable.name}; list it in the declaration: {example}")
        return rank

    return rank_of


def shifter(sender: Variable, receiver: Variable) -> Callable[[Any], Any]:
    """For a shift between a potential variable and a list of values, either way."""
    rank_of = ranker(sender)

    def shift(value: Any) -> Any:
        rank = rank_of(value)
        if rank > len(receiver.values) or (sender.kind is Kind.SET and value & value - 1):
            raise RunFault(f"the shifted value has no counterpart in {receiver.name}")
        if not rank:
            return receiver.null
        return (
            receiver.values[rank - 1] if receiver.kind is Kind.POTENTIAL else 1 << receiver.offset + rank - 1
        )

    return shift
