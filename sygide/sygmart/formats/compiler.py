"""Works out the formats of each definition."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from sygide.core.notes import Notes
from sygide.core.source import Source
from sygide.core.structure import Label
from sygide.core.variables import Definition
from sygide.sygmart.expressions.constants import evaluate
from sygide.sygmart.expressions.environment import Environment, Format
from sygide.sygmart.formats.syntax import PARSER, FormatDeclaration
from sygide.sygmart.preamble import Universe, find_definition, keyword_start
from sygide.sygmart.statements import Compilation, Statement
from sygide.sygmart.variables.compiler import Definitions

_STARTS = {
    "REFER": "refer",
    "CONSTANTES": "bare_keyword",
    "REGISTRES": "bare_keyword",
    "REG-COM": "bare_keyword",
}

# A format as written: its statement, its syntax tree if it has one, and the keyword that it stands under.
_Written = tuple[Statement, FormatDeclaration | None, str]


def compile_formats(
    sources: Iterable[Source], definitions: Definitions, compilation: Compilation
) -> Universe:
    written: dict[Definition, list[_Written]] = {}
    for source in sources:
        _read(source, definitions, compilation, written)
    formats = {}
    for definition, items in written.items():
        key = (definition, tuple((statement.text, section) for statement, _, section in items))
        formats[definition.name], notes = compilation.cache.get(key, partial(_evaluate, definition, items))
        for (statement, _, _), its_notes in zip(items, notes, strict=True):
            compilation.report(statement, its_notes)
    return Universe(definitions, formats)


def _start(statement: Statement) -> str:
    return keyword_start(statement, _STARTS) if statement.keyword else "format"


def _read(
    source: Source,
    definitions: Definitions,
    compilation: Compilation,
    written: dict[Definition, list[_Written]],
) -> None:
    # If &REFER is wrong or missing, a project's only definition takes the formats, so that rules find them.
    only = definitions.values()[0] if len(definitions.values()) == 1 else None
    definition, section, opened = only, "REGISTRES", False
    for statement, tree in compilation.parse(source, PARSER, _start):
        if statement.keyword == "REFER":
            found = tree and find_definition(tree.definition, statement, definitions, compilation)
            definition, section = found or only, "REGISTRES"
        elif tree and not opened:
            compilation.error(statement, "the file must start with '&REFER(definition).'")
        opened = True
        if statement.keyword in ("CONSTANTES", "REGISTRES", "REG-COM"):
            section = statement.keyword
        elif definition and not statement.keyword:
            written.setdefault(definition, []).append((statement, tree, section))


def _evaluate(definition: Definition, items: list[_Written]) -> tuple[tuple[Format, ...], list[Notes]]:
    environment = Environment(definition)
    registers: list[Label] = []
    all_notes = [Notes() for _ in items]
    for (statement, tree, section), notes in zip(items, all_notes, strict=True):
        name = statement.name
        if name is None:
            continue
        if environment.formats.declares(name.text):
            notes.error(f"the format '{name.text}' already exists", name.at)
            continue
        values = evaluate(tree.assignments if tree else (), name.at, environment, registers, notes)
        format_ = Format(name.text, len(registers), values, section != "CONSTANTES", section == "REG-COM")
        environment.formats.add(name.text, format_)
        registers.append(Label(values))
    # A format's assignments may have changed an earlier register.
    formats = (
        replace(format_, values=registers[format_.index].values) for format_ in environment.formats.values()
    )
    return tuple(formats), all_notes
