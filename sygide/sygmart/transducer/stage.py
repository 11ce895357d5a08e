"""What an OPALE stage and an AGATE stage have in common."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Generic, TypeVar

from sygide.core.events import RuleInfo
from sygide.core.limits import Limits
from sygide.core.variables import Definition, Values
from sygide.sygmart.transducer.program import Rule, Transducer
from sygide.sygmart.world import World

Dictionary = TypeVar("Dictionary")


@dataclass
class TransducerStage(Generic[Dictionary]):
    grammar: Transducer
    dictionary: Dictionary
    world: World
    limits: Limits
    applications: Counter[Rule] = field(default_factory=Counter, kw_only=True)

    @property
    def definition(self) -> Definition:
        return self.grammar.definition

    @cached_property
    def addressed(self) -> Callable[[Values], list[Rule]]:
        """Entries are many, but most share their values with others."""
        return lru_cache(10_000)(self.grammar.addressed)

    def counts(self) -> list[tuple[RuleInfo, int]]:
        return [(rule.info, self.applications[rule]) for rule in self.grammar.rules]
