"""Choosing a pipeline's stages, and giving each its grammar and dictionaries."""

from dataclasses import replace
from typing import Protocol, TypeVar

from sygide.core.diagnostics import SygideError
from sygide.core.flow import Stage
from sygide.core.formalism import Options, Program
from sygide.core.names import Names, listed
from sygide.core.source import Span
from sygide.core.structure import Label
from sygide.core.variables import Definition
from sygide.sygmart.agate.stage import AgateStage
from sygide.sygmart.application import Application
from sygide.sygmart.dictionaries.runtime import LabelDictionary
from sygide.sygmart.files import Files
from sygide.sygmart.opale.stage import OpaleStage
from sygide.sygmart.stored import FileStage
from sygide.sygmart.telesi.program import Grammar, Network
from sygide.sygmart.telesi.stage import TelesiStage
from sygide.sygmart.transducer.program import Transducer
from sygide.sygmart.world import World
from sygide.workspace.formalisms import BY_KIND, FORMALISMS, Programs
from sygide.workspace.manifest import StagePlan
from sygide.workspace.tables import Setting


class _Compiled(Protocol):
    name: str
    span: Span
    definition: Definition


T = TypeVar("T", bound=_Compiled)
Known = TypeVar("Known")


def inferred_plans(application: Application, programs: Programs, entry: str | None) -> list[StagePlan]:
    """What reads text, the TELESI files in name order, the other transformations, then AGATE.

    Of several unification grammars, `entry` names one; else it is the first.
    """
    for language, grammars in (("OPALE", application.analysers), ("AGATE", application.generators)):
        if others := grammars.values()[1:]:
            message = (
                f"the project has several {language} grammars; list its stages as [[stage]] in sygide.toml"
            )
            raise SygideError(message, others[0].span)
    readers = [("opale", name) for name in application.analysers]
    rewriters = [("telesi", name) for name in application.networks]
    for kind, found in programs.items():
        names = [program.name for program in found]
        if not FORMALISMS[kind].takes_text:
            rewriters += [(kind, name) for name in names]
        elif found and readers:
            message = (
                "another grammar of the project reads text too; list its stages as [[stage]] in sygide.toml"
            )
            raise SygideError(message, found[0].span)
        elif found:
            readers.append((kind, entry if entry in names else names[0]))
    chosen = [*readers, *rewriters, *(("agate", name) for name in application.generators)]
    if not chosen:
        endings = listed((f".{kind}" for kind in BY_KIND), "or")
        needs = f"it needs a .var file, and a .telesi, .opale or .agate file; or a {endings} file"
        raise SygideError(f"the project has no grammar: {needs}")
    return [StagePlan(kind, None, Setting(name)) for kind, name in chosen]


class Assembly:
    """The stages of one pipeline share their registers and their files."""

    def __init__(
        self, application: Application, files: Files, options: Options, programs: Programs | None = None
    ) -> None:
        self.application, self.files, self.limits = application, files, options.limits
        self.options, self._programs = options, programs or {}
        formats = application.universe.formats
        self.registers = {name: [Label(it.values) for it in formats[name]] for name in formats}
        self.called: list[Stage] = []  # by `*&OPALE(…)*`

    def stages(self, plans: list[StagePlan]) -> list[Stage]:
        grammars = [None if plan.file else self._grammar_stage(plan) for plan in plans]
        stages: list[Stage] = []
        for rank, plan in enumerate(plans):
            # A file is read for the stages that follow it.
            nearest = next(filter(None, [*grammars[rank:], *grammars[::-1]]), None)
            definition = nearest.definition if nearest else next(filter(None, self._definitions), None)
            if definition is None:
                raise SygideError("the project has no .var file with a definition", plan.span)
            stages.append(grammars[rank] or self._file_stage(plan, definition))
        return stages

    @property
    def _definitions(self) -> list[Definition | None]:
        return self.application.universe.definitions.values()

    def _file_stage(self, plan: StagePlan, definition: Definition) -> Stage:
        assert plan.file and plan.span
        return FileStage(
            plan.kind, plan.file.text, plan.span, definition, self.files, not plan.replaces, plan.format
        )

    def _grammar_stage(self, plan: StagePlan) -> Stage:
        application = self.application
        if formalism := FORMALISMS.get(plan.kind):
            known = Names((it.name, it) for it in self._programs.get(plan.kind, ()))
            return self._other(_chosen(f"{formalism.title} grammar", known, plan.grammar, plan.span), plan)
        if plan.kind == "opale":
            return self._opale(_chosen("OPALE grammar", application.analysers, plan.grammar, plan.span), plan)
        if plan.kind == "agate":
            grammar = _chosen("AGATE grammar", application.generators, plan.grammar, plan.span)
            labels = self._labels(grammar, plan)
            if labels is None and grammar.addressing.level:
                raise _missing(grammar, "label", ".dct")
            world = self._world(grammar, plan)
            return AgateStage(
                grammar, labels, world, self.limits, (plan.dimension or 1) - 1, not plan.all_points
            )
        network = _chosen("TELESI grammar", application.networks, plan.grammar, plan.span)
        world = self._world(network, plan)
        if analyser := self._analyser(network, plan):
            self.called.append(analyser)
            world.analyse = analyser.analyse_for
        return TelesiStage(network, entry_of(network, plan.entry), plan.dimensions, world, self.limits)

    def _other(self, program: Program, plan: StagePlan) -> Stage:
        options, stated = self.options, plan.start or plan.entry
        start, entry = (it.text if it else None for it in (plan.start, plan.entry))
        try:
            return program.stage(replace(options, start=options.start or start, entry=options.entry or entry))
        except SygideError as error:
            if error.diagnostic.span or stated is None or options.start or options.entry:
                raise
            raise SygideError(error.diagnostic.message, stated.span) from None

    def _analyser(self, network: Network, plan: StagePlan) -> OpaleStage | None:
        """The one that the stage names; else the one of the same name; else the only one."""
        analysers = self.application.analysers
        if plan.opale:
            grammar = _chosen("OPALE grammar", analysers, plan.opale, plan.span)
        elif found := analysers.get(network.name) or (
            analysers.values()[0] if len(analysers.values()) == 1 else None
        ):
            grammar = found
        else:
            return None
        own = replace(plan, kind="opale", labels=plan.opale_labels)
        has_strings = plan.opale or plan.strings or self.application.strings.get(grammar.name)
        return self._opale(grammar, own) if has_strings else None

    def _opale(self, grammar: Transducer, plan: StagePlan) -> OpaleStage:
        strings = _dictionary("string", self.application.strings, plan.strings, grammar)
        if strings is None:
            raise _missing(grammar, "string", ".dch")
        return OpaleStage(
            grammar, strings, self._world(grammar, plan), self.limits, plan.from_right, plan.reads_output
        )

    def _world(self, grammar: _Compiled, plan: StagePlan) -> World:
        definition = grammar.definition
        return World(
            self.registers.get(definition.name, []),
            self.files,
            self._labels(grammar, plan),
            definition_number=self._definitions.index(definition) + 1,
        )

    def _labels(self, grammar: _Compiled, plan: StagePlan) -> LabelDictionary | None:
        """One that is kept for the stage's own system comes first."""
        known, chosen = self.application.labels, plan.labels or Setting(grammar.name)
        own = replace(chosen, text=f"{plan.kind[0].upper()} {chosen.text}")
        if (found := known.get(own.text)) and (plan.labels or found.definition == grammar.definition):
            return _dictionary("label", known, own, grammar)
        return _dictionary("label", known, plan.labels, grammar)


def entry_of(network: Network, chosen: Setting | None) -> Grammar:
    entries = Names((grammar.name, grammar) for grammar in network.entries)
    entry = entries.get(chosen.text) if chosen else network.entries[0]
    if entry is None:
        assert chosen
        raise SygideError(unknown_entry(entries, chosen), chosen.span)
    return entry


def unknown_entry(entries: Names[Grammar], chosen: Setting) -> str:
    return f"{entries.unknown('entry', chosen.text)} (the &ENTREE grammars are {listed(entries) or 'none'})"


def _chosen(what: str, known: Names[Known], chosen: Setting | None, span: Span | None) -> Known:
    if chosen is None:
        if len(known.values()) != 1:
            names = f"it could be {listed(known, 'or')}" if known.values() else "the project has none"
            raise SygideError(f"say which {what} this stage runs, with `grammar`; {names}", span)
        return known.values()[0]
    found = known.get(chosen.text)
    if found is None:
        by = (
            "their files' names"
            if isinstance(next(iter(known.values()), None), Program)
            else "the name in their &REFER"
        )
        names = f"by {by}, there are {listed(known)}" if known.values() else "there is none"
        raise SygideError(f"{known.unknown(what, chosen.text)} ({names})", chosen.span)
    return found


def _dictionary(what: str, known: Names[T], chosen: Setting | None, grammar: _Compiled) -> T | None:
    found = _chosen(f"{what} dictionary", known, chosen, None) if chosen else known.get(grammar.name)
    if found and found.definition != grammar.definition:
        if chosen is None and what == "label":
            return None  # It belongs to a grammar of the same name in another language.
        message = (
            f"the {what} dictionary '{found.name}' refers to the definition {found.definition.name}, "
            f"but its grammar to {grammar.definition.name}"
        )
        raise SygideError(message, (chosen and chosen.span) or found.span)
    return found


def _missing(grammar: Transducer, what: str, ending: str) -> SygideError:
    refer = f"&REFER({grammar.definition.name},{grammar.name})"
    message = f"this grammar has no {what} dictionary: start a {ending} file with '{refer}.'"
    return SygideError(message, grammar.span)
