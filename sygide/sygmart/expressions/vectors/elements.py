"""Compiles `v(label, index, TYPE)`: one element of a vector."""

from dataclasses import replace
from functools import partial

from sygide.core.names import listed
from sygide.core.notes import Fault
from sygide.core.variables import Kind, Variable
from sygide.sygmart.expressions import values
from sygide.sygmart.expressions.context import Context, Place
from sygide.sygmart.expressions.numbers import LAYOUTS
from sygide.sygmart.expressions.places import implicit_place, place
from sygide.sygmart.expressions.syntax import Expression, Name
from sygide.sygmart.expressions.types import INTEGER, Type, Value, kind_of
from sygide.sygmart.expressions.vectors import packing

TYPES = {kind.value: Variable("", kind, 0) for kind in LAYOUTS}


def keyword(node: Expression) -> str:
    return (node.bare or "").upper() if isinstance(node, Name) else ""


def element_type(node: Expression) -> Variable:
    if keyword(node) not in TYPES:
        raise Fault(f"expected the type of the vector's elements: {listed(TYPES, 'or')}", node.at)
    return TYPES[keyword(node)]


def is_element(node: Name, variable: Type) -> bool:
    return kind_of(variable) is Kind.VECTOR and len(node.arguments or ()) > 1


def type_of(node: Name, variable: Type) -> Type:
    """The type of what this use of the variable names."""
    return element_type(node.arguments[-1]) if node.arguments and is_element(node, variable) else variable


def _index(node: Name, where: Place, context: Context) -> str:
    assert node.arguments
    return values.value(
        node.arguments[-2], INTEGER, replace(context, implicit=context.implicit or where)
    ).code


def label_of(node: Name, context: Context) -> Place:
    *points, index, _ = node.arguments or ()
    name = index.bare if isinstance(index, Name) else None
    is_index = context.implicit and name and (name.isdecimal() or context.environment.spells(name))
    if len(points) > 1 or (not points and name in context.places and not is_index):
        raise Fault(f"an element of a vector is written {node.text}(point, index, type)", node.at)
    return place(points[0], context) if points else implicit_place(node, context)


def read(node: Name, vector: Variable, context: Context) -> Value:
    assert node.arguments
    type_, where = element_type(node.arguments[-1]), label_of(node, context)
    whole, index = values.read(vector, where, context).code, _index(node, where, context)
    return Value(context.code.call(partial(packing.element, type_.kind), whole, index), type_)


def changed(node: Name, vector: Variable, where: Place, new: Expression, context: Context) -> Value:
    """The whole vector, after this element is assigned."""
    assert node.arguments
    type_ = element_type(node.arguments[-1])
    whole, index = values.read(vector, where, context).code, _index(node, where, context)
    number = values.value(new, type_, context).code
    return Value(context.code.call(partial(packing.with_element, type_.kind), whole, index, number), vector)
