"""What a stage's rules can reach beyond their structure."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from sygide.core.passage import Passage
from sygide.core.source import Source
from sygide.core.structure import Label, Structure
from sygide.core.variables import Values
from sygide.sygmart.files import Files
from sygide.sygmart.machine import Machine, RunFault

NO_TEXT = Passage.whole(Source("", ""))


class Readable(Protocol):
    def read(self, run: Machine, query: Sequence[Any]) -> Sequence[Values]:
        """The labels of the first reading, by index; none if the read fails."""

    def first_labels(self, run: Machine, query: Sequence[Any], most: int | None) -> list[Values]:
        """The first label of each reading."""


@dataclass
class World:
    registers: list[Label]
    files: Files = field(default_factory=Files)
    labels: Readable | None = None  # the label dictionary
    analyse: Callable[..., Structure] | None = None  # OPALE, for `*&OPALE(…)*`
    passage: Passage = NO_TEXT
    probe: Callable[..., None] | None = None  # shown each TELESI pass, to say later why a rule did not apply
    definition_number: int = 1  # from 1, in the order of declaration
    on_machine: Callable[[Machine], None] | None = None  # shown each new one, to say later what made a value

    def dictionary(self) -> Readable:
        if self.labels is None:
            raise RunFault(
                "there is no label dictionary to read: give a .dct file this grammar's name in its &REFER, "
                "or name one with `labels` in the stage's part of sygide.toml"
            )
        return self.labels
