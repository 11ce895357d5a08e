"""Applying one rule to the values of its constituents."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from sygide.ceta.m2.grammars import ANY, Cargo, Formula, Masks, Operation, Rule, Stack, Value

Cause = Literal["saturated", "imposed", "VIV", "empty", "absent", "buried", "distant", "forbidden", "twice"]
CLASH = -1


class Refusal(NamedTuple):
    """Why a rule does not apply. Each cause fills only what concerns it."""

    cause: Cause
    constituent: int = 0
    variable: int = 0
    masks: tuple[int, int] = (ANY, ANY)  # that have nothing in common
    names: tuple[str, ...] = ()  # of vehicular variables


class Applied(NamedTuple):
    """If there are refusals, `value` is what the rule would make but for them."""

    value: Value
    refusals: tuple[Refusal, ...]


def meet(one: int, other: int) -> int:
    return (one & other or CLASH) if one and other else one or other


def apply(rule: Rule, parts: Sequence[Value], stacks: Mapping[str, Stack]) -> Applied:
    refusals = [Refusal("saturated", n) for n, it in enumerate(parts) if it.saturated & rule.bit << n]
    for n, variable, wanted in rule.imposed:
        if meet(own := parts[n].values[variable], wanted) == CLASH:
            refusals.append(Refusal("imposed", n, variable, (own, wanted)))
    for variable in rule.viv:
        if meet(*(masks := (parts[0].values[variable], parts[1].values[variable]))) == CLASH:
            refusals.append(Refusal("VIV", 0, variable, masks))
    blank = (ANY,) * len(parts[0].values)
    values = _computed(rule.formulas, parts, blank if parts[1:] else parts[0].values, refusals)
    saturated = rule.saturates
    for n in rule.transmits:
        saturated |= parts[n].saturated
    carried = [cargo for it in parts for cargo in it.carried]
    for operation in rule.operations:
        _operate(operation, _computed(operation.formulas, parts, blank, refusals), carried, stacks, refusals)
    singles = [it.name for it in carried if stacks[it.name].is_single]
    refusals += (Refusal("twice", names=(it,)) for it in dict.fromkeys(singles) if singles.count(it) > 1)
    carried.sort(key=lambda it: stacks[it.name].rank)
    return Applied(Value(rule.result, values, saturated, tuple(carried)), tuple(refusals))


def top_of(name: str, names: Sequence[str], stacks: Mapping[str, Stack]) -> int | None:
    """Where the top of this variable's stack is among those that are carried."""
    return next((n for n in reversed(range(len(names))) if stacks[names[n]] == stacks[name]), None)


def _operate(
    operation: Operation,
    values: Masks,
    carried: list[Cargo],
    stacks: Mapping[str, Stack],
    refusals: list[Refusal],
) -> None:
    sign, name = operation.sign, operation.name
    names = [it.name for it in carried]
    if sign == "+":
        carried.append(Cargo(name, values))
    elif sign == "!":
        refusals += [Refusal("forbidden", names=(name,))] * (name in names)
    elif (top := top_of(name, names, stacks)) is None:
        refusals.append(Refusal("absent", names=(name,)))
    else:
        if names[top] != name:
            refusals.append(Refusal("buried", names=(name, names[top])))
        for variable, masks in enumerate(zip(carried[top].values, values, strict=True)):
            if names[top] == name and meet(*masks) == CLASH:
                refusals.append(Refusal("distant", 0, variable, masks, (name,)))
        if sign == "-":
            del carried[top]


def _computed(
    formulas: Sequence[Formula], parts: Sequence[Value], start: Masks, refusals: list[Refusal]
) -> Masks:
    values = list(start)
    for variable, products in formulas:
        found = []
        for constituents, mask in products:
            for n in constituents:
                mask = mask if mask == CLASH else meet(mask, parts[n].values[variable])
            found += [mask] * (mask != CLASH)
        if not found and not any(it.cause == "VIV" and it.variable == variable for it in refusals):
            refusals.append(Refusal("empty", 0, variable))
        values[variable] = ANY
        for mask in () if ANY in found else found:
            values[variable] |= mask
    return tuple(values)
