"""Condition and assignment procedures (manual §3.5)."""

from dataclasses import replace

from sygide.core.code import Code
from sygide.core.notes import Fault, Notes
from sygide.sygmart.expressions.assignments import assignments
from sygide.sygmart.expressions.conditions import condition
from sygide.sygmart.expressions.context import Context, Place
from sygide.sygmart.expressions.environment import Environment, Procedure
from sygide.sygmart.expressions.explanations import explainer
from sygide.sygmart.expressions.syntax import ProcedureDeclaration
from sygide.sygmart.statements import Word

_HINTS = {"#": "'#' is the initial label only in an assignment procedure with no parameters"}


def add_procedure(
    declaration: ProcedureDeclaration,
    text: str,
    environment: Environment,
    notes: Notes,
    of_dictionary: bool = False,
) -> None:
    """A procedure sees only those before it, so none can call itself."""
    name, body = declaration.name, declaration.body
    if of_dictionary and isinstance(body, tuple):
        if declaration.parameters:
            notes.error("a dictionary's procedure takes no parameters; it reads EX and EQ", name.at)
        declaration = replace(declaration, parameters=(Word("EX", name.at), Word("EQ", name.at)))
    if environment.procedures.declares(name.text):
        raise Fault(f"the procedure '{name.text}' already exists", name.at)
    places: dict[str, Place] = {}
    for index, parameter in enumerate(declaration.parameters):
        if parameter.text in places:
            notes.error(f"the parameter '{parameter.text}' is listed twice", parameter.at)
        places[parameter.text] = Place(f"p{index}.label", f"p{index}")
    points = "".join(f", p{index}" for index in range(len(declaration.parameters)))
    code = Code()
    context = Context(
        environment, code, notes, places, hints=_HINTS, language="" if of_dictionary else "TELESI", text=text
    )
    procedure = Procedure(name.text, not isinstance(body, tuple), len(declaration.parameters), None)
    if isinstance(body, tuple):
        places["*"] = Place("label", draft="draft")
        if not points:
            places["#"] = Place("label")
        with code.block(f"def procedure(run, label, draft{points})"):
            assignments(body, replace(context, implicit=places["*"], is_assignment=True))
    else:
        if not points:
            places |= dict.fromkeys(["*", "EQ"] if of_dictionary else ["*"], Place("p0.label", "p0"))
        context, parameters = replace(context, implicit=places.get("*")), f"run{points or ', p0'}"
        test = condition(body, context)
        code.line(f"def procedure({parameters}): return {test.code}")
        keys = {home: allowed for home, allowed in test.keys.items() if home[0] == "p0.label.values"}
        procedure = replace(procedure, keys=keys, explain=explainer(body, parameters, context))
    with notes.guard():
        usage, function = context.usage, code.load("procedure")
        procedure = replace(
            procedure,
            function=function,
            reads_afar=usage.reads_afar,
            has_effects=usage.has_effects,
            recalls=usage.recalls,
        )
    environment.procedures.add(name.text, procedure)
