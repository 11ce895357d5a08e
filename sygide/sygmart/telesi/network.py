"""Compiles a TELESI file: each statement on its own, then the links between them (manual §3.3, §3.4)."""

from collections.abc import Callable
from typing import Any, TypeVar

from sygide.core.diagnostics import Diagnostic, has_errors
from sygide.core.events import RuleInfo
from sygide.core.notes import Fault, Notes
from sygide.core.source import Source, Span
from sygide.sygmart.expressions.context import Context
from sygide.sygmart.lint.network import NetworkLint
from sygide.sygmart.preamble import Preamble, Universe
from sygide.sygmart.statement_cache import compile_statement
from sygide.sygmart.statements import Compilation, Statement, Word
from sygide.sygmart.telesi import syntax
from sygide.sygmart.telesi.checker.controls import Controls
from sygide.sygmart.telesi.checker.directory import Directory
from sygide.sygmart.telesi.checker.outline import FileOutline, WrittenGrammar
from sygide.sygmart.telesi.compiler import statements
from sygide.sygmart.telesi.program import Body, Branch, Call, Grammar, Network, RootCode, Rule

T = TypeVar("T")


def compile_network(source: Source, universe: Universe, compilation: Compilation) -> Network | None:
    """The network may be partial if errors were reported."""
    preamble = Preamble(source, universe, compilation)
    outline = FileOutline(preamble)
    grammars = _Linker(outline).link()
    if preamble.refer and not any(grammar.is_entry for grammar in grammars):
        message = "the network has no entry: open its first grammar with '&ENTREE: name(U).'"
        compilation.diagnostics.append(
            Diagnostic(message, grammars[0].span if grammars else preamble.refer.span())
        )
    if preamble.refer is None or preamble.definition is None:
        return None
    return Network(preamble.name, preamble.refer.span(), preamble.definition, grammars)


class _Linker:
    def __init__(self, outline: FileOutline) -> None:
        self.outline, self.compilation = outline, outline.compilation
        self.environment = outline.preamble.environment()
        self.directory = Directory()
        self.bodies: dict[str, tuple[Body | None, Span]] = {}  # the latest under each name
        self.controls: list[tuple[Controls, syntax.Rule]] = []
        self.statements: dict[Rule, Statement] = {}

    def link(self) -> list[Grammar]:
        grammars = [self._declare(written) for written in self.outline.grammars]
        for grammar, written in zip(grammars, self.outline.grammars, strict=True):
            if written.heading:
                self._heading(written.statement, written.heading, grammar)
            self._content(grammar, written)
            for statement, arc in written.arcs:
                if arc:
                    self._arc(statement, arc, grammar)
        for statement, names in self.outline.announcements:
            for name in names or ():
                self._grammar(name, statement)
        for controls, rule in self.controls:
            self.compilation.report(controls.statement, controls.resolve(rule))
        targets = {it for grammar in grammars for arc in grammar.exits() for it in (arc.grammar, arc.test)}
        targets |= {call.grammar for grammar in grammars for call in grammar.calls() if call.kind == "@"}
        for grammar, written in zip(grammars, self.outline.grammars, strict=True):
            leaves = written.arcs or grammar.exits()
            if (grammar.is_entry or grammar in targets) and not leaves:
                message = f"no arc leaves '{grammar.name}', so its work is always undone; add '--> %STOP.'"
                self.compilation.warn(written.statement, message, written.name.at)
        if self.environment and not has_errors(self.compilation.diagnostics):
            lint = NetworkLint(self.statements, self.environment, self.compilation)
            lint.check(dict(zip(grammars, self.outline.grammars, strict=True)))
        return grammars

    def _checked(self, statement: Statement, step: Callable[[], T]) -> T | None:
        """None if the step found a fault, which is reported."""
        answer, notes = None, Notes()
        with notes.guard():
            answer = step()
        self.compilation.report(statement, notes)
        return answer

    def _grammar(self, name: Word, statement: Statement) -> Grammar | None:
        return self._checked(statement, lambda: self.directory.grammar(name, statement))

    def _compile(self, compiler: Callable[[Any, Context], T], statement: Statement, tree: Any) -> T | None:
        return compile_statement(compiler, statement, tree, self.environment, self.compilation)

    def _declare(self, written: WrittenGrammar) -> Grammar:
        statement, name = written.statement, written.name
        is_entry = statement.keyword.startswith("E")
        grammar = Grammar(name.text, statement.span(), is_entry, priority=statement.start + name.at[0])
        if not self.directory.grammars.declares(name.text):
            self.directory.grammars.add(name.text, grammar)
        elif written.heading:
            self.compilation.error(statement, f"the grammar '{name.text}' already exists", name.at)
        self.directory.members[grammar] = []
        return grammar

    def _heading(self, statement: Statement, heading: syntax.Heading, grammar: Grammar) -> None:
        if heading.root_assignments:
            grammar.root_assignments = self._compile(statements.root_assignments, statement, heading)
        if (mode := heading.mode) is None:
            return
        self._checked(statement, lambda: _set_mode(grammar, mode))
        if walk := mode.walk:
            grammar.walk_dimension = walk.dimension.index if walk.dimension else 0
            grammar.vertical = self._walk_call(walk.vertical, statement)
            grammar.horizontal = self._walk_call(walk.horizontal, statement)

    def _walk_call(self, callee: syntax.Callee | None, statement: Statement) -> Call | None:
        if callee and (grammar := self._grammar(callee.name, statement)):
            return Call(callee.kind, grammar)
        return None

    def _arc(self, statement: Statement, written: syntax.Arc, grammar: Grammar) -> None:
        arc = self._checked(
            statement, lambda: self.directory.arc(written.destination, statement, statement.span())
        )
        test = self._grammar(written.test, statement) if written.test else None
        matcher = (
            self._compile(statements.arc_condition, statement, written.schema) if written.schema else None
        )
        if arc:
            arc.matcher, arc.negative, arc.test = matcher, written.negative, test
            grammar.arcs.append(arc)

    def _content(self, grammar: Grammar, written: WrittenGrammar) -> None:
        levels: list[tuple[Statement, RootCode | None]] = []
        grammar.branches = [Branch()]
        branch: Branch | None = grammar.branches[0]  # None where sub-grammars stand, and so no rule can
        names: set[str] = set()
        for statement, tree in written.content:
            if statement.keyword == "SGRM":
                if branch and names:
                    self.compilation.error(
                        statement, "close the rules above with '&FGRM.', in an &SGRM of their own"
                    )
                elif branch:
                    grammar.branches.remove(branch)
                levels.append(
                    (statement, tree and self._compile(statements.subgrammar_condition, statement, tree))
                )
                branch, names = (
                    Branch(tuple((code, opening.span()) for opening, code in levels if code)),
                    set(),
                )
                grammar.branches.append(branch)
            elif statement.keyword == "FGRM":
                if levels:
                    levels, branch = levels[:-1], None
                else:
                    self.compilation.error(statement, "this &FGRM closes no &SGRM")
            else:
                if branch is None:
                    self.compilation.error(statement, "beside sub-grammars, a rule needs its own '&SGRM: .'")
                self._rule(statement, tree, grammar, branch or Branch(), names)
        for statement, _ in levels:
            self.compilation.error(statement, "'&FGRM.' is missing after this sub-grammar's rules")

    def _rule(
        self,
        statement: Statement,
        written: syntax.Rule | None,
        grammar: Grammar,
        branch: Branch,
        names: set[str],
    ) -> None:
        word = statement.name
        if word is None:
            return
        name, rules = word.text, self.directory.rules
        if written and written.body is None:
            if (name := rules.get(word.text) or "") not in self.bodies:
                message = f"{rules.unknown('rule', word.text)} (a rule with no ':' reuses one defined above)"
                self.compilation.error(statement, message, word.at)
                return
        else:
            self.bodies[name] = (
                self._compile(statements.rule_body, statement, written) if written else None,
                statement.span(),
            )
            if not rules.declares(name):
                rules.add(name, name)
        if name in names:
            self.compilation.error(statement, f"{grammar.name} already has a rule '{name}'", word.at)
        names.add(name)
        members = self.directory.members[grammar]
        members.append(name)
        body, span = self.bodies[name]
        rule = Rule(RuleInfo(grammar.name, name, span, body.listing), body, len(members)) if body else None
        if rule:
            branch.rules.append(rule)
            self.statements[rule] = statement
        if written and (written.calls or written.halt or written.transfer):
            self.controls.append((Controls(rule, grammar, statement, self.directory), written))


def _set_mode(grammar: Grammar, mode: syntax.Mode) -> None:
    grammar.mode = mode.letter.text.upper()
    if grammar.mode not in ("I", "U", "V", "E"):
        modes = "I (until nothing applies), U (once), V (by size) or E (each rule once)"
        raise Fault(f"the mode must be {modes}", mode.letter.at)
    if count := mode.count:
        if grammar.mode in "IE":
            raise Fault(f"mode {grammar.mode} takes no number", count.at)
        if not (count.text.isdecimal() and len(count.text) < 10 and int(count.text)):
            raise Fault("expected a number of passes, from 1", count.at)
        grammar.count = int(count.text)
