"""Compiles a label dictionary (manual §5.3)."""

import re
from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any

from sygide.core.names import NAME_PATTERN, Names
from sygide.core.notes import Fault, Notes
from sygide.core.source import Source
from sygide.core.variables import Variable
from sygide.sygmart.addressing.compiler import Addressing, Lost
from sygide.sygmart.addressing.runtime import key_reader
from sygide.sygmart.addressing.syntax import KeyDeclaration, PartDeclaration
from sygide.sygmart.dictionaries.entries import Evaluator
from sygide.sygmart.dictionaries.keys import TerminalKey
from sygide.sygmart.dictionaries.runtime import Access, Block, Keyed, LabelDictionary, Reading, Selection
from sygide.sygmart.dictionaries.stretches import DictionaryReader
from sygide.sygmart.dictionaries.syntax import BlockDeclaration, Case, Entry, Piece
from sygide.sygmart.expressions.conditions import condition
from sygide.sygmart.expressions.context import Context, Place
from sygide.sygmart.expressions.syntax import Assignments, Symbol, path_at
from sygide.sygmart.expressions.types import is_number
from sygide.sygmart.preamble import Preamble, Universe, keyword_start
from sygide.sygmart.reading import is_aggregate
from sygide.sygmart.statement_cache import compile_statement
from sygide.sygmart.statements import Compilation, Statement, Word

_STARTS = {
    "REFER": "refer",
    **dict.fromkeys(("CLEX", "CLNEX", "SELECTD", "SELECTX"), "key"),
    **dict.fromkeys(("VAL", "VALCP", "VALCD"), "block"),
    "SINON": "entry",
    **dict.fromkeys(("COND", "AFCT", "FIN"), "bare_keyword"),
}
_SECTIONS = {"COND": "condition_procedure", "AFCT": "assignment_procedure"}
_NAMED = re.compile(rf"{NAME_PATTERN}\s*:\s*(?=&)")
_PART = re.compile(r"&\s*(VAL|SINON)\s*\(.*\)\s*(/\*.*\*/\s*)?", re.IGNORECASE | re.DOTALL)


def compile_labels(source: Source, universe: Universe, compilation: Compilation) -> LabelDictionary | None:
    return LabelReader(Preamble(source, universe, compilation, of_dictionary=True)).read()


def _case_condition(case: Case, context: Context) -> Callable[..., bool] | None:
    if case.condition is None:
        return None
    asker = Place("asker.label", "asker")
    test = condition(
        case.condition, replace(context, places={"*": asker, "EQ": asker}, implicit=asker, language="")
    )
    context.code.line(f"def holds(run, asker): return {test.code}")
    function: Callable[..., bool] = context.code.load("holds")
    return function


class LabelReader(DictionaryReader[Keyed]):
    section = "entry"  # what a statement with no keyword is

    def read(self) -> LabelDictionary | None:
        statements = list(self.statements())
        environment, refer = self.preamble.environment(), self.preamble.refer
        if environment is None or refer is None:
            return None
        self.environment = environment
        self.addressing = Addressing[Access](environment)
        self.evaluator = Evaluator(environment, self.compilation)
        self.blocks: Names[Block] = Names()
        self.references: list[tuple[Statement, Word, Access]] = []
        self.last_key: KeyDeclaration | None = None  # while nothing stands under it
        self.filling: tuple[Block, TerminalKey, str] | None = None
        self.keyed: Keyed | None = None
        self.open_brace: Statement | None = None
        self.seen: Counter[Any] = Counter()
        self.take(statements)
        self._close_cases()
        for statement, name, access in self.references:
            access.block = self.blocks.get(name.text)
            if access.block is None:
                self.compilation.error(statement, self.blocks.unknown("block", name.text), name.at)
        return LabelDictionary(self.preamble.name, refer.span(), environment.definition, self.addressing.root)

    def start(self, statement: Statement) -> str:
        text = statement.text
        if text.endswith("{") or text == "}":
            return "end_of_cases" if text == "}" else "cases"
        if text[0] != "'" and (named := _NAMED.match(text)):
            statement = replace(statement, text=text[named.end() :])
        if statement.keyword:
            return "part" if _PART.fullmatch(text) else keyword_start(statement, _STARTS)
        if text[0] == '"':
            return "entry"
        return "aggregate" if self.section == "entry" and is_aggregate(statement) else self.section

    def note(self, statement: Statement) -> None:
        if statement.text.endswith("{"):
            self.section = "case"
        elif statement.keyword or statement.text == "}" or _NAMED.match(statement.text):
            self.section = _SECTIONS.get(statement.keyword, "entry")
        self.expects_entry = self.section == "entry"

    def setting(self) -> Hashable | None:
        if self.filling is None or self.open_brace:
            return None
        block, key, _ = self.filling
        return None if key.counter else (key.variable, key.elements, tuple(key.components), block.copied)

    def refile(self, entries: list[Keyed]) -> None:
        assert self.filling
        self.filling[0].entries += entries

    def release(self) -> None:
        """A `"` may yet add to the last entry."""
        assert self.filling
        entries = self.filling[0].entries
        ((_, reading),) = entries[-1].cases
        entries[-1] = self.keyed = Keyed(
            entries[-1].key, [(None, reading._replace(labels=[*reading.labels]))]
        )

    def skip(self, statement: Statement, start: str) -> None:
        if start in ("entry", "cases"):
            self.keyed = Keyed({}, [(None, Reading([], statement))] if start == "entry" else [])
            self.open_brace = statement if start == "cases" else self.open_brace
        elif start != "case":
            self.addressing.lost, self.filling = True, None

    def bare_keyword(self, statement: Statement, _: object, notes: Notes) -> None:
        self._close_cases()

    def key(self, statement: Statement, key: KeyDeclaration, notes: Notes) -> None:
        self._close_cases()
        self.last_key, self.filling = key, None
        selects = key.keyword.startswith("SELECT")
        if key.criterion and not (selects and key.criterion.text.upper() in ("MIN", "MAX")):
            notes.error("only &SELECTD and &SELECTX take a criterion, which is MIN or MAX", key.criterion.at)
        if selects:
            self.addressing.empty_part(statement.opening)
        else:
            self.addressing.open_key(key, statement.opening, allows_options=True)

    def part(self, statement: Statement, part: PartDeclaration, notes: Notes) -> None:
        self._close_cases()
        filled, key, self.last_key, self.filling = self.filling, self.last_key, None, None
        if filled and statement.keyword == "SINON":
            variable = self.environment.find(part.variable)
            if variable == filled[1].variable and all(
                it.variable != variable for it in self.addressing.levels
            ):
                self.addressing.lost = True
                raise Fault("in a block of entries, the default is '&SINON: assignments.'", statement.opening)
        if key and key.keyword == "SELECTX":
            self.addressing.lost = True
            raise Fault("name the block to select from: &VAL(variable,procedure): block", statement.opening)
        if key and (key.counter or key.elements or key.components or key.prefix):
            notes.error(
                "the key above has options, which only the last key before '&VAL.' can have",
                statement.opening,
            )
        self.addressing.open_part(statement.keyword, part, notes)

    def block(self, statement: Statement, written: BlockDeclaration, notes: Notes) -> None:
        self._close_cases()
        addressing, declared, at = self.addressing, self.last_key, statement.opening
        self.last_key = self.filling = self.keyed = None
        name = written.name or (declared and declared.name)
        block = Block(self.environment.definition.null, ())
        if name and not written.reference:
            if self.blocks.declares(name.text):
                notes.error(f"a block is already named '{name.text}'", at)
            else:
                self.blocks.add(name.text, block)
        if addressing.lost:
            raise Lost
        addressing.lost = True
        if declared is None or declared.keyword == "CLNEX":
            raise Fault("a block of entries comes straight after an exclusive key: &CLEX(variable)", at)
        everything = declared.keyword == "SELECTX" and isinstance(declared.variable, Symbol)
        key = None if everything else TerminalKey(declared, self.environment, at)
        read = key_reader(key.variable) if key and declared.keyword != "SELECTD" else None
        access = Access(
            block,
            read,
            declared.prefix,
            key.counter if key else None,
            self._selection(declared, written, statement),
        )
        if declared.keyword == "CLEX":
            addressing.close_key()
        addressing.lost = False
        addressing.empty_part(at).leaf = access
        if written.reference:
            self.references.append((statement, written.reference, access))
        elif key:
            block.copied = tuple(part.slot for part in key.parts) if written.keyword == "VALCP" else ()
            self.filling, self.seen = (block, key, written.keyword), Counter()

    def _selection(
        self, key: KeyDeclaration, written: BlockDeclaration, where: Statement
    ) -> Selection | None:
        form = (written.keyword, bool(written.selector), bool(written.reference))
        expected = {"SELECTD": ("VALCP", True, False), "SELECTX": ("VAL", True, True)}.get(key.keyword)
        if form != expected and (expected or written.selector):
            forms = (
                "&SELECTD goes with &VALCP(variable,procedure), &SELECTX with &VAL(variable,procedure): block"
            )
            raise Fault(forms, where.opening)
        if written.selector is None:
            return None
        path, name = written.selector
        variable, procedure = self.environment.variable(path), self.environment.procedures.get(name.text)
        if not (isinstance(variable, Variable) and is_number(variable)):
            raise Fault(f"entries are ranked by a number, and '{variable.name}' is not one", path_at(path))
        if procedure is None or procedure.is_condition:
            raise Fault(self.environment.procedures.unknown("&AFCT procedure", name.text), name.at)
        return Selection(
            variable.slot, procedure.callee, bool(key.criterion and key.criterion.text.upper() == "MAX")
        )

    def entry(self, statement: Statement, entry: Entry, notes: Notes) -> None:
        if entry.head != '"':
            self._close_cases()
            self._new_entry(statement, entry, notes, braces=False)
            self._case(statement, None, entry.assignments, entry.pieces, notes)
            return
        values = self._values(statement, entry.assignments, (), notes)
        if not (self.keyed and self.keyed.cases):
            raise Fault('" adds a label to the entry before it, and there is none', (0, 1))
        self.keyed.cases[-1][1].labels.append(values)

    def cases(self, statement: Statement, entry: Entry, notes: Notes) -> None:
        self._close_cases()
        self.open_brace = statement
        self._new_entry(statement, entry, notes, braces=True)

    def case(self, statement: Statement, case: Case, notes: Notes) -> None:
        holds = compile_statement(_case_condition, statement, case, self.environment, self.compilation)
        self._case(statement, holds, case.assignments, (), notes)

    def end_of_cases(self, statement: Statement, _: object, notes: Notes) -> None:
        if self.open_brace is None:
            raise Fault("this '}' closes nothing", (0, 1))
        self.open_brace = self.keyed = None

    def _close_cases(self) -> None:
        if opening := self.open_brace:
            end = len(opening.text)
            self.compilation.error(opening, "this '{' is never closed", (end - 1, end))
        self.open_brace = None

    def _new_entry(self, statement: Statement, entry: Entry, notes: Notes, braces: bool) -> None:
        self.keyed = keyed = Keyed({})
        if self.filling is None:
            if not self.addressing.lost:
                notes.error("entries come after a key and '&VAL.', '&VALCP.' or '&VALCD.'", statement.opening)
            self.addressing.lost = True
            return
        block, key, keyword = self.filling
        if braces and keyword != "VALCD":
            notes.error("entries with conditions belong in an '&VALCD.' block", statement.opening)
        if isinstance(entry.head, str):
            if block.otherwise or entry.head != "SINON":
                notes.error("expected a key, or the block's only &SINON", statement.opening)
            block.otherwise = keyed
            return
        with notes.guard():
            keyed.key = key.value(entry.head, notes)
            if key.counter:
                self.seen[same := tuple(keyed.key.values())] += 1
                keyed.key[key.counter.slot] = self.seen[same] - 1
            block.entries.append(keyed)
            self.filed.append(keyed)

    def _case(
        self, statement: Statement, holds: Any, nodes: Assignments, pieces: tuple[Piece, ...], notes: Notes
    ) -> None:
        reading = Reading([self._values(statement, nodes, pieces, notes)], statement)
        if self.keyed:
            self.keyed.cases.append((holds, reading))

    def _values(
        self, statement: Statement, nodes: Assignments, pieces: tuple[Piece, ...], notes: Notes
    ) -> Any:
        start = list(self.environment.definition.null)
        if self.filling and self.keyed:
            block, key, _ = self.filling
            for slot, value in self.keyed.key.items():
                if slot in block.copied or (key.counter and slot == key.counter.slot):
                    start[slot] = value
        return self.evaluator.values(statement, nodes, pieces, tuple(start), notes)
