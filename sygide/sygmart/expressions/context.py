"""Where an expression stands: which labels it can name, and the code being written."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sygide.core.code import Code
from sygide.core.notes import Notes
from sygide.sygmart.expressions.environment import Environment, Procedure
from sygide.sygmart.traits import Trait


@dataclass(frozen=True, slots=True)
class Place:
    """Code that reaches a label."""

    label: str
    point: str | None = None
    draft: str | None = None  # a list of new values, read and written instead of the label's own
    refusal: str = ""  # why it cannot be assigned to
    is_format: bool = False
    register: str = ""  # its name, if it is a format that lasts from one run to the next

    @property
    def values(self) -> str:
        return self.draft or f"{self.label}.values"


@dataclass
class Usage:
    """What the compiled code turned out to depend on."""

    places: set[str] = field(default_factory=set)
    dimensions: int = 0
    reads_afar: bool = False  # on more than the labels that it names
    has_effects: bool = False  # whether testing it reads or writes a file
    recalls: bool = False  # whether it has DICT(@), and so depends on the read before it

    def include(self, other: "Usage | Procedure") -> None:
        self.reads_afar |= other.reads_afar
        self.has_effects |= other.has_effects
        self.recalls |= other.recalls


@dataclass(frozen=True)
class Context:
    """Generated code finds the running `Machine` in the variable `run`."""

    environment: Environment
    code: Code
    notes: Notes
    places: Mapping[str, Place] = field(default_factory=dict)  # by name; `*` and `#` are names here
    implicit: Place | None = None  # the label of a variable written with no origin
    has_roots: bool = False  # whether `[1]` names the root of a dimension
    is_assignment: bool = False
    language: str = "TELESI"  # or OPALE, AGATE; empty while formats and dictionary entries are worked out
    strings: Mapping[str, str] = field(default_factory=dict)  # code for each origin of CHAINE(…)
    hints: Mapping[str, str] = field(default_factory=dict)  # why a tempting name is not a place
    text: str = ""  # of the statement
    usage: Usage = field(default_factory=Usage)

    def has(self, trait: Trait) -> None:
        self.code.constant(trait)

    def lends(self, where: Place) -> None:
        """A reference now leads to the label, and it may be written through that."""
        if where.register:
            self.has(Trait("state", f"makes a reference to the register '{where.register}'"))
