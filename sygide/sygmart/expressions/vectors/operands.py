"""Compiles the arguments of the functions on vectors into code that gives arrays."""

from functools import partial

from sygide.core.names import counted
from sygide.core.notes import Fault
from sygide.core.variables import Kind, Variable
from sygide.sygmart.expressions.context import Context
from sygide.sygmart.expressions.environment import Matrix
from sygide.sygmart.expressions.inference import guess
from sygide.sygmart.expressions.syntax import Call, Expression, Name
from sygide.sygmart.expressions.types import INTEGER, VECTOR, kind_of
from sygide.sygmart.expressions.values import value
from sygide.sygmart.expressions.vectors import arrays


def array(node: Expression, kind: Kind, context: Context) -> str:
    return context.code.call(partial(arrays.unpack, kind), value(node, VECTOR, context).code)


def indices(node: Expression, context: Context) -> str:
    return array(node, Kind.INTEGER, context)


def packed(code: str, kind: Kind, context: Context) -> str:
    return context.code.call(partial(arrays.pack, kind), code)


def matrix(node: Expression, context: Context) -> Matrix:
    matrices = context.environment.matrices
    if not (isinstance(node, Name) and node.bare):
        raise Fault("expected the name of a matrix", node.at)
    if (found := matrices.get(node.text)) is None:
        raise Fault(matrices.unknown("matrix", node.text), node.at)
    return found


def _arguments_of(function: str, count: int, node: Expression) -> tuple[Expression, ...]:
    """Empty unless the node calls this function."""
    if not (isinstance(node, Call) and node.function == function):
        return ()
    if len(node.arguments) != count or node.conversion:
        raise Fault(f"%{function} takes {counted(count, 'argument')}, and no conversion", node.at)
    return node.arguments


def first(node: Expression, type_: Variable, context: Context) -> str:
    """A vector, or `%N(length)`."""
    if arguments := _arguments_of("N", 1, node):
        return context.code.call(arrays.null, value(arguments[0], INTEGER, context).code)
    return array(node, type_.kind, context)


def second(node: Expression, type_: Variable, context: Context) -> str:
    """A vector, a number or `%P(…)`, as an `Operand`."""
    if not _arguments_of("P", 2, node) and kind_of(guess([node], context) or type_) is Kind.VECTOR:
        return context.code.call(arrays.given, array(node, type_.kind, context))
    return content(node, type_, context)


def content(node: Expression, type_: Variable, context: Context) -> str:
    """A number or `%P(…)`, as an `Operand`."""
    if not (arguments := _arguments_of("P", 2, node)):
        return context.code.call(arrays.filled, value(node, type_, context).code)
    *factors, number = _arguments_of("V", 2, arguments[1]) or arguments[1:]
    return context.code.call(
        arrays.placed,
        indices(arguments[0], context),
        value(number, type_, context).code,
        *(indices(factor, context) for factor in factors),
    )
