"""From files to grammars. All the `.ratp` files make one; each of NLTK's makes its own."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import PurePath

from sygide.core.cache import Cache
from sygide.core.diagnostics import Diagnostic, Severity, warning
from sygide.core.events import RuleInfo
from sygide.core.source import Source
from sygide.ratp.checker import undefined_symbols, wrong_calls, wrong_heads
from sygide.ratp.grammars import Clause, Grammar, Rule, key_of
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
    from sygide.ratp.nltk import read_grammar

    productions, start = read_grammar(source, kind == "fcfg", cache, diagnostics)
    grammar = assemble([(source, offset, production) for offset, production in productions], start)
    diagnostics += undefined_symbols(grammar, set(), Severity.WARNING)
    if start and start not in grammar.by_left:
        diagnostics.append(warning(f"no rule makes the start symbol, '{start}'", source.span(0)))
    return RatpProgram(PurePath(source.path).stem, source.span(0), grammar)


def assemble(placed: Iterable[Placed], start: str | None) -> Grammar:
    rules, clauses = list[Rule](), list[Clause]()
    seen: Counter[str] = Counter()
    stems: dict[str, str] = {}
    for source, offset, tree in placed:
        is_rule = isinstance(tree, Production)
        name = _skeleton(tree) if isinstance(tree, Production) else tree.name
        seen[name] += 1
        stem = stems.get(source.path) or stems.setdefault(source.path, PurePath(source.path).stem)
        title = name if seen[name] == 1 else f"{name} ({seen[name]})"
        span = source.span(offset + tree.at[0], offset + tree.at[1])
        info = RuleInfo(stem if is_rule else f"predicates of {stem}", title, span)
        if isinstance(tree, Production):
            rules.append(Rule(info, source, offset, tree, tree.left.name, tuple(map(key_of, tree.right))))
        else:
            clauses.append(Clause(info, source, offset, tree))
    return Grammar(rules, clauses, start or (rules[0].left if rules else ""))


def _skeleton(production: Production) -> str:
    return " ".join([production.left.name, "->", *(symbol.name for symbol in production.right)])
