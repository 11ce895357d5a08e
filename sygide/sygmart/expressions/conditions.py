"""Type-checks conditions and turns them into Python expressions (manual §1.3.2)."""

from dataclasses import dataclass, field

from sygide.core.names import composed, suggestion
from sygide.core.notes import Fault
from sygide.core.variables import ENUMERATED, TEXTUAL, Kind
from sygide.sygmart.expressions import runtime
from sygide.sygmart.expressions.context import Context
from sygide.sygmart.expressions.environment import Keys
from sygide.sygmart.expressions.functions import point_argument
from sygide.sygmart.expressions.inference import common_type
from sygide.sygmart.expressions.literals import is_constant
from sygide.sygmart.expressions.places import file_operation, procedure_arguments
from sygide.sygmart.expressions.syntax import Call, Expression, Name, Operation, Prefixed, Relation
from sygide.sygmart.expressions.types import UNKNOWN, Value, describe, is_number, is_set, kind_of
from sygide.sygmart.expressions.values import value


@dataclass(frozen=True, slots=True)
class Test:
    code: str
    keys: Keys = field(default_factory=dict)


def condition(node: Expression, context: Context) -> Test:
    """Faults are noted in the context, each comparison's on its own."""
    with context.notes.guard():
        match node:
            case Relation():
                return _relation(node, context)
            case Operation(operator="&" | "|"):
                return _connect(node.operator, [condition(operand, context) for operand in node.operands])
            case Operation(operator="||") if any(isinstance(it, Relation) for it in node.operands):
                raise Fault("'||' joins strings; conditions are joined with '|' or '&'", node.at)
            case Prefixed(operator="^", operand=Relation()):
                raise Fault("'^' is a set's complement; a condition is negated with '!'", node.at)
            case Prefixed(operator="!"):
                return Test(f"(not {condition(node.operand, context).code})")
            case Call(function="EGALSTR"):
                if len(node.arguments) != 2:
                    raise Fault("%EGALSTR compares two points", node.at)
                points = [point_argument(argument, context) for argument in node.arguments]
                return Test(context.code.call(runtime.equal_trees, *points))
            case Name() if not context.environment.find(node.path) or _procedure_named(node, context):
                return _procedure(node, context)
        raise Fault("this is a value, where a condition is expected; compare it, as in (… != 0)", node.at)
    return Test("False")


def conjuncts(node: Expression) -> list[Expression]:
    if isinstance(node, Operation) and node.operator == "&":
        return [part for operand in node.operands for part in conjuncts(operand)]
    return [node]


def _connect(operator: str, tests: list[Test]) -> Test:
    code = f"({(' and ' if operator == '&' else ' or ').join(test.code for test in tests)})"
    if operator == "&":
        return Test(code, {home: allowed for test in tests for home, allowed in test.keys.items()})
    shared = [home for home in tests[0].keys if all(home in test.keys for test in tests)]
    return Test(code, {home: runtime.union([test.keys[home] for test in tests]) for home in shared})


def _procedure_named(node: Name, context: Context) -> bool:
    return context.environment.procedures.get(node.text) is not None


def _procedure(node: Name, context: Context) -> Test:
    procedures = context.environment.procedures
    procedure = procedures.get(node.text)
    if procedure is None:
        for owner in context.environment.definition.variables:
            if owner.kind in ENUMERATED and is_constant(node, owner, context):
                relator = "=" if owner.kind is Kind.EXCLUSIVE else "@>="
                example = f"({owner.name} {relator} {node.text})"
                raise Fault(f"'{node.text}' is a value, not a condition; write {example}", node.at)
        raise Fault(f"unknown procedure '{node.text}'{suggestion(node.text, procedures)}", node.at)
    if procedure.is_file_operation:
        return Test(file_operation(procedure, node, context))
    if not procedure.is_condition:
        raise Fault(f"'{procedure.name}' is an assignment procedure, not a condition", node.at)
    points = procedure_arguments(procedure, node, context)
    keys = {(f"{points[0]}.label.values", slot): allowed for (_, slot), allowed in procedure.keys.items()}
    return Test(context.code.call(procedure.callee, "run", *points), keys)


def _relation(node: Relation, context: Context) -> Test:
    for side in (node.left, node.right):
        if isinstance(side, Operation) and any(isinstance(it, Relation) for it in side.operands):
            raise Fault("put each comparison in its own parentheses, as in (a = b) & (c = d)", node.at)
    type_ = common_type([node.left, node.right], context)
    left, right = value(node.left, type_, context), value(node.right, type_, context)
    negated, relator = node.relator.startswith("!"), node.relator.lstrip("!")
    if relator[0] in "$@":
        if not is_set(type_):
            raise Fault(f"'{node.relator}' compares sets (NEX), not {describe(type_)}", node.at)
        if not negated and relator[1:] == ">=" and right.constant is not UNKNOWN and right.constant:
            return Test(f"({left.code} & {right.code} == {right.code})")
        return Test(context.code.call(runtime.SET_RELATIONS[node.relator], left.code, right.code))
    if relator == "=":
        test = (
            _equality(left, right, context) if left.constant is UNKNOWN else _equality(right, left, context)
        )
    elif is_number(type_):
        test = Test(f"({left.code} {relator} {right.code})")
    elif kind_of(type_) is Kind.STRING:
        first, second = (context.code.call(composed, side.code) for side in (left, right))
        test = Test(f"({first} {relator} {second})")
    else:
        hint = f"; sets are compared with '${relator}' or '@{relator}'" if is_set(type_) else ""
        raise Fault(f"'{node.relator}' compares numbers or strings, not {describe(type_)}{hint}", node.at)
    return Test(f"(not {test.code})") if negated else test


def _equality(left: Value, right: Value, context: Context) -> Test:
    """Of the two, `right` is the constant, if either is."""
    known, code = right.constant, f"({left.code} == {right.code})"
    if kind_of(left.type) in TEXTUAL:
        if known is UNKNOWN:
            return Test(context.code.call(runtime.same_text, left.code, right.code))
        known = composed(known)
        if not known.isascii():
            code = f"({context.code.call(composed, left.code)} == {context.code.constant(known)})"
    indexable = left.home and known is not UNKNOWN and kind_of(left.type) is not Kind.REFERENCE
    return Test(code, {left.home: frozenset([known])} if left.home and indexable else {})
