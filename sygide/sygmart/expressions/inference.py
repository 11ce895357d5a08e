"""Finds the type of an expression from its variables and functions.

A constant has no type of its own: `1` may be a number or the name of a value. So the type is first
guessed here, and then handed down to the constants.
"""

from collections.abc import Iterator, Sequence

from sygide.core.variables import ENUMERATED, Variable
from sygide.sygmart.expressions import functions
from sygide.sygmart.expressions.context import Context
from sygide.sygmart.expressions.environment import Aggregate
from sygide.sygmart.expressions.literals import is_constant
from sygide.sygmart.expressions.places import named_place, working_string
from sygide.sygmart.expressions.syntax import (
    Call,
    Decimal,
    Expression,
    Name,
    Operation,
    Prefixed,
    Shift,
    Symbol,
)
from sygide.sygmart.expressions.types import DOUBLE, INTEGER, REFERENCE, STRING, Type, kind_of
from sygide.sygmart.expressions.vectors import elements


def common_type(nodes: Sequence[Expression], context: Context) -> Type:
    """The type of values that must go together."""
    found, leaves = guess(nodes, context), list(_leaves(nodes))
    first = leaves[0]
    if isinstance(first, Name) and not (
        context.environment.matches(first.path)
        or context.environment.matches(first.path[:-1])
        or first.text.isdecimal()
        or working_string(first, context)
        or is_constant(first, found or REFERENCE, context)
    ):
        raise context.environment.unknown(first.path)
    if found:
        return found
    if any(isinstance(leaf, Decimal) for leaf in leaves):
        return DOUBLE
    if not isinstance(first, Name):
        return REFERENCE if isinstance(first, Symbol) else STRING
    if all(isinstance(leaf, Name) and leaf.text in context.places for leaf in leaves):
        return REFERENCE
    numbers = all(isinstance(leaf, Name) and leaf.text.isdecimal() for leaf in leaves)
    return REFERENCE if named_place(first, context) and not numbers else INTEGER


def guess(nodes: Sequence[Expression], context: Context, wanted: Type | None = None) -> Type | None:
    """None if there are only constants."""
    typed = [(leaf, type_) for leaf in _leaves(nodes) for type_ in _types(leaf, context)]
    rivals = {id(type_): type_ for type_ in (wanted, *(type_ for _, type_ in typed)) if type_}.values()
    # In `cat = n`, n is a value of cat even if a variable has that name.
    types = [
        type_
        for leaf, type_ in typed
        if not any(is_constant(leaf, rival, context) for rival in rivals if rival is not type_)
    ]
    if not types:
        return typed[0][1] if typed and wanted is None else None
    first = next((type_ for type_ in types if isinstance(type_, Aggregate)), types[0])
    if isinstance(first, Variable) and any(_reaches_beyond(first, other) for other in types):
        return context.environment.definition.variables[first.slot]
    return first


def _reaches_beyond(part: Variable, other: Type) -> bool:
    """Whether it takes the whole variable to hold both of these parts."""
    if not (isinstance(other, Variable) and kind_of(other) in ENUMERATED and part.kind in ENUMERATED):
        return False
    return other.slot == part.slot and other.values != part.values and bool(other.mask & ~part.mask)


def _leaves(nodes: Sequence[Expression]) -> Iterator[Expression]:
    """The operands that have the type of the whole, from left to right."""
    waiting = list(reversed(nodes))
    while waiting:
        node = waiting.pop()
        if isinstance(node, Prefixed):
            waiting.append(node.operand)
        elif isinstance(node, Operation) and node.operator != "||":
            waiting += reversed(node.operands)
        else:
            yield node


def _types(leaf: Expression, context: Context) -> Sequence[Type]:
    environment = context.environment
    match leaf:
        case Name() if working_string(leaf, context):
            return [STRING]
        case Name() if leaf.bare in context.places and not (
            context.implicit and environment.spells(leaf.text)
        ):
            return ()
        case Name():
            found = [elements.type_of(leaf, variable) for variable in environment.matches(leaf.path)]
            return found or environment.matches(leaf.path[:-1])
        case Call():
            return [functions.result_type(leaf)]
        case Shift():
            return [environment.variable(leaf.receiver)]
        case Operation():
            return [STRING]
    return ()
