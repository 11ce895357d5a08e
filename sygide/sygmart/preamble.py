"""The opening that grammars and dictionaries share: `&REFER`, aggregates and procedures (manual §1.4)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from sygide.core.diagnostics import Diagnostic
from sygide.core.names import suggestion
from sygide.core.notes import Fault, Notes
from sygide.core.source import Source
from sygide.core.variables import Definition
from sygide.sygmart.exchanges import add_file_procedures
from sygide.sygmart.expressions.environment import Environment, Format
from sygide.sygmart.expressions.procedures import add_procedure
from sygide.sygmart.expressions.stubs import add_stub
from sygide.sygmart.expressions.syntax import AggregateDeclaration, ProcedureDeclaration, Refer
from sygide.sygmart.statements import Compilation, Statement, Word
from sygide.sygmart.variables.compiler import Definitions


@dataclass(frozen=True)
class Universe:
    """What every grammar and dictionary is compiled against."""

    definitions: Definitions
    formats: Mapping[str, tuple[Format, ...]] = field(default_factory=dict)  # by definition


def find_definition(
    name: Word, statement: Statement, definitions: Definitions, compilation: Compilation
) -> Definition | None:
    if len(definitions.matches(name.text)) != 1:
        hint = "" if list(definitions) else "; the project has no .var file that defines one"
        compilation.error(statement, definitions.unknown("definition", name.text) + hint, name.at)
    return definitions.get(name.text)


def keyword_start(statement: Statement, starts: Mapping[str, str]) -> str:
    """The start symbol for a statement that opens with `&`."""
    if statement.keyword not in starts:
        hint = suggestion(f"&{statement.keyword}", [f"&{keyword}" for keyword in starts])
        raise Fault(f"'&{statement.keyword}' is not a keyword of this language{hint}", statement.opening)
    return starts[statement.keyword]


class Preamble:
    def __init__(
        self, source: Source, universe: Universe, compilation: Compilation, of_dictionary: bool = False
    ) -> None:
        self.of_dictionary = of_dictionary
        self.source, self.universe, self.compilation = source, universe, compilation
        self.name = ""  # the external name
        self.refer: Statement | None = None
        self.definition: Definition | None = None
        self._declarations: list[tuple[Statement, str, Any]] = []

    def read_refer(self, statement: Statement, refer: Refer | None) -> None:
        if self.refer:
            self.compilation.error(statement, "a file has only one &REFER")
            return
        self.refer = statement
        if refer:
            definitions = self.universe.definitions
            self.definition = find_definition(refer.definition, statement, definitions, self.compilation)
            self.name = refer.name.text if refer.name else ""
            if not refer.name:
                self.compilation.error(
                    statement, f"give this file a name: &REFER({refer.definition.text},name)."
                )

    def declare(self, statement: Statement, start: str, tree: Any) -> None:
        """An aggregate or a procedure; `tree` is None if it could not be parsed."""
        self._declarations.append((statement, start, tree))

    def environment(self) -> Environment | None:
        """None if names cannot be checked, because of an error reported elsewhere."""
        if self.refer is None:
            message = "the file must start with '&REFER(definition,name).'"
            self.compilation.diagnostics.append(Diagnostic(message, self.source.span(0)))
        definition = self.definition
        if definition is None:
            return None
        formats = self.universe.formats.get(definition.name, ())
        key = (
            definition,
            formats,
            self.of_dictionary,
            tuple((start, statement.text) for statement, start, _ in self._declarations),
        )
        environment, notes = self.compilation.cache.get(key, lambda: self._build(definition, formats))
        for (statement, _, _), its_notes in zip(self._declarations, notes, strict=True):
            self.compilation.report(statement, its_notes)
        return environment

    def _build(self, definition: Definition, formats: tuple[Format, ...]) -> tuple[Environment, list[Notes]]:
        environment = Environment(definition, formats)
        all_notes = [Notes() for _ in self._declarations]
        for (statement, start, tree), notes in zip(self._declarations, all_notes, strict=True):
            with notes.guard():
                if isinstance(tree, AggregateDeclaration):
                    environment.add_aggregate(tree)
                elif isinstance(tree, ProcedureDeclaration):
                    add_procedure(tree, statement.text, environment, notes, self.of_dictionary)
                elif start == "procedures":
                    add_file_procedures(tree, environment, notes)
                else:
                    add_stub(statement, start, environment)
        return environment, all_notes
