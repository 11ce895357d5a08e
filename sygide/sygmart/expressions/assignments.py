"""Type-checks assignments and turns them into Python statements (manual §1.3.3)."""

from sygide.core.notes import Fault
from sygide.core.variables import RANGES, REAL, Kind, Variable
from sygide.sygmart.expressions import runtime
from sygide.sygmart.expressions.conditions import condition
from sygide.sygmart.expressions.context import Context, Place
from sygide.sygmart.expressions.environment import Aggregate
from sygide.sygmart.expressions.inference import guess
from sygide.sygmart.expressions.places import file_operation, implicit_place, place, procedure_arguments
from sygide.sygmart.expressions.syntax import Assign, Assignments, Call, Conditional, Name
from sygide.sygmart.expressions.types import STRING, Value, kind_of
from sygide.sygmart.expressions.values import is_part, value
from sygide.sygmart.expressions.vectors import elements
from sygide.sygmart.traits import Trait


def assignments(nodes: Assignments, context: Context) -> None:
    """Faults are noted in the context, each assignment's on its own."""
    for node in nodes:
        with context.notes.guard():
            match node:
                case Assign():
                    _assign(node, context)
                case Conditional():
                    _conditional(node, context)
                case Name():
                    _procedure(node, context)
                case Call(function="OPERATIONV"):
                    _vector_operation(node, context)
                case Call():
                    raise Fault(f"the value of %{node.function} must be assigned to a variable", node.at)


def _conditional(node: Conditional, context: Context) -> None:
    keyword = "if"
    rest: Assignments = (node,)
    # A chain of else-ifs stays flat: Python allows only 100 levels of indentation.
    while len(rest) == 1 and isinstance(branch := rest[0], Conditional):
        with context.code.block(f"{keyword} {condition(branch.condition, context).code}"):
            assignments(branch.then, context)
        keyword, rest = "elif", branch.otherwise
    if rest:
        with context.code.block("else"):
            assignments(rest, context)


def _procedure(node: Name, context: Context) -> None:
    procedures = context.environment.procedures
    procedure = procedures.get(node.text)
    if procedure is None:
        if context.environment.find(node.path):
            raise Fault(f"give '{node.text}' a value: {node.text} = …", node.at)
        if context.environment.formats.get(node.text):
            raise Fault(f"'{node.text}' is a format; a point takes a copy of it with X:#{node.text}", node.at)
        raise Fault(procedures.unknown("procedure", node.text), node.at)
    if procedure.is_file_operation:
        context.code.line(file_operation(procedure, node, context))
        return
    if procedure.is_condition:
        raise Fault(f"'{procedure.name}' is a condition, and assigns nothing", node.at)
    target = context.implicit
    if target is None or target.draft is None:
        raise Fault(f"'{procedure.name}' needs a label to work on: call it as X:X({node.text})", node.at)
    points = procedure_arguments(procedure, node, context)
    context.code.line(context.code.call(procedure.callee, "run", target.label, target.draft, *points))


def _vector_operation(node: Call, context: Context) -> None:
    from sygide.sygmart.expressions.vectors import operations  # It imports NumPy.

    target, variable = operations.receiver(node, context)
    store(variable, _receiving(target, variable, context), operations.result(node, context), context)


def _receiving(target: Name, variable: Variable | Aggregate, context: Context) -> Place:
    """The label that an assignment writes to."""
    if elements.is_element(target, variable):
        where = elements.label_of(target, context)
    elif target.arguments and len(target.arguments) > 1:
        raise Fault("a variable is assigned whole; %TCHAINE changes a part of a string", target.at)
    else:
        where = place(target.arguments[0], context) if target.arguments else implicit_place(target, context)
    if where.refusal:
        raise Fault(where.refusal, target.at)
    # Other labels keep their values until this one is made.
    if context.implicit and context.implicit.draft and not (where.draft or where.is_format):
        raise Fault(
            f"only the label being made, or a format, can be assigned here: write '{target.text} = …'; "
            "other labels are changed by their own entry, or after the next '/'",
            target.at,
        )
    if where.register:
        context.has(Trait("state", f"writes the register '{where.register}'"))
    if where.draft or where.label.isidentifier():
        return where
    label = context.code.fresh("label")
    context.code.line(f"{label} = {where.label}")
    return Place(label)


def _assign(node: Assign, context: Context) -> None:
    target = node.target
    variable = context.environment.variable(target.path)
    where = _receiving(target, variable, context)
    if isinstance(variable, Variable) and elements.is_element(target, variable):
        store(variable, where, elements.changed(target, variable, where, node.value, context), context)
        return
    # There is no other way to make a potential value from a word of the text.
    from_string = (
        kind_of(variable) is Kind.POTENTIAL
        and kind_of(guess([node.value], context) or variable) is Kind.STRING
    )
    store(variable, where, value(node.value, STRING if from_string else variable, context), context)


def store(variable: Variable | Aggregate, where: Place, new: Value, context: Context) -> None:
    code = context.code
    if isinstance(variable, Aggregate):
        scattered = code.call(runtime.scatter, code.constant(variable.parts), where.values, new.code)
        code.line(
            f"{where.draft}[:] = {scattered}" if where.draft else f"run.write({where.label}, {scattered})"
        )
        return
    content = new.code
    if variable.kind in (*RANGES, *REAL):
        content = code.call(runtime.in_range, code.constant(variable), content)
    elif is_part(variable, context):
        content = code.call(
            runtime.with_part, code.constant(variable), f"{where.values}[{variable.slot}]", content
        )
    if where.draft:
        code.line(f"{where.draft}[{variable.slot}] = {content}")
    else:
        code.line(f"run.assign({where.label}, {variable.slot}, {content})")
