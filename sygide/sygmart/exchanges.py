"""Reading and writing formats and messages, for all three grammars (manual §2.4.3, §3.5.3)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from sygide.core.notes import Fault, Notes
from sygide.core.variables import Kind, Variable
from sygide.sygmart import images
from sygide.sygmart.expressions.environment import Environment, Procedure
from sygide.sygmart.expressions.syntax import NamePath, path_at
from sygide.sygmart.machine import Machine
from sygide.sygmart.statements import Word

_ACTIONS = {"ENTREE": "read", "ENTREEL": "line", "SORTIE": "write"}


@dataclass(frozen=True, slots=True)
class FileProcedure:
    """In TELESI: `SORTIE: name(format,variable)`. With no kind, it has that of the one before."""

    kind: Word | None
    name: Word
    format: Word
    variable: NamePath | None


def add_file_procedures(
    declared: tuple[FileProcedure, ...] | None, environment: Environment, notes: Notes
) -> None:
    action = None
    for procedure in declared or ():
        name, function = procedure.name, None
        with notes.guard():
            action = _ACTIONS.get(procedure.kind.text.upper()) if procedure.kind else action
            if action is None:
                raise Fault("expected ENTREE:, ENTREEL: or SORTIE:", (procedure.kind or name).at)
            function = exchange(action, procedure.format, procedure.variable, environment)
        if environment.procedures.declares(name.text):
            notes.error(f"the procedure '{name.text}' already exists", name.at)
        else:
            environment.procedures.add(
                name.text, Procedure(name.text, True, 0, function, is_file_operation=True)
            )


def exchange(
    action: str, name: Word, path: NamePath | None, environment: Environment
) -> Callable[[Machine], bool]:
    """`action` is read, line or write. The function is false when there is nothing left to read."""
    format_ = environment.formats.get(name.text)
    if format_ is None:
        raise Fault(environment.formats.unknown("format", name.text), name.at)
    if not format_.for_files:
        raise Fault(
            f"to be read or written, the format '{format_.name}' must be defined after '&REG-COM.'", name.at
        )
    if path is None:
        if action == "line":
            raise Fault("name the string that takes the line: (format,variable)", name.at)
        return partial(_write_format if action == "write" else _read_format, format_.index)
    variable = environment.variable(path)
    if not isinstance(variable, Variable) or variable.kind not in (Kind.STRING, Kind.VECTOR):
        raise Fault(f"a message is a string or a vector, and '{variable.name}' is neither", path_at(path))
    if action == "write":
        return partial(_write_message, format_.index, variable)
    return partial(_read_message, format_.index, variable, action == "line")


def _write_format(index: int, run: Machine) -> bool:
    image = images.encode(run.structure.definition, run.world.definition_number, run.registers[index].values)
    run.world.files.put("formats_out", image)
    return True


def _read_format(index: int, run: Machine) -> bool:
    definition, world = run.structure.definition, run.world
    values = images.decode(definition, world.definition_number, partial(world.files.take, "formats_in"))
    run.write(run.registers[index], values or definition.null)
    return values is not None


def _write_message(index: int, variable: Variable, run: Machine) -> bool:
    content = run.registers[index].values[variable.slot]
    run.world.files.put(
        "messages_out", content.encode(errors="replace") if isinstance(content, str) else content
    )
    return True


def _read_message(index: int, variable: Variable, line: bool, run: Machine) -> bool:
    files = run.world.files
    is_text = variable.kind is Kind.STRING
    content = files.take_text("messages_in", line) if is_text else files.read(files.name_of("messages_in"))
    run.assign(run.registers[index], variable.slot, content or variable.null)
    return content is not None
