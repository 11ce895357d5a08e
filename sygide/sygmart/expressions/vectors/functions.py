"""Compiles the functions that make a vector, or a number from vectors."""

from dataclasses import replace
from functools import partial

from sygide.core.names import listed
from sygide.core.notes import Fault
from sygide.core.variables import REAL, Kind, Variable
from sygide.sygmart.expressions.context import Context
from sygide.sygmart.expressions.inference import guess
from sygide.sygmart.expressions.ranks import ranker
from sygide.sygmart.expressions.syntax import Call, Expression, Headed, Name, Operation, Prefixed, path_at
from sygide.sygmart.expressions.types import DOUBLE, INTEGER, UNKNOWN, describe, is_number, kind_of
from sygide.sygmart.expressions.values import value
from sygide.sygmart.expressions.vectors import arrays, operands, packing
from sygide.sygmart.expressions.vectors.elements import TYPES, element_type, keyword
from sygide.sygmart.machine import RunFault

_MEASURES = {
    "NORMVECT": arrays.norm,
    "SOMMEVECT": arrays.total,
    "MAXVECT": arrays.largest,
    "MINVECT": arrays.smallest,
}
_COMPARISONS = {"DIST": arrays.distance, "SCAL": arrays.scalar_product}
_SELECTIONS = {"SUP": arrays.strongest, "INF": arrays.weakest, "SEUIL": arrays.above}
_PRODUCTS = {"MAT": arrays.product, "LIN": arrays.combination}
_RANKED = (Kind.EXCLUSIVE, Kind.POTENTIAL)


def compile_call(node: Call, context: Context) -> str:
    if node.function == "VECTEUR":
        return _vector(node, context)
    type_ = element_type(node.arguments[-1])
    if node.function in _MEASURES:
        array = operands.array(node.arguments[0], type_.kind, context)
        return context.code.call(_MEASURES[node.function], array)
    operation, first, second, _ = node.arguments
    if keyword(operation) not in _COMPARISONS:
        raise Fault("expected DIST, for a distance, or SCAL, for a scalar product", operation.at)
    return context.code.call(
        _COMPARISONS[keyword(operation)],
        operands.first(first, type_, context),
        operands.second(second, type_, context),
    )


def _vector(node: Call, context: Context) -> str:
    arguments = node.arguments
    is_typed = len(arguments) == 3 and keyword(arguments[2]) in TYPES
    head = _head(arguments[0], is_typed) if arguments else None
    if head is None:
        if len(arguments) != 3:
            raise Fault("write %VECTEUR(type: values) or %VECTEUR(length, value, type)", node.at)
        type_ = element_type(arguments[2])
        length = value(arguments[0], INTEGER, context).code
        made = context.code.call(arrays.made, length, operands.content(arguments[1], type_, context))
        return operands.packed(made, type_.kind, context)
    items, name = (head.first, *arguments[1:]), head.path[0].text
    # No word is reserved: a variable of this very name comes before a keyword.
    is_variable = context.environment.spells(name) and any(
        kind_of(variable) in _RANKED for variable in context.environment.matches(head.path)
    )
    form = "" if len(head.path) > 1 or (is_variable and not head.bound) else name.upper()
    if form in _SELECTIONS or head.bound:
        return _selection(form, head, items, context)
    if form in _PRODUCTS:
        if len(items) != 3:
            raise Fault(f"write %VECTEUR({form}: matrix, vector, type)", node.at)
        matrix, kind = operands.matrix(items[0], context), element_type(items[2]).kind
        result = context.code.call(partial(_PRODUCTS[form], matrix), operands.array(items[1], kind, context))
        return operands.packed(result, kind, context)
    return _list(form, head, items, context)


def _head(node: Expression, is_typed: bool) -> Headed | None:
    """`ARITH:-1` was parsed as a division, `ARITH :- 1`. It is one only in `%VECTEUR(n:-2, value, type)`."""
    if isinstance(node, Headed):
        return node
    if is_typed or not isinstance(node, Operation):
        return None
    left, *others = node.operands
    if node.operator == ":-" and isinstance(left, Name) and left.arguments is None:
        return Headed(left.path, None, Prefixed("-", others[0], others[0].at), node.at)
    head = _head(left, is_typed)
    return head and replace(head, first=replace(node, operands=(head.first, *others)))


def _selection(form: str, head: Headed, items: tuple[Expression, ...], context: Context) -> str:
    if form not in _SELECTIONS:
        raise Fault(f"expected {listed(_SELECTIONS, 'or')} before '['", path_at(head.path))
    if head.bound is None or len(items) != 2:
        raise Fault(f"write %VECTEUR({form}[number]: vector, type)", head.at)
    type_, own = element_type(items[1]), guess([head.bound], context)
    threshold = own if own and is_number(own) else type_ if type_.kind in REAL else DOUBLE
    bound = value(head.bound, threshold if form == "SEUIL" else INTEGER, context).code
    kept = context.code.call(_SELECTIONS[form], operands.array(items[0], type_.kind, context), bound)
    return operands.packed(kept, type_.kind, context)


def _list(form: str, head: Headed, items: tuple[Expression, ...], context: Context) -> str:
    type_ = TYPES.get("ARITH" if form == "INDICES" else form) or _listed_variable(head, context)
    rank = ranker(type_) if type_.kind in _RANKED else None

    def vector(*contents: float) -> bytes:
        if rank:
            return packing.pack(Kind.INTEGER, [rank(content) for content in contents])
        if form == "INDICES":
            return packing.pack_indices([int(content) for content in contents])
        return packing.pack(type_.kind, contents)

    found = [value(item, type_, context) for item in items]
    if any(it.constant is UNKNOWN for it in found):
        return context.code.call(vector, *(it.code for it in found))
    try:
        return context.code.constant(vector(*(it.constant for it in found)))
    except RunFault as fault:
        raise Fault(str(fault), (head.at[0], items[-1].at[1])) from None


def _listed_variable(head: Headed, context: Context) -> Variable:
    variable, at = context.environment.find(head.path), path_at(head.path)
    if variable is None:
        forms = listed((*TYPES, "INDICES", *_PRODUCTS, "a variable"), "or")
        raise Fault(f"expected {forms} before ':', not '{head.path[-1].text}'", at)
    if not (isinstance(variable, Variable) and (variable.kind in _RANKED or is_number(variable))):
        raise Fault(f"a vector lists numbers, or EXC or POT values, and this is {describe(variable)}", at)
    return variable
