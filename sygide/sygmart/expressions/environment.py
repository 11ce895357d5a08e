"""The names that a grammar or a dictionary can use: variables, aggregates, formats and procedures."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from sygide.core.names import Names, listed, suggestion
from sygide.core.notes import Fault
from sygide.core.structure import Point
from sygide.core.variables import Definition, Kind, Values, Variable
from sygide.sygmart.expressions.syntax import AggregateDeclaration, NamePath, path_at
from sygide.sygmart.machine import NullLabel, RunFault
from sygide.sygmart.statements import Text

# For a label's code and a slot: the only values with which a condition can hold.
Keys = Mapping[tuple[str, int], frozenset[Any]]


def overlap(one: Variable, other: Variable) -> bool:
    """Whether two declared variables are the same, or one is a part of the other."""
    return bool(
        one.name and other.name and one.slot == other.slot and (one.mask & other.mask or one == other)
    )


@dataclass(frozen=True)
class Aggregate:
    """Several variables handled as one set (manual §1.4.2)."""

    name: str
    parts: tuple[Variable, ...]
    faulty: bool = False  # then it holds everything, so that its users are not blamed as well

    def overlaps(self, variable: Variable) -> bool:
        return any(overlap(part, variable) for part in self.parts)


@dataclass(frozen=True)
class Matrix:
    name: str
    kind: Kind
    columns: int
    cells: bytes  # row after row, each laid out as a vector


@dataclass(frozen=True)
class Format:
    """A named label that outlives the rules: a constant, or a register (manual §5.1)."""

    name: str
    index: int
    values: Values
    writable: bool = True
    for_files: bool = False  # declared under &REG-COM
    matrix: Matrix | None = None  # if this entry of the formats' dictionary is one; they come last


@dataclass(frozen=True)
class Procedure:
    """A condition is called as `(run, *points)`; an assignment as `(run, label, draft, *points)`."""

    name: str
    is_condition: bool
    parameters: int
    function: Callable[..., Any] | None  # None if its body has an error
    reads_afar: bool = False
    keys: Keys = field(default_factory=dict)
    has_effects: bool = False
    recalls: bool = False
    explain: Callable[[], Callable[..., str]] | None = None  # compiles what says why a condition fails
    is_file_operation: bool = False  # then it is called as `(run)`, as a condition or as an assignment

    @property
    def callee(self) -> Callable[..., Any]:
        """What its callers call. They are still compiled if it has an error, but never run."""
        return self.function or _faulty


def _faulty(*_: object) -> None:
    raise RunFault("this calls a procedure that has an error")


class Environment:
    def __init__(self, definition: Definition, formats: tuple[Format, ...] = ()) -> None:
        self.definition = definition
        self.formats = Names((it.name, it) for it in formats if not it.matrix)
        self.matrices = Names((it.name, it.matrix) for it in formats if it.matrix)
        self.procedures: Names[Procedure] = Names()
        self.nowhere = Point(NullLabel(definition.null))  # stands for an absent point
        # By name, whatever its case: each variable, with the names that lead down to it.
        self._variables: dict[str, list[tuple[tuple[str, ...], Variable | Aggregate]]] = {}
        for variable in definition.variables:
            self._add(variable, (variable.block,))

    def _add(self, variable: Variable | Aggregate, above: tuple[str, ...]) -> None:
        trail = (*above, variable.name)
        self._variables.setdefault(variable.name.casefold(), []).append((trail, variable))
        for part in variable.parts if isinstance(variable, Variable) else ():
            self._add(part, trail)

    def add_aggregate(self, declaration: AggregateDeclaration) -> None:
        name, block = declaration.name, declaration.block
        if any(variable.name == name.text for variable in self.matches((block, name))):
            raise Fault(f"'{name.text}' is already a variable of {block.text}", name.at)
        try:
            self._add(Aggregate(name.text, self._parts(declaration)), (block.text,))
        except Fault:
            self.add_faulty_aggregate(name.text, block.text)
            raise

    def add_faulty_aggregate(self, name: str, block: str) -> None:
        parts = tuple(it for it in self.definition.variables if it.kind not in (Kind.STRING, Kind.VECTOR))
        self._add(Aggregate(name, parts, faulty=True), (block,))

    def _parts(self, declaration: AggregateDeclaration) -> tuple[Variable, ...]:
        block = declaration.block
        blocks = Names((name, name) for name in dict.fromkeys(it.block for it in self.definition.variables))
        block_name = blocks.get(block.text)
        if block_name is None:
            raise Fault(blocks.unknown("global variable", block.text), block.at)
        parts: list[Variable] = []
        for path in declaration.parts:
            part = self.find((block, *path)) or self.variable(path)
            if not isinstance(part, Variable) or part.block != block_name:
                raise Fault(f"'{part.name}' is not a variable of {block_name}", path_at(path))
            if part.kind in (Kind.STRING, Kind.VECTOR):
                what = part.kind.name.lower()
                raise Fault(f"an aggregate cannot hold the {what} '{part.name}'", path_at(path))
            if any(overlap(part, other) for other in parts):
                raise Fault(f"'{part.name}' is already in this aggregate", path_at(path))
            parts.append(part)
        return tuple(parts)

    def spells(self, name: str) -> bool:
        """Whether a variable has this very name, letter case included."""
        return any(variable.name == name for _, variable in self._variables.get(name.casefold(), ()))

    def _trails(self, path: NamePath) -> list[tuple[tuple[str, ...], Variable | Aggregate]]:
        if not path or isinstance(path[-1], Text):
            return []
        names = tuple(part.text for part in path)
        found = [it for it in self._variables.get(names[-1].casefold(), ()) if _leads_through(it[0], names)]
        found = [it for it in found if it[1].name == names[-1]] or found
        return [it for it in found if it[0] == names] or found

    def matches(self, path: NamePath) -> list[Variable | Aggregate]:
        """The variables that the name could mean; its qualifiers may skip levels."""
        return [variable for _, variable in self._trails(path)]

    def find(self, path: NamePath) -> Variable | Aggregate | None:
        found = self._trails(path)
        if len(found) > 1:
            choices = listed(("->".join(trail) for trail, _ in found), "or")
            raise Fault(f"'{path[-1].text}' is ambiguous: write {choices}", path_at(path))
        return found[0][1] if found else None

    def variable(self, path: NamePath) -> Variable | Aggregate:
        found = self.find(path)
        if found is None:
            raise self.unknown(path)
        return found

    def unknown(self, path: NamePath) -> Fault:
        name = "->".join(part.text for part in path)
        if len(path) > 1 and (elsewhere := self._trails(path[-1:])):
            hint = f"; did you mean '{'->'.join(elsewhere[0][0])}'?"
        else:
            known = [variable.name for named in self._variables.values() for _, variable in named]
            hint = suggestion(path[-1].text, [*known, *self.procedures])
        return Fault(f"unknown variable '{name}'{hint}", path_at(path))


def _leads_through(trail: tuple[str, ...], names: tuple[str, ...]) -> bool:
    levels = (level.casefold() for level in trail[:-1])
    return all(qualifier.casefold() in levels for qualifier in names[:-1])
