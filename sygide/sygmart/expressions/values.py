"""Type-checks values and turns them into Python expressions (manual §1.3.1)."""

from dataclasses import replace
from typing import Any

from sygide.core.notes import Fault
from sygide.core.variables import ENUMERATED, REAL, Kind, Variable, single_precision
from sygide.sygmart.expressions import functions, inference, ranks, runtime, strings
from sygide.sygmart.expressions.context import Context, Place
from sygide.sygmart.expressions.environment import Aggregate
from sygide.sygmart.expressions.literals import constant, literal, named_constant, not_a_constant
from sygide.sygmart.expressions.places import implicit_place, place, working_string
from sygide.sygmart.expressions.syntax import (
    Call,
    Decimal,
    Dimension,
    Expression,
    Headed,
    Name,
    Operation,
    Prefixed,
    Relation,
    Shift,
    Symbol,
)
from sygide.sygmart.expressions.types import (
    DOUBLE,
    FLOAT,
    INTEGER,
    REFERENCE,
    STRING,
    UNKNOWN,
    Type,
    Value,
    agree,
    conversion_hint,
    describe,
    is_number,
    is_set,
    kind_of,
)
from sygide.sygmart.expressions.vectors import elements
from sygide.sygmart.statements import Text


def own_value(node: Expression, context: Context) -> Value:
    """The value in its own type."""
    return value(node, inference.common_type([node], context), context)


def value(node: Expression, wanted: Type, context: Context) -> Value:
    found = _compile(node, wanted, context)
    source = found.type
    if isinstance(wanted, Aggregate) and isinstance(source, Variable) and wanted.overlaps(source):
        if found.constant is not UNKNOWN:
            return constant(runtime.members(source, found.constant), wanted, context)
        return Value(context.code.call(runtime.members, context.code.constant(source), found.code), wanted)
    if not agree(source, wanted):
        hint = conversion_hint(source, wanted)
        raise Fault(f"this is {describe(source)}, where {describe(wanted)} is expected{hint}", node.at)
    if (
        isinstance(source, Variable)
        and isinstance(wanted, Variable)
        and source.values == wanted.values
        and source.offset != wanted.offset
    ):
        return Value(_realigned(found.code, source, wanted), wanted)
    return found


def _realigned(code: str, source: Variable, target: Variable) -> str:
    return f"({code} >> {source.offset} << {target.offset})"


def read(variable: Type, where: Place, context: Context) -> Value:
    if isinstance(variable, Aggregate):
        parts = context.code.constant(variable.parts)
        return Value(context.code.call(runtime.gather, parts, where.values), variable)
    code = f"{where.values}[{variable.slot}]"
    if is_part(variable, context):
        return Value(f"({code} & {context.code.constant(variable.mask)})", variable)
    return Value(code, variable, home=(where.values, variable.slot))


def is_part(variable: Variable, context: Context) -> bool:
    return variable.mask != context.environment.definition.variables[variable.slot].mask


def _compile(node: Expression, wanted: Type, context: Context) -> Value:
    match node:
        case Name():
            return _name(node, wanted, context)
        case Text() | Decimal():
            return literal(node, wanted, context)
        case Call():
            return functions.call(node, context)
        case Shift():
            return _shift(node, context)
        case Prefixed():
            return _prefixed(node, wanted, context)
        case Operation():
            return _operation(node, wanted, context)
        case Relation():
            raise Fault(f"this is a condition, where {describe(wanted)} is expected", node.at)
        case Headed():
            raise Fault("only the arguments of %VECTEUR start with a name and ':'", node.at)
        case Symbol() | Dimension():
            return Value(context.code.call(runtime.reference, place(node, context).label), REFERENCE)


def _name(node: Name, wanted: Type, context: Context) -> Value:
    if node.arguments is None and (found := _constant(node, wanted, context)):
        return found
    if text := working_string(node, context):
        _, *piece = node.arguments or ()
        if len(piece) not in (0, 2):
            raise Fault("a piece of a string is written CHAINE(CC, start, length)", node.at)
        return substring(Value(text, STRING), *piece, context=context) if piece else Value(text, STRING)
    variable, arguments = context.environment.variable(node.path), node.arguments or ()
    if len(arguments) <= 1:
        where = place(arguments[0], context) if arguments else implicit_place(node, context)
        return read(variable, where, context)
    if isinstance(variable, Variable) and variable.kind is Kind.VECTOR:
        return elements.read(node, variable, context)
    if kind_of(variable) is not Kind.STRING:
        raise Fault(f"'{node.text}' takes one point; only a string takes (point, start, length)", node.at)
    *points, start, length = arguments
    first = start.text if isinstance(start, Name | Symbol) else ""
    is_position = context.implicit and (first.isdecimal() or context.environment.spells(first))
    if len(points) > 1 or (not points and first in context.places and not is_position):
        raise Fault(f"a piece of a string is written {node.text}(point, start, length)", node.at)
    where = place(points[0], context) if points else implicit_place(node, context)
    bounds = replace(context, implicit=context.implicit or where)
    return substring(read(variable, where, context), start, length, context=bounds)


def _constant(node: Name, wanted: Type, context: Context) -> Value | None:
    """None if the name is to be read as a variable."""
    environment, last = context.environment, node.path[-1]
    variables = environment.matches(node.path)
    if len(node.path) > 1:
        owner = None if variables else environment.find(node.path[:-1])
    else:
        fitting = context.implicit and any(agree(variable, wanted) for variable in variables)
        owner = None if fitting and environment.spells(last.text) else wanted
    if owner is None:
        return None
    if isinstance(last, Text):
        return literal(last, owner, context)
    if found := named_constant(last, owner, context):
        return found
    if last.text in context.hints and kind_of(owner) is Kind.REFERENCE:
        raise Fault(context.hints[last.text], last.at)
    if not variables or (kind_of(owner) in ENUMERATED and kind_of(variables[0]) not in ENUMERATED):
        raise not_a_constant(last, owner, context)
    return None


def _shift(node: Shift, context: Context) -> Value:
    receiver, sender = context.environment.variable(node.receiver), own_value(node.sender, context)
    if kind_of(receiver) is kind_of(sender.type) is Kind.POTENTIAL:
        return Value(sender.code, receiver)
    source = sender.type
    if (
        isinstance(receiver, Aggregate)
        or isinstance(source, Aggregate)
        or not {receiver.kind, source.kind} <= {*ENUMERATED, Kind.POTENTIAL}
    ):
        raise Fault(f"{describe(source)} cannot be shifted onto {describe(receiver)}", node.at)
    if Kind.POTENTIAL in (receiver.kind, source.kind):
        return Value(context.code.call(ranks.shifter(source, receiver), sender.code), receiver)
    if len(source.values) > len(receiver.values) and _width(source) > _width(receiver):
        raise Fault(f"{source.name} has more values than {receiver.name} can stand for", node.at)
    code = _realigned(sender.code, source, receiver)
    return Value(context.code.call(runtime.shifted, code, context.code.constant(receiver)), receiver)


def _width(variable: Variable) -> int:
    """The manual's "internal dimension" (§6.3.4)."""
    return len(variable.values) if variable.kind is Kind.SET else len(variable.values).bit_length()


def _prefixed(node: Prefixed, wanted: Type, context: Context) -> Value:
    if node.operator == "!":
        raise Fault("'!' negates a condition in parentheses; a set's complement is written '^'", node.at)
    own_type = None if is_set(wanted) else inference.guess([node.operand], context, wanted)
    operand = value(node.operand, own_type or wanted, context)
    if node.operator in "+-" and is_number(operand.type):
        if operand.constant is UNKNOWN:
            return Value(f"({node.operator}{operand.code})", operand.type)
        return constant(
            -operand.constant if node.operator == "-" else operand.constant, operand.type, context
        )
    if node.operator == "^" and isinstance(operand.type, Aggregate):
        everything = frozenset[Any]().union(
            *(runtime.members(p, p.mask) for p in operand.type.parts if p.kind in ENUMERATED)
        )
        return Value(f"({context.code.constant(everything)} - {operand.code})", operand.type)
    if node.operator == "^" and isinstance(operand.type, Variable) and operand.type.kind is Kind.SET:
        return Value(f"({context.code.constant(operand.type.mask)} & ~{operand.code})", operand.type)
    raise Fault(f"'{node.operator}' does not apply to {describe(operand.type)}", node.at)


def _operation(node: Operation, wanted: Type, context: Context) -> Value:
    if node.operator == "||":
        pieces = [value(operand, STRING, context).code for operand in node.operands]
        return Value(context.code.call(strings.joined, *pieces), STRING)
    fits = is_set if node.operator in "|&" else is_number
    own_type = None if fits(wanted) else inference.guess([node], context, wanted)
    type_ = own_type if own_type and fits(own_type) else wanted
    if not fits(type_):
        hint = "; strings are joined with '||'" if kind_of(type_) is Kind.STRING else ""
        if node.operator in "|&":
            hint += f"; in a condition, compare each value on its own: (a = b) {node.operator} (a = c)"
        raise Fault(f"'{node.operator}' does not apply to {describe(type_)}{hint}", node.at)
    operands = [value(operand, type_, context) for operand in node.operands]
    if node.operator == "|" and all(operand.constant is not UNKNOWN for operand in operands):
        return constant(runtime.union([operand.constant for operand in operands]), type_, context)
    codes = [operand.code for operand in operands]
    if node.operator == ":-":
        divide = runtime.divide_reals if kind_of(type_) in REAL else runtime.divide_integers
        code = context.code.call(divide, *codes)
    else:
        code = f"({f' {node.operator} '.join(codes)})"
    if kind_of(type_) not in REAL:
        return Value(code, type_)
    if all(kind_of(operand.type) is Kind.FLOAT for operand in operands):
        return Value(context.code.call(single_precision, code), FLOAT)
    return Value(code, DOUBLE)


def substring(whole: Value, start: Expression, length: Expression, *, context: Context) -> Value:
    origin, leftwards = string_origin(start, context)
    extent = "None" if isinstance(length, Symbol) and length.text == "*" else string_bound(length, context)
    return Value(context.code.call(strings.substring, whole.code, origin, leftwards, extent), STRING)


def string_origin(node: Expression, context: Context) -> tuple[str, str]:
    """Code for where a piece of a string starts, and for whether it runs leftwards."""
    if isinstance(node, Prefixed) and node.operator in "+-":
        return string_bound(node.operand, context), str(node.operator == "-")
    return string_bound(node, context), "False"


def string_bound(node: Expression, context: Context) -> str:
    """Code for a count of characters, or for a character to look for."""
    if isinstance(node, Text):
        if not node.text:
            raise Fault("give a character to look for, or a number", node.at)
        return context.code.constant(node.text)
    type_ = inference.guess([node], context)
    if isinstance(type_, Variable) and type_.kind in (Kind.EXCLUSIVE, Kind.POTENTIAL):
        return context.code.call(
            runtime.as_count, context.code.constant(type_), value(node, type_, context).code
        )
    return value(node, INTEGER, context).code
