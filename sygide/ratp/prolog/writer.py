"""Each rule and each definition becomes a clause. Users' names are only ever quoted data in them."""

import pathlib
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from sygide.core.diagnostics import printable
from sygide.ratp.grammars import WORD, Clause, Grammar, Rule
from sygide.ratp.runtime.states import Plan
from sygide.ratp.stage import RatpProgram
from sygide.ratp.syntax import (
    Call,
    Differ,
    Equal,
    Freeze,
    Goal,
    Not,
    Path,
    Term,
    goals_in,
    terms_of,
    variables_in,
)

_HEADER = """\
:- encoding(utf8).

% The grammar {name}, compiled by sygide for SWI-Prolog. Its own clauses are at the end.
%
%   ?- parse({start}, [some, words]).        prints each reading
%   ?- parse({start}, [some, words], Dag).   gives its DAG
%   ?- parse({start}, Words).                generates
%   ?- solve(predicate(X)), print_dag(X).
"""


def prolog_of(program: RatpProgram) -> str:
    grammar = program.grammar
    sections = {
        "Labels, and their codes": _labels(grammar),
        "Symbols, and the most that one rule joins": _symbols(grammar),
        "Rules": [_rule(it, program.states.plan(it)) for it in grammar.rules],
        "What a whole sentence must be": [_start(grammar.goal)] if grammar.goal else [],
        "Predicates": [_definition(it) for clauses in grammar.predicates.values() for it in clauses],
    }
    parts = [
        _HEADER.format(name=_atom(program.name), start=_atom(grammar.start or "S")),
        pathlib.Path(__file__).with_name("runtime.pl").read_text(encoding="utf-8"),
        *(f"\n% ---- {title}\n\n" + "\n".join(lines) for title, lines in sections.items() if lines),
    ]
    return "".join(part.rstrip() + "\n\n" for part in parts).rstrip() + "\n"


def _atom(text: str) -> str:
    escaped = ("\\" + it if it in "'\\" else it if it.isprintable() else f"\\x{ord(it):x}\\" for it in text)
    return f"'{''.join(escaped)}'"


def _list(items: Iterable[str]) -> str:
    return f"[{', '.join(items)}]"


def _compound(name: str, arguments: Sequence[str]) -> str:
    return _atom(name) + (f"({', '.join(arguments)})" if arguments else "")


def _labels(grammar: Grammar) -> list[str]:
    terms = (
        term
        for it in filter(None, [*grammar.statements, grammar.goal])
        for goal in goals_in(it.syntax.body)
        for term in terms_of(goal)
    )
    labels = sorted({label for term in terms if isinstance(term, Path) for label in term.labels})
    width = max(1, (len(labels) - 1).bit_length())
    return [f"label({_atom(it)}, {_list(f'{rank:0{width}b}')})." for rank, it in enumerate(labels)]


def _symbols(grammar: Grammar) -> list[str]:
    lines = []
    for left, rules in grammar.by_left.items():
        symbols = sorted({key for rule in rules for key in rule.right if key[0] != WORD})
        lines.append(f"made_of({_atom(left)}, {_list(map(_atom, symbols))}).")
    return [*lines, f"widest({max((len(it.right) for it in grammar.rules), default=0)})."]


def _rule(rule: Rule, plan: Plan) -> str:
    """Its first equations come before its constituents, as in the chart."""
    syntax = rule.syntax
    own = [0, *(it.variable for it in syntax.right if it.variable is not None)]
    writer = _Writer(syntax.variables, own, syntax.body)
    right = _list(
        f"word({_atom(it.name)})" if it.variable is None else f"{_atom(it.name)}-{writer.names[it.variable]}"
        for it in syntax.right
    )
    goals = [*writer.goals(plan.early), f"constituents({right}, Words, Parts)", *writer.goals(plan.late)]
    return _clause(rule, f"production({_atom(rule.left)}, {writer.names[0]}, Words, Parts)", goals)


def _start(goal: Rule) -> str:
    variable = goal.syntax.right[0].variable or 0
    writer = _Writer(goal.syntax.variables, [variable], goal.syntax.body)
    head = f"start_features({_atom(goal.left)}, {writer.names[variable]})"
    return _clause(goal, head, list(writer.goals(goal.syntax.body)))


def _definition(clause: Clause) -> str:
    syntax = clause.syntax
    writer = _Writer(syntax.variables, range(syntax.arity), syntax.body)
    head = _compound(syntax.name, writer.names[: syntax.arity])
    return _clause(clause, f"definition({head})", list(writer.goals(syntax.body)))


def _clause(statement: Rule | Clause, head: str, goals: list[str]) -> str:
    place = f"{pathlib.PurePath(statement.source.path).name}:{statement.info.span.line}"
    body = " :-\n    " + ",\n    ".join(goals) if goals else ""
    return f"% {printable(f'{statement.info.name}  ({place})')}\n{head}{body}.\n"


class _Writer:
    """A variable keeps its name if Prolog can take it. One that is used once is `_`."""

    def __init__(self, written: Sequence[str], in_head: Iterable[int], body: tuple[Goal, ...]) -> None:
        shared = (it for goal in goals_in(body) if isinstance(goal, Not) for it in goal.shared)
        uses, taken = Counter([*in_head, *variables_in(body), *shared]), Counter([*written, "Words", "Parts"])
        self.names = []
        for rank, name in enumerate(written):
            plain = re.sub("[^A-Za-z0-9]", "", name)
            plain = plain[0].upper() + plain[1:] if plain[:1].isalpha() else "V"
            is_kept = plain == name and taken[name] == 1
            self.names.append("_" if uses[rank] < 2 else name if is_kept else f"{plain}_{rank}")

    def goals(self, goals: Iterable[Goal]) -> Iterator[str]:
        for goal in goals:
            terms = list(map(self._term, terms_of(goal)))
            if isinstance(goal, Equal | Differ):
                yield f"{'equal' if isinstance(goal, Equal) else 'differ'}({', '.join(terms)})"
            elif isinstance(goal, Call):
                yield f"holds({_compound(goal.name, terms)})"
            elif isinstance(goal, Freeze):
                yield f"when_bound({terms[0]}, {self._together(goal.goals)})"
            else:
                yield f"unless({_list(self.names[it] for it in goal.shared)}, {self._together(goal.goals)})"

    def _together(self, goals: tuple[Goal, ...]) -> str:
        text = ", ".join(self.goals(goals))
        return f"({text})" if goals[1:] else text

    def _term(self, term: Term) -> str:
        if isinstance(term, Path):
            return "/".join([self.names[term.variable], *map(_atom, term.labels)])
        return _atom(term)
