"""Reads conditions as formulas, and finds those that are never true."""

from collections.abc import Mapping
from dataclasses import replace
from hashlib import blake2b

from sygide.core.code import Code
from sygide.core.names import composed
from sygide.core.notes import Notes
from sygide.core.variables import ENUMERATED, REAL, TEXTUAL
from sygide.sygmart.expressions.conditions import condition
from sygide.sygmart.expressions.context import Context, Place
from sygide.sygmart.expressions.environment import Environment
from sygide.sygmart.expressions.inference import common_type
from sygide.sygmart.expressions.syntax import Expression, Operation, Prefixed, Relation
from sygide.sygmart.expressions.types import UNKNOWN, Type, is_number, kind_of
from sygide.sygmart.expressions.values import value
from sygide.sygmart.lint.findings import Finding
from sygide.sygmart.lint.logic import ORDERS, TRUE, All, Atom, Formula, Not, can_hold, either
from sygide.sygmart.transducer.rules import COMMON_PLACES, Dialect

_MIRROR = str.maketrans("<>", "><")


class _Spelling(Code):
    """Code that is never run, and is the same text for the same expression in any statement."""

    def constant(self, value: object) -> str:
        name = super().constant(value)
        return name if type(value) is int else f"k{blake2b(ascii(value).encode(), digest_size=8).hexdigest()}"


def context_for(environment: Environment, places: Mapping[str, Place] | None = None) -> Context:
    return Context(environment, _Spelling(), Notes(), places or {})


def comparable(constant: object, type_: Type) -> object:
    if isinstance(constant, str) and kind_of(type_) in TEXTUAL:
        return composed(constant)
    return float(constant) if isinstance(constant, int) and kind_of(type_) in REAL else constant


class Reader:
    """Keeps the first and smallest part that it finds can never hold."""

    def __init__(self) -> None:
        self.finding: Finding | None = None

    def read(self, node: Expression, context: Context) -> Formula:
        formula = self._formula(node, context)
        self.check(formula, node)
        return formula

    def check(self, formula: Formula, node: Expression) -> None:
        if not self.finding and not isinstance(formula, Atom) and not can_hold(formula):
            advice = "its comparisons cannot all hold at once; change one, or join them with '|'"
            if isinstance(node, Relation) and formula == Not(TRUE):
                advice = "check what its two sides name"
            self.finding = Finding("never-true", f"this condition is never true: {advice}", node.at)

    def _formula(self, node: Expression, context: Context) -> Formula:
        match node:
            case Operation(operator="&" | "|"):
                parts = tuple(self.read(operand, context) for operand in node.operands)
                return All(parts) if node.operator == "&" else either(*parts)
            case Prefixed(operator="!"):
                return Not(self.read(node.operand, context))
            case Relation() if (found := _comparison(node, context)) is not None:
                return found
        test = condition(node, context)
        if context.usage.has_effects or context.usage.recalls:
            return Atom(f"{test.code} at {node.at}")
        # Of a procedure, only the values that it needs are known.
        needs = [
            either(*(Atom(f"{values}[{slot}]", "=", it) for it in allowed))
            for (values, slot), allowed in test.keys.items()
        ]
        return All((Atom(test.code), *needs))


def _comparison(node: Relation, context: Context) -> Formula | None:
    type_, relator = common_type([node.left, node.right], context), node.relator
    if not (is_number(type_) or kind_of(type_) in (*ENUMERATED, *TEXTUAL)):
        return None
    left, right = value(node.left, type_, context), value(node.right, type_, context)
    if context.usage.recalls:  # DICT(@) gives another label after each read.
        return None
    if right.constant is UNKNOWN and (left.constant is not UNKNOWN or right.code < left.code):
        left, right, relator = right, left, relator.translate(_MIRROR)
    plain = relator.lstrip("!")
    formula: Formula
    if plain not in ORDERS:
        return None if right.constant is UNKNOWN else Atom(left.code, relator, right.constant)
    if left.code == right.code:
        formula = TRUE if ORDERS[plain](0, 0) else Not(TRUE)
    elif right.constant is UNKNOWN:
        formula = Atom(f"order({left.code}, {right.code})", plain, 0)
    elif plain == "=" or is_number(type_):
        formula = Atom(left.code, plain, comparable(right.constant, type_))
    else:
        return None
    return formula if plain == relator else Not(formula)


def never_true(node: Expression, context: Context) -> Finding | None:
    reader = Reader()
    with Notes().guard():
        reader.read(node, context)
    return reader.finding


def never_true_in(dialect: Dialect, node: Expression, environment: Environment) -> Finding | None:
    places = {**COMMON_PLACES, **dialect.places}
    context = context_for(environment, places)
    return never_true(
        node, replace(context, implicit=places["EC"], language=dialect.language, strings=dialect.strings)
    )
