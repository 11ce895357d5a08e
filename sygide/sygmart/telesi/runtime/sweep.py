"""Choosing the matches of one pass in one quick walk, which for a sentence costs less than keeping an agenda.

It keeps the same matches as `selection.select`, for rules whose schemas are trees in one dimension.
"""

from typing import Any

from sygide.core.structure import Point
from sygide.sygmart.machine import RunFault
from sygide.sygmart.telesi.program import Match
from sygide.sygmart.telesi.runtime.editor import Editor
from sygide.sygmart.telesi.runtime.rule_set import RuleSet, blame
from sygide.sygmart.telesi.runtime.scope import Scope
from sygide.sygmart.telesi.runtime.selection import Kept

_MOST_ROOTS = 500

Found = dict[Point, tuple[int, Match]]  # with the rank of the first rule that matches there


def sweep(run: Editor, rules: RuleSet, scope: Scope) -> list[Kept] | None:
    """The scope is a whole dimension. None if there is so much to look at that an agenda will do better."""
    roots = _possible_roots(rules, scope.parent)
    if len(roots) > _MOST_ROOTS:
        return None
    found: Found = {}
    candidates, off, rank = rules.trees.at, rules.off, 0
    try:
        for point in roots:
            for rank, match in candidates(point):
                if rank not in off and (points := match(run, point)) is not None:
                    found[point] = rank, points
                    break
    except RunFault as fault:
        raise blame(fault, rules.rules[rank]) from None
    return [(rules.rules[found[root][0]], found[root][1]) for root in kept_roots(found, scope.parent)]


def _possible_roots(rules: RuleSet, holder: Point) -> Any:
    """Those of which none lies under another come from left to right."""
    slot, triggers = rules.slot, rules.triggers
    if triggers is None:
        return list(holder.descendants())
    roots: dict[Point, None] = {}
    point: Any = holder.first
    while point is not None:
        if point.label.values[slot] in triggers:
            for depth in triggers[point.label.values[slot]]:
                root = point
                while depth and root is not holder:
                    root, depth = root.parent, depth - 1
                if root is not holder:
                    roots[root] = None
        if point.first is not None:
            point = point.first
            continue
        while point.next is None and point is not holder:
            point = point.parent
        point = point.next
    return roots


def kept_roots(found: Found, holder: Point) -> list[Point]:
    """Of a lower and an upper match, the upper gives way only to an earlier rule.

    Matches in trees that have been dropped are taken out of `found`.
    """
    nested: list[tuple[Point, Point]] = []
    for point in list(found):
        above, uppers = point.parent, []
        while above is not holder and above is not None:
            if above in found:
                uppers.append((point, above))
            above = above.parent
        if above is None:
            del found[point]
        elif uppers:
            nested += uppers
    if not nested:
        return list(found)
    beaten = {upper for lower, upper in nested if found[lower][0] < found[upper][0]}
    shut_out = beaten.union([lower for lower, upper in nested if upper not in beaten])
    return [point for point in found if point not in shut_out]
