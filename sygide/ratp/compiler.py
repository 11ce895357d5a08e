"""From files to grammars. All the `.ratp` files make one; each of NLTK's makes its own."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import PurePath

from sygide.core.cache import Cache
from sygide.core.diagnostics import Diagnostic, Severity, warning
from sygide.core.source import Source
from sygide.ratp.checker import undefined_symbols, wrong_calls, wrong_heads
from sygide.ratp.grammars import Clause, Grammar, Rule, key_of
from sygide.ratp.nltk import read_grammar
from sygide.ratp.parser import code_of, parse_statement, split
from sygide.ratp.stage import RatpProgram
from sygide.ratp.syntax import Definition, Production

Placed = tuple[Source, int, Production | Definition]  # with the offset of its statement


def compile_sources(
    sources: Sequence[tuple[Source, str]], cache: Cache, diagnostics: list[Diagnostic]
) -> list[RatpProgram]:
    own = tuple(source for source, kind in sources if kind == "ratp")
    makers: list[tuple[object, Callable[[list[Diagnostic]], RatpProgram]]] = [
        (source, partial(_of_nltk, source, kind, cache))
        for source, kind in sources
        if kind == "fcfg" or (kind == "cfg" and "->" in source.text)  # Settings also end in .cfg.
    ]
    makers[:0] = [(own, partial(_of_ratp, own, cache))] if own else []
    programs = []
    for key, make in makers:
        found: list[Diagnostic] = []
        program, found = cache.get((Grammar, key), lambda: (make(found), found))  # noqa: B023  It is called at once.
        programs.append(program)
        diagnostics += found
    return programs


def _of_ratp(sources: Sequence[Source], cache: Cache, diagnostics: list[Diagnostic]) -> RatpProgram:
    placed: list[Placed] = []
    broken: set[str] = set()  # What a faulty statement defines is not reported as undefined too.
    for source in sources:
        for start, text, closed in split(source.text):
            tree, notes = cache.get((parse_statement, text), partial(parse_statement, text))
            diagnostics += (Diagnostic(it, source.span(start + a, start + b)) for it, (a, b), _ in notes)
            if tree is None:
                broken.update(text.replace("(", " ").replace("-", " ").replace(":", " ").split()[:1])
                continue
            placed.append((source, start, tree))
            if not closed:
                end = start + len(code_of(text).rstrip())
                diagnostics.append(Diagnostic("a semicolon is missing here", source.span(end)))
    grammar = assemble(placed, None)
    for statement in grammar.statements:
        for message, goal in wrong_calls(grammar, statement.syntax.body, broken):
            diagnostics.append(Diagnostic(message, statement.span(goal.at)))
    diagnostics += wrong_heads(grammar)
    diagnostics += undefined_symbols(grammar, broken, Severity.ERROR)
    if not grammar.statements and not diagnostics:
        diagnostics.append(Diagnostic("expected a rule, such as: S -> NP VP;", sources[0].span(0)))
    return RatpProgram(PurePath(sources[0].path).stem, sources[0].span(0), grammar)


def _of_nltk(source: Source, kind: str, cache: Cache, diagnostics: list[Diagnostic]) -> RatpProgram:
    productions, start = read_grammar(source, kind == "fcfg", cache, diagnostics)
    is_whole = not any(it.severity is Severity.ERROR for it in diagnostics)
    placed = [(source, offset, production) for offset, production in productions]
    grammar = assemble(placed, start[1].left.name if start else None)
    grammar.merges_twins = kind == "fcfg"
    if start and start[1].body:
        grammar.goal = Rule(source, start[0], 1, start[1], grammar.start, (grammar.start,))
    if start and is_whole:  # A faulty line may be the one that defines a symbol.
        diagnostics += undefined_symbols(grammar, set(), Severity.WARNING)
        if grammar.start not in grammar.by_left:
            diagnostics.append(
                warning(f"no rule makes the start symbol, '{grammar.start}'", source.span(start[0]))
            )
    return RatpProgram(PurePath(source.path).stem, source.span(0), grammar)


def assemble(placed: Iterable[Placed], start: str | None) -> Grammar:
    rules, clauses = list[Rule](), list[Clause]()
    seen: dict[object, int] = {}
    for source, offset, tree in placed:
        if isinstance(tree, Production):
            name = tree.left.name, *[symbol.name for symbol in tree.right]
            rank = seen[name] = seen.get(name, 0) + 1
            rules.append(Rule(source, offset, rank, tree, tree.left.name, tuple(map(key_of, tree.right))))
        else:
            rank = seen[tree.name] = seen.get(tree.name, 0) + 1
            clauses.append(Clause(source, offset, rank, tree))
    return Grammar(rules, clauses, start or (rules[0].left if rules else ""))
