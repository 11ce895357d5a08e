"""Constants, read in the type that their place calls for (manual §1.2)."""

from typing import Any

from sygide.core.names import listed, suggestion
from sygide.core.notes import Fault
from sygide.core.variables import ENUMERATED, RANGES, REAL, TEXTUAL, Kind, Variable, parse_number
from sygide.sygmart.expressions import runtime
from sygide.sygmart.expressions.context import Context
from sygide.sygmart.expressions.environment import Aggregate
from sygide.sygmart.expressions.places import named_place, no_such_place
from sygide.sygmart.expressions.syntax import Decimal, Expression, Name
from sygide.sygmart.expressions.types import DOUBLE, STRING, Type, Value, describe, is_number, kind_of
from sygide.sygmart.statements import Text, Word


def constant(content: Any, type_: Type, context: Context) -> Value:
    return Value(context.code.constant(content), type_, content)


def is_constant(node: Expression, type_: Type, context: Context) -> bool:
    """Whether the node is a bare name of one of the type's values."""
    if not (isinstance(node, Name) and node.bare):
        return False
    if kind_of(type_) is Kind.REFERENCE:
        return node.text in context.places or context.environment.formats.get(node.text) is not None
    return any(owner.bits.matches(node.text) for owner in _enumerations(type_))


def named_constant(word: Word, type_: Type, context: Context) -> Value | None:
    if kind_of(type_) is Kind.REFERENCE and (where := named_place(_as_name(word), context)):
        if where.is_format and where.refusal:
            raise Fault(f"{where.refusal}, so no reference can lead to it", word.at)
        if context.is_assignment or not context.language:
            context.lends(where)
        return Value(context.code.call(runtime.reference, where.label), type_)
    if word.text == "0":
        return constant(type_.null if isinstance(type_, Variable) else frozenset(), type_, context)
    if word.text.isdecimal() and is_number(type_):
        return _number(word, type_, context)
    bits = [(owner, bit) for owner in _enumerations(type_) for bit in owner.bits.matches(word.text)]
    if isinstance(type_, Variable):
        # A variable's own value hides those of its parts, which have a longer name.
        bits = [(owner, bit) for owner, bit in bits if not any(bit & it.mask for it in owner.parts)] or bits
    if len(bits) > 1 and not _is_faulty(type_):
        choices = listed((f"{owner.name}->{owner.show(bit)}" for owner, bit in bits), "or")
        raise Fault(f"'{word.text}' is ambiguous: write {choices}", word.at)
    return constant(bits[0][1], bits[0][0], context) if bits else None


def not_a_constant(word: Word, type_: Type, context: Context) -> Fault:
    if isinstance(type_, Aggregate):
        hint = suggestion(word.text, [name for owner in _enumerations(type_) for name in owner.values])
        return Fault(f"'{word.text}' is not a value of any variable of {type_.name}{hint}", word.at)
    if type_.kind in ENUMERATED:
        return Fault(type_.not_a_value(word.text), word.at)
    if type_.kind is Kind.REFERENCE:
        return no_such_place(_as_name(word), context)
    if type_.kind in TEXTUAL:
        return Fault(f"{describe(type_)} is written between quotes: '{word.text}'", word.at)
    if type_.kind is Kind.VECTOR and word.text.isdecimal():
        return Fault(f"this is a number, where a vector is expected: %VECTEUR(ARITH: {word.text})", word.at)
    return context.environment.unknown((word,))


def literal(node: Text | Decimal, wanted: Type, context: Context) -> Value:
    textual = [variable for variable in _variables(wanted) if variable.kind in TEXTUAL]
    if isinstance(node, Text) and (len(textual) == 1 or (textual and _is_faulty(wanted))):
        return constant(node.text, textual[0], context)
    if kind_of(wanted) in REAL:
        return _number(node, wanted, context)
    if isinstance(node, Decimal):
        return _number(node, DOUBLE, context)
    if isinstance(wanted, Aggregate):
        raise Fault(f"say which variable of {wanted.name} this is a value of: variable->'…'", node.at)
    if wanted.kind in (*ENUMERATED, *RANGES):
        advice = "" if node.text else "; the null value is 0"
        raise Fault(f"{describe(wanted)} is written without quotes{advice}", node.at)
    return constant(node.text, STRING, context)


def _number(node: Word | Text | Decimal, type_: Type, context: Context) -> Value:
    # A whole number that its variable cannot hold is an error only when it is stored.
    kind = type_.kind if isinstance(type_, Variable) and type_.kind in REAL else Kind.LONG
    try:
        return constant(parse_number(node.text, kind), type_, context)
    except ValueError as error:
        raise Fault(str(error), node.at) from None


def _is_faulty(type_: Type) -> bool:
    return isinstance(type_, Aggregate) and type_.faulty


def _variables(type_: Type) -> tuple[Variable, ...]:
    return type_.parts if isinstance(type_, Aggregate) else (type_,)


def _enumerations(type_: Type) -> list[Variable]:
    return [variable for variable in _variables(type_) if variable.kind in ENUMERATED]


def _as_name(word: Word) -> Name:
    return Name((word,), None, word.at)
