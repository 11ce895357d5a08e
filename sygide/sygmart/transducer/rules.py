"""Compiles one rule: its condition, its assignments and its functions (manual §2.4)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial

from sygide.core.code import Code
from sygide.core.names import counted, listed, suggestion
from sygide.core.notes import Fault, Notes
from sygide.sygmart.exchanges import exchange
from sygide.sygmart.expressions.assignments import assignments
from sygide.sygmart.expressions.conditions import condition
from sygide.sygmart.expressions.context import Context, Place
from sygide.sygmart.expressions.explanations import explanation
from sygide.sygmart.expressions.syntax import Call, Expression, Name, Prefixed, Symbol
from sygide.sygmart.expressions.types import STRING
from sygide.sygmart.expressions.values import string_bound, string_origin, value
from sygide.sygmart.statements import Word
from sygide.sygmart.transducer.program import Body
from sygide.sygmart.transducer.syntax import WrittenRule

# A function's number of arguments, and what gives its code; None if the search sees to its effect.
Function = tuple[int, Callable[[tuple[Expression, ...], Context], str] | None]


def _file_function(action: str, arguments: tuple[Expression, ...], context: Context) -> str:
    names = [argument for argument in arguments if isinstance(argument, Name) and argument.arguments is None]
    if len(names) != len(arguments):
        raise Fault("expected the name of a format, then that of a variable for a message", arguments[0].at)
    path = names[1].path if names[1:] else None
    return context.code.call(
        exchange(action, Word(names[0].text, names[0].at), path, context.environment), "run"
    )


COMMON_FUNCTIONS: dict[str, Function] = {
    "ARS": (0, None),
    "LCTFORM": (1, partial(_file_function, "read")),
    "ECRFORM": (1, partial(_file_function, "write")),
    "LCTMESSG": (2, partial(_file_function, "read")),
    "LCTMESSGL": (2, partial(_file_function, "line")),
    "ECRMESSG": (2, partial(_file_function, "write")),
}
COMMON_PLACES = {"EC": Place("run.label_of(ec)", draft="ec"), "ED": Place("run.label_of(ed)", draft="ed")}


def replacement(arguments: tuple[Expression, ...], context: Context) -> str:
    """Code for the last three arguments of TCHAINE, as `run.replaced` takes them."""
    start, old, new = arguments
    origin, leftwards = string_origin(start, context)
    extent = expected = "None"
    if isinstance(old, Prefixed) and old.operator == "*":
        extent = string_bound(old.operand, context)
    elif isinstance(old, Name) and old.text.isdecimal():
        raise Fault(f"a length is written with a star: *{old.text}", old.at)
    elif not (isinstance(old, Symbol) and old.text == "*"):
        expected = value(old, STRING, context).code
    return f"{origin}, {leftwards}, {extent}, {expected}, {value(new, STRING, context).code}"


@dataclass(frozen=True, eq=False)
class Dialect:
    """What sets OPALE and AGATE apart."""

    language: str
    places: Mapping[str, Place]
    strings: Mapping[str, str]
    functions: Mapping[str, Function]
    has_final_rules: bool

    def compile_rule(self, written: tuple[WrittenRule, str], context: Context) -> Body:
        rule, text = written
        places = {**COMMON_PLACES, **self.places}
        context = replace(
            context, places=places, implicit=places["EC"], language=self.language, strings=self.strings
        )
        code = context.code
        if rule.condition:
            code.line(f"def holds(run, ec, ed): return {condition(rule.condition, context).code}")
        names: set[str] = set()
        with code.block("def act(run, ec, ed)"):
            assignments(rule.assignments, replace(context, is_assignment=True))
            for function in rule.functions:
                with context.notes.guard():
                    names.add(self._function(function, context))
        code.line(f"functions = {'holds' if rule.condition else None}, act")

        @cache
        def explain() -> Callable[..., str]:
            assert rule.condition
            own = replace(context, code=Code(), notes=Notes())
            own.code.line(f"def explain(run, ec, ed): return {explanation(rule.condition, text, own)}")
            function: Callable[..., str] = own.code.load("explain")
            return function

        holds, act = code.load("functions")
        return Body(holds, act, frozenset(names), explain)

    def _function(self, node: Name | Call, context: Context) -> str:
        written, arguments = node.function if isinstance(node, Call) else node.text, node.arguments or ()
        name, known = written.upper(), {**COMMON_FUNCTIONS, **self.functions}
        if name not in known:
            hint = suggestion(name, known) or (
                f"; its functions are {listed(known, most=20)}, and complementary rules follow a third '/'"
            )
            raise Fault(f"'{written}' is not a function of {self.language}{hint}", node.at)
        count, compile_ = known[name]
        if len(arguments) != count:
            raise Fault(f"in {self.language}, {name} takes {counted(count, 'argument')}", node.at)
        if compile_:
            context.code.line(compile_(arguments, context))
        return name
