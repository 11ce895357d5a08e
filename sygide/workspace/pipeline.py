"""The stages that an input goes through."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.core.events import Listener, RuleInfo
from sygide.core.journal import Journal
from sygide.core.limits import Limits
from sygide.core.names import Names, listed
from sygide.core.structure import Label, Structure
from sygide.core.variables import Definition, Variable
from sygide.formats import Format, Unit, Warn, ignore
from sygide.sygmart.application import Application
from sygide.sygmart.telesi.program import Grammar
from sygide.sygmart.telesi.stage import TelesiStage
from sygide.workspace.manifest import Manifest, Setting


@dataclass(frozen=True)
class Choices:
    """What the command line says, over the manifest."""

    variable: str | None = None
    entry: str | None = None
    dimensions: int | None = None
    limits: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Outcome:
    structure: Structure
    text: str | None
    warnings: tuple[Diagnostic, ...]


class Pipeline:
    """Registers keep their values from one run of a pipeline to the next."""

    def __init__(self, stages: list[TelesiStage], chosen: Setting | None) -> None:
        self.stages = stages
        self.definition = stages[0].network.definition  # the input's
        self.input_variable = choose_variable(self.definition, chosen, strict=False)
        last = stages[-1].network.definition
        known = bool(chosen and self.definition.names.get(chosen.text))
        self.variable = choose_variable(last, chosen, strict=not known)  # names the output's points

    def read(self, format_: Format, unit: Unit, warn: Warn = ignore) -> Structure:
        return format_.read(unit, self.definition, self.input_variable, warn)

    def run(
        self, structure: Structure, listener: Listener | None = None, journal: Journal | None = None
    ) -> Outcome:
        warnings: list[Diagnostic] = []
        for stage in self.stages:
            structure = stage.run(structure, listener, journal, warnings)
        return Outcome(structure, None, tuple(warnings))

    def counts(self) -> list[tuple[RuleInfo, int]]:
        """How often each rule has applied, in undone branches too."""
        return [count for stage in self.stages for count in stage.counts()]

    def default_output(self, input_format: Format) -> Format:
        return input_format


def choose_variable(definition: Definition, chosen: Setting | None, strict: bool = True) -> Variable | None:
    variable = definition.names.get(chosen.text) if chosen else None
    if chosen and strict and variable is None:
        raise SygideError(definition.names.unknown("variable", chosen.text), chosen.span)
    return variable or definition.default_variable()


def make_pipeline(application: Application, manifest: Manifest, choices: Choices) -> Pipeline:
    if not application.networks:
        raise SygideError("the project has no grammar: it needs a .var file and a .telesi file")
    entry = _entry(application, Setting(choices.entry) if choices.entry else manifest.entry)
    limits = Limits(**{**manifest.limits, **choices.limits})
    registers = {
        name: [Label(it.values) for it in formats] for name, formats in application.universe.formats.items()
    }
    stages = [
        TelesiStage(
            network,
            next((it for it in network.entries if entry and it.name == entry.name), network.entries[0]),
            choices.dimensions or manifest.dimensions,
            registers.get(network.definition.name, []),
            limits,
        )
        for network in application.networks
    ]
    return Pipeline(stages, Setting(choices.variable) if choices.variable else manifest.variable)


def _entry(application: Application, chosen: Setting | None) -> Grammar | None:
    if chosen is None:
        return None
    entries = Names((it.name, it) for network in application.networks for it in network.entries)
    if not entries.matches(chosen.text):
        message = f"{entries.unknown('entry', chosen.text)} (the &ENTREE grammars are {listed(entries)})"
        raise SygideError(message, chosen.span)
    return entries.matches(chosen.text)[0]
