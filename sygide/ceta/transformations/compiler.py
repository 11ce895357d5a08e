"""From files to grammars. Each file that has rules is one; declarations serve them all."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from sygide.ceta.transformations import left_parts, right_parts, syntax
from sygide.ceta.transformations.checker import Reported, Scope, define, spellings
from sygide.ceta.transformations.language import Language
from sygide.ceta.transformations.parser import end_of_code, parse_statement, split
from sygide.ceta.transformations.runtime.figures import size_of
from sygide.ceta.transformations.runtime.rules import Rule
from sygide.ceta.transformations.stage import CetaProgram
from sygide.core.cache import Cache
from sygide.core.diagnostics import Diagnostic
from sygide.core.names import Names, composed
from sygide.core.notes import Notes
from sygide.core.source import Source


class _Placed(NamedTuple):
    source: Source
    start: int
    text: str
    tree: syntax.Statement | None
    notes: Notes


def compile_sources(
    sources: Sequence[tuple[Source, str]], cache: Cache, diagnostics: list[Diagnostic]
) -> list[CetaProgram]:
    files = {source: _read(source, cache) for source, _ in sources}
    placed = [it for statements in files.values() for it in statements]
    scope = _declarations(placed)
    grammars = {source: _rules(statements, scope) for source, statements in files.items()}
    for source, start, _, _, notes in placed:
        diagnostics += (Diagnostic(it, source.span(start + a, start + b), how) for it, (a, b), how in notes)
    kept = [source for source, rules in grammars.items() if rules] or [sources[0][0]]
    return [CetaProgram(source, grammars[source], scope.definition) for source in kept]


def _read(source: Source, cache: Cache) -> list[_Placed]:
    placed = []
    for start, text, closed in split(source.text):
        tree, notes = cache.get((parse_statement, text), partial(parse_statement, text))
        placed.append(_Placed(source, start, text, tree, notes := Notes(notes)))
        if tree and not closed:
            end = end_of_code(text)
            notes.error("a full stop is missing here", (end, end + 1))
    return placed


def _declarations(placed: list[_Placed]) -> Scope:
    definition = define((it.tree, it.notes) for it in placed if it.tree)
    faulty = (name for it in placed if it.tree is None for name in Language.names(it.text, "ceta"))
    broken = {composed(name.text) for name in faulty if name.role == "declared"}
    own = [(it.tree, it.notes) for it in placed if isinstance(it.tree, syntax.Relation | syntax.Property)]
    scope = Scope(definition, {tree.name.text for tree, _ in own}, broken)
    for tree, notes in own:
        with notes.guard(), suppress(Reported):
            scope.claim(tree.name)
            if isinstance(tree, syntax.Relation):
                scope.relations.add(tree.name.text, left_parts.relation(tree, scope))
            else:
                scope.properties.add(tree.name.text, left_parts.condition(tree.condition, 1, scope))
            continue
        scope.broken.add(tree.name.text)
    return scope


def _rules(placed: list[_Placed], scope: Scope) -> list[Rule]:
    own = [(it, it.tree) for it in placed if isinstance(it.tree, syntax.Rule)]
    names, seen, rules = {tree.name.text for _, tree in own}, set(), []
    for statement, tree in own:
        if tree.name.text in seen:
            statement.notes.error(f"this file already has a rule '{tree.name.text}'", tree.name.at)
        seen.add(tree.name.text)
        with statement.notes.guard(), suppress(Reported):
            rules.append(_rule(statement, tree, scope, names))
    return rules


def _rule(statement: _Placed, tree: syntax.Rule, scope: Scope, names: Collection[str]) -> Rule:
    source, start, text, _, notes = statement
    scope.locals = Names()
    for name, condition in tree.locals:
        scope.claim(name)
        scope.locals.add(name.text, left_parts.condition(condition, 1, scope))
    schema = [*left_parts.symbol_check(tree.symbols, 0, scope), *left_parts.schema(tree.groups, 0, 1, scope)]
    branches = []
    for rank, node in enumerate(tree.branches):
        if rank and not (tree.branches[rank - 1].condition or tree.branches[rank - 1].extensions):
            notes.warn("this right-hand side is never used: the one before has no condition", node.arrow.at)
        with notes.guard(), suppress(Reported):
            branches.append(right_parts.branch(node, 1 + size_of(schema), scope, names, notes))
    at = 0, end_of_code(text)
    return Rule(tree.name.text, source, start, at, spellings(tree.symbols), schema, tuple(branches))
