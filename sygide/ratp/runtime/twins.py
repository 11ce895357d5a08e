"""NLTK counts as one reading two rules that come out the same once their variables have values."""

from collections.abc import Hashable, Mapping

from sygide.ratp.grammars import Grammar, Rule
from sygide.ratp.runtime.dags import Node, Value, flattened, is_bound
from sygide.ratp.runtime.solver import Solver
from sygide.ratp.syntax import Atom, Equal, Path


class Twins:
    """The rules that may do so: those with the same symbols and features, and no atoms that differ."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._atoms: dict[Rule, dict[Path, Atom]] = {}
        self._features: dict[Rule, set[tuple[int, str]]] = {}

    def of(self, rule: Rule) -> list[Rule]:
        """With the rule itself, in the grammar's order; none if it is alone."""
        if not self._grammar.merges_twins or rule is self._grammar.goal or own_variables(rule).start == 1:
            return []
        family = self._grammar.by_first[rule.right[0]]
        twins = [it for it in family if it.left == rule.left and it.right == rule.right]
        twins = [it for it in twins if it is rule or self._may_meet(rule, it)]
        return twins if twins[1:] else []

    def _may_meet(self, first: Rule, second: Rule) -> bool:
        for rule in {first, second}.difference(self._atoms):
            pairs = [(it.left, it.right) for it in _equations(rule) if isinstance(it.left, Path)]
            self._atoms[rule] = {path: value for path, value in pairs if isinstance(value, Atom)}
            self._features[rule] = {(path.variable, path.labels[0]) for path, _ in pairs}
        atoms = self._atoms[second]
        return self._features[first] == self._features[second] and all(
            atoms.get(path, atom) == atom for path, atom in self._atoms[first].items()
        )


def own_variables(rule: Rule) -> range:
    """Those that stand for no symbol."""
    return range(1 + sum(it.variable is not None for it in rule.syntax.right), len(rule.syntax.variables))


def instance(rule: Rule, values: Mapping[int, Value], solver: Solver) -> Hashable:
    """The rule as written, but for these values. Variables that have none differ by their names."""
    own = own_variables(rule)
    variables = [*(Node() for _ in range(own.start)), *(values[it] for it in own)]
    for goal in _equations(rule):
        solver.equate(goal, variables)
    free = sorted((rule.syntax.variables[it], it) for it in own if not is_bound(values[it]))
    roots = variables[: own.start] + [values[it] for _, it in free]
    flat = flattened(roots)
    names = dict(zip(flat.roots[own.start :][::-1], [name for name, _ in free][::-1], strict=True))
    return flat.nodes, frozenset(names.items())


def _equations(rule: Rule) -> list[Equal]:
    return [it for it in rule.syntax.body if isinstance(it, Equal)]
