"""Builds a tree of keys from its statements, whose nesting only their variables show."""

from collections.abc import Sequence
from typing import Any, Generic

from sygide.core.code import Code
from sygide.core.names import composed, listed
from sygide.core.notes import At, Fault, Notes
from sygide.core.structure import Label, Structure
from sygide.core.variables import Kind
from sygide.sygmart.addressing.runtime import Leaf, Level, Part, key_reader
from sygide.sygmart.addressing.syntax import KeyDeclaration, PartDeclaration
from sygide.sygmart.expressions.context import Context
from sygide.sygmart.expressions.environment import Environment
from sygide.sygmart.expressions.syntax import Expression, Symbol, path_at
from sygide.sygmart.expressions.types import UNKNOWN, Type, is_set, kind_of
from sygide.sygmart.expressions.values import value
from sygide.sygmart.machine import Machine, RunFault
from sygide.sygmart.statements import Text
from sygide.sygmart.world import World


class Lost(Exception):
    """The statement stands under a faulty one, whose error is enough."""


def constant_value(node: Expression, type_: Type, environment: Environment, notes: Notes) -> Any:
    if isinstance(node, Text) and kind_of(type_) in (Kind.STRING, Kind.POTENTIAL):
        return composed(node.text)
    code = Code()
    compiled = value(node, type_, Context(environment, code, notes, language=""))
    found = compiled.constant
    if found is UNKNOWN:
        code.line(f"def evaluate(run): return {compiled.code}")
        registers = [Label(format_.values) for format_ in environment.formats.values()]
        try:
            found = code.load("evaluate")(Machine(Structure(environment.definition), World(registers)))
        except RunFault as fault:
            raise Fault(str(fault), node.at) from None
    return composed(found) if isinstance(found, str) else found


def key_variable(key: KeyDeclaration, environment: Environment) -> Type:
    if isinstance(key.variable, Symbol):
        raise Fault("only &SELECTX takes '*' for a key", key.variable.at)
    variable, at = environment.variable(key.variable), path_at(key.variable)
    if kind_of(variable) is Kind.REFERENCE:
        raise Fault(f"the reference '{variable.name}' cannot be a key", at)
    if key.keyword == "CLNEX" and not is_set(variable):
        raise Fault(f"&CLNEX needs a NEX variable; for '{variable.name}', write &CLEX", at)
    return variable


class Addressing(Generic[Leaf]):
    def __init__(self, environment: Environment) -> None:
        self.environment = environment
        self.root: Part[Leaf] = Part()
        self.part: Part[Leaf] | None = self.root  # the one being filled; None straight after a key
        self.levels: list[Level[Leaf]] = []  # the open keys, outermost first
        self.lost = False  # after an error, until the next sound part
        self._holder = self.root  # of the innermost key

    def open_key(self, key: KeyDeclaration, at: At, allows_options: bool = False) -> None:
        was_lost, self.lost = self.lost, True
        variable = key_variable(key, self.environment)
        if not allows_options and key != KeyDeclaration(None, key.keyword, key.variable, None):
            raise Fault(f"here a key is just a variable: &{key.keyword}({variable.name})", at)
        self.lost = was_lost
        part = self.empty_part(at)
        part.level = Level(variable, key_reader(variable), key.keyword != "CLNEX")
        self.levels.append(part.level)
        self.part, self._holder = None, part

    def close_key(self) -> None:
        """Take back the key just opened: its part will hold a leaf that knows its own key."""
        self.levels.pop()
        self.part, self._holder.level = self._holder, None

    def empty_part(self, at: At) -> Part[Leaf]:
        if self.lost:
            raise Lost
        if self.part is None or self.part.level or self.part.leaf is not None:
            self.lost = True
            key = self.levels[-1].variable.name if self.levels else None
            hint = f"&VAL({key},…)" if key else "a key and its &VAL(variable,value)"
            raise Fault(f"this starts a new part, so it needs {hint} before it", at)
        return self.part

    def open_part(self, keyword: str, part: PartDeclaration, notes: Notes) -> None:
        was_lost, self.lost = self.lost, True
        variable, at = self.environment.variable(part.variable), path_at(part.variable)
        depth = max((rank for rank, it in enumerate(self.levels) if it.variable == variable), default=None)
        if depth is None:
            if was_lost:
                raise Lost
            keys = listed(level.variable.name for level in self.levels)
            hint = f"the open keys are {keys}" if keys else f"open one with &CLEX({variable.name})"
            raise Fault(f"'{variable.name}' is not a key here; {hint}", at)
        if (keyword == "SINON") != (part.value is None):
            form = f"&SINON({variable.name})" if keyword == "SINON" else f"&VAL({variable.name},value)"
            raise Fault(f"write {form}", at)
        del self.levels[depth + 1 :]
        self.part = Part()
        self.file(self.part, [part.value] if part.value else None, notes)
        self.lost = False

    def file(self, part: Part[Leaf], nodes: Sequence[Expression] | None, notes: Notes) -> None:
        """Put a part under these values of the innermost key; with None, under all the others."""
        level = self.levels[-1]
        if nodes is None:
            level.otherwise.append(part)
        for node in nodes or ():
            with notes.guard():
                key = constant_value(node, level.variable, self.environment, notes)
                level.parts.setdefault(key, []).append(part)
