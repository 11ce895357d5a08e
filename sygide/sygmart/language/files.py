"""A grammar, a dictionary or a file of formats: the form of each statement, and what it declares."""

import re
from bisect import bisect_right
from collections import defaultdict
from typing import NamedTuple

from sygide.core.names import NAME_PATTERN
from sygide.core.source import Source
from sygide.core.symbols import Symbol
from sygide.sygmart.language.variables import Pool, pool_of
from sygide.sygmart.language.words import Token, Words
from sygide.sygmart.reading import is_aggregate
from sygide.sygmart.statements import Statement, split

_NAMED_PART = re.compile(rf"{NAME_PATTERN}\s*:\s*&")
_ADDRESSED = re.compile(r"\(|[^:/]*->[^:/]*\Z")
_FIRST_FORMS = {"telesi": "procedure", "opale": "step", "agate": "step", "fmt": "format"}
_DECLARING = {"procedure": "procedure", "rule": "rule", "step": "rule", "format": "format"}
_KEYS = ("CLEX", "CLNEX", "SELECTD")


class Piece(NamedTuple):
    statement: Statement
    form: str  # `step` is a rule of OPALE or AGATE; `case` a line between an entry's braces
    grammar: Symbol | None
    key: str  # the variable of the latest key


class File:
    def __init__(self, source: Source, kind: str) -> None:
        self.source, self.kind = source, kind
        self.definition = ""
        self.pieces: list[Piece] = []
        self.symbols: list[Symbol] = []
        self.sections: list[Symbol] = []  # for the outline alone
        self.aggregated: dict[Symbol, list[str]] = {}
        self.bodies: dict[int, Piece] = {}  # by the start of a rule with no body: the rule that lends one
        self.declared: dict[int, Symbol] = {}  # by its start
        self._written: dict[str, Piece] = {}  # the latest rule of each name that has a body
        self._rules: dict[Symbol | None, list[Symbol]] = defaultdict(list)
        self._usual = _FIRST_FORMS.get(kind, "entry")
        self._grammar: Symbol | None = None
        self._key = ""
        for statement in split(source):
            if statement.text:
                self.pieces.append(Piece(statement, self._read(statement), self._grammar, self._key))

    def pool(self, kind: str) -> Pool:
        return pool_of(symbol for symbol in self.symbols if symbol.kind == kind)

    def rules_of(self, grammar: Symbol | None) -> Pool:
        return pool_of(self._rules[grammar])

    def piece_at(self, offset: int) -> Piece | None:
        index = bisect_right(self.pieces, offset, key=lambda piece: piece.statement.start)
        return self.pieces[index - 1] if index else None

    def _read(self, statement: Statement) -> str:
        text, form = statement.text, self._usual
        if text[0] == "&" or (form in ("entry", "procedure") and _NAMED_PART.match(text)):
            return self._read_keyword(statement, Words(statement))
        if text[-1] in "{}":
            self._usual = "case" if text[-1] == "{" else "entry"
            return "entry"
        if text.startswith("--"):
            return "arc"
        if form != "case" and not self._key and not self._grammar and is_aggregate(statement):
            words = Words(statement)
            self.aggregated[self._declare("aggregate", words[0])] = [words[i].text for i in words.names(3)]
            return "aggregate"
        if form == "step" and _ADDRESSED.match(text):
            return "address"
        if form in _DECLARING and (name := statement.name) and name.at[0] == 0:
            symbol = self._declare(_DECLARING[form], Token("name", name.text, statement.start, 0, 0))
            if form == "rule":
                self._note_body(symbol, statement)
        return form

    def _note_body(self, rule: Symbol, statement: Statement) -> None:
        """A rule with no body is the latest of its name, used again."""
        if "=>" in statement.text or "⇒" in statement.text:
            self._written[rule.name] = Piece(statement, "rule", self._grammar, "")
        elif model := self._written.get(rule.name):
            self.bodies[rule.start] = model
            self.declared[rule.start] = self._rules[self._grammar][-1] = self.declared[model.statement.start]

    def _read_keyword(self, statement: Statement, words: Words) -> str:
        at = words.find("&") + 1
        keyword, name = words[at].text.upper(), words[at + 2]
        if at > 1:
            self._declare("part", words[0])
        if keyword == "REFER":
            self.definition = name.text
        elif keyword in ("GRAM", "ENTREE") and name.kind == "name":
            self._usual, self._grammar = "rule", None
            self._grammar = self._declare("grammar", name)
        elif keyword == "MATRICE" and name.kind == "name":
            self._declare("format", name)
        elif keyword == "PROC":
            for i in words.names(at + 1):
                if not words[i].depth and words[i + 1].text == "(":
                    self._declare("procedure", words[i])
        elif self.kind in ("dct", "dch"):
            self._usual = "procedure" if keyword in ("COND", "AFCT") else "entry"
        if keyword in _KEYS:
            last = at + 2
            while words[last + 1].text == "->":
                last += 2
            self._key = words[last].text
        if keyword in (*_KEYS, "VAL", "SINON") and words[at + 1].text == "(":
            title = " ".join(statement.text.split())
            self.sections.append(Symbol("key", title, self.source.path, statement.start))
        return keyword

    def _declare(self, kind: str, token: Token) -> Symbol:
        owner = self._grammar
        detail = f"of {owner.name}" if owner else ""
        symbol = Symbol(kind, token.text, self.source.path, token.start, detail, int(bool(owner)))
        self.symbols.append(symbol)
        self.declared[symbol.start] = symbol
        if kind == "rule":
            self._rules[owner].append(symbol)
        return symbol
