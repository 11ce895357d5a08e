"""The rules that are active in a pass, with what is worked out once to find their matches quickly."""

from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from functools import cached_property
from typing import Any

from sygide.core.diagnostics import SygideError
from sygide.core.names import composed
from sygide.sygmart.machine import RunFault
from sygide.sygmart.telesi.program import Matcher, Probe, Rule
from sygide.sygmart.telesi.runtime.index import Index, have_one_spelling
from sygide.sygmart.telesi.runtime.scope import Scopes

_MANY = 16  # rules, for which it pays to see first what values a tree has


def blame(fault: RunFault, rule: Rule) -> SygideError:
    return fault.blame(f"rule '{rule.info.name}'", rule.info.span)


class RuleSet:
    """A rule's *rank* is its place in `rules`. Those whose ranks are `off` are not active."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self.rules, self.off, self._whole = rules, frozenset[int](), self
        matchers = [rule.body.matcher for rule in rules]
        dimensions = {outline.dimension for matcher in matchers for outline in matcher.outlines}
        # The one dimension that they keep to, if an agenda can serve them: it tests in an order of its own.
        alone = len(dimensions) == 1 and not any(matcher.has_effects for matcher in matchers)
        self.dimension = dimensions.pop() if alone else None
        ranked = list(enumerate(matchers)) if alone else []
        self.trees = Index([it for it in ranked if not it[1].outlines[0].forest])
        self.forests = Index([it for it in ranked if it[1].outlines[0].forest])
        self.roots_only = all(matcher.outlines[0].anchored for matcher in matchers)
        self.reads_afar = any(matcher.reads_afar for matcher in matchers)
        reaches = [matcher.reach for matcher in matchers if matcher.reach is not None]
        self.reach = max(reaches, default=0) if len(reaches) == len(matchers) else None
        self.can_sweep = alone and not (self.roots_only or self.forests.all)
        self.slot, self.triggers = _triggers(matchers) if self.can_sweep else (0, None)

    def without(self, names: frozenset[str]) -> "RuleSet":
        """It costs the names, not the rules."""
        fewer = copy(self)
        fewer.off = frozenset(rank for name in names for rank in self._whole._ranks.get(name, ()))
        return fewer

    def hopeful(self, scopes: Scopes) -> Iterator[Rule]:
        """The active rules, less some that ask for a value that no point has."""
        ranks: Any = range(len(self.rules))
        if len(self.rules) > _MANY and not self.roots_only:
            always, asking = self._whole._asking
            ranks = set(always)
            for (dimension, slot), by_value in asking.items():
                points = (point for root in scopes[dimension].roots() for point in root.subtree())
                for value in {point.label.values[slot] for point in points}:
                    ranks.update(by_value.get(composed(value) if isinstance(value, str) else value, ()))
        return (self.rules[rank] for rank in sorted(ranks) if rank not in self.off)

    @cached_property
    def _ranks(self) -> dict[str, list[int]]:
        ranks: dict[str, list[int]] = {}
        for rank, rule in enumerate(self.rules):
            ranks.setdefault(rule.info.name, []).append(rank)
        return ranks

    @cached_property
    def _asking(self) -> tuple[list[int], dict[tuple[int, int], dict[Any, list[int]]]]:
        """The ranks that ask for no value; and the others, under the rarest values that each asks for."""
        matchers = [rule.body.matcher for rule in self.rules]
        uses = Counter(value for it in matchers for values in it.keys.values() for value in values)
        always, asking = [], dict[tuple[int, int], dict[Any, list[int]]]()
        for rank, matcher in enumerate(matchers):
            if matcher.has_effects or not matcher.keys:
                always.append(rank)
                continue
            probe, values = min(matcher.keys.items(), key=lambda key: sum(uses[it] for it in key[1]))
            for value in values:
                asking.setdefault((matcher.outlines[0].dimension, probe.slot), {}).setdefault(
                    value, []
                ).append(rank)
        return always, asking


def _triggers(matchers: list[Matcher]) -> tuple[int, dict[Any, set[int]] | None]:
    """A slot; and for the values there that every match needs one of, how far above them its root may be."""

    def usable(matcher: Matcher) -> list[Probe]:
        return [it for it, values in matcher.keys.items() if it.depth >= 0 and have_one_spelling(values)]

    slots = set.intersection(*({probe.slot for probe in usable(it)} for it in matchers))
    if not slots:
        return 0, None
    slot, triggers = min(slots), dict[Any, set[int]]()
    for matcher in matchers:
        probe = min(it for it in usable(matcher) if it.slot == slot)
        for value in matcher.keys[probe]:
            triggers.setdefault(value, set()).add(probe.depth)
    return slot, triggers
