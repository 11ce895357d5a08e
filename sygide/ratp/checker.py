"""What must be defined, and with how many arguments."""

from collections.abc import Iterator

from sygide.core.diagnostics import Diagnostic, Severity, SygideError
from sygide.core.names import Names, counted, suggestion
from sygide.core.source import Span
from sygide.ratp.grammars import Grammar, Rule
from sygide.ratp.syntax import Call, Goal, Symbol, goals_in

_MOST_SUGGESTIONS = 20  # Each one costs a search through all the names.


def start_symbol(grammar: Grammar, name: str, span: Span | None = None) -> str:
    symbols = Names((it, it) for it in grammar.by_left)
    if (found := symbols.get(name)) is None:
        raise SygideError(symbols.unknown("symbol", name), span)
    return found


def wrong_calls(grammar: Grammar, body: tuple[Goal, ...], broken: set[str]) -> Iterator[tuple[str, Call]]:
    for goal in goals_in(body):
        if not isinstance(goal, Call) or goal.name in broken:
            continue
        if goal.name not in grammar.predicates:
            yield f"undefined predicate '{goal.name}'{suggestion(goal.name, grammar.predicates)}", goal
        elif (arity := grammar.predicates[goal.name][0].syntax.arity) != len(goal.arguments):
            yield f"'{goal.name}' takes {counted(arity, 'argument')}, not {len(goal.arguments)}", goal


def wrong_heads(grammar: Grammar) -> Iterator[Diagnostic]:
    for name, (first, *others) in grammar.predicates.items():
        for clause in others:
            if clause.syntax.arity != first.syntax.arity:
                has = f"has {counted(first.syntax.arity, 'argument')} at line {first.info.span.line}"
                yield Diagnostic(
                    f"'{name}' {has}, and {clause.syntax.arity} here", clause.span((0, len(name)))
                )


def undefined_symbols(grammar: Grammar, broken: set[str], severity: Severity) -> Iterator[Diagnostic]:
    """NLTK allows them, so in its grammars one warning tells of all."""
    uses: list[tuple[Rule, Symbol]] = [
        (rule, symbol)
        for rule in grammar.rules
        for symbol in rule.syntax.right
        if symbol.variable is not None and symbol.name not in grammar.by_left and symbol.name not in broken
    ]
    others = len({symbol.name for _, symbol in uses}) - 1
    for rank, (rule, symbol) in enumerate(uses if severity is Severity.ERROR else uses[:1]):
        name, bare = symbol.name, symbol.name.rstrip("0123456789_")
        hint = (
            suggestion(name, grammar.by_left)
            if rank < _MOST_SUGGESTIONS and len(grammar.by_left) < 1000
            else ""
        )
        if severity is Severity.WARNING:
            hint = f", nor {counted(others, 'other')}" if others else hint
        elif bare in grammar.by_left:
            hint = f"; to tell one {bare} from another, write {bare}:{name}"
        yield Diagnostic(f"undefined symbol '{name}': no rule makes it{hint}", rule.span(symbol.at), severity)
