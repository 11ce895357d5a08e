"""The key of a label dictionary's terminal block, and how its entries spell their values."""

from collections.abc import Sequence
from typing import Any

from sygide.core.names import counted, listed
from sygide.core.notes import At, Fault, Notes
from sygide.core.variables import RANGES, TEXTUAL, Kind, Variable
from sygide.sygmart.addressing.compiler import constant_value, key_variable
from sygide.sygmart.addressing.syntax import KeyDeclaration
from sygide.sygmart.expressions.environment import Aggregate, Environment
from sygide.sygmart.expressions.numbers import LAYOUTS
from sygide.sygmart.expressions.runtime import members, scatter
from sygide.sygmart.expressions.syntax import Expression, path_at
from sygide.sygmart.expressions.types import Type, kind_of
from sygide.sygmart.expressions.vectors.packing import pack
from sygide.sygmart.machine import RunFault

_ELEMENTS = {"FLOAT": Kind.FLOAT} | {kind.value: kind for kind in LAYOUTS}


class TerminalKey:
    def __init__(self, declaration: KeyDeclaration, environment: Environment, at: At) -> None:
        self.environment = environment
        self.variable = variable = key_variable(declaration, environment)
        self.parts = variable.parts if isinstance(variable, Aggregate) else (variable,)
        if declaration.prefix and kind_of(variable) not in TEXTUAL:
            raise Fault("only a string or a potential key can be read by its prefixes", at)
        self.elements: Kind | None = None
        if kind_of(variable) is Kind.VECTOR or declaration.elements:
            self.elements = _ELEMENTS.get(declaration.elements.text.upper()) if declaration.elements else None
            if self.elements is None or kind_of(variable) is not Kind.VECTOR:
                raise Fault(f"a vector key, and no other, states its type: {listed(_ELEMENTS, 'or')}", at)
        self.counter: Variable | None = None
        if declaration.counter:
            counter = environment.variable(declaration.counter)
            if not isinstance(counter, Variable) or counter.kind not in RANGES:
                raise Fault(
                    "a key's counter must be an ARITH or ARITHL variable", path_at(declaration.counter)
                )
            self.counter = counter
        self.components: list[Variable] = []
        for path in declaration.components:
            component = environment.variable(path)
            if not (
                isinstance(variable, Aggregate)
                and isinstance(component, Variable)
                and component in self.parts
            ):
                raise Fault(
                    f"'{component.name}' is not a variable of the aggregate {variable.name}", path_at(path)
                )
            self.components.append(component)

    def value(self, nodes: Sequence[Expression], notes: Notes) -> dict[int, Any]:
        """What an entry's key puts in each slot."""
        at = nodes[0].at[0], nodes[-1].at[1]
        variable, environment = self.variable, self.environment
        if self.elements:
            element = Variable("", self.elements, 0)
            numbers = [constant_value(node, element, environment, notes) for node in nodes]
            try:
                return {self.parts[0].slot: pack(self.elements, numbers)}
            except RunFault as fault:
                raise Fault(str(fault), at) from None
        if len(nodes) != (len(self.components) or 1):
            raise Fault(f"this key takes {counted(len(self.components) or 1, 'value')}, not {len(nodes)}", at)
        if isinstance(variable, Variable):
            return {variable.slot: constant_value(nodes[0], variable, environment, notes)}
        given: set[tuple[int, Any]] = set()
        types: list[Type] = [*self.components] or [variable]
        for node, type_ in zip(nodes, types, strict=True):
            found = constant_value(node, type_, environment, notes)
            given |= found if isinstance(type_, Aggregate) else members(type_, found)
        try:
            values = scatter(self.parts, environment.definition.null, frozenset(given))
        except RunFault as fault:
            raise Fault(str(fault), at) from None
        return {part.slot: values[part.slot] for part in self.parts}
