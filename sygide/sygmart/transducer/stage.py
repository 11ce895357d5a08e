"""What an OPALE stage and an AGATE stage have in common."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from sygide.core.events import RuleInfo
from sygide.core.limits import Limits
from sygide.core.variables import Definition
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

    def counts(self) -> list[tuple[RuleInfo, int]]:
        return [(rule.info, self.applications[rule]) for rule in self.grammar.rules]
