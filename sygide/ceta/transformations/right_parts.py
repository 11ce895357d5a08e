"""Compiles what a rule does: its operations, its assignments and its control."""

from collections.abc import Collection
from contextlib import suppress

from sygide.ceta.transformations import left_parts, syntax
from sygide.ceta.transformations.checker import Reported, Scope, check_alike, known_point, mask, number
from sygide.ceta.transformations.left_parts import written
from sygide.ceta.transformations.runtime import rules
from sygide.ceta.transformations.runtime.figures import Check, Link, size_of
from sygide.ceta.transformations.runtime.rules import Action, Branch
from sygide.ceta.transformations.syntax import Word
from sygide.core.names import suggestion
from sygide.core.notes import Fault, Notes

_UNARY = {"DETA": rules.detachment, "ABS": rules.absorption}
_BINARY = {"ECH": rules.exchange, "SUBST": rules.substitution}


def branch(node: syntax.Branch, size: int, scope: Scope, rule_names: Collection[str], notes: Notes) -> Branch:
    schema: list[Link | Check] = []
    for point, groups in node.extensions:
        known = size + size_of(schema)
        schema += left_parts.schema(groups, known_point(point, known), known, scope)
    side = _Side(size + size_of(schema), scope, rule_names)
    if node.condition:
        with notes.guard(), suppress(Reported):
            schema += left_parts.conjuncts(node.condition, side.size, scope)
    for action in node.actions:
        with notes.guard(), suppress(Reported):
            side.add(action)
    for new, word in side.new.items():
        if new not in side.placed and not notes.failed:
            last = f"the figure's last point is {side.size - 1}"
            notes.error(f"point {new} is new ({last}), but is never put in the tree", word.at)
    actions, arrow = tuple(side.actions), node.arrow.at
    return Branch(schema, actions, tuple(side.new), arrow, side.pivot, side.next_rule, side.ending)


class _Side:
    def __init__(self, size: int, scope: Scope, rule_names: Collection[str]) -> None:
        self.size, self._scope, self._rule_names = size, scope, rule_names
        self.actions: list[Action] = []
        self.new: dict[int, Word] = {}
        self.placed: set[int] = set()
        self.pivot: int | None = None
        self.next_rule: str | None = None
        self.ending = ""
        self._controls: list[str] = []

    def add(self, node: syntax.Action) -> None:
        if isinstance(node, syntax.Control):
            self._control(*node)
        elif isinstance(node, syntax.Operation):
            self.actions.append(self._operation(*node))
        elif isinstance(node, syntax.Assignment):
            self.actions.append(self._assignment(node))
        else:
            self.actions.append(self._naming(*node))

    def _point(self, word: Word) -> int:
        if (point := number(word)) >= self.size:
            self.new.setdefault(point, word)
        return point

    def _operation(self, operator: Word, words: syntax.Words) -> Action:
        name, points = operator.text, [self._point(word) for word in words]
        if len(points) == 1:
            return Action(_UNARY[name](points[0]), f"{name} {points[0]}", (operator.at[0], words[0].at[1]))
        x, y = points
        text, at = f"{x} {name} {y}", (words[0].at[0], words[1].at[1])
        self.placed.update(points if name.upper() == "ECH" else [y])
        if x == y:
            raise Fault(f"{name} needs two different points", at)
        if name.upper() in _BINARY:
            return Action(_BINARY[name.upper()](x, y), text, at)
        if how := self._scope.relation(operator, *_BINARY).insertion:
            return Action(rules.insertion(x, how, y), text, at)
        advice = "use AINE, BENJ, CADET, PRECEDENT, FNE or FBENJ"
        raise Fault(f"{name} gives no one place at which to insert a point; {advice}", operator.at)

    def _naming(self, point: Word, symbol: Word) -> Action:
        target, at = self._point(point), (point.at[0], symbol.at[1])
        if symbol.is_number:
            effect = rules.copy(target, known_point(symbol, self.size), target >= self.size)
        else:
            effect = rules.assignment(target, 0, lambda before: symbol.text)
        return Action(effect, f"{target} := {written((symbol,))}", at)

    def _assignment(self, node: syntax.Assignment) -> Action:
        (name, point), value = node
        assert point
        variable, target = self._scope.variable(name), self._point(point)
        if isinstance(value, syntax.Slot):
            other, source = self._scope.variable(value.variable), known_point(value.point, self.size)
            check_alike(variable, other, value.variable)
            effect = rules.assignment(target, variable.slot, lambda before: before[source][other.slot])
            text, last = f"{other.name}[{source}]", value.variable
        else:
            if value[1:] and not variable.values:
                raise Fault(f"'{variable.name}' holds one text, not a set of values", value[1].at)
            constant = mask(variable, value) if variable.values else value[0].text
            effect = rules.assignment(target, variable.slot, lambda before: constant)
            text, last = written(value), value[-1]
        return Action(effect, f"{variable.name}[{target}] := {text}", (name.at[0], last.at[1]))

    def _control(self, keyword: Word, argument: Word | None) -> None:
        for earlier in self._controls:
            if {earlier, keyword.text} not in ({"PIVOT", "NEXT"}, {"PIVOT", "DONE"}):
                raise Fault(f"{keyword.text} cannot follow {earlier} in one right-hand side", keyword.at)
        self._controls.append(keyword.text)
        if argument is None:
            self.ending = keyword.text
        elif keyword.text == "PIVOT":
            self.pivot = self._point(argument)
        elif argument.text in self._rule_names:
            self.next_rule = argument.text
        elif argument.text not in self._scope.broken:
            hint = suggestion(argument.text, self._rule_names)
            raise Fault(f"this file has no rule '{argument.text}'{hint}", argument.at)
