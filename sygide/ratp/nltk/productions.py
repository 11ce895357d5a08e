"""Statements as productions, with an equation for each feature."""

from collections.abc import Hashable, Iterable
from functools import lru_cache, partial
from itertools import count
from operator import itemgetter

from sygide.core.cache import Cache
from sygide.core.diagnostics import Diagnostic, warning
from sygide.core.notes import At, Note
from sygide.core.source import Source
from sygide.ratp.nltk.categories import ANY, SEMANTIC, SLASH, VARIABLE, Category, Setting
from sygide.ratp.nltk.statements import Statement, read_statement, split
from sygide.ratp.syntax import Atom, Equal, Path, Production, Symbol, Term

Placed = tuple[int, Production]  # with the offset of its statement

_NESTED = ""  # stands for all the structures inside categories
_NOT_EVALUATED = "semantic values like this one are not evaluated: they stay empty, and rule nothing out"
_WITHOUT_PLACE = itemgetter(0, 1)  # of a symbol or a setting
_path = lru_cache(maxsize=1 << 14)(Path)  # The same few come again and again.


def read_grammar(
    source: Source, has_features: bool, cache: Cache, diagnostics: list[Diagnostic]
) -> tuple[list[Placed], Placed | None]:
    """The productions; and the start category, as the right side of one that a whole sentence must fit."""
    statements: list[tuple[int, int, Statement]] = []
    faults = len(diagnostics)
    for offset, text in split(source.text):
        # A plain statement is read about as quickly as it is looked up.
        read = (
            cache.get((read_statement, text), partial(read_statement, text, True))
            if has_features
            else read_statement(text, False)
        )
        if isinstance(read, Note):
            diagnostics.append(Diagnostic(read.message, source.span(*(offset + it for it in read.at))))
        else:
            statements.append((offset, len(text), read))
    slashed = _slashed(it for *_, statement in statements for it in statement.categories.values())
    productions: dict[Hashable, Placed] = {}
    start: tuple[int, Statement] | None = None
    for offset, size, statement in statements:
        if start is None or not statement.alternatives:
            start = offset, statement
        for right in statement.alternatives:
            symbols = [statement.left, *right]
            if (key := _identity(symbols, statement.categories)) not in productions:
                productions[key] = offset, _production(symbols, statement.categories, slashed, (0, size))
    if not productions and len(diagnostics) == faults:
        diagnostics.append(Diagnostic("expected a rule, such as: S -> NP VP", source.span(0)))
    diagnostics += _about_semantics(source, statements)
    return list(productions.values()), start and (start[0], _goal(start[1], slashed))


def _slashed(categories: Iterable[Category]) -> set[str]:
    """What has a slash somewhere. Only for those does it matter that no slash means none."""
    return {
        _NESTED if labels[1:] else category.name
        for category in categories
        for labels, _ in category.structures
        if labels and labels[-1] == SLASH
    }


def _identity(symbols: list[Symbol], categories: dict[int, Category]) -> Hashable:
    skeleton = tuple(map(_WITHOUT_PLACE, symbols))
    if not categories:
        return skeleton
    settings = (categories[at[0]].settings for _, variable, at in symbols if variable is not None)
    return skeleton, tuple(frozenset(map(_WITHOUT_PLACE, it)) for it in settings)


def _settings(category: Category, slashed: set[str]) -> list[Setting]:
    if not slashed:
        return category.settings
    written = {labels[:depth] for labels, *_ in category.settings for depth in range(len(labels) + 1)}
    return category.settings + [
        ((*path, SLASH), "-", at)
        for path, at in category.structures
        if (_NESTED if path else category.name) in slashed and (*path, SLASH) not in written
    ]


def _production(
    symbols: list[Symbol], categories: dict[int, Category], slashed: set[str], at: At
) -> Production:
    names = [it.name for it in symbols if it.variable is not None]
    if not categories:
        return Production(symbols[0], tuple(symbols[1:]), (), tuple(names), at)
    names = _told_apart(names)
    body: list[Equal] = []
    variables: dict[str, Path] = {}
    for _, owner, (place, _) in symbols:
        if owner is None:
            continue
        for labels, value, where in _settings(categories[place], slashed):
            term: Term
            if isinstance(value, tuple):
                term = Path(owner, value)
            elif value[0] not in (VARIABLE, SEMANTIC):
                term = Atom(value)
            elif value[0] == VARIABLE and value in variables:
                term = variables[value]
            else:
                term = variables[value] = _path(len(names))
                names.append(value)
            body.append(Equal(_path(owner, labels), term, where))
    return Production(symbols[0], tuple(symbols[1:]), tuple(body), tuple(names), at)


def _told_apart(names: list[str]) -> list[str]:
    """Messages call the second NP of a rule `NP(2)`."""
    if len(set(names)) == len(names):
        return names
    counts = {name: count(1) for name in names}
    return [name if (rank := next(counts[name])) == 1 else f"{name}({rank})" for name in names]


def _goal(statement: Statement, slashed: set[str]) -> Production:
    name, _, at = statement.left
    both = _production([statement.left, Symbol(name, 1, at)], statement.categories, slashed, at)
    body = tuple(it for it in both.body if isinstance(it, Equal) and it.left[0] == 1)
    return Production(both.left, both.right, body, (name, name, *both.variables[2:]), at)


def _about_semantics(source: Source, statements: list[tuple[int, int, Statement]]) -> list[Diagnostic]:
    for offset, _, statement in statements:
        for category in statement.categories.values():
            for _, value, (start, end) in category.settings:
                if value and value[0] == SEMANTIC and value != ANY:
                    return [warning(_NOT_EVALUATED, source.span(offset + start, offset + end))]
    return []
