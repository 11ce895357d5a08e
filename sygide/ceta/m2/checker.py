"""Resolves the names of rules and lexicon entries against a grammar's declarations."""

from collections.abc import Collection, Iterable, Mapping
from typing import TypeVar

from sygide.ceta.m2.grammars import (
    ANY,
    OWN_VARIABLES,
    SIDES,
    Formula,
    Grammar,
    Operation,
    Product,
    Rule,
    Stack,
    Value,
)
from sygide.ceta.m2.syntax import (
    Declaration,
    Description,
    Production,
    Saturation,
    Setting,
    Transmission,
    Vehicle,
    Word,
)
from sygide.core.events import RuleInfo
from sygide.core.names import suggestion
from sygide.core.notes import Fault, Notes
from sygide.core.variables import Kind, Variable

T = TypeVar("T")
_CONSTITUENTS = ("1", "2")


class Checker:
    """Declarations and rules' heads come first. Each method tells its errors to `notes`."""

    def __init__(self, excused: Collection[str]) -> None:
        """`excused` are the names in statements that could not be read, which may well define them."""
        self.grammar, self.notes, self._excused = Grammar(), Notes(), excused
        self.terminals: dict[str, bool] = {}  # whether a lexical rule reads it
        self.results: dict[str, bool] = {}
        self._variables: dict[str, int] = {}
        self._bits: dict[str, int] = {}

    def declare(self, tree: Declaration) -> None:
        grammar, first = self.grammar, tree.names[0]
        if tree.keyword == "VARIABLE":
            self._declare_variable(first, tree.values)
        elif tree.keyword == "SENTENCE":
            if grammar.sentence:
                self.notes.error(f"the sentence's category is already {grammar.sentence}", first.at)
            self._category(first)
            grammar.sentence = first.text
        else:
            rank, is_single = len(grammar.stacks), tree.keyword == "VEHICULAR"
            for name in tree.names:
                self._once(name, grammar.stacks, "vehicular variable")
                grammar.stacks[name.text] = Stack(len(grammar.stacks) if is_single else rank, is_single)

    def _declare_variable(self, name: Word, words: Iterable[Word]) -> None:
        self._once(name, self._variables, "variable")
        if name.text.casefold() in OWN_VARIABLES:
            self.notes.error(
                f"every point already has a variable '{name.text}'; choose another name", name.at
            )
        values: dict[str, None] = {}
        for value in words:
            self._once(value, values, "value")
            if value.text in _CONSTITUENTS:
                message = f"{value.text} stands for a constituent; name this value p{value.text}, say"
                self.notes.error(message, value.at)
            values[value.text] = None
        variables = self.grammar.variables
        self._variables[name.text] = len(variables)
        variables.append(
            Variable(name.text, Kind.SET, len(OWN_VARIABLES) + len(variables), "", tuple(values))
        )

    def announce(self, tree: Production) -> None:
        self._once(tree.name, self._bits, "rule")
        self._bits.setdefault(tree.name.text, 1 << 2 * len(self._bits))
        self.results[tree.result.category.text] = True
        if len(tree.left) == 1:
            self.terminals[tree.left[0].category.text] = True

    def entry(self, tree: Description) -> Value:
        category, values = tree.terminal.category, [ANY] * len(self.grammar.variables)
        if category.text not in self.terminals and category.text not in self._excused:
            hint = suggestion(category.text, self.terminals)
            self.notes.warn(f"no lexical rule reads the category '{category.text}'{hint}", category.at)
        for variable, mask in self._constants(tree.terminal.settings):
            values[variable] = mask
        return Value(category.text, tuple(values), self._saturations(tree.saturations, 0)[0])

    def rule(self, tree: Production, info: RuleInfo) -> Rule:
        size = len(tree.left)
        if size == 2:
            for it in tree.left:
                self._category(it.category)
        elif tree.viv:
            self.notes.error("VIV compares two constituents, and a lexical rule has one", tree.viv[0].at)
        imposed = [(n, *pair) for n, it in enumerate(tree.left) for pair in self._constants(it.settings)]
        viv = [self._find(it, self._variables, "variable") for it in tree.viv]
        saturates, transmits = self._saturations(tree.saturations, size)
        governors, function = self._marks(tree.marks, size)
        return Rule(
            info,
            self._bits[tree.name.text],
            tuple(it.category.text for it in tree.left),
            tuple(imposed),
            tuple(it for it in viv if it is not None),
            tree.result.category.text,
            self._formulas(tree.result.settings, size),
            saturates,
            (0,) if size == 1 else transmits,
            tuple(self._operation(it, size, governors) for it in tree.vehicles),
            governors,
            function or f"{tree.name.text}'",
        )

    def _category(self, name: Word) -> None:
        if name.text in self.terminals and name.text not in self.results:
            self.notes.error(f"'{name.text}' is terminal; write what its lexical rule makes of it", name.at)
        else:
            self._find(name, self.results, "category")

    def _constants(self, settings: Iterable[Setting]) -> list[tuple[int, int]]:
        formulas = self._formulas(settings, 0)
        return [(it.variable, sum({product.constant for product in it.products})) for it in formulas]

    def _formulas(self, settings: Iterable[Setting], size: int) -> tuple[Formula, ...]:
        formulas: dict[int, Formula] = {}
        for name, products in settings:
            with self.notes.guard():
                if (rank := self._find(name, self._variables, "variable")) is None:
                    continue
                if rank in formulas:
                    raise Fault(
                        f"{name.text} is given twice; write its values together, with commas", name.at
                    )
                variable = self.grammar.variables[rank]
                formulas[rank] = Formula(rank, tuple(_product(it, variable, size) for it in products))
        return tuple(formulas.values())

    def _saturations(
        self, items: Iterable[Saturation | Transmission], size: int
    ) -> tuple[int, tuple[int, ...]]:
        saturated, transmitted = 0, []
        for item in items:
            with self.notes.guard():
                if isinstance(item, Saturation):
                    bit = self._find(item.rule, self._bits, "rule") or 0
                    saturated |= bit << _side(item.side) if item.side else bit * 3
                elif item.keyword.text != "SAT":
                    raise Fault(
                        "expected SAT(1) or SAT(2); values come after '//', before '-'", item.keyword.at
                    )
                else:
                    transmitted.append(_constituent(item.constituent, size))
        return saturated, tuple(transmitted)

    def _operation(self, tree: Vehicle, size: int, governors: tuple[int, ...]) -> Operation:
        sign, side = tree.sign.text, governors[-1] if governors else size - 1
        self._find(tree.name, self.grammar.stacks, "vehicular variable")
        with self.notes.guard():
            if size == 1 and sign != "+":
                raise Fault("a word carries nothing, so a lexical rule can only create, with +", tree.sign.at)
            if tree.side and (size == 1 or sign != "+"):
                raise Fault("only a creation in a binary rule has a side", tree.side.at)
            if tree.settings and sign == "!":
                raise Fault("a forbidden variable has no values", tree.settings[0].variable.at)
            side = _side(tree.side) if tree.side else side
        return Operation(sign, tree.name.text, self._formulas(tree.settings, size), side)

    def _marks(self, marks: tuple[Word, ...], size: int) -> tuple[tuple[int, ...], str]:
        sides = [it for it in marks if it.text in tuple(SIDES)]
        governors = tuple(sorted({_side(it) for it in sides}))
        functions = [it for it in marks if it not in sides]
        if sides and size == 1:
            self.notes.error("a lexical rule has no governor to choose", sides[0].at)
        elif functions[1:]:
            self.notes.error("a rule has one function; its governor is written g, d or g d", functions[0].at)
        elif functions and governors[1:]:
            self.notes.error("with two governors, no constituent is left to have a function", functions[0].at)
        return governors if size == 2 else (), functions[0].text if functions else ""

    def _once(self, name: Word, known: Collection[str], what: str) -> None:
        if name.text in known:
            self.notes.error(f"there is already a {what} '{name.text}'", name.at)

    def _find(self, name: Word, known: Mapping[str, T], what: str) -> T | None:
        if name.text not in known and name.text not in self._excused:
            self.notes.error(f"unknown {what} '{name.text}'{suggestion(name.text, known)}", name.at)
        return known.get(name.text)


def _product(factors: Iterable[Word], variable: Variable, size: int) -> Product:
    constituents, constant = [], ANY
    for factor in factors:
        if factor.text in _CONSTITUENTS:
            constituents.append(_constituent(factor, size))
        elif factor.text not in variable.values:
            raise Fault(variable.not_a_value(factor.text), factor.at)
        elif constant:
            raise Fault("'.' is an intersection; write a comma between two values", factor.at)
        else:
            constant = 1 << variable.values.index(factor.text)
    return Product(tuple(constituents), constant)


def _constituent(number: Word, size: int) -> int:
    if number.text not in _CONSTITUENTS[:size]:
        advice = ("only a rule's right side can name a constituent", "a lexical rule has only constituent 1")
        raise Fault((*advice, "the constituents are 1 and 2")[size], number.at)
    return _CONSTITUENTS.index(number.text)


def _side(side: Word) -> int:
    if side.text not in tuple(SIDES):
        raise Fault("a side is g (left) or d (right)", side.at)
    return SIDES.index(side.text)
