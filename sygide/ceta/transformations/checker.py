"""The names that a project declares, and the checks on their uses."""

import unicodedata
from collections.abc import Iterable

from sygide.ceta.transformations import syntax
from sygide.ceta.transformations.runtime.figures import Check
from sygide.ceta.transformations.runtime.relations import PROPERTIES, RELATIONS, Relation, Test
from sygide.ceta.transformations.syntax import Word, Words
from sygide.core.names import Names, listed, suggestion
from sygide.core.notes import Fault, Notes
from sygide.core.variables import Definition, Kind, Variable


class Reported(Exception):
    """A use of a name whose own statement is faulty."""


def _built_in(name: str, test: Test) -> Check:
    return Check(lambda figure, trees: test(figure[0], trees), name, (0, 0), ((0, None),))


def define(statements: Iterable[tuple[syntax.Statement, Notes]]) -> Definition:
    """The symbol is the first variable."""
    symbol = ""
    declared: dict[str, tuple[str, ...]] = {}
    for statement, notes in statements:
        if isinstance(statement, syntax.Symbol):
            if symbol:
                notes.error(f"the symbol is already the variable '{symbol}'", statement.name.at)
            symbol = symbol or statement.name.text
        elif isinstance(statement, syntax.Variables):
            values: dict[str, None] = {}
            for value in statement.values:
                if value.text in values:
                    notes.error(f"the value '{value.text}' is listed twice", value.at)
                elif not value.text or {"|", ","} & {*value.text}:
                    notes.error("a value cannot be empty, nor hold '|' or ','", value.at)
                values[value.text] = None
            for name in statement.names:
                if name.text in declared:
                    notes.error(f"the variable '{name.text}' is declared twice", name.at)
                declared.setdefault(name.text, tuple(values))
        if declared.get(symbol or "name") and isinstance(statement, syntax.Symbol | syntax.Variables):
            at = statement.name.at if isinstance(statement, syntax.Symbol) else statement.names[0].at
            notes.error(f"'{symbol or 'name'}' holds the symbol, so it can have no list of values", at)
            declared[symbol or "name"] = ()
    ordered = {symbol or "name": ()} | declared
    variables = (
        Variable(name, Kind.SET if values else Kind.STRING, slot, values=values)
        for slot, (name, values) in enumerate(ordered.items())
    )
    return Definition("ceta", tuple(variables))


class Scope:
    """A property is a `Check` of point 0."""

    def __init__(self, definition: Definition, announced: set[str], broken: set[str]) -> None:
        self.definition, self._announced, self.broken = definition, announced, broken
        self.relations = Names(RELATIONS.items())
        self.properties = Names((name, _built_in(name, test)) for name, (test, _) in PROPERTIES.items())
        self.locals: Names[Check] = Names()
        self._owners = Names((value, it) for it in definition.variables for value in it.values)

    def claim(self, name: Word) -> None:
        if any(names.declares(name.text) for names in (self.relations, self.properties, self.locals)):
            how = "built in" if name.text in RELATIONS or name.text in PROPERTIES else "already defined"
            raise Fault(f"'{name.text}' is {how}; choose another name", name.at)

    def variable(self, name: Word) -> Variable:
        if variable := self.definition.names.get(name.text):
            return variable
        hint = suggestion(name.text, self.definition.names) or f"; declare it: VARIABLE {name.text}."
        raise self._fault(name, f"unknown variable '{name.text}'{hint}")

    def is_relation(self, name: Word) -> bool:
        """A name spelt exactly wins over one that differs in case."""
        is_other = any(it.declares(name.text) for it in (self.locals, self.properties, self._owners))
        return self.relations.declares(name.text) or (not is_other and bool(self.relations.get(name.text)))

    def relation(self, name: Word, *others: str) -> Relation:
        if relation := self.relations.get(name.text):
            return relation
        raise self._unknown("operation" if others else "relation", name, [*self.relations, *others])

    def property(self, name: Word, what: str) -> Check | Variable:
        """A property; or else the variable that has this value."""
        kinds: list[Names[Check] | Names[Variable]] = [self.locals, self.properties, self._owners]
        for names in sorted(kinds, key=lambda it: not it.declares(name.text)):
            if found := names.get(name.text):
                return found
        if owners := [it.name for it in self._owners.matches(name.text)]:
            advice = f"write, for instance, {owners[0]}[0] = {name.text}"
            raise Fault(f"'{name.text}' is a value of {listed(owners)}; {advice}", name.at)
        if self.is_relation(name):
            raise Fault(f"'{name.text}' is a relation; to test for it, write HAS[0] ({name.text})", name.at)
        known = [
            *self.locals,
            *self.properties,
            *self._owners,
            *(self.relations if "relation" in what else ()),
        ]
        raise self._unknown(what, name, known)

    def _unknown(self, what: str, name: Word, known: list[str]) -> Exception:
        if name.text in self._announced and name.text not in known:
            return self._fault(name, f"'{name.text}' must be defined before it is used in a definition")
        return self._fault(name, f"unknown {what} '{name.text}'{suggestion(name.text, known)}")

    def _fault(self, name: Word, message: str) -> Exception:
        return Reported() if name.text in self.broken else Fault(message, name.at)


def number(word: Word) -> int:
    if not word.is_number or len(word.text) > 6:
        raise Fault(f"expected the number of a point, not '{word.text}'", word.at)
    return int(word.text)


def known_point(word: Word | None, size: int) -> int:
    """One of a figure of so many points; by default its pivot."""
    if word and number(word) >= size:
        points = "only point 0" if size == 1 else f"the points 0 to {size - 1}"
        raise Fault(f"there is no point {word.text} to read here: the figure has {points}", word.at)
    return number(word) if word else 0


def spellings(words: Words) -> frozenset[str]:
    """With accents composed or not, as the input may have them."""
    return frozenset(it for word in words for it in (word.text, unicodedata.normalize("NFD", word.text)))


def mask(variable: Variable, words: Words) -> int:
    bits = 0
    for word in words:
        if word.text and variable.bits.get(word.text) is None:
            raise Fault(variable.not_a_value(word.text), word.at)
        bits |= variable.bits.get(word.text) or 0
    return bits


def check_alike(one: Variable, other: Variable, word: Word) -> None:
    if one.values != other.values:
        raise Fault(f"'{one.name}' and '{other.name}' do not have the same values", word.at)
