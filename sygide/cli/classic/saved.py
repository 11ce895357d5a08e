"""The saved structures that `dessin` and `resopa` show."""

from collections.abc import Sequence
from pathlib import Path

from sygide.cli.classic.listing import Listing, read_listing
from sygide.cli.classic.messages import Messages, read_messages
from sygide.cli.console import WrongCall, report
from sygide.core.diagnostics import warning
from sygide.core.names import suggestion
from sygide.core.snapshot import snapshot
from sygide.core.structure import Structure
from sygide.formats import FORMATS
from sygide.formats.stx import read_alone


class Saved:
    def __init__(self, structure: Structure) -> None:
        self.flat = snapshot(structure)
        found = read_listing(FORMATS["linear"].write(structure, None).split("\n"))
        self.listing = found[0] if found else Listing()

    def value(self, label: int, name: str | None) -> str:
        """Of the variable so named, or else of the default one. Empty if it is null."""
        definition = self.flat.definition
        variable = definition.default_variable() if name is None else definition.names.get(name)
        return self.flat.show(label, variable) if variable and self.flat.values(label)[variable.slot] else ""


def read_saved(names: Sequence[str], variables: Sequence[str]) -> tuple[Messages, list[Saved]]:
    if len(names) != 2:
        raise WrongCall("name the messages file, then the file of the structure")
    messages = read_messages(names[0])
    structures = read_alone(messages.read(Path(names[1])))
    declared = [structure.definition.names for structure in structures]
    for name in variables:
        if not any(known.get(name) for known in declared):
            # Null values are not saved, so the variable may well exist.
            hint = suggestion(name, (it for known in declared for it in known))
            report([warning(f"no label of {names[1]} has a value for '{name}'{hint}")])
    return messages, [Saved(structure) for structure in structures]
