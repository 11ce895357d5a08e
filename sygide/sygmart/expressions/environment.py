"""The names that a grammar or a dictionary can use: variables, aggregates, formats and procedures."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from sygide.core.names import Names, listed, suggestion
from sygide.core.notes import Fault
from sygide.core.structure import Point
from sygide.core.variables import Definition, Kind, Values, Variable
from sygide.sygmart.expressions.syntax import AggregateDeclaration, NamePath, path_at
from sygide.sygmart.machine import NullLabel
from sygide.sygmart.statements import Text

# For a label's code and a slot: the only values with which a condition can hold.
Keys = Mapping[tuple[str, int], frozenset[Any]]


@dataclass(frozen=True)
class Aggregate:
    """Several variables handled as one set (manual §1.4.2)."""

    name: str
    parts: tuple[Variable, ...]


@dataclass(frozen=True)
class Format:
    """A named label that outlives the rules: a constant, or a register (manual §5.1)."""

    name: str
    index: int
    values: Values
    writable: bool = True


@dataclass(frozen=True)
class Procedure:
    """A condition is called as `(run, *points)`; an assignment as `(run, label, draft, *points)`."""

    name: str
    is_condition: bool
    parameters: int
    function: Callable[..., Any] | None  # None if its body has an error
    reads_afar: bool = False
    keys: Keys = field(default_factory=dict)


class Environment:
    def __init__(self, definition: Definition, formats: tuple[Format, ...] = ()) -> None:
        self.definition = definition
        self.formats = Names((format_.name, format_) for format_ in formats)
        self.procedures: Names[Procedure] = Names()
        self.nowhere = Point(NullLabel(definition.null))  # stands for an absent point
        self._variables: Names[tuple[tuple[str, ...], Variable | Aggregate]] = Names()
        for variable in definition.variables:
            self._add(variable, (variable.block,))

    def _add(self, variable: Variable, trail: tuple[str, ...]) -> None:
        self._variables.add(variable.name, (trail, variable))
        for part in variable.parts:
            self._add(part, (*trail, variable.name))

    def add_aggregate(self, declaration: AggregateDeclaration) -> None:
        name, block = declaration.name, declaration.block
        blocks = Names((name, name) for name in {variable.block for variable in self.definition.variables})
        block_name = blocks.get(block.text)
        if block_name is None:
            raise Fault(blocks.unknown("global variable", block.text), block.at)
        if self._variables.declares(name.text) and self.find((block, name)):
            raise Fault(f"'{name.text}' is already a variable of {block_name}", name.at)
        parts = []
        for path in declaration.parts:
            part = self.find((block, *path)) or self.variable(path)
            if not isinstance(part, Variable) or part.block != block_name:
                raise Fault(f"'{part.name}' is not a variable of {block_name}", path_at(path))
            if part.kind is Kind.STRING:
                raise Fault(f"an aggregate cannot hold the string '{part.name}'", path_at(path))
            parts.append(part)
        self._variables.add(name.text, ((block_name,), Aggregate(name.text, tuple(parts))))

    def find(self, path: NamePath) -> Variable | Aggregate | None:
        """The variable of this name; its qualifiers may skip levels."""
        if not path or isinstance(path[-1], Text):
            return None
        found = []
        for trail, variable in self._variables.matches(path[-1].text):
            levels = (level.casefold() for level in trail)
            if all(qualifier.text.casefold() in levels for qualifier in path[:-1]):
                found.append(("->".join((*trail, variable.name)), variable))
        if len(found) > 1:
            choices = listed((spelling for spelling, _ in found), "or")
            raise Fault(f"'{path[-1].text}' is ambiguous: write {choices}", path_at(path))
        return found[0][1] if found else None

    def variable(self, path: NamePath) -> Variable | Aggregate:
        found = self.find(path)
        if found is None:
            raise self.unknown(path)
        return found

    def unknown(self, path: NamePath) -> Fault:
        name = "->".join(part.text for part in path)
        hint = suggestion(path[-1].text, [*self._variables, *self.procedures])
        return Fault(f"unknown variable '{name}'{hint}", path_at(path))
