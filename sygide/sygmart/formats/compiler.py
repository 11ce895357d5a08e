"""Works out the formats and matrices of each definition."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import partial

from sygide.core.notes import Notes
from sygide.core.source import Source
from sygide.core.structure import Label
from sygide.core.variables import Definition
from sygide.sygmart.expressions.constants import evaluate
from sygide.sygmart.expressions.environment import Environment, Format, Matrix
from sygide.sygmart.formats.matrices import compile_matrix
from sygide.sygmart.formats.syntax import PARSER, FormatDeclaration, MatrixHeading, Row, may_be_row
from sygide.sygmart.preamble import Universe, find_definition, keyword_start
from sygide.sygmart.statements import Compilation, Statement
from sygide.sygmart.variables.compiler import Definitions

_SECTIONS = ("CONSTANTES", "REGISTRES", "REG-COM")
STARTS = {"REFER": "refer", "MATRICE": "matrix", **dict.fromkeys((*_SECTIONS, "FINMAT"), "bare_keyword")}

# A format as written: its statement, its syntax tree if it has one, and the keyword that it stands under.
# A matrix is worked out as soon as it is read.
_Written = tuple[Statement, FormatDeclaration | Matrix | None, str]


def compile_formats(
    sources: Iterable[Source], definitions: Definitions, compilation: Compilation
) -> Universe:
    written: dict[Definition, list[_Written]] = {}
    for source in sources:
        _Reader(definitions, compilation, written).read(source)
    formats = {}
    for definition, items in written.items():
        key = (
            definition,
            tuple((it.text, tree if isinstance(tree, Matrix) else section) for it, tree, section in items),
        )
        formats[definition.name], notes = compilation.cache.get(key, partial(_evaluate, definition, items))
        for (statement, _, _), its_notes in zip(items, notes, strict=True):
            compilation.report(statement, its_notes)
    return Universe(definitions, formats)


@dataclass
class _OpenMatrix:
    heading: MatrixHeading | None
    statements: list[Statement]  # the heading's, then each row's
    rows: list[Row] = field(default_factory=list)


class _Reader:
    def __init__(
        self, definitions: Definitions, compilation: Compilation, written: dict[Definition, list[_Written]]
    ) -> None:
        self.definitions, self.compilation, self.written = definitions, compilation, written
        # If &REFER is wrong or missing, a project's only definition takes the formats: rules then find them.
        self.only = definitions.values()[0] if len(definitions.values()) == 1 else None
        self.definition, self.section = self.only, "REGISTRES"
        self.matrix: _OpenMatrix | None = None

    def read(self, source: Source) -> None:
        for rank, (statement, tree) in enumerate(self.compilation.parse(source, PARSER, self._start)):
            keyword = statement.keyword
            if tree and not rank and keyword != "REFER":
                self.compilation.error(statement, "the file must start with '&REFER(definition).'")
            if not keyword and self._start(statement) == "row":
                self._row(statement, tree or ())
                continue
            if keyword == "FINMAT" and not self.matrix:
                self.compilation.error(statement, "this &FINMAT closes no &MATRICE")
            # An unknown keyword may be a misspelt &FINMAT or &MATRICE.
            is_unknown = bool(keyword) and keyword not in STARTS
            self._close_matrix(is_due=keyword == "FINMAT" or is_unknown)
            if keyword == "REFER":
                found = tree and find_definition(
                    tree.definition, statement, self.definitions, self.compilation
                )
                self.definition, self.section = found or self.only, "REGISTRES"
            elif keyword in _SECTIONS:
                self.section = keyword
            elif keyword == "MATRICE" or is_unknown:
                self.matrix = _OpenMatrix(tree, [statement])
            elif not keyword:
                self._add(statement, tree)
        self._close_matrix(is_due=False)

    def _start(self, statement: Statement) -> str:
        if statement.keyword:
            return keyword_start(statement, STARTS)
        in_matrix = bool(self.matrix and self.matrix.statements[0].keyword == "MATRICE")
        return "row" if may_be_row(statement.text, in_matrix) else "format"

    def _add(self, statement: Statement, content: FormatDeclaration | Matrix | None) -> None:
        if self.definition:
            self.written.setdefault(self.definition, []).append((statement, content, self.section))

    def _row(self, statement: Statement, row: Row) -> None:
        if self.matrix is None:
            self.compilation.error(statement, "a row of numbers belongs between '&MATRICE: …' and '&FINMAT.'")
            self.matrix = _OpenMatrix(None, [statement])
        self.matrix.statements.append(statement)
        self.matrix.rows.append(row)

    def _close_matrix(self, is_due: bool) -> None:
        opened, self.matrix = self.matrix, None
        if opened is None or not (first := opened.statements[0]).keyword:
            return
        if opened.heading and not is_due:
            self.compilation.error(first, "'&FINMAT.' is missing after the rows of this matrix")
        if first.name:
            matrix, notes = self.compilation.cache.get(
                (Matrix, *(statement.text for statement in opened.statements)),
                partial(compile_matrix, first.name.text, opened.heading, opened.rows),
            )
            for statement, its_notes in zip(opened.statements, notes, strict=True):
                self.compilation.report(statement, its_notes)
            self._add(first, matrix)


def _evaluate(definition: Definition, items: list[_Written]) -> tuple[tuple[Format, ...], list[Notes]]:
    environment = Environment(definition)
    registers: list[Label] = []
    all_notes = [Notes() for _ in items]
    for (statement, tree, section), notes in zip(items, all_notes, strict=True):
        name = statement.name
        if name is None:
            continue
        if isinstance(tree, Matrix):
            if environment.matrices.declares(name.text):
                notes.error(f"the matrix '{name.text}' already exists", name.at)
            else:
                environment.matrices.add(name.text, tree)
            continue
        if environment.formats.declares(name.text):
            notes.error(f"the format '{name.text}' already exists", name.at)
            continue
        values = evaluate(tree.assignments if tree else (), name.at, environment, registers, notes)
        format_ = Format(name.text, len(registers), values, section != "CONSTANTES", section == "REG-COM")
        environment.formats.add(name.text, format_)
        registers.append(Label(values))
    # A format's assignments may have changed an earlier register.
    formats = [
        replace(format_, values=registers[format_.index].values) for format_ in environment.formats.values()
    ]
    for matrix in environment.matrices.values():
        formats.append(Format(matrix.name, len(formats), definition.null, writable=False, matrix=matrix))
    return tuple(formats), all_notes
