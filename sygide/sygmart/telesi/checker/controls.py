"""Resolves what stands between a rule's name and its colon (manual §3.2.3)."""

from itertools import combinations

from sygide.core.names import listed, suggestion
from sygide.core.notes import Fault, Notes
from sygide.sygmart.expressions.syntax import Symbol
from sygide.sygmart.statements import Statement, Word
from sygide.sygmart.telesi import syntax
from sygide.sygmart.telesi.checker.directory import Directory
from sygide.sygmart.telesi.program import Arc, Call, Grammar, Rule

_VARIANTS = ("INV", "RGL", "IRG", "GRM", "IGR")


class Controls:
    """`rule` is None if its body is broken; then only the names of grammars and rules are checked."""

    def __init__(
        self, rule: Rule | None, grammar: Grammar, statement: Statement, directory: Directory
    ) -> None:
        self.rule, self.grammar, self.statement, self.directory = rule, grammar, statement, directory
        self.notes = Notes()

    def resolve(self, written: syntax.Rule) -> Notes:
        calls: list[Call] = []
        deactivates: set[str] = set()
        blocks: list[int] = []
        transfer = callee = None
        for call in written.calls:
            with self.notes.guard():
                callee, roots = self._complete(call, callee)
                chosen, blocked = self._points(roots)
                if callee.kind == "*":
                    deactivates |= self._all_but(callee.rules or (written.name,), self.grammar)
                    blocks += blocked
                else:
                    target = self.directory.grammar(callee.name, self.statement)
                    calls.append(
                        Call(callee.kind, target, self._all_but(callee.rules, target), chosen, blocked)
                    )
        with self.notes.guard():
            if written.halt:
                everyone = set(self.directory.members[self.grammar])
                deactivates |= everyone - self._all_but(written.halt.rules, self.grammar)
        with self.notes.guard():
            transfer = self._transfer(written.transfer) if written.transfer else None
        if rule := self.rule:
            rule.calls, rule.calls_apart, rule.transfer = tuple(calls), _apart(calls, rule), transfer
            rule.deactivates, rule.blocks = frozenset(deactivates), tuple(blocks)
        return self.notes

    def _complete(
        self, call: syntax.Call, previous: syntax.Callee | None
    ) -> tuple[syntax.Callee, tuple[syntax.CallRoot, ...]]:
        """In `r(g;A/B)` the second call names only its root, and goes to `g` too."""
        callee, roots = call.callee, call.roots
        if previous and callee and roots is None and not callee.kind and not isinstance(callee.rules, Symbol):
            is_point = self.rule and any(it.name == callee.name.text for it in self.rule.body.rewriter.points)
            if is_point or not self.directory.grammars.get(callee.name.text):
                return previous, (syntax.CallRoot(callee.name, callee.rules or ()),)
        callee = callee or previous
        if callee is None:
            raise Fault("name the grammar to call before its roots: r(grammar;X)", self.statement.opening)
        return callee, roots or ()

    def _all_but(self, kept: tuple[Word, ...] | Symbol | None, grammar: Grammar) -> frozenset[str]:
        """The grammar's rules that a list leaves out. No list, or `*`, leaves none out."""
        if not isinstance(kept, tuple):
            return frozenset()
        members = self.directory.members[grammar]
        names = [self.directory.rule(word) for word in kept]
        for word, name in zip(kept, names, strict=True):
            if name not in members:
                self.notes.warn(
                    f"'{name}' is not a rule of {grammar.name}, so it has no effect here", word.at
                )
        return frozenset(members) - frozenset(names)

    def _points(
        self, roots: tuple[syntax.CallRoot, ...]
    ) -> tuple[tuple[tuple[int, int], ...], tuple[int, ...]]:
        chosen: dict[int, int] = {}
        blocked: list[int] = []
        for root in roots:
            if root.point is None or self.rule is None:
                continue
            points = self.rule.body.rewriter.points
            dimension = root.dimension.index if root.dimension else self.rule.body.usual_dimension
            if dimension in chosen:
                raise Fault(f"this call already has a root in dimension {dimension + 1}", root.point.at)
            known = [point.name for point in points if point.dimension == dimension]
            for name in (root.point, *root.blocked):
                if name.text not in known:
                    where = f" in dimension {dimension + 1}" if root.dimension else ""
                    raise Fault(
                        f"the result has no point '{name.text}'{where}{suggestion(name.text, known)}", name.at
                    )
            chosen[dimension] = next(
                i for i, it in enumerate(points) if it[:2] == (dimension, root.point.text)
            )
            for name in root.blocked:
                blocked += [i for i, it in enumerate(points) if it[:2] == (dimension, name.text)]
        return tuple(chosen.items()), tuple(blocked)

    def _transfer(self, written: syntax.Transfer) -> tuple[str, Arc]:
        variant = written.variant.text.upper() if written.variant else ""
        if written.variant and variant not in _VARIANTS:
            raise Fault(f"the variants of $TRF are {listed(_VARIANTS)}", written.variant.at)
        name = written.destination.name
        arc = self.directory.arc(written.destination, self.statement, self.statement.span(name.at))
        if arc.pair:
            raise Fault("$TRF leads to a grammar, %STOP or %NUL", name.at)
        return variant, arc


def _apart(calls: list[Call], rule: Rule) -> bool:
    points = rule.body.rewriter.points
    for one, other in combinations(calls, 2):
        earlier = dict(one.roots)
        for dimension, index in other.roots:
            if dimension not in earlier:
                return False
            first, second = points[earlier[dimension]], points[index]
            if first.name in (second.name, *second.above) or second.name in first.above:
                return False
    return True
