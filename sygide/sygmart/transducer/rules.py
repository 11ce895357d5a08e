"""Compiles one rule: its condition, its assignments and its functions (manual §2.4)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from sygide.core.names import listed, suggestion
from sygide.core.notes import Fault, Note
from sygide.sygmart.exchanges import exchange
from sygide.sygmart.expressions.assignments import assignments
from sygide.sygmart.expressions.conditions import condition
from sygide.sygmart.expressions.context import Context, Place
from sygide.sygmart.expressions.explanations import explainer
from sygide.sygmart.expressions.syntax import Call, Expression, Name, Prefixed, Symbol
from sygide.sygmart.expressions.types import STRING
from sygide.sygmart.expressions.values import string_bound, string_origin, value
from sygide.sygmart.statements import Word
from sygide.sygmart.traits import Trait
from sygide.sygmart.transducer import advice, locality
from sygide.sygmart.transducer.program import Body
from sygide.sygmart.transducer.spelling import replaced
from sygide.sygmart.transducer.syntax import WrittenRule


class Function(NamedTuple):
    parameters: tuple[str, ...] = ()
    compile: Callable[[tuple[Expression, ...], Context], str] | None = None  # or else the search sees to it
    comes_last: bool = False


def _file_function(action: str, arguments: tuple[Expression, ...], context: Context) -> str:
    names = [argument for argument in arguments if isinstance(argument, Name) and argument.arguments is None]
    if len(names) != len(arguments):
        wanted = "a format's name" + ", then a variable's: (format,variable)" * (len(arguments) > 1)
        raise Fault(f"expected {wanted}", next(it for it in arguments if it not in names).at)
    path = names[1].path if names[1:] else None
    context.has(Trait("state", f"{'writes' if action == 'write' else 'reads'} a file of formats or messages"))
    return context.code.call(
        exchange(action, Word(names[0].text, names[0].at), path, context.environment), "run"
    )


COMMON_FUNCTIONS: dict[str, Function] = {
    "ARS": Function(),
    "LCTFORM": Function(("format",), partial(_file_function, "read")),
    "ECRFORM": Function(("format",), partial(_file_function, "write")),
    "LCTMESSG": Function(("format", "variable"), partial(_file_function, "read")),
    "LCTMESSGL": Function(("format", "variable"), partial(_file_function, "line")),
    "ECRMESSG": Function(("format", "variable"), partial(_file_function, "write")),
}
COMMON_PLACES = {"EC": Place("run.label_of(ec)", draft="ec"), "ED": Place("run.label_of(ed)", draft="ed")}


def replacement(text: str, arguments: tuple[Expression, ...], context: Context) -> str:
    """Code for what TCHAINE, given its last three arguments, makes of a string."""
    start, old, new = arguments
    if isinstance(start, Symbol):
        raise Fault("an origin is a position or a character: 0, -0, 'x' or -'x'", start.at)
    origin, leftwards = string_origin(start, context)
    extent = expected = "None"
    if isinstance(old, Prefixed) and old.operator == "*":
        extent = string_bound(old.operand, context)
    elif isinstance(old, Name) and old.text.isdecimal():
        raise Fault(f"a length is written with a star: *{old.text}", old.at)
    elif not (isinstance(old, Symbol) and old.text == "*"):
        expected = value(old, STRING, context).code
    return context.code.call(
        replaced, text, origin, leftwards, extent, expected, value(new, STRING, context).code
    )


@dataclass(frozen=True, eq=False)
class Dialect:
    """What sets OPALE and AGATE apart."""

    language: str
    places: Mapping[str, Place]
    label_names: str  # for messages
    strings: Mapping[str, str]
    functions: Mapping[str, Function]
    endings: tuple[str, ...] = ()  # the functions that end a word, if the end of its string does not

    @property
    def all_functions(self) -> dict[str, Function]:
        return {**self.functions, **COMMON_FUNCTIONS}

    def compile_rule(self, written: tuple[WrittenRule, str], context: Context) -> Body:
        rule, text = written
        places = {**COMMON_PLACES, **self.places}
        context = replace(
            context, places=places, implicit=places["EC"], language=self.language, strings=self.strings
        )
        code, notes, holds = context.code, context.notes, "None"
        if rule.condition:
            with notes.guard():
                holds = f"lambda run, ec, ed: {condition(rule.condition, context).code}"
        with code.block("def act(run, ec, ed)"):
            assignments(rule.assignments, replace(context, is_assignment=True))
            notes[:] = [self._reworded(note, text) for note in notes]
            names = self._functions(rule.functions, context, text)
        resets = locality.slots_reset(holds, code.text)
        code.line(f"functions = {holds}, act")
        is_local = locality.is_local(code.text, context.usage)
        explain = explainer(rule.condition, "run, ec, ed", context) if rule.condition else None
        test, act = code.load("functions")
        return Body(test, act, names, explain, is_local, resets)

    def _functions(self, nodes: tuple[Name | Call, ...], context: Context, text: str) -> frozenset[str]:
        calls: list[tuple[str, Function, tuple[Expression, ...]]] = []
        for node in nodes:
            with context.notes.guard():
                calls.append((*self._function(node), node.arguments or ()))
        for _, function, arguments in sorted(calls, key=lambda call: call[1].comes_last):
            try:
                if function.compile:
                    context.code.line(function.compile(arguments, context))
            except Fault as fault:
                context.notes.append(self._reworded(fault.note, text))
        return frozenset(name for name, _, _ in calls)

    def _function(self, node: Name | Call) -> tuple[str, Function]:
        written = node.function if isinstance(node, Call) else node.text
        name, known = written.upper(), self.all_functions
        if name not in known:
            hint = (written.isupper() and suggestion(name, known)) or (
                f"; its functions are {listed(known, most=20)}, and complementary rules follow a third '/'"
            )
            raise Fault(f"'{written}' is not a function of {self.language}{hint}", node.at)
        parameters = known[name].parameters
        if len(node.arguments or ()) != len(parameters):
            form = f"{name}({','.join(parameters)})" if parameters else f"{name}, with nothing after it"
            raise Fault(f"in {self.language}, this is written {form}", node.at)
        return name, known[name]

    def _reworded(self, note: Note, text: str) -> Note:
        labels = f"those of {self.language} are {self.label_names}"
        return advice.on_name(note, text, labels, self.strings, self.all_functions)
