"""A short cut for the plainest networks on small trees, such as the edits of a treebank.

When rules are contained and no label is shared, the matches of a pass cannot disturb one another. Their order
no longer matters, and after each one only its own points and those just above need another look. Whenever
that stops being true, or a run grows long, the engine takes over at the grammar under way.
"""

from collections import Counter
from collections.abc import Callable
from itertools import islice
from typing import Any, NamedTuple

from sygide.core.structure import Point, Structure
from sygide.sygmart.machine import RunFault
from sygide.sygmart.telesi.program import Grammar, Rule
from sygide.sygmart.telesi.runtime.editor import Editor
from sygide.sygmart.telesi.runtime.rule_set import RuleSet, blame
from sygide.sygmart.telesi.runtime.sweep import Found, kept_roots
from sygide.sygmart.world import World

MOST_POINTS, MOST_PASSES = 2000, 32


class _Leg(NamedTuple):
    grammar: Grammar
    rules: RuleSet
    repeats: bool


class Express:
    def __init__(self, legs: list[_Leg], world: World, counts: Counter[Rule]) -> None:
        self._legs, self._world, self._counts = legs, world, counts
        # The values that lead to a match in any of the grammars; None if any point may.
        self._slot = slot = legs[0].rules.slot
        known = [it.rules.triggers for it in legs if it.rules.triggers is not None and it.rules.slot == slot]
        self._triggers = frozenset().union(*known) if len(known) == len(legs) else None

    @staticmethod
    def of(
        entry: Grammar, rules_of: Callable[[Grammar], RuleSet], world: World, counts: Counter[Rule]
    ) -> "Express | None":
        """None unless the network is one straight line of plain grammars."""
        legs: list[_Leg] = []
        grammar: Grammar | None = entry
        while grammar:
            if any(leg.grammar is grammar for leg in legs) or not _is_plain(grammar):
                return None
            rules = rules_of(grammar)
            if not rules.can_sweep or rules.dimension or rules.reads_afar or rules.reach is None:
                return None
            legs.append(_Leg(grammar, rules, grammar.mode == "I"))
            grammar = grammar.arcs[0].grammar
        return Express(legs, world, counts)

    def run(self, structure: Structure) -> Grammar | None:
        """Gives the grammar from which the engine must go on, if any."""
        points = None if structure.holders[1:] else self._triggering(structure)
        if points is None:
            return self._legs[0].grammar
        run = Editor(structure, self._world, None, _give_up)
        for grammar, rules, repeats in self._legs:
            try:
                if not self._apply(run, rules, repeats, points):
                    return grammar
            except _TooHard:
                return grammar
        return None

    def _triggering(self, structure: Structure) -> list[Point] | None:
        """None if the tree is too large, or shares a label."""
        if (points := structure.as_read) is None:
            points = list(islice(structure.points(), MOST_POINTS + 1))
            if len({point.label for point in points}) < len(points):
                return None
        if len(points) > MOST_POINTS:
            return None
        slot, triggers = self._slot, self._triggers
        return points[:] if triggers is None else [it for it in points if it.label.values[slot] in triggers]

    def _apply(self, run: Editor, rules: RuleSet, repeats: bool, points: list[Point]) -> bool:
        """`points` has all that may lead to a match, and some that have been dropped."""
        holder, counts, reach = run.structure.holders[0], self._counts, rules.reach or 0
        found: Found = {}
        changed = _possible_roots(rules, points)
        for _ in range(MOST_PASSES):
            _look(run, rules, changed, found)
            if not found:
                return True
            changed = []
            for root in kept_roots(found, holder):
                rank, match = found.pop(root)
                rule, above = rules.rules[rank], root.parent
                rewriter: Any = rule.body.rewriter
                try:
                    made = rewriter.rewrite(run, match)
                except RunFault as fault:
                    raise blame(fault, rule) from None
                counts[rule] += 1
                changed += made
                points += made
                for index in rewriter.drops:
                    match[index].parent = None
                for _ in range(reach):
                    if above is not None:
                        changed.append(above)
                        above = above.parent
            if not repeats:
                return True
            if run.created > MOST_POINTS:
                break
        return False


class _TooHard(Exception):
    """A search is long, or meets a fault. The engine has the limits and the messages for that."""


def _give_up() -> None:
    raise _TooHard


def _is_plain(grammar: Grammar) -> bool:
    arcs, branches = grammar.arcs, grammar.branches
    return (
        (grammar.mode == "I" or (grammar.mode, grammar.count) == ("U", 1))
        and not (grammar.vertical or grammar.horizontal or grammar.root_assignments)
        and len(arcs) == len(branches) == 1
        and not (branches[0].conditions or arcs[0].matcher or arcs[0].test)
        and arcs[0].action in ("", "STOP")
        and not any(it.calls or it.blocks or it.deactivates or it.transfer for it in grammar.rules)
        and all(
            it.body.rewriter.drops is not None and not it.body.matcher.outlines[0].anchored
            for it in grammar.rules
        )
    )


def _possible_roots(rules: RuleSet, points: list[Point]) -> list[Point]:
    slot, triggers = rules.slot, rules.triggers
    if triggers is None:
        return points[:]
    roots = []
    for point in [it for it in points if it.label.values[slot] in triggers]:
        for depth in triggers[point.label.values[slot]]:
            root: Point | None = point
            while depth and root is not None:
                root, depth = root.parent, depth - 1
            if root is not None:
                roots.append(root)
    return roots


def _look(run: Editor, rules: RuleSet, points: list[Point], found: Found) -> None:
    index = rules.trees
    few = index.all if len(index.all) < 3 else None  # Trying them costs less than asking the index.
    try:
        for point in dict.fromkeys(points):
            for rank, match in () if point.parent is None else few or index.at(point):
                if (matched := match(run, point)) is not None:
                    found[point] = rank, matched
                    break
            else:
                if point in found:
                    del found[point]
    except RunFault:
        raise _TooHard from None
