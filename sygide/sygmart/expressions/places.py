"""Localisations: the ways of saying whose variable is meant (manual §1.2)."""

from sygide.core.names import counted, listed, suggestion
from sygide.core.notes import Fault
from sygide.core.structure import Point
from sygide.core.variables import Kind
from sygide.sygmart.expressions import runtime
from sygide.sygmart.expressions.context import Context, Place
from sygide.sygmart.expressions.environment import Procedure
from sygide.sygmart.expressions.syntax import Call, Dimension, Expression, Name, Symbol
from sygide.sygmart.expressions.types import INTEGER, REFERENCE, Type, kind_of
from sygide.sygmart.traits import Trait


def place(node: Expression, context: Context) -> Place:
    if isinstance(node, Dimension):
        if not context.has_roots:
            raise Fault("a dimension's root can be named only in a grammar's heading or in &SGRM", node.at)
        context.usage.dimensions = max(context.usage.dimensions, node.index + 1)
        return Place(f"run.root({node.index}).label", f"run.root({node.index})")
    if isinstance(node, Symbol | Name) and (found := named_place(node, context)):
        return found
    if isinstance(node, Name) and (procedure := context.environment.procedures.get(node.text)):
        return _provisional(procedure, node, context)
    variable = context.environment.find(node.path) if isinstance(node, Name) else None
    is_dictionary = isinstance(node, Name) and node.text.upper() == "DICT" and node.arguments
    if isinstance(node, Name) and is_dictionary and not (variable and kind_of(variable) is Kind.REFERENCE):
        return _dictionary_read(node, context)
    if isinstance(node, Call) or (variable and kind_of(variable) is Kind.REFERENCE):
        context.usage.reads_afar = True
        null = context.code.constant(context.environment.nowhere.label)
        return Place(f"({_code(node, REFERENCE, context)} or {null})")
    raise no_such_place(node, context)


def _code(node: Expression, type_: Type, context: Context) -> str:
    from sygide.sygmart.expressions.values import value  # Values have places, and places hold values.

    return value(node, type_, context).code


def named_place(node: Name | Symbol, context: Context) -> Place | None:
    """A point, a parameter or a format, if that is what the node names."""
    name = node.text if isinstance(node, Symbol) else node.bare
    if name is not None and name in context.places:
        context.usage.places.add(name)
        return context.places[name]
    if name is not None and context.language != "TELESI" and name.upper() in context.places:
        return context.places[name.upper()]  # EC, ED and their kin are keywords, in any letter case.
    format_ = context.environment.formats.get(name) if name and name not in context.hints else None
    if format_ is None:
        return None
    context.usage.reads_afar |= format_.writable
    refusal = "" if format_.writable else f"the format '{format_.name}' is a constant"
    return Place(f"run.registers[{format_.index}]", refusal=refusal, is_format=True, register=format_.name)


def implicit_place(node: Name, context: Context) -> Place:
    if context.implicit is None:
        example = next((name for name in context.places if name not in "*#"), "X")
        raise Fault(f"say whose '{node.text}' this is, as in {node.text}({example})", node.at)
    return context.implicit


def as_point(where: Place, context: Context) -> str:
    if where.draft:
        return context.code.call(runtime.drafted_point, where.label, where.draft)
    return where.point or context.code.call(Point, where.label)


def procedure_arguments(procedure: Procedure, node: Name, context: Context) -> list[str]:
    """Code for the points that a procedure is given."""
    given = node.arguments or ()
    context.usage.include(procedure)
    if procedure.is_condition and not procedure.parameters and len(given) <= 1:
        return [as_point(place(given[0], context) if given else implicit_place(node, context), context)]
    if len(given) != procedure.parameters:
        count = counted(procedure.parameters, "point")
        raise Fault(f"the procedure '{procedure.name}' takes {count}, not {len(given)}", node.at)
    places = [place(argument, context) for argument in given]
    if not procedure.is_condition and context.environment.definition.reference_slots:
        for where in (it for it in places if not it.refusal):
            context.lends(where)  # The procedure may keep a reference to it.
    return [as_point(where, context) for where in places]


def _dictionary_read(node: Name, context: Context) -> Place:
    """`DICT(label)`, `DICT(label,index)`, or `DICT(@)` for the latest read."""
    key, *index = node.arguments or ()
    if not context.language:
        raise Fault("a dictionary can be read only by a rule", node.at)
    if len(index) > 1:
        raise Fault("a dictionary is read as DICT(label) or DICT(label,index)", node.at)
    context.usage.reads_afar = True
    is_latest = isinstance(key, Symbol) and key.text == "@"
    context.usage.recalls |= is_latest
    query = "None" if is_latest else place(key, context).values
    rank = _code(index[0], INTEGER, context) if index else "None"
    return Place(f"run.look_up({query}, {rank})", refusal="a dictionary's label cannot be assigned to")


def working_string(node: Expression, context: Context) -> str | None:
    """Code for the string that `CHAINE(CC…)` and its kin name; None for any other node."""
    if not (isinstance(node, Name) and node.text.upper() == "CHAINE" and node.arguments and context.strings):
        return None
    origin = node.arguments[0]
    found = context.strings.get((origin.bare or "").upper()) if isinstance(origin, Name) else None
    if found is None and not context.environment.matches(node.path):
        known = listed((name for name in context.strings if not name[2:3].isdecimal() or name == "CP1"), "or")
        raise Fault(f"CHAINE reads {known}", origin.at)
    return found


def file_operation(procedure: Procedure, node: Name, context: Context) -> str:
    """Code that reads or writes, and is true unless there was nothing left to read."""
    if node.arguments:
        raise Fault(f"the procedure '{procedure.name}' takes no points", node.at)
    context.usage.reads_afar = context.usage.has_effects = True
    context.has(Trait("state", f"reads or writes a file with '{procedure.name}'"))
    return context.code.call(procedure.callee, "run")


def _provisional(procedure: Procedure, node: Name, context: Context) -> Place:
    if procedure.is_condition or procedure.is_file_operation:
        raise Fault(f"'{procedure.name}' is a condition, and gives no label", node.at)
    function = context.code.constant(procedure.callee)
    points = procedure_arguments(procedure, node, context)
    label = context.code.call(runtime.provisional_label, "run", function, *points)
    return Place(label, refusal="a procedure's provisional label cannot be assigned to")


def no_such_place(node: Expression, context: Context) -> Fault:
    if not isinstance(node, Name | Symbol):
        return Fault("expected a point, a format or a reference here", node.at)
    if node.text in context.hints:
        return Fault(context.hints[node.text], node.at)
    points = [name for name in context.places if name not in "*#"]
    choices = f"; the points here are {listed(points)}" if len(points) > 1 else ""
    if len(points) == 1:
        choices = f"; the only point here is {points[0]}"
    if isinstance(node, Symbol):
        return Fault(f"'{node.text}' names no label here{choices}", node.at)
    if node.arguments is not None:
        if context.environment.find(node.path):
            return Fault(f"'{node.text}' is not a reference, so it leads to no label", node.at)
        return context.environment.unknown(node.path)
    hint = suggestion(node.text, [*points, *context.environment.formats]) or choices
    return Fault(f"unknown point or format '{node.text}'{hint}", node.at)
