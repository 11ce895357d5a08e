"""Compiles a condition into code that says why it does not hold, with the values that it met."""

from typing import Any

from sygide.core.variables import TEXTUAL, Kind
from sygide.sygmart.expressions.conditions import condition
from sygide.sygmart.expressions.context import Context
from sygide.sygmart.expressions.environment import Aggregate
from sygide.sygmart.expressions.inference import common_type
from sygide.sygmart.expressions.syntax import Expression, Operation, Relation
from sygide.sygmart.expressions.types import UNKNOWN, Type
from sygide.sygmart.expressions.values import value


def explanation(node: Expression, statement: str, context: Context) -> str:
    """The code gives an empty string if the condition holds. `statement` is the text that it comes from."""
    code = context.code

    def quote(part: Expression) -> str:
        return " ".join(statement[part.at[0] : part.at[1]].split())

    if isinstance(node, Operation) and node.operator == "&":
        return f"({' or '.join(explanation(operand, statement, context) for operand in node.operands)})"
    if isinstance(node, Operation):
        reason = code.call(
            _all_fail, *(explanation(operand, statement, context) for operand in node.operands)
        )
    elif isinstance(node, Relation):
        type_ = common_type([node.left, node.right], context)
        sides = [(side, value(side, type_, context)) for side in (node.left, node.right)]
        shown = [
            f"({code.constant(quote(side))}, {code.constant(it.type)}, {it.code})"
            for side, it in sides
            if it.constant is UNKNOWN
        ]
        reason = code.call(_fails, code.constant(quote(node)), *shown)
    else:
        reason = code.call(_fails, code.constant(quote(node)))
    return f"('' if {condition(node, context).code} else {reason})"


def _all_fail(*reasons: str) -> str:
    return "; ".join(reasons)


def _fails(text: str, *sides: tuple[str, Type, Any]) -> str:
    found = " and ".join(f"{side} is {_show(type_, content)}" for side, type_, content in sides)
    return f"{text} fails" + (f": {found}" if found else "")


def _show(type_: Type, content: Any) -> str:
    if isinstance(type_, Aggregate):
        parts = {part.slot: part for part in type_.parts}
        return (
            "|".join(sorted(_show(parts[slot], member) for slot, member in content if slot in parts)) or "0"
        )
    if type_.kind is Kind.REFERENCE:
        return "set" if content else "unset"
    return f"'{content}'" if type_.kind in TEXTUAL else type_.show(content) or "0"
