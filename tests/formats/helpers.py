from sygide.core.source import Source
from sygide.core.variables import Definition, Kind, Variable
from sygide.formats import FORMATS, ignore


def define(**variables):
    """Each variable is given by its kind, or by its kind and its values."""
    described = (each if isinstance(each, tuple) else (each, "") for each in variables.values())
    return Definition(
        "test",
        tuple(
            Variable(name, kind, slot, "main", tuple(values.split()))
            for slot, (name, (kind, values)) in enumerate(zip(variables, described, strict=True))
        ),
    )


NAMED = define(w=Kind.STRING)


def read_all(name, text, definition=None, warn=ignore):
    source, reader = Source("in", text), FORMATS[name]
    definition = definition or reader.infer_definition(source)
    return [
        reader.read(unit, definition, definition.default_variable(), warn) for unit in reader.units(source)
    ]


def write_all(name, *structures):
    return "".join(FORMATS[name].write(each, each.definition.default_variable()) for each in structures)


def assign(structure, label, **texts):
    values = list(label.values)
    for name, text in texts.items():
        variable = structure.definition.names.get(name)
        values[variable.slot] = variable.parse(text) if isinstance(text, str) else text
    label.values = tuple(values)
    return label
