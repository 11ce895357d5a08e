"""The rules that are active in a pass, indexed by what they ask of their root."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from sygide.core.diagnostics import SygideError
from sygide.core.names import composed
from sygide.sygmart.machine import RunFault
from sygide.sygmart.telesi.program import Match, Rule

# A rule's place in its set, and its matcher.
Candidate = tuple[int, Callable[[Any, Any], Match | None]]


def blame(fault: RunFault, rule: Rule) -> SygideError:
    return fault.blame(f"rule '{rule.info.name}'", rule.info.span)


class Index(dict[Any, tuple[Candidate, ...]]):
    """For a value of the variable that most rules ask about, the rules that a root with it may match."""

    def __init__(self, ranked: Sequence[tuple[int, Rule]]) -> None:
        slots = Counter(slot for _, rule in ranked for slot in rule.body.matcher.keys)
        self.slot = slots.most_common(1)[0][0] if slots else None
        self.size = len(ranked)
        self.for_any: list[Candidate] = []
        self._by_value: dict[Any, list[Candidate]] = {}
        for rank, rule in ranked:
            matcher = rule.body.matcher
            allowed = matcher.keys.get(self.slot) if self.slot is not None else None
            if allowed is None:
                self.for_any.append((rank, matcher.match))
            for value in allowed or ():
                self._by_value.setdefault(value, []).append((rank, matcher.match))

    def __missing__(self, value: Any) -> tuple[Candidate, ...]:
        own = self._by_value.get(composed(value) if isinstance(value, str) else value, [])
        found = self[value] = tuple(sorted(own + self.for_any, key=lambda candidate: candidate[0]))
        return found


class RuleSet:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self.rules = rules
        matchers = [rule.body.matcher for rule in rules]
        dimensions = {outline.dimension for matcher in matchers for outline in matcher.outlines}
        # The one dimension that they keep to, if an agenda can serve them: it tests in an order of its own.
        alone = len(dimensions) == 1 and not any(matcher.has_effects for matcher in matchers)
        self.dimension = dimensions.pop() if alone else None
        ranked = list(enumerate(rules))
        self.trees = Index([it for it in ranked if not it[1].body.matcher.outlines[0].forest])
        self.forests = Index([it for it in ranked if it[1].body.matcher.outlines[0].forest])
        self.roots_only = all(matcher.outlines[0].anchored for matcher in matchers)
        self.reads_afar = any(matcher.reads_afar for matcher in matchers)
        reaches = [matcher.reach for matcher in matchers if matcher.reach is not None]
        self.reach = max(reaches, default=0) if len(reaches) == len(matchers) else None
