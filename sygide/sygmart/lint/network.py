"""All the warnings for a TELESI file that has no error. What depends on one statement is cached by it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

from sygide.core.notes import Notes
from sygide.sygmart.expressions.context import Place
from sygide.sygmart.expressions.environment import Environment
from sygide.sygmart.lint.conditions import context_for, never_true
from sygide.sygmart.lint.findings import Finding, report
from sygide.sygmart.lint.loops import matches_own_result, may_hand_over
from sygide.sygmart.lint.losses import losses
from sygide.sygmart.lint.paths import path_findings
from sygide.sygmart.lint.schemas import Demands, demands_of
from sygide.sygmart.lint.shadows import shadowed
from sygide.sygmart.statements import Compilation, Statement
from sygide.sygmart.telesi import syntax
from sygide.sygmart.telesi.checker.outline import WrittenGrammar
from sygide.sygmart.telesi.checker.schema import check_schema
from sygide.sygmart.telesi.program import Body, Grammar, Rule

T = TypeVar("T")


class NetworkLint:
    def __init__(
        self, statements: Mapping[Rule, Statement], environment: Environment, compilation: Compilation
    ) -> None:
        self.statements, self.environment, self.compilation = statements, environment, compilation

    def check(self, grammars: Mapping[Grammar, WrittenGrammar]) -> None:
        for grammar, finding in path_findings(list(grammars)):
            written = grammars[grammar]
            report(finding._replace(at=written.name.at), written.statement, self.compilation)
        exclusions: dict[Grammar, set[frozenset[str]]] = {grammar: set() for grammar in grammars}
        for call in (call for grammar in grammars for call in grammar.calls()):
            exclusions[call.grammar].add(call.excluded)
        for grammar, written in grammars.items():
            for statement, tree in (*written.content, *written.arcs):
                if isinstance(tree, syntax.Arc | syntax.Subgrammar):
                    report(self._guard(statement, tree), statement, self.compilation)
            for rule in grammar.rules:
                self._body(rule)
            halts = {rule.deactivates for rule in grammar.rules}
            if grammar.mode != "E":
                self._shadows(grammar, exclusions[grammar] | halts)
            if grammar.mode == "I":
                self._loops(grammar, frozenset[str]().union(*halts))

    def _cached(self, question: str, text: str, answer: Callable[[], T]) -> T:
        return self.compilation.cache.get((NetworkLint, question, self.environment, text), answer)

    def _demands(self, body: Body) -> Demands:
        return self._cached("demands", body.text, lambda: demands_of(body.schema, self.environment))

    def _guard(self, statement: Statement, tree: syntax.Arc | syntax.Subgrammar) -> Finding | None:
        def find() -> Finding | None:
            if isinstance(tree, syntax.Arc):
                schema = check_schema(tree.schema or (), Notes())
                return demands_of(schema, self.environment).finding
            root = Place("run.root(0).label", "run.root(0)")
            context = replace(context_for(self.environment), has_roots=True, implicit=root)
            return never_true(tree.condition, context) if tree.condition else None

        return self._cached("guard", statement.text, find)

    def _body(self, rule: Rule) -> None:
        body, statement = rule.body, self.statements[rule]
        if statement.text == body.text:  # Otherwise it reuses a body, which is judged where it is written.
            lost = self._cached("losses", body.text, lambda: list(losses(body)))
            for finding in (self._demands(body).finding, *lost):
                report(finding, statement, self.compilation)

    def _shadows(self, grammar: Grammar, exclusions: set[frozenset[str]]) -> None:
        for branch in grammar.branches:
            for rule, finding in shadowed(branch.rules, exclusions, self._demands, self.compilation.cache):
                report(finding, self.statements[rule], self.compilation)

    def _loops(self, grammar: Grammar, halted: frozenset[str]) -> None:
        if any(rule.blocks for rule in grammar.rules):
            return
        for rule in (rule for branch in grammar.branches if not branch.conditions for rule in branch.rules):
            if rule.calls or rule.info.name in halted or not self._repeats(rule.body):
                continue
            earlier = [self._demands(it.body) for it in grammar.rules if it.rank < rule.rank]
            if not may_hand_over(rule.body, earlier):
                message = (
                    f"'{rule.info.name}' matches its own result, so mode I may never end; "
                    "add a condition that the result fails, or use mode U or E"
                )
                report(Finding("loop", message), self.statements[rule], self.compilation)

    def _repeats(self, body: Body) -> bool:
        return self._cached("loop", body.text, lambda: matches_own_result(body, self._demands(body)))
