"""Stops the search for one word when it is endless or explosive."""

from collections import Counter
from typing import Any

from sygide.core.diagnostics import LimitError, SygideError
from sygide.core.names import listed
from sygide.sygmart.transducer.program import Rule
from sygide.sygmart.transducer.spelling import quoted
from sygide.sygmart.transducer.state import State

_LETTERS_PER_ALLOWANCE = 20_000
_CHARACTERS_PER_ATTEMPT = 2000
_UNWEIGHED_RULES = 50  # Most words take fewer, and so do not pay for the weighing.
_RAISE = "raise the limit with --limit attempts=N, or under [limits] in sygide.toml"


class Guard:
    __slots__ = ("_attempts", "_characters_left", "attempts_left", "idleness", "most_idle", "rules", "word")

    def __init__(self, word: str, attempts: int, idleness: str) -> None:
        """`idleness` says what the rules of an endless run fail to do."""
        self.word, self.idleness = word, idleness
        self.most_idle = max(1000, attempts // 100)
        self._attempts = self.attempts_left = attempts * (1 + len(word) // _LETTERS_PER_ALLOWANCE)
        self._characters_left = attempts * _CHARACTERS_PER_ATTEMPT
        self.rules: list[Rule] = []  # those applied

    def spend(self, attempts: int, rule: Rule) -> None:
        self.attempts_left -= attempts
        if self.attempts_left < 0:
            raise self.exhausted(rule)

    def exhausted(self, rule: Rule) -> SygideError:
        self.rules.append(rule)
        symptom = f"has too many alternatives (the limit is {self._attempts:,} attempts)"
        return self.stuck(symptom, f"give them stricter conditions, or {_RAISE}")

    def applied(self, rule: Rule, before: State[Any], after: State[Any]) -> None:
        self.rules.append(rule)
        after.idle += 1
        if after.end - after.start < after.least:
            after.least, after.idle = after.end - after.start, 0
        if after.idle > self.most_idle:
            raise self.stuck(f"never ends: {self.most_idle:,} rules in a row {self.idleness}")
        if len(self.rules) > _UNWEIGHED_RULES:
            # Each step of a branch keeps its strings, in case the search comes back to it.
            pairs = zip((before.string, *before.ec), (after.string, *after.ec), strict=True)
            self._characters_left -= sum(
                len(new) for old, new in pairs if new is not old and type(new) is str
            )
            if self._characters_left < 0:
                raise self.stuck("makes the rules write too much text", f"if that is meant, {_RAISE}")

    def stuck(self, symptom: str, advice: str = "") -> SygideError:
        busiest = [rule for rule, _ in Counter(self.rules[len(self.rules) // 2 :]).most_common(6)]
        names = listed(f"'{rule.info.name}'" for rule in busiest)
        culprits = f"the rule{'s' * (len(busiest) > 1)} at work: {names}"
        parts = (f"the word {quoted(self.word)} {symptom}", culprits, advice)
        return LimitError("; ".join(filter(None, parts)), busiest[0].info.span)
