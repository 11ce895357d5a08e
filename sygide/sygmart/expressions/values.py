"""Type-checks values and turns them into Python expressions (manual §1.3.1).

A constant has no type of its own: `1` may be a number or the name of a value. So the type is first
guessed from the variables of an expression, and then handed down to its constants.
"""

from collections.abc import Sequence
from typing import Any

from sygide.core.names import listed
from sygide.core.notes import At, Fault
from sygide.core.variables import ENUMERATED, RANGES, REAL, TEXTUAL, Kind, Variable, parse_number
from sygide.sygmart.expressions import functions, runtime, strings
from sygide.sygmart.expressions.context import Context, Place
from sygide.sygmart.expressions.environment import Aggregate
from sygide.sygmart.expressions.places import implicit_place, named_place, place
from sygide.sygmart.expressions.syntax import (
    Call,
    Decimal,
    Dimension,
    Expression,
    Name,
    Operation,
    Prefixed,
    Relation,
    Shift,
    Symbol,
)
from sygide.sygmart.expressions.types import (
    DOUBLE,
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
from sygide.sygmart.statements import Text, Word


def common_type(nodes: Sequence[Expression], context: Context) -> Type:
    """The type of values that must go together."""
    guesses = [found for node in nodes if (found := guess(node, context))]
    if guesses:
        return next((found for found in guesses if isinstance(found, Aggregate)), guesses[0])
    node = nodes[0]
    while isinstance(node, Operation | Prefixed):
        node = node.operand if isinstance(node, Prefixed) else node.operands[0]
    if not isinstance(node, Name):
        return DOUBLE if isinstance(node, Decimal) else STRING
    if named_place(node, context) and (node.bare in context.places or not node.text.isdecimal()):
        return REFERENCE
    if node.text.isdecimal():
        return INTEGER
    raise context.environment.unknown(node.path)


def guess(node: Expression, context: Context) -> Type | None:
    match node:
        case Name():
            return context.environment.find(node.path) or context.environment.find(node.path[:-1])
        case Call():
            return functions.result_type(node)
        case Shift():
            return context.environment.variable(node.receiver)
        case Prefixed():
            return guess(node.operand, context)
        case Operation(operator="||"):
            return STRING
        case Operation():
            return next((found for operand in node.operands if (found := guess(operand, context))), None)
    return None


def own_value(node: Expression, context: Context) -> Value:
    """The value in its own type."""
    return value(node, common_type([node], context), context)


def value(node: Expression, wanted: Type, context: Context) -> Value:
    found = _compile(node, wanted, context)
    if isinstance(wanted, Aggregate) and isinstance(found.type, Variable) and _holds(wanted, found.type):
        if found.constant is not UNKNOWN:
            return constant(runtime.members(found.type, found.constant), wanted, context)
        return Value(
            context.code.call(runtime.members, context.code.constant(found.type), found.code), wanted
        )
    if not agree(found.type, wanted):
        hint = conversion_hint(found.type, wanted)
        raise Fault(f"this is {describe(found.type)}, where {describe(wanted)} is expected{hint}", node.at)
    return found


def constant(content: Any, type_: Type, context: Context) -> Value:
    return Value(context.code.constant(content), type_, content)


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


def _holds(aggregate: Aggregate, variable: Variable) -> bool:
    return bool(variable.name) and any(part.slot == variable.slot for part in aggregate.parts)


def _compile(node: Expression, wanted: Type, context: Context) -> Value:
    match node:
        case Name():
            return _name(node, wanted, context)
        case Text() | Decimal():
            return _literal(node, wanted, context)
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
        case Symbol() | Dimension():
            return Value(place(node, context).label, REFERENCE)


def _name(node: Name, wanted: Type, context: Context) -> Value:
    environment = context.environment
    variable = environment.find(node.path)
    last = node.path[-1]
    if node.arguments is None and not (variable and context.implicit and agree(variable, wanted)):
        owner = environment.find(node.path[:-1]) if len(node.path) > 1 else wanted
        if owner and isinstance(last, Text):
            return _literal(last, owner, context)
        if owner and isinstance(last, Word) and (found := _named_constant(last, owner, context)):
            return found
        if owner and variable is None:
            raise _not_a_constant(last, owner, context)
    if variable is None:
        raise environment.unknown(node.path)
    arguments = node.arguments or ()
    if kind_of(variable) is Kind.STRING and len(arguments) in (2, 3):
        where = place(arguments[0], context) if len(arguments) == 3 else implicit_place(node, context)
        return substring(read(variable, where, context), *arguments[-2:], context=context)
    if len(arguments) > 1:
        raise Fault(f"'{node.text}' takes one point; only a string takes (point, start, length)", node.at)
    return read(
        variable, place(arguments[0], context) if arguments else implicit_place(node, context), context
    )


def _named_constant(word: Word, type_: Type, context: Context) -> Value | None:
    if kind_of(type_) is Kind.REFERENCE and (where := named_place(Name((word,), None, word.at), context)):
        return Value(context.code.call(runtime.reference, where.label), type_)
    if word.text == "0":
        return constant(type_.null if isinstance(type_, Variable) else frozenset(), type_, context)
    if word.text.isdecimal() and is_number(type_):
        return _number(word.text, word.at, DOUBLE if kind_of(type_) in REAL else None, type_, context)
    owners = [part for part in _variables(type_) if part.kind in ENUMERATED]
    bits = [(owner, bit) for owner in owners for bit in owner.bits.matches(word.text)]
    if len(bits) > 1:
        choices = listed((f"{owner.name}->{owner.show(bit)}" for owner, bit in bits), "or")
        raise Fault(f"'{word.text}' is ambiguous: write {choices}", word.at)
    return constant(bits[0][1], bits[0][0], context) if bits else None


def _variables(type_: Type) -> tuple[Variable, ...]:
    return type_.parts if isinstance(type_, Aggregate) else (type_,)


def _not_a_constant(word: Word | Text, type_: Type, context: Context) -> Fault:
    if word.text in context.hints:
        return Fault(context.hints[word.text], word.at)
    if isinstance(type_, Aggregate):
        return Fault(f"'{word.text}' is not a value of any variable of {type_.name}", word.at)
    if type_.kind in ENUMERATED:
        return Fault(type_.not_a_value(word.text), word.at)
    if type_.kind is Kind.REFERENCE:
        return Fault(f"unknown point or format '{word.text}'", word.at)
    unknown = context.environment.unknown((word,))
    if type_.kind in TEXTUAL and not unknown.note.message.endswith("?"):
        return Fault(f"{describe(type_)} is written between quotes: '{word.text}'", word.at)
    return unknown


def _literal(node: Text | Decimal, wanted: Type, context: Context) -> Value:
    potentials = [variable for variable in _variables(wanted) if variable.kind in TEXTUAL]
    if isinstance(node, Text) and len(potentials) == 1:
        return constant(node.text, potentials[0], context)
    if isinstance(wanted, Variable) and wanted.kind in REAL:
        return _number(node.text, node.at, wanted, wanted, context)
    if isinstance(node, Decimal):
        return _number(node.text, node.at, DOUBLE, DOUBLE, context)
    if isinstance(wanted, Aggregate):
        raise Fault(f"say which variable of {wanted.name} this is a value of: variable->'…'", node.at)
    if wanted.kind in (*ENUMERATED, *RANGES):
        raise Fault(f"this is a string, where {describe(wanted)} is expected, with no quotes", node.at)
    return constant(node.text, STRING, context)


def _number(text: str, at: At, real: Variable | None, type_: Type, context: Context) -> Value:
    try:
        return constant(parse_number(text, real.kind if real else Kind.LONG), type_, context)
    except ValueError as error:
        raise Fault(str(error), at) from None


def _shift(node: Shift, context: Context) -> Value:
    receiver, sender = context.environment.variable(node.receiver), own_value(node.sender, context)
    if kind_of(receiver) is kind_of(sender.type) is Kind.POTENTIAL:
        return Value(sender.code, receiver)
    source = sender.type
    if (
        isinstance(receiver, Aggregate)
        or isinstance(source, Aggregate)
        or not (receiver.kind in ENUMERATED and source.kind in ENUMERATED)
    ):
        raise Fault(f"{describe(source)} cannot be shifted onto {describe(receiver)}", node.at)
    if _width(source) > _width(receiver):
        raise Fault(f"{source.name} has more values than {receiver.name} can stand for", node.at)
    code = f"({sender.code} >> {source.offset} << {receiver.offset})"
    return Value(context.code.call(runtime.shifted, code, context.code.constant(receiver)), receiver)


def _width(variable: Variable) -> int:
    """The manual's "internal dimension" (§6.3.4)."""
    return len(variable.values) if variable.kind is Kind.SET else len(variable.values).bit_length()


def _prefixed(node: Prefixed, wanted: Type, context: Context) -> Value:
    if node.operator == "!":
        raise Fault("'!' negates a condition in parentheses; a set's complement is written '^'", node.at)
    own_type = guess(node.operand, context)
    operand = value(node.operand, own_type if own_type and not is_set(wanted) else wanted, context)
    if node.operator in "+-" and is_number(operand.type):
        if operand.constant is UNKNOWN:
            return Value(f"({node.operator}{operand.code})", operand.type)
        return constant(
            -operand.constant if node.operator == "-" else operand.constant, operand.type, context
        )
    if node.operator == "^" and isinstance(operand.type, Aggregate):
        everything = frozenset[Any]().union(
            *(runtime.members(p, p.mask) for p in operand.type.parts if p.mask)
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
    own_type = guess(node, context)
    keeps_wanted = own_type is None or isinstance(wanted, Aggregate) or agree(own_type, wanted)
    type_ = wanted if own_type is None or keeps_wanted else own_type
    if not fits(type_):
        hint = "; strings are joined with '||'" if kind_of(type_) is Kind.STRING else ""
        if node.operator in "|&":
            hint = f"; to join conditions, write (a = b) {node.operator} (a = c)"
        raise Fault(f"'{node.operator}' does not apply to {describe(type_)}{hint}", node.at)
    operands = [value(operand, type_, context) for operand in node.operands]
    if node.operator == ":-":
        divide = runtime.divide_reals if kind_of(type_) in REAL else runtime.divide_integers
        return Value(context.code.call(divide, *(operand.code for operand in operands)), type_)
    if node.operator == "|" and all(operand.constant is not UNKNOWN for operand in operands):
        return constant(runtime.union([operand.constant for operand in operands]), type_, context)
    return Value(f"({f' {node.operator} '.join(operand.code for operand in operands)})", type_)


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
    type_ = guess(node, context)
    if isinstance(type_, Variable) and type_.kind in (Kind.EXCLUSIVE, Kind.POTENTIAL):
        return context.code.call(
            runtime.as_count, context.code.constant(type_), value(node, type_, context).code
        )
    return value(node, INTEGER, context).code
