"""Choosing the matches of one pass, rule by rule, in any number of dimensions (manual §3.3)."""

from collections.abc import Iterable

from sygide.core.structure import Point
from sygide.sygmart.machine import RunFault
from sygide.sygmart.telesi.program import Match, Rule
from sygide.sygmart.telesi.runtime.editor import Editor, members
from sygide.sygmart.telesi.runtime.rule_set import blame
from sygide.sygmart.telesi.runtime.search import candidates

Kept = tuple[Rule, Match]


def select(run: Editor, rules: Iterable[Rule]) -> list[Kept]:
    """Each rule's matches best first, none at, above or below one already kept; given left to right."""
    kept: list[Kept] = []
    taken: set[Point] = set()
    busy: set[Point] = set()
    run.taken, run.busy = taken, busy
    for rule in rules:
        matcher = rule.body.matcher
        for point in candidates(run, matcher.outlines[0].dimension, matcher.outlines[0].anchored):
            try:
                match = matcher.match(run, point)
            except RunFault as fault:
                raise blame(fault, rule) from None
            if match is None:
                continue
            kept.append((rule, match))
            for outline in matcher.outlines:
                roots = members((match[outline.first], match[outline.last]))
                taken.update(roots)
                busy.update(roots)
                above = roots[0].parent
                while above is not None and above not in busy:
                    busy.add(above)
                    above = above.parent
    run.taken = run.busy = ()
    return _left_to_right(kept, run, busy) if len(kept) > 1 else kept


def _left_to_right(kept: list[Kept], run: Editor, busy: set[Point]) -> list[Kept]:
    """By their roots in the first dimension that each names; lower dimensions first."""
    by_root = {match[rule.body.matcher.outlines[0].first]: (rule, match) for rule, match in kept}
    ordered = []
    waiting = [root for scope in run.scopes for root in scope.roots()][::-1]
    while waiting:
        point = waiting.pop()
        if point in by_root:
            ordered.append(by_root[point])
        elif point in busy:
            waiting += list(point.children())[::-1]
    return ordered
