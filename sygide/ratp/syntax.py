"""What a grammar says, whichever notation it is written in. Places are offsets in a statement."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from sygide.core.notes import At


class Atom(str):
    """Each one that is written is an object of its own, so that a clash can be traced to its equations."""

    __slots__ = ()


class Path(NamedTuple):
    variable: int
    labels: tuple[str, ...] = ()


Term = Atom | Path


@dataclass(slots=True, eq=False)
class Equal:
    left: Term
    right: Term
    at: At


@dataclass(slots=True, eq=False)
class Differ:
    left: Term
    right: Term
    at: At


@dataclass(slots=True, eq=False)
class Call:
    name: str
    arguments: tuple[Term, ...]
    at: At


@dataclass(slots=True, eq=False)
class Freeze:
    trigger: Term
    goals: tuple["Goal", ...]
    at: At


@dataclass(slots=True, eq=False)
class Not:
    """Its variables that are not `shared` with the rest of the statement stand for any value."""

    goals: tuple["Goal", ...]
    at: At
    shared: tuple[int, ...] = ()


Goal = Equal | Differ | Call | Freeze | Not


class Symbol(NamedTuple):
    name: str
    variable: int | None  # None for a word
    at: At


@dataclass(frozen=True, slots=True)
class Production:
    """The left side is variable 0."""

    left: Symbol
    right: tuple[Symbol, ...]
    body: tuple[Goal, ...]
    variables: tuple[str, ...]
    at: At


@dataclass(frozen=True, slots=True)
class Definition:
    """One clause of a predicate. Its parameters are its first variables."""

    name: str
    arity: int
    body: tuple[Goal, ...]
    variables: tuple[str, ...]
    at: At


def goals_in(body: tuple[Goal, ...]) -> Iterator[Goal]:
    """Those inside others too."""
    waiting = list(reversed(body))
    while waiting:
        yield (goal := waiting.pop())
        if isinstance(goal, Freeze | Not):
            waiting += reversed(goal.goals)


def terms_of(goal: Goal) -> tuple[Term, ...]:
    if isinstance(goal, Equal | Differ):
        return goal.left, goal.right
    return goal.arguments if isinstance(goal, Call) else (goal.trigger,) if isinstance(goal, Freeze) else ()


def variables_in(body: tuple[Goal, ...]) -> list[int]:
    """Once for each use."""
    return [term.variable for goal in goals_in(body) for term in terms_of(goal) if isinstance(term, Path)]
