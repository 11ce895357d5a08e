"""Compiles a condition into code that says why it does not hold, with the values that it met."""

from collections.abc import Callable
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache
from typing import Any

from sygide.core.code import Code
from sygide.core.notes import Notes
from sygide.core.variables import TEXTUAL, Kind
from sygide.sygmart.expressions.conditions import condition
from sygide.sygmart.expressions.context import Context, Usage
from sygide.sygmart.expressions.environment import Aggregate
from sygide.sygmart.expressions.inference import common_type
from sygide.sygmart.expressions.places import procedure_arguments
from sygide.sygmart.expressions.syntax import Expression, Name, Operation, Relation
from sygide.sygmart.expressions.types import UNKNOWN, Type, kind_of
from sygide.sygmart.expressions.values import value


class Reason(str):
    nearness = 0.0  # up to 1, for two texts that look like a slip of the pen


def explainer(node: Expression, parameters: str, context: Context) -> Callable[[], Callable[..., str]]:
    """Compiles, when first asked, a function that gives the reason; an empty one if the condition holds."""

    @cache
    def compiled() -> Callable[..., str]:
        own = replace(context, code=Code(), notes=Notes(), usage=Usage())
        own.code.line(f"def explain({parameters}): return {_explanation(node, own)}")
        function: Callable[..., str] = own.code.load("explain")
        return function

    return compiled


def _explanation(node: Expression, context: Context) -> str:
    code, statement = context.code, context.text

    def quote(part: Expression) -> str:
        return " ".join(statement[part.at[0] : part.at[1]].split())

    if isinstance(node, Operation) and node.operator == "&":
        return f"({' or '.join(_explanation(operand, context) for operand in node.operands)})"
    if isinstance(node, Operation):
        reason = code.call(_all_fail, *(_explanation(operand, context) for operand in node.operands))
    elif isinstance(node, Relation):
        type_ = common_type([node.left, node.right], context)
        sides = [(side, value(side, type_, context)) for side in (node.left, node.right)]
        shown = [
            f"({code.constant(quote(side))}, {code.constant(it.type)}, {it.code})"
            for side, it in sides
            if it.constant is UNKNOWN
        ]
        reason = code.call(_fails, code.constant(quote(node)), *shown)
        if node.relator == "=" and kind_of(type_) in TEXTUAL:
            reason = code.call(_with_nearness, reason, *(it.code for _, it in sides))
    elif (
        isinstance(node, Name)
        and (procedure := context.environment.procedures.get(node.text))
        and procedure.explain
    ):
        inner = code.call(procedure.explain(), "run", *procedure_arguments(procedure, node, context))
        reason = code.call(_inside, code.constant(quote(node)), inner)
    else:
        reason = code.call(_fails, code.constant(quote(node)))
    return f"('' if {condition(node, context).code} else {reason})"


def _reason(text: str, nearness: float) -> Reason:
    reason = Reason(text)
    reason.nearness = nearness
    return reason


def nearness_of(reason: str) -> float:
    return reason.nearness if isinstance(reason, Reason) else 0.0


def _all_fail(*reasons: str) -> str:
    return _reason("; ".join(reasons), max(map(nearness_of, reasons)))


def _inside(call: str, reason: str) -> str:
    return _reason(f"{call} fails, since {reason}", nearness_of(reason))


def _with_nearness(text: str, one: str, other: str) -> str:
    return _reason(text, SequenceMatcher(None, one[:100].casefold(), other[:100].casefold()).ratio())


def _fails(text: str, *sides: tuple[str, Type, Any]) -> str:
    found = " and ".join(f"{side} is {shown(type_, content)}" for side, type_, content in sides)
    return f"{text} fails" + (f": {found}" if found else "")


def shown(type_: Type, content: Any) -> str:
    if isinstance(type_, Aggregate):
        parts = {part.slot: part for part in type_.parts}
        return (
            "|".join(sorted(shown(parts[slot], member) for slot, member in content if slot in parts)) or "0"
        )
    if type_.kind is Kind.REFERENCE:
        return "set" if content else "unset"
    return f"'{content}'" if type_.kind in TEXTUAL else type_.show(content) or "0"
