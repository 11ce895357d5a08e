"""From files to a grammar. All the `.m2` files of a project make one."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import PurePath
from typing import NamedTuple

from sygide.ceta.m2.checker import Checker
from sygide.ceta.m2.grammars import Grammar, Value
from sygide.ceta.m2.parser import Piece, code_of, parse_statement, split
from sygide.ceta.m2.stage import M2Program
from sygide.ceta.m2.syntax import Declaration, Description, Production, Statement
from sygide.core.cache import Cache
from sygide.core.diagnostics import Diagnostic, has_errors, warning
from sygide.core.events import RuleInfo
from sygide.core.names import NAME_PATTERN, composed, suggestion
from sygide.core.notes import Note
from sygide.core.source import Source


class Placed(NamedTuple):
    source: Source
    piece: Piece
    tree: Statement | None

    def diagnostics(self, notes: Sequence[Note]) -> Iterator[Diagnostic]:
        start = self.piece.start
        return (Diagnostic(it, self.source.span(start + a, start + b), kind) for it, (a, b), kind in notes)


def compile_sources(
    sources: Sequence[tuple[Source, str]], cache: Cache, diagnostics: list[Diagnostic]
) -> list[M2Program]:
    found: list[Diagnostic] = []
    placed = [it for source, _ in sources for it in _read(source, cache, found)]
    first = sources[0][0]
    name = PurePath(next((it.source for it in placed if isinstance(it.tree, Production)), first).path).stem
    grammar = _assemble(placed, name, found)
    if not grammar.sentence and not has_errors(found):
        example = grammar.rules[-1].result if grammar.rules else "P"
        found.append(Diagnostic(f"name the category of a whole sentence: SENTENCE {example};", first.span(0)))
    diagnostics += sorted(found, key=lambda it: (it.span.path, it.span.line) if it.span else ("", 0))
    return [M2Program(name, grammar.span or first.span(0), grammar)]


def _read(source: Source, cache: Cache, found: list[Diagnostic]) -> Iterator[Placed]:
    for piece in split(source.text):
        key = piece.text, bool(piece.forms)
        tree, notes = cache.get((parse_statement, key), partial(parse_statement, *key))
        placed = Placed(source, piece, tree)
        found += placed.diagnostics(notes)
        if tree and not piece.closed:
            end = piece.start + len(code_of(piece.text).rstrip())
            found.append(Diagnostic("a semicolon is missing here", source.span(end)))
        yield placed


def _assemble(placed: list[Placed], name: str, found: list[Diagnostic]) -> Grammar:
    broken = " ".join(composed(code_of(it.piece.text)) for it in placed if it.tree is None)
    checker = Checker(excused := set(re.findall(NAME_PATTERN, broken)))
    grammar = checker.grammar
    rules = [(it, it.tree) for it in placed if isinstance(it.tree, Production)]

    def tell(statement: Placed) -> None:
        found.extend(statement.diagnostics(checker.notes))
        checker.notes.clear()

    for it, tree in rules:
        checker.announce(tree)
        tell(it)
    for it in placed:
        if isinstance(it.tree, Declaration):
            checker.declare(it.tree)
            tell(it)
            if it.tree.keyword == "SENTENCE":
                grammar.span = it.source.span(it.piece.start, it.piece.start + len(it.piece.text))
    described: dict[str, Value] = {}  # Most entries of a large lexicon differ only by their forms.
    for it in placed:
        if isinstance(it.tree, Description):
            value = described.get(it.piece.text) or checker.entry(it.tree)
            if not checker.notes:
                described[it.piece.text] = value
            tell(it)
            found += _enter(it, value, grammar)
    categories = {it.tree.terminal.category.text for it in placed if isinstance(it.tree, Description)}
    for it, tree in rules:
        span = it.source.span(it.piece.start, it.piece.start + len(it.piece.text))
        grammar.rules.append(checker.rule(tree, RuleInfo(name, tree.name.text, span)))
        terminal, at = tree.left[0].category
        if len(tree.left) == 1 and terminal not in categories and terminal not in excused:
            hint = "; a rule with one constituent is lexical" if terminal in checker.results else ""
            hint = hint or suggestion(terminal, categories)
            checker.notes.warn(f"no word has the category '{terminal}'{hint}", at)
        tell(it)
    return grammar


def _enter(entry: Placed, value: Value, grammar: Grammar) -> Iterator[Diagnostic]:
    for form, at in entry.piece.forms:
        homographs = grammar.lexicon.setdefault(form.replace("’", "'"), [])
        if form.split() != [form]:
            yield Diagnostic(
                "a form is one word, with no space; join its parts with _", entry.source.span(*at)
            )
        elif value in homographs:
            yield warning(f"'{form}' already has this very entry", entry.source.span(*at))
        else:
            homographs.append(value)
