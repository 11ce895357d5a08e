"""Compiles the four forms of `%OPERATIONV`, which assigns to its second argument."""

from functools import partial

from sygide.core.notes import Fault
from sygide.core.variables import REAL, Kind, Variable
from sygide.sygmart.expressions.context import Context
from sygide.sygmart.expressions.environment import Matrix
from sygide.sygmart.expressions.syntax import Call, Expression, Name, Symbol
from sygide.sygmart.expressions.types import VECTOR, Value
from sygide.sygmart.expressions.vectors import arrays, operands
from sygide.sygmart.expressions.vectors.elements import element_type


def receiver(node: Call, context: Context) -> tuple[Name, Variable]:
    if len(node.arguments) != 5 or node.conversion:
        raise Fault("write %OPERATIONV(operation, result, operand, operand, type)", node.at)
    target = node.arguments[1]
    if isinstance(target, Name) and len(target.arguments or ()) <= 1:
        variable = context.environment.variable(target.path)
        if isinstance(variable, Variable) and variable.kind is Kind.VECTOR:
            return target, variable
    raise Fault("expected the vector variable that takes the result", target.at)


def result(node: Call, context: Context) -> Value:
    operation, _, first, second, last = node.arguments
    type_, call = element_type(last), context.code.call
    sign = operation.text if isinstance(operation, Symbol) else ""
    if sign == "%":
        code, type_ = operands.array(second, type_.kind, context), element_type(first)
    elif sign == "~":
        indices = operands.indices(first, context)
        code = call(arrays.permutation, indices, operands.array(second, type_.kind, context))
    elif sign in ("+", "-", "*", "/"):
        left, right = operands.first(first, type_, context), operands.second(second, type_, context)
        code = call(partial(arrays.arithmetic, sign), left, right)
    elif not isinstance(operation, Name):
        raise Fault("expected an operation: +, -, *, /, %, ~ or the name of a matrix", operation.at)
    elif type_.kind in REAL:
        raise Fault("a table of operation works on whole numbers: write ARITH", last.at)
    else:
        code = _tabulated(_table(operation, context), first, second, type_.kind, context)
    return Value(operands.packed(code, type_.kind, context), VECTOR)


def _tabulated(table: Matrix, first: Expression, second: Expression, kind: Kind, context: Context) -> str:
    environment = context.environment
    name = first.bare if isinstance(first, Name) else None
    if name and environment.matrices.get(name) and not (context.implicit and environment.spells(name)):
        fold = partial(arrays.fold, table, _table(first, context))
        return context.code.call(fold, operands.indices(second, context))
    both = (operands.array(operand, kind, context) for operand in (first, second))
    return context.code.call(partial(arrays.tabulated, table), *both)


def _table(node: Expression, context: Context) -> Matrix:
    matrix = operands.matrix(node, context)
    if matrix.kind in REAL:
        raise Fault(
            f"this takes a matrix of whole numbers, and {matrix.name} is {matrix.kind.value}", node.at
        )
    return matrix
