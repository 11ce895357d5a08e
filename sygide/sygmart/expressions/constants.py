"""Labels whose values are worked out at compile time: formats and dictionary entries."""

from sygide.core.code import Code
from sygide.core.notes import At, Notes
from sygide.core.structure import Label, Structure
from sygide.core.variables import Values
from sygide.sygmart.expressions.assignments import assignments
from sygide.sygmart.expressions.context import Context, Place
from sygide.sygmart.expressions.environment import Environment
from sygide.sygmart.expressions.syntax import Assignments
from sygide.sygmart.machine import Machine, RunFault
from sygide.sygmart.world import World


def evaluate(
    nodes: Assignments, at: At, environment: Environment, registers: list[Label], notes: Notes
) -> Values:
    """The values of a label that starts null and is given these assignments."""
    code, own = Code(), Place("label", draft="draft")
    with code.block("def evaluate(run, label, draft)"):
        assignments(nodes, Context(environment, code, notes, {"*": own}, implicit=own, language=""))
    machine = Machine(Structure(environment.definition), World(registers))
    draft = list(environment.definition.null)
    with notes.guard():
        try:
            if not notes.failed:
                code.load("evaluate")(machine, machine.blank(), draft)
        except RunFault as fault:
            notes.error(str(fault), at)
    written = [draft, *(label.values for label in machine.written)]
    if any(values[slot] for values in written for slot in environment.definition.reference_slots):
        notes.error("a reference can be set only by a rule", at)
    return tuple(draft)
