"""The built-in `%FUNCTIONS` (manual §1.3.1)."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from sygide.core.names import listed, suggestion
from sygide.core.notes import Fault
from sygide.core.variables import ENUMERATED, Kind, Variable, show_real, single_precision
from sygide.sygmart.expressions import inference, numbers, places, runtime, strings, values
from sygide.sygmart.expressions.context import Context
from sygide.sygmart.expressions.syntax import Call, Expression, Name, Prefixed
from sygide.sygmart.expressions.types import (
    DOUBLE,
    FLOAT,
    INTEGER,
    REFERENCE,
    STRING,
    VECTOR,
    Type,
    Value,
    describe,
    is_number,
    kind_of,
)
from sygide.sygmart.expressions.vectors import elements, packing
from sygide.sygmart.traits import Trait


class Function(NamedTuple):
    result: Variable
    arities: tuple[int, ...]  # none if the function checks that itself
    compile: Callable[[Call, Context], str]
    converts: bool = False  # whether it accepts [FL] and [ENT]


# The functions that have a value only in some languages.
_LANGUAGES = {
    **dict.fromkeys(("PROF", "NBDIM", "ADRQ", "ETIQUETTE"), ("TELESI",)),
    **dict.fromkeys(("TEXT", "LGTEXT", "NOMFICH"), ("OPALE", "TELESI", "AGATE")),
    "PLFICH": ("OPALE",),
}
_VALUELESS = {
    "EGALSTR": "is a condition, and has no value",
    "OPERATIONV": "is an assignment by itself, and has no value",
    "N": "stands only for the first operand of %FVECTEUR, or of + - * / in %OPERATIONV",
    "P": "stands only for the second operand of %VECTEUR, %FVECTEUR, or + - * / in %OPERATIONV",
    "V": "stands only for the value in %P(indices, %V(factors, value))",
}
_CONVERSIONS: dict[str, tuple[Variable, Callable[[float], Any]]] = {
    "FL": (FLOAT, single_precision),
    "ENT": (INTEGER, numbers.whole_part),
}


def result_type(node: Call) -> Type:
    function = _function(node)
    return _CONVERSIONS[node.conversion][0] if node.conversion else function.result


def call(node: Call, context: Context) -> Value:
    function = _function(node)
    if function.arities and len(node.arguments) not in function.arities:
        counts = " or ".join(map(str, function.arities))
        raise Fault(f"%{node.function} takes {counts} argument{'s' * (counts != '1')}", node.at)
    languages = _LANGUAGES.get(node.function)
    if languages and context.language not in languages:
        article = "a" if languages[0] == "TELESI" else "an"
        raise Fault(
            f"%{node.function} has a value only in {article} {listed(languages, 'or')} grammar", node.at
        )
    code = function.compile(node, context)
    if node.conversion:
        code = context.code.call(_CONVERSIONS[node.conversion][1], code)
    return Value(code, result_type(node))


def _function(node: Call) -> Function:
    function = FUNCTIONS.get(node.function)
    if node.function in _VALUELESS:
        raise Fault(f"%{node.function} {_VALUELESS[node.function]}", node.at)
    if function is None:
        hint = suggestion(f"%{node.function}", [f"%{name}" for name in (*FUNCTIONS, *_VALUELESS)])
        raise Fault(f"unknown function '%{node.function}'{hint}", node.at)
    if node.conversion and not (function.converts and node.conversion in _CONVERSIONS):
        allowed = "takes [FL] or [ENT]" if function.converts else "takes no conversion"
        raise Fault(f"%{node.function} {allowed}", node.at)
    return function


def _plain(result: Variable, implementation: Callable[..., Any], *parameters: Variable) -> Function:
    def compile_(node: Call, context: Context) -> str:
        given = zip(node.arguments, parameters, strict=True)
        return context.code.call(implementation, *(values.value(*pair, context).code for pair in given))

    return Function(result, (len(parameters),), compile_)


def _mathematical(implementation: Callable[[float], float]) -> Function:
    def compile_(node: Call, context: Context) -> str:
        own_type = inference.guess(node.arguments, context)
        type_ = own_type if own_type and is_number(own_type) else DOUBLE
        argument = values.value(node.arguments[0], type_, context).code
        return context.code.call(partial(numbers.apply, node.function, implementation), argument)

    return Function(DOUBLE, (1,), compile_, converts=True)


def _of_vector(implementation: Callable[[Kind, bytes], Any], node: Call, context: Context) -> str:
    vector = values.value(node.arguments[0], VECTOR, context).code
    return context.code.call(partial(implementation, elements.element_type(node.arguments[1]).kind), vector)


def _on_arrays(node: Call, context: Context) -> str:
    from sygide.sygmart.expressions.vectors.functions import compile_call  # It imports NumPy.

    return compile_call(node, context)


def _value_name(node: Call, context: Context) -> str:
    if len(node.arguments) == 2:
        return _of_vector(packing.as_text, node, context)
    argument = values.own_value(node.arguments[0], context)
    if kind_of(argument.type) is Kind.VECTOR:
        raise Fault("give the type of the vector's elements, as in %CHAINE(vector, ARITH)", node.at)
    if kind_of(argument.type) is Kind.POTENTIAL:
        return argument.code
    if not (isinstance(argument.type, Variable) and argument.type.kind in ENUMERATED):
        raise Fault(f"%CHAINE names an EXC, NEX or POT value, not {describe(argument.type)}", node.at)
    return context.code.call(argument.type.show, argument.code)


def _binary_image(node: Call, context: Context) -> str:
    argument = values.own_value(node.arguments[0], context)
    if not isinstance(argument.type, Variable) or argument.type.kind is Kind.REFERENCE:
        raise Fault(f"{describe(argument.type)} has no binary image", node.at)
    return context.code.call(partial(numbers.image, argument.type), argument.code)


def counts_characters(options: tuple[Expression, ...]) -> bool:
    """Reads the optional last argument: M for bytes, which is the default, or L for characters."""
    unit = (options[0].bare or "").upper() if options and isinstance(options[0], Name) else ""
    if options and unit not in ("M", "L"):
        raise Fault("expected M, to count bytes, or L, to count characters", options[0].at)
    return unit == "L"


def _length(node: Call, context: Context) -> str:
    measure = strings.character_count if counts_characters(node.arguments[1:]) else strings.byte_count
    return context.code.call(measure, values.value(node.arguments[0], STRING, context).code)


def _text_measure(method: str) -> Function:
    return Function(INTEGER, (0, 1), lambda node, _: f"run.{method}({counts_characters(node.arguments)})")


def _length_of_text(node: Call, context: Context) -> str:
    context.has(Trait("length", "measures the whole input with %LGTEXT"))
    return f"run.text_length({counts_characters(node.arguments)})"


def _piece_of_text(node: Call, context: Context) -> str:
    start, length = (values.value(argument, INTEGER, context).code for argument in node.arguments)
    context.has(Trait("text", "reads the whole input with %TEXT"))
    return f"run.world.passage.piece({start}, {length})"


def _substitution(node: Call, context: Context) -> str:
    source, old, new = node.arguments
    which = "+"
    if isinstance(old, Prefixed) and old.operator in "+-*":
        which, old = old.operator, old.operand
    texts = [values.value(argument, STRING, context).code for argument in (source, old, new)]
    return context.code.call(partial(strings.substitute, which), *texts)


def point_argument(node: Expression, context: Context) -> str:
    point = places.place(node, context).point
    if point is None:
        raise Fault("expected a point of the schema", node.at)
    context.usage.reads_afar = True
    return point


def _depth(node: Call, context: Context) -> str:
    return f"run.depth_of({point_argument(node.arguments[0], context)})"


def _address(node: Call, context: Context) -> str:
    context.usage.reads_afar = True  # Labels are numbered as they are asked for, so the order of work counts.
    return (
        f"run.address({context.code.call(runtime.identity, places.place(node.arguments[0], context).label)})"
    )


def _named_label(node: Call, context: Context) -> str:
    context.usage.reads_afar = True
    name = values.value(node.arguments[0], STRING, context).code
    return f"run.named_label({name}, {context.is_assignment})"


_TRIGONOMETRY = ("ACOS", "ASIN", "ATAN", "COS", "COSH", "SIN", "SINH", "TAN", "TANH")
_MATHEMATICS: dict[str, Callable[[float], float]] = {
    name: getattr(math, name.lower())
    for name in ("CEIL", "EXP", "FABS", "FLOOR", "LOG", "LOG10", "SQRT", *_TRIGONOMETRY)
} | {"J0": partial(numbers.bessel, 0), "J1": partial(numbers.bessel, 1)}

FUNCTIONS = {
    "CHAINE": Function(STRING, (1, 2), _value_name),
    "ENTCH": _plain(STRING, str, INTEGER),
    "FLTCH": _plain(STRING, lambda number: show_real(single_precision(number), Kind.FLOAT), FLOAT),
    "DBLCH": _plain(STRING, partial(show_real, kind=Kind.DOUBLE), DOUBLE),
    "IMGB": Function(STRING, (1,), _binary_image),
    "ESPACE": _plain(STRING, strings.spaces, INTEGER),
    "TCHAINE": Function(STRING, (3,), _substitution),
    "TRANSCHAINE": _plain(STRING, strings.translate, STRING, STRING, STRING),
    "TEXT": Function(STRING, (2,), _piece_of_text),
    "NOMFICH": Function(STRING, (0,), lambda node, context: "run.world.passage.source.path"),
    "LGTEXT": Function(INTEGER, (0, 1), _length_of_text),
    "PLFICH": _text_measure("word_position"),
    "PROF": Function(INTEGER, (1,), _depth),
    "NBDIM": Function(INTEGER, (0,), lambda node, context: "len(run.structure.holders)"),
    "ADRQ": Function(INTEGER, (1,), _address),
    "LGCH": Function(INTEGER, (1, 2), _length),
    "CHENT": _plain(INTEGER, numbers.leading_integer, STRING),
    "IVIMEN": _plain(INTEGER, partial(numbers.from_image, Kind.INTEGER), STRING),
    "IVIMEL": _plain(INTEGER, partial(numbers.from_image, Kind.LONG), STRING),
    "FLTENT": _plain(INTEGER, numbers.whole_part, FLOAT),
    "DBLENT": _plain(INTEGER, numbers.whole_part, DOUBLE),
    "CHFLT": _plain(FLOAT, lambda text: single_precision(numbers.leading_real(text)), STRING),
    "CHDBL": _plain(DOUBLE, numbers.leading_real, STRING),
    "IVIMFL": _plain(FLOAT, partial(numbers.from_image, Kind.FLOAT), STRING),
    "IVIMDB": _plain(DOUBLE, partial(numbers.from_image, Kind.DOUBLE), STRING),
    "FLTDBL": _plain(DOUBLE, float, FLOAT),
    "DBLFLT": _plain(FLOAT, single_precision, DOUBLE),
    "ENTFLT": _plain(FLOAT, single_precision, INTEGER),
    "ENTDBL": _plain(DOUBLE, float, INTEGER),
    "ETIQUETTE": Function(REFERENCE, (1,), _named_label),
    "NUL": _plain(VECTOR, packing.zeros, INTEGER),
    "LGVECT": Function(INTEGER, (2,), partial(_of_vector, packing.length)),
    "VECTEUR": Function(VECTOR, (), _on_arrays),
    **dict.fromkeys(
        ("NORMVECT", "SOMMEVECT", "MAXVECT", "MINVECT"), Function(DOUBLE, (2,), _on_arrays, converts=True)
    ),
    **dict.fromkeys(("FVECTEUR", "FVECT"), Function(DOUBLE, (4,), _on_arrays, converts=True)),
    **{name: _mathematical(implementation) for name, implementation in _MATHEMATICS.items()},
}
