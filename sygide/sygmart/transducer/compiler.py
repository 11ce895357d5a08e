"""Compiles an OPALE or an AGATE file: its rules first, then the lists that name them (manual §2)."""

import re
from functools import partial
from typing import Any

from sygide.core.diagnostics import has_errors
from sygide.core.events import RuleInfo
from sygide.core.names import NAME_PATTERN, Names
from sygide.core.notes import Fault, Notes
from sygide.core.source import Source
from sygide.core.variables import Kind
from sygide.sygmart.addressing.compiler import Addressing, Lost
from sygide.sygmart.addressing.runtime import Part
from sygide.sygmart.addressing.syntax import KeyDeclaration, PartDeclaration
from sygide.sygmart.expressions.environment import Environment
from sygide.sygmart.expressions.syntax import Operation
from sygide.sygmart.expressions.types import kind_of
from sygide.sygmart.lint import findings
from sygide.sygmart.lint.conditions import never_true_in
from sygide.sygmart.preamble import Preamble, Universe, keyword_start
from sygide.sygmart.reading import FileReader, is_aggregate
from sygide.sygmart.statement_cache import compile_statement
from sygide.sygmart.statements import Compilation, Statement, Word
from sygide.sygmart.transducer import advice
from sygide.sygmart.transducer.program import Rule, Transducer
from sygide.sygmart.transducer.rules import Dialect
from sygide.sygmart.transducer.syntax import PARSER, WrittenRule

_STARTS = {
    "REFER": "refer",
    "INIT": "initial_rules",
    "CLEX": "key",
    "CLNEX": "key",
    "VAL": "part",
    "SINON": "part",
    "REGLES": "bare_keyword",
    "FIN": "final_rules",
}
_ADDRESSED = re.compile(r"\(|[^:/]*->[^:/]*\Z")
_BARE_KEYWORD = re.compile(rf"({'|'.join(_STARTS)})\s*(?:\(|\Z)", re.IGNORECASE)
_HEAD = re.compile(rf"(?:^|\s)({NAME_PATTERN})\s*:")


def compile_transducer(
    dialect: Dialect, source: Source, universe: Universe, compilation: Compilation
) -> Transducer | None:
    return _Reader(Preamble(source, universe, compilation)).read(dialect)


class _Reader(FileReader):
    parser = PARSER

    def read(self, dialect: Dialect) -> Transducer | None:
        statements = list(self.statements())
        environment, refer = self.preamble.environment(), self.preamble.refer
        if environment is None or refer is None:
            return None
        self.dialect = dialect
        self.addressing = Addressing[list[Rule]](environment)
        self.grammar = Transducer(
            self.preamble.name, refer.span(), environment.definition, self.addressing.root
        )
        # A statement that cannot be parsed may have run on into the next rules.
        self.swallowed = {
            name
            for statement, _, tree in statements
            if tree is None
            for name in _HEAD.findall(statement.text)
        }
        self.named: set[Rule] = set()
        self.rules: Names[Rule | None] = Names()  # None for a broken one
        for statement, start, tree in statements:
            if start == "rule":
                self._define(statement, tree, environment)
        self.take(statements)
        self._check_whole(refer, statements)
        return self.grammar

    def _check_whole(self, refer: Statement, statements: list[tuple[Statement, str, Any]]) -> None:
        report, rules, endings = self.compilation, self.grammar.rules, self.dialect.endings
        keywords = [statement.keyword for statement, _, _ in statements]
        if "INIT" not in keywords and all(tree is not None for _, _, tree in statements):
            report.error(refer, "the initial rules are missing: add '&INIT(rule).' after this")
        if has_errors(report.diagnostics):
            return  # What follows could be their doing.
        if "FIN" not in keywords:
            report.warn(statements[-1][0], "'&FIN.' is missing after this, the file's last statement")
        if endings and not any(rule.body.functions.intersection(endings) for rule in rules):
            report.warn(refer, f"no rule has {endings[0]}, so no word will be written")
        for statement, start, tree in statements:
            if start == "rule" and self.rules.get(tree.name.text) not in self.named:
                report.warn(statement, f"no list names the rule '{tree.name.text}', so it never applies")

    def start(self, statement: Statement) -> str:
        if statement.keyword:
            return keyword_start(statement, _STARTS)
        if bare := _BARE_KEYWORD.match(statement.text):
            raise Fault(f"a keyword starts with '&': write &{bare[1]}", bare.span(1))
        if _ADDRESSED.match(statement.text):
            return "addressed_rules"
        return "aggregate" if is_aggregate(statement) else "rule"

    def skip(self, statement: Statement, start: str) -> None:
        self.addressing.lost |= start in ("key", "part", "")

    def _define(self, statement: Statement, written: WrittenRule | None, environment: Environment) -> None:
        name = statement.name
        if name is None:
            return
        body = None
        if written:
            tree = written, statement.text
            body = compile_statement(
                self.dialect.compile_rule, statement, tree, environment, self.compilation
            )
            if body and written.condition:
                find = partial(never_true_in, self.dialect, written.condition, environment)
                finding = self.compilation.cache.get((never_true_in, environment, statement.text), find)
                findings.report(finding, statement, self.compilation)
        if self.rules.declares(name.text):
            self.compilation.error(statement, f"the rule '{name.text}' already exists", name.at)
            return
        rule = Rule(RuleInfo(self.grammar.name, name.text, statement.span()), body) if body else None
        self.rules.add(name.text, rule)
        if rule:
            self.grammar.rules.append(rule)

    def _named(self, names: tuple[Word, ...], notes: Notes) -> list[Rule]:
        for name in names:
            if len(self.rules.matches(name.text)) == 1 or name.text in self.swallowed:
                continue
            is_function = name.text in self.dialect.all_functions
            notes.error(
                advice.on_function(name.text) if is_function else self.rules.unknown("rule", name.text),
                name.at,
            )
        rules = dict.fromkeys(rule for name in names if (rule := self.rules.get(name.text)))
        self.named.update(rules)
        return list(rules)

    def rule(self, statement: Statement, written: WrittenRule, notes: Notes) -> None:
        complementary = self._named(written.complementary, notes)
        rule = self.rules.get(written.name.text)
        if rule and not rule.body.functions.intersection(self.dialect.endings):
            rule.complementary = complementary

    def initial_rules(self, statement: Statement, lists: Any, notes: Notes) -> None:
        if self.grammar.first:
            raise Fault("a grammar has only one &INIT", statement.opening)
        first, later = lists
        self.grammar.first = self._named(first, notes)
        self.grammar.later = self._named(later, notes) if later else self.grammar.first

    def final_rules(self, statement: Statement, names: tuple[Word, ...], notes: Notes) -> None:
        if names and self.dialect.endings:
            raise Fault(
                f"{self.dialect.language} has no final rules: a rule with HALT ends the word", names[0].at
            )
        self.grammar.final = self._named(names, notes)

    def bare_keyword(self, statement: Statement, _: object, notes: Notes) -> None:
        """`&REGLES.` only shows where the rules start."""

    def key(self, statement: Statement, key: KeyDeclaration, notes: Notes) -> None:
        self.addressing.open_key(key, statement.opening)

    def part(self, statement: Statement, part: PartDeclaration, notes: Notes) -> None:
        self.addressing.open_part(statement.keyword, part, notes)

    def addressed_rules(self, statement: Statement, tree: Any, notes: Notes) -> None:
        values, names = tree
        rules = self._named(names, notes)
        if self.addressing.lost:
            raise Lost
        if self.addressing.part is not None:
            self.addressing.lost = True
            raise Fault("say which variable these are values of: put &CLEX(variable) before them", (0, 1))
        for node in values:
            if isinstance(node, Operation) and kind_of(self.addressing.levels[-1].variable) is Kind.EXCLUSIVE:
                raise Fault("write ',' between the values that share a list of rules", node.at)
        self.addressing.file(Part(leaf=rules), values, notes)
