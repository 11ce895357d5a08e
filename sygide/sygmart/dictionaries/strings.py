"""Compiles a string dictionary (manual §5.2)."""

from sygide.core.names import composed
from sygide.core.notes import Fault, Notes
from sygide.core.source import Source
from sygide.sygmart.addressing.compiler import Addressing, Lost
from sygide.sygmart.addressing.syntax import KeyDeclaration, PartDeclaration
from sygide.sygmart.dictionaries.entries import Evaluator
from sygide.sygmart.dictionaries.runtime import Segment, Segments, StringDictionary
from sygide.sygmart.dictionaries.stretches import DictionaryReader
from sygide.sygmart.dictionaries.syntax import Entry
from sygide.sygmart.preamble import Preamble, Universe, keyword_start
from sygide.sygmart.reading import is_aggregate
from sygide.sygmart.statements import Compilation, Statement, Text

_STARTS = {
    "REFER": "refer",
    "CLEX": "key",
    "CLNEX": "key",
    "VAL": "part",
    "SINON": "part",
    "MORPHE": "bare_keyword",
    "FIN": "bare_keyword",
}


def compile_strings(source: Source, universe: Universe, compilation: Compilation) -> StringDictionary | None:
    return StringReader(Preamble(source, universe, compilation)).read()


class StringReader(DictionaryReader[Segment]):
    def read(self) -> StringDictionary | None:
        statements = list(self.statements())
        environment, refer = self.preamble.environment(), self.preamble.refer
        if environment is None or refer is None:
            return None
        self.addressing = Addressing[Segments](environment)
        self.evaluator = Evaluator(environment, self.compilation)
        self.take(statements)
        return StringDictionary(
            self.preamble.name, refer.span(), environment.definition, self.addressing.root
        )

    def start(self, statement: Statement) -> str:
        if statement.keyword:
            return keyword_start(statement, _STARTS)
        return "aggregate" if is_aggregate(statement) else "entry"

    def skip(self, statement: Statement, start: str) -> None:
        self.addressing.lost |= start != "entry"

    def key(self, statement: Statement, key: KeyDeclaration, notes: Notes) -> None:
        self.addressing.open_key(key, statement.opening)

    def part(self, statement: Statement, part: PartDeclaration, notes: Notes) -> None:
        self.addressing.open_part(statement.keyword, part, notes)

    def bare_keyword(self, statement: Statement, _: object, notes: Notes) -> None:
        part = self.addressing.part
        if statement.keyword == "MORPHE" and not (part and part.leaf):
            self.addressing.empty_part(statement.opening).leaf = Segments()

    def entry(self, statement: Statement, entry: Entry, notes: Notes) -> None:
        null = self.evaluator.environment.definition.null
        values = self.evaluator.values(statement, entry.assignments, entry.pieces, null, notes)
        if len(entry.head) != 1 or not isinstance(entry.head[0], Text):
            raise Fault("an entry starts with its segment between quotes: 'segment' : …", statement.opening)
        if self.addressing.lost:
            raise Lost
        segments = self.addressing.part.leaf if self.addressing.part else None
        if segments is None:
            self.addressing.lost = True
            raise Fault("'&MORPHE.' is missing before the entries", entry.head[0].at)
        text = composed(entry.head[0].text)
        self.filed.append(segment := Segment(text, values, statement))
        segments.by_text.setdefault(text, []).append(segment)

    def setting(self) -> bool | None:
        part = self.addressing.part
        return True if part and part.leaf and not self.addressing.lost else None

    def refile(self, entries: list[Segment]) -> None:
        assert self.addressing.part and self.addressing.part.leaf
        by_text = self.addressing.part.leaf.by_text
        for segment in entries:
            by_text.setdefault(segment.text, []).append(segment)
