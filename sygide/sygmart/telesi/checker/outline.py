"""Sorts the statements of a TELESI file into its preamble and its grammars (manual §3.6)."""

import re
from dataclasses import dataclass, field
from typing import Any

from sygide.core.notes import Fault
from sygide.sygmart.preamble import Preamble, keyword_start
from sygide.sygmart.statements import Statement, Word
from sygide.sygmart.telesi.parser import PARSER

_STARTS = {
    "REFER": "refer",
    "PROC": "procedures",
    "GRAMMAIRE": "bare_keyword",
    "NOMGRAM": "grammar_names",
    "GRAM": "heading",
    "ENTREE": "heading",
    "SGRM": "subgrammar",
    "FGRM": "bare_keyword",
    "FIN": "bare_keyword",
}
_PROCEDURE_KINDS = {
    **dict.fromkeys(("CONDITION", "CDT"), "condition_procedure"),
    **dict.fromkeys(("AFECTATION", "AFFECTATION", "AFCT"), "assignment_procedure"),
}
_ARC = re.compile(r"--|-\s*>|[–—→]")

# A statement, and its syntax tree; None if it has a syntax error.
Parsed = tuple[Statement, Any]


@dataclass
class WrittenGrammar:
    statement: Statement
    heading: Any
    name: Word
    content: list[Parsed] = field(default_factory=list)  # rules, &SGRM and &FGRM
    arcs: list[Parsed] = field(default_factory=list)


class FileOutline:
    def __init__(self, preamble: Preamble) -> None:
        self.preamble, self.compilation = preamble, preamble.compilation
        self.grammars: list[WrittenGrammar] = []
        self.announcements: list[Parsed] = []  # &NOMGRAM
        self._section = "aggregate"  # what a statement with no keyword is
        self._ended = False
        last = None
        for statement, tree in self.compilation.parse(preamble.source, PARSER, self._start):
            if last and last.keyword == "FIN" and tree is not None:
                self.compilation.error(statement, "this comes after '&FIN.', which ends the file")
            self._take(statement, tree)
            last = statement
        if last and not self._ended:
            self.compilation.warn(last, "'&FIN.' is missing after this, the file's last statement")

    def _start(self, statement: Statement) -> str:
        if statement.keyword:
            return keyword_start(statement, _STARTS)
        if _ARC.match(statement.text):
            return "arc"
        if self._section == "aggregate" and ":" in statement.text:
            raise Fault(
                "a rule needs '&ENTREE: name(U).' before it, and a procedure '&PROC: …'", statement.opening
            )
        return self._section

    def _take(self, statement: Statement, tree: Any) -> None:
        keyword, name = statement.keyword, statement.name
        if keyword == "REFER":
            self.preamble.read_refer(statement, tree)
        elif keyword == "PROC" and "(" in statement.text:
            self.preamble.declare(statement, "procedures", tree if isinstance(tree, tuple) else None)
        elif keyword == "PROC":
            self._open_procedures(statement, name)
        elif keyword in ("GRAMMAIRE", "FIN"):
            self._section = "rule"
            self._ended |= keyword == "FIN"
        elif keyword == "NOMGRAM":
            self.announcements.append((statement, tree))
        elif keyword and keyword not in ("SGRM", "FGRM"):
            # A misspelt keyword most often opens a grammar; taking it so spares its rules false errors.
            if keyword in _STARTS or ":" in statement.text:
                self._section = "rule"
                self.grammars.append(WrittenGrammar(statement, tree, name or Word("", statement.opening)))
        elif self._section != "rule" and not keyword and not _ARC.match(statement.text):
            self.preamble.declare(statement, self._section, tree)
        elif not self.grammars:
            self.compilation.error(statement, "this belongs to no grammar: put '&ENTREE: name(U).' before it")
        elif _ARC.match(statement.text):
            self.grammars[-1].arcs.append((statement, tree))
        else:
            if self.grammars[-1].arcs and tree:
                self.compilation.error(
                    statement, "a grammar's rules come before its arcs; is a &GRAM missing?"
                )
            self.grammars[-1].content.append((statement, tree))

    def _open_procedures(self, statement: Statement, kind: Word | None) -> None:
        section = _PROCEDURE_KINDS.get(kind.text.upper()) if kind else None
        if kind and section is None:
            self.compilation.error(
                statement, "expected CONDITION (or CDT), or AFFECTATION (or AFCT)", kind.at
            )
        self._section = section or "condition_procedure"
