"""Conditions as formulas, and whether a formula can hold. In doubt, it can: so no warning is a guess."""

import math
import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from sygide.sygmart.expressions.runtime import SET_RELATIONS

ORDERS = {"=": operator.eq, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_MOST_STEPS = 20_000
_MOST_BITS = 8


@dataclass(frozen=True, slots=True)
class Atom:
    """A comparison of a value, which `subject` is the code of, with a constant."""

    subject: str
    relator: str = "="
    constant: Any = True

    def holds(self, value: Any) -> bool:
        return bool((ORDERS.get(self.relator) or SET_RELATIONS[self.relator])(value, self.constant))


@dataclass(frozen=True, slots=True)
class Not:
    part: "Formula"


@dataclass(frozen=True, slots=True)
class All:
    parts: tuple["Formula", ...]


Formula = Atom | Not | All
TRUE = All(())


class _Literal(NamedTuple):
    atom: Atom
    wanted: bool


def either(*parts: Formula) -> Formula:
    return Not(All(tuple(map(Not, parts))))


def renamed(formula: Formula, rename: Callable[[str], str]) -> Formula:
    if isinstance(formula, Atom):
        return replace(formula, subject=rename(formula.subject))
    if isinstance(formula, Not):
        return Not(renamed(formula.part, rename))
    return All(tuple(renamed(part, rename) for part in formula.parts))


def atoms(formula: Formula) -> Iterator[Atom]:
    if isinstance(formula, Atom):
        yield formula
    else:
        for part in formula.parts if isinstance(formula, All) else (formula.part,):
            yield from atoms(part)


def needs(formula: Formula) -> list[frozenset[Atom]]:
    """Groups of equalities: it plainly asks for one of each group."""
    match formula:
        case Atom(relator="="):
            return [frozenset([formula])]
        case All(parts):
            return [group for part in parts for group in needs(part)]
        case Not(All(parts)) if parts:
            ways = [needs(part.part) if isinstance(part, Not) else [] for part in parts]
            return [frozenset(atom for way in ways for atom in way[-1])] if all(ways) else []
    return []


def implies(known: Formula, goal: Formula) -> bool:
    return not can_hold(All((known, Not(goal))))


def can_hold(formula: Formula) -> bool:
    """A search through its alternatives. Each branch has what is left to satisfy, and what it assumes."""
    branches: list[tuple[list[tuple[Formula, bool]], dict[str, tuple[_Literal, ...]]]] = [
        ([(formula, True)], {})
    ]
    steps = 0
    while branches and steps < _MOST_STEPS:
        goals, assumed = branches.pop()
        choices: list[All] = []
        added: dict[str, list[_Literal]] = {}
        while goals:
            goal, wanted = goals.pop()
            if isinstance(goal, Not):
                goals.append((goal.part, not wanted))
            elif isinstance(goal, Atom):
                added.setdefault(goal.subject, []).append(_Literal(goal, wanted))
            elif wanted:
                goals += [(part, True) for part in goal.parts]
            else:
                choices.append(goal)
        grown = {subject: (*assumed.get(subject, ()), *more) for subject, more in added.items()}
        steps += 1 + len(choices) + sum(map(len, grown.values()))
        if all(len(literals) == 1 or _agree(literals) for literals in grown.values()):
            if not choices:
                return True
            first, *rest = sorted(choices, key=lambda choice: len(choice.parts))
            assumed = assumed | grown
            branches += [([(it, False) for it in (*rest, part)], assumed) for part in first.parts]
    return bool(branches)


def _agree(literals: tuple[_Literal, ...]) -> bool:
    values = _telling_values(literals)
    return values is None or any(all(atom.holds(it) == wanted for atom, wanted in literals) for it in values)


def _telling_values(literals: tuple[_Literal, ...]) -> list[Any] | None:
    """If no value among these satisfies the comparisons, none does. None if there are too many to try."""
    if equal := [atom.constant for atom, wanted in literals if wanted and atom.relator == "="]:
        return equal[:1]
    if all(atom.relator == "=" for atom, _ in literals):
        return None  # It is only told what not to be.
    constants = [atom.constant for atom, _ in literals]
    if any(atom.relator in SET_RELATIONS for atom, _ in literals):
        width = max(constants).bit_length()
        bits = [1 << rank for rank in range(width) if any(it >> rank & 1 for it in constants)]
        if len(bits) > _MOST_BITS:
            return None
        sets = [0]
        for bit in (*bits, 1 << width):
            sets += [it | bit for it in sets]
        return sets
    if all(isinstance(it, int) for it in constants):
        return [it + step for it in constants for step in (-1, 0, 1)]
    return [math.nextafter(it, way) for it in constants for way in (-math.inf, it, math.inf)]
