"""What passes along a pipeline, and what a stage of one is."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Protocol

from sygide.core.diagnostics import Diagnostic
from sygide.core.events import Listener, RuleInfo
from sygide.core.journal import Journal
from sygide.core.passage import Passage
from sygide.core.readings import Readings
from sygide.core.structure import Structure
from sygide.core.variables import Definition


@dataclass(slots=True)
class Flow:
    structure: Structure
    passage: Passage
    listener: Listener | None = None
    journal: Journal | None = None
    texts: list[str] = field(default_factory=list)  # one for each AGATE stage so far
    unknown: Counter[str] = field(default_factory=Counter)  # words
    warnings: list[Diagnostic] = field(default_factory=list)
    readings: Readings | None = None  # if a stage has several results; `structure` is then one of them


class Stage(Protocol):
    @property
    def definition(self) -> Definition: ...

    def run(self, flow: Flow) -> None: ...

    def counts(self) -> list[tuple[RuleInfo, int]]:
        """How often each rule has applied, in undone branches too."""
