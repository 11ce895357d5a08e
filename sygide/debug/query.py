"""A schema typed as a question: where is it present?"""

from sygide.core.code import Code
from sygide.core.diagnostics import SygideError
from sygide.core.events import NamedPoint
from sygide.core.limits import Limits
from sygide.core.notes import Notes
from sygide.core.source import Source
from sygide.core.structure import Label, Structure
from sygide.core.variables import Definition
from sygide.sygmart.expressions.context import Context
from sygide.sygmart.expressions.environment import Environment
from sygide.sygmart.machine import RunFault
from sygide.sygmart.telesi.compiler.statements import arc_condition
from sygide.sygmart.telesi.parser import PARSER
from sygide.sygmart.telesi.program import Matcher
from sygide.sygmart.telesi.runtime.editor import Editor
from sygide.sygmart.telesi.runtime.guard import search_clock
from sygide.sygmart.telesi.runtime.search import candidates
from sygide.sygmart.world import World
from sygide.workspace.build import Build

_AS_ARC = "--> %STOP: "


class Query:
    """It sees the formats, and the procedures and dictionary of the first TELESI file where it compiles."""

    def __init__(self, build: Build, text: str) -> None:
        self.application, self.text = build.application, text.strip().removesuffix(".")
        self._matchers: dict[str, tuple[Matcher, World]] = {}
        errors: list[SygideError] = []
        for name, environment in self._environments():
            try:
                if environment.definition.name not in self._matchers:
                    self._matchers[environment.definition.name] = (
                        self._compile(environment),
                        self._world(name, environment),
                    )
            except SygideError as error:
                errors.append(error)
        if not self._matchers:
            raise (
                errors[0]
                if errors
                else SygideError("the project has no definition to look for a schema with")
            )
        self._definitions = {it.name: it for it in self.application.universe.definitions.values() if it}

    def _environments(self) -> list[tuple[str, Environment]]:
        universe = self.application.universe
        own = [
            (network.name, rule.body.environment)
            for network in self.application.networks.values()
            for rule in [it for grammar in network.grammars for it in grammar.rules][:1]
        ]
        plain = [it for it in universe.definitions.values() if it]
        return own + [("", Environment(it, universe.formats.get(it.name, ()))) for it in plain]

    def _compile(self, environment: Environment) -> Matcher:
        notes = Notes()
        with notes.guard():
            schema = PARSER.parse(_AS_ARC + self.text, "arc").schema
            matcher = arc_condition(schema, Context(environment, Code(), notes))
        if notes.failed:
            start, end = (max(0, offset - len(_AS_ARC)) for offset in notes[0].at)
            message = notes[0].message.replace("the full stop", "the end").replace("a full stop", "the end")
            raise SygideError(message, Source("query", self.text).span(start, end))
        return matcher

    def _world(self, name: str, environment: Environment) -> World:
        formats = self.application.universe.formats.get(environment.definition.name, ())
        return World([Label(format_.values) for format_ in formats], labels=self.application.labels.get(name))

    def matches(self, structure: Structure) -> list[tuple[NamedPoint, ...]]:
        """The best match at each root, highest first. Unlike those of a pass, they may overlap."""
        definition: Definition = structure.definition
        if self._definitions.get(definition.name) != definition or definition.name not in self._matchers:
            return []
        matcher, world = self._matchers[definition.name]
        if matcher.dimensions > len(structure.holders):
            return []
        run, outline = Editor(structure, world, None, search_clock(Limits().seconds)), matcher.outlines[0]
        try:
            found = [matcher.match(run, it) for it in candidates(run, outline.dimension, outline.anchored)]
        except RunFault as fault:
            raise SygideError(f"in the query: {fault}") from None
        return [
            tuple(NamedPoint(*name, point) for name, point in zip(matcher.names, match, strict=True) if point)
            for match in found
            if match
        ]
