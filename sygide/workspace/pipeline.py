"""The stages that an input goes through."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.core.events import Listener, RuleInfo
from sygide.core.flow import Flow, Stage
from sygide.core.formalism import FormalismStage, Options
from sygide.core.journal import Journal
from sygide.core.limits import Limits
from sygide.core.matrix import Matrix
from sygide.core.names import Names
from sygide.core.passage import Passage
from sygide.core.readings import Readings
from sygide.core.snapshot import Snapshot, snapshot
from sygide.core.structure import Structure
from sygide.core.variables import Definition, Variable
from sygide.formats import FORMATS, LINES, SENTENCES, Format, Unit, Warn, format_of, ignore, sniff
from sygide.sygmart.agate.stage import AgateStage
from sygide.sygmart.application import Application
from sygide.sygmart.files import Access, Files
from sygide.sygmart.opale.stage import OpaleStage
from sygide.sygmart.stored import FileStage
from sygide.sygmart.world import NO_TEXT
from sygide.workspace.formalisms import Programs
from sygide.workspace.manifest import StagePlan
from sygide.workspace.project import Project
from sygide.workspace.stages import Assembly, inferred_plans, unknown_entry
from sygide.workspace.tables import Setting


@dataclass(frozen=True)
class Choices:
    """What the user says, over the manifest."""

    variable: str | None = None
    entry: str | None = None
    dimensions: int | None = None
    limits: Mapping[str, int] = field(default_factory=dict)
    access: Access = field(default_factory=Access)
    start: str | None = None
    generate: int | None = None
    goal: str | None = None
    reading: int = 0
    expand: bool = False
    structure: str | None = None  # "formal" or "interpreted", to stop after M2


@dataclass(slots=True)
class Outcome:
    structure: Structure
    text: str | None = None  # if AGATE ran
    warnings: tuple[Diagnostic, ...] = ()
    unknown: Counter[str] = field(default_factory=Counter)  # the words that the dictionary did not know
    readings: Readings | None = None
    rank: int = 0  # of the reading that gave the structure and the text
    rest: Sequence[Stage] = ()  # the stages that each reading goes through


class Pipeline:
    """Registers and open files keep their state from one run of a pipeline to the next."""

    running: Stage | None = None

    def __init__(
        self, assembly: Assembly, plans: list[StagePlan], chosen: Setting | None, by_line: bool
    ) -> None:
        self.stages = stages = assembly.stages(plans)
        self.files, self.called = assembly.files, assembly.called
        self.options, first = assembly.options, stages[0]
        parses = isinstance(first, FormalismStage) and first.takes_text
        self.text_format = SENTENCES if parses else LINES if by_line else FORMATS["text"]
        self.takes_text = parses or isinstance(first, OpaleStage)
        reads_file = isinstance(first, FileStage) and first.kind == "read_structure"
        self.needs_input = first.needs_input if isinstance(first, FormalismStage) else not reads_file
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
        if passage is None and self.takes_text and self.text_format is SENTENCES and not self.stages[1:]:
            raise SygideError("this is a tree, and the grammar reads sentences", self._passage.span)
        return self._through(self.stages[self.takes_text and passage is None :], flow)

    def _through(self, stages: Sequence[Stage], flow: Flow) -> Outcome:
        """The first stage that has several results sends one of them on."""
        readings, rest = None, stages[:0]
        for done, stage in enumerate(stages, 1):
            self.running = stage
            given = flow.structure
            stage.run(flow)
            given.as_read = None
            if flow.readings and (readings is None or readings.packs or not flow.readings.count):
                readings, rest = flow.readings, stages[done:]
                if not readings.count:
                    break
        text = "".join(flow.texts) if flow.texts else None
        rank = max(0, min(self.options.reading, readings.count - 1)) if readings else 0
        return Outcome(flow.structure, text, tuple(flow.warnings), flow.unknown, readings, rank, rest)

    def listed(self, outcome: Outcome) -> range:
        """The ranks of the readings to write."""
        if (readings := outcome.readings) is None:
            return range(1)
        return range(
            readings.count if readings.asked_for else min(readings.count, self.options.limits.readings)
        )

    def reading(self, outcome: Outcome, rank: int) -> Outcome:
        if outcome.readings is None or rank == outcome.rank:
            return outcome
        return self._through(outcome.rest, Flow(outcome.readings.structure(rank), self._passage))

    def counts(self) -> list[tuple[RuleInfo, int]]:
        """How often each rule has applied, in undone branches too."""
        by_stage = [stage.counts() for stage in (*self.stages, *self.called)]
        every = [it for counts in by_stage for it in counts]
        if len(dict(every)) == len(every):
            return every  # There is nothing to add up.
        totals: dict[tuple[RuleInfo, int], int] = {}
        for counts in by_stage:
            seen: Counter[RuleInfo] = Counter()  # A rule may stand in several sub-grammars.
            for rule, count in counts:
                seen[rule] += 1
                totals[rule, seen[rule]] = totals.get((rule, seen[rule]), 0) + count
        return [(rule, count) for (rule, _), count in totals.items()]

    def default_output(self, input_format: Format) -> Format:
        grammars = [stage for stage in self.stages if not isinstance(stage, FileStage)]
        if grammars and isinstance(grammars[-1], AgateStage):
            return FORMATS["text"]
        if grammars and isinstance(last := grammars[-1], FormalismStage) and last.default_format:
            return FORMATS[last.default_format]
        return input_format if input_format.holds_trees else FORMATS["tree"]

    def write(self, outcome: Outcome, format_: Format) -> str:
        return "".join(self.pieces(outcome, format_))

    def pieces(self, outcome: Outcome, format_: Format, ranks: Iterable[int] | None = None) -> Iterator[str]:
        """The output, a reading at a time."""
        readings = outcome.readings
        if readings and format_ is FORMATS["count"]:
            yield f"{Decimal(readings.packs or readings.count)}\n"  # `str` refuses huge numbers.
            return
        for rank in self.listed(outcome) if ranks is None else ranks:
            if readings and not outcome.rest and (text := readings.text(rank, format_.name)) is not None:
                yield text
                continue
            reading = self.reading(outcome, rank)
            is_text = reading.text is not None and not format_.holds_trees
            is_whole = format_.name in ("conllu", "json", "stx")
            structure = reading.structure if is_whole else self._shown(reading.structure)
            yield reading.text or "" if is_text else format_.write(structure, self.variable)

    def _shown(self, structure: Structure) -> Structure:
        last = self.stages[-1]
        is_cut = isinstance(last, FormalismStage) and last.shows_one_tree
        return structure.with_dimensions(1) if is_cut else structure

    def figures(self, outcome: Outcome) -> Iterator[Snapshot | Matrix]:
        for rank in self.listed(outcome):
            matrix = outcome.readings.matrix(rank) if outcome.readings and not outcome.rest else None
            yield matrix or snapshot(self._shown(self.reading(outcome, rank).structure))


def choose_variable(definition: Definition, chosen: Setting | None, strict: bool = True) -> Variable | None:
    variable = definition.names.get(chosen.text) if chosen else None
    if chosen and strict and variable is None:
        raise SygideError(definition.names.unknown("variable", chosen.text), chosen.span)
    return variable or definition.default_variable()


def make_pipeline(
    application: Application, programs: Programs, project: Project, choices: Choices
) -> Pipeline:
    manifest = project.manifest
    entry = choices.entry or (manifest.entry.text if manifest.entry else None)
    plans = list(manifest.stages) or inferred_plans(application, programs, entry)
    if application.networks.values() or not programs:
        plans = _with_defaults(plans, application, manifest.entry, manifest.dimensions, override=False)
        chosen = Setting(choices.entry) if choices.entry else None
        plans = _with_defaults(plans, application, chosen, choices.dimensions, override=True)
    if (choices.start or choices.generate or choices.goal) and not programs:
        raise SygideError("--start, --generate and --goal are for a grammar that parses sentences")
    files = Files(project.root, choices.access, manifest.channels)
    limits = Limits(**{**manifest.limits, **choices.limits})
    options = Options(
        limits, entry, choices.start, choices.generate, choices.goal, choices.reading, expand=choices.expand
    )
    if choices.structure:
        if plans[0].kind != "m2":
            raise SygideError("--structure is for a pipeline that starts with an M2 grammar")
        plans, options = plans[:1], replace(options, formal=choices.structure == "formal")
    assembly = Assembly(application, files, options, programs)
    variable = Setting(choices.variable) if choices.variable else manifest.variable
    if choices.structure and not choices.variable:
        variable = None  # The manifest's may be a later stage's.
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
