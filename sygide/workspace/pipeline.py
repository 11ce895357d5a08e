"""The stages that an input goes through."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.core.events import Listener, RuleInfo
from sygide.core.journal import Journal
from sygide.core.limits import Limits
from sygide.core.names import Names
from sygide.core.passage import Passage
from sygide.core.structure import Structure
from sygide.core.variables import Definition, Variable
from sygide.formats import FORMATS, LINES, Format, Unit, Warn, format_of, ignore, sniff
from sygide.sygmart.agate.stage import AgateStage
from sygide.sygmart.application import Application
from sygide.sygmart.files import Access, Files
from sygide.sygmart.flow import Flow
from sygide.sygmart.opale.stage import OpaleStage
from sygide.sygmart.stored import FileStage
from sygide.sygmart.world import NO_TEXT
from sygide.workspace.manifest import Setting, StagePlan
from sygide.workspace.project import Project
from sygide.workspace.stages import Assembly, inferred_plans, unknown_entry


@dataclass(frozen=True)
class Choices:
    """What the user says, over the manifest."""

    variable: str | None = None
    entry: str | None = None
    dimensions: int | None = None
    limits: Mapping[str, int] = field(default_factory=dict)
    access: Access = field(default_factory=Access)


@dataclass(frozen=True)
class Outcome:
    structure: Structure
    text: str | None = None  # if AGATE ran
    warnings: tuple[Diagnostic, ...] = ()
    unknown: Counter[str] = field(default_factory=Counter)  # the words that the dictionary did not know


class Pipeline:
    """Registers and open files keep their state from one run of a pipeline to the next."""

    def __init__(
        self, assembly: Assembly, plans: list[StagePlan], chosen: Setting | None, by_line: bool
    ) -> None:
        self.stages = stages = assembly.stages(plans)
        self.files, self._called = assembly.files, assembly.called
        self.text_format = LINES if by_line else FORMATS["text"]
        self.takes_text = isinstance(stages[0], OpaleStage)
        self.needs_input = not (isinstance(stages[0], FileStage) and stages[0].kind == "read_structure")
        self.definition = stages[
            self.takes_text and len(stages) > 1
        ].definition  # that of trees given as input
        self.input_variable = choose_variable(self.definition, chosen, strict=False)
        known = bool(chosen and any(stage.definition.names.get(chosen.text) for stage in stages))
        self.variable = choose_variable(stages[-1].definition, chosen, strict=not known)  # for the output
        self._passage = NO_TEXT

    def input_format(self, path: str, text: str) -> Format | None:
        """By the file's ending; else by its content; else text, if the pipeline can take that."""
        found = format_of(path) or sniff(text)
        if (
            found is FORMATS["bracket"]
            and self.takes_text
            and not format_of(path)
            and text.rstrip()[-1] != ")"
        ):
            found = None  # It is a text that opens with a parenthesis.
        is_text = found is FORMATS["text"] or (found is None and (self.takes_text or not self.needs_input))
        return self.text_format if is_text else found

    def read(self, format_: Format, unit: Unit, warn: Warn = ignore) -> Structure:
        """The input of the next run."""
        if not format_.holds_trees and self.needs_input and not self.takes_text:
            message = "this is text, and the project has no OPALE grammar to make trees of it"
            raise SygideError(message, unit.source.span(unit.start))
        self._passage = Passage(unit.source, unit.start, unit.end)
        return format_.read(unit, self.definition, self.input_variable, warn)

    def run(
        self, structure: Structure, listener: Listener | None = None, journal: Journal | None = None
    ) -> Outcome:
        passage = structure.origin if isinstance(structure.origin, Passage) else None
        flow = Flow(structure, passage or self._passage, listener, journal)
        self.files.input_path = flow.passage.source.path
        for stage in self.stages[self.takes_text and passage is None :]:
            stage.run(flow)
        return Outcome(
            flow.structure, "".join(flow.texts) if flow.texts else None, tuple(flow.warnings), flow.unknown
        )

    def counts(self) -> list[tuple[RuleInfo, int]]:
        """How often each rule has applied, in undone branches too."""
        totals: dict[tuple[RuleInfo, int], int] = {}
        for stage in (*self.stages, *self._called):
            seen: Counter[RuleInfo] = Counter()  # A rule may stand in several sub-grammars.
            for rule, count in stage.counts():
                seen[rule] += 1
                totals[rule, seen[rule]] = totals.get((rule, seen[rule]), 0) + count
        return [(rule, count) for (rule, _), count in totals.items()]

    def default_output(self, input_format: Format) -> Format:
        grammars = [stage for stage in self.stages if not isinstance(stage, FileStage)]
        if grammars and isinstance(grammars[-1], AgateStage):
            return FORMATS["text"]
        return input_format if input_format.holds_trees else FORMATS["tree"]

    def write(self, outcome: Outcome, format_: Format) -> str:
        if outcome.text is not None and not format_.holds_trees:
            return outcome.text
        return format_.write(outcome.structure, self.variable)


def choose_variable(definition: Definition, chosen: Setting | None, strict: bool = True) -> Variable | None:
    variable = definition.names.get(chosen.text) if chosen else None
    if chosen and strict and variable is None:
        raise SygideError(definition.names.unknown("variable", chosen.text), chosen.span)
    return variable or definition.default_variable()


def make_pipeline(application: Application, project: Project, choices: Choices) -> Pipeline:
    manifest = project.manifest
    plans = list(manifest.stages) or inferred_plans(application)
    plans = _with_defaults(plans, application, manifest.entry, manifest.dimensions, override=False)
    entry = Setting(choices.entry) if choices.entry else None
    plans = _with_defaults(plans, application, entry, choices.dimensions, override=True)
    files = Files(project.root, choices.access, manifest.channels)
    assembly = Assembly(application, files, Limits(**{**manifest.limits, **choices.limits}))
    variable = Setting(choices.variable) if choices.variable else manifest.variable
    return Pipeline(assembly, plans, variable, manifest.by_line)


def _with_defaults(
    plans: list[StagePlan],
    application: Application,
    entry: Setting | None,
    dimensions: int | None,
    override: bool,
) -> list[StagePlan]:
    """Give the TELESI stages a number of dimensions, and an entry where they have one of that name."""
    networks = application.networks
    entries = Names((it.name, it) for network in networks.values() for it in network.entries)
    if entry and not entries.matches(entry.text):
        raise SygideError(unknown_entry(entries, entry), entry.span)
    completed = []
    for plan in plans:
        if plan.kind == "telesi":
            network = networks.get(plan.grammar.text) if plan.grammar else next(iter(networks.values()), None)
            has_it = entry and network and set(entries.matches(entry.text)) & set(network.entries)
            if has_it and (override or not plan.entry):
                plan = replace(plan, entry=entry)
            if dimensions and (override or not plan.dimensions):
                plan = replace(plan, dimensions=dimensions)
        completed.append(plan)
    return completed
