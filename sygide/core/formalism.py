"""How a formalism other than SYGMART joins the commands and the IDE. See docs/architecture.md."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from sygide.core.answers import Answer, Question
from sygide.core.cache import Cache
from sygide.core.diagnostics import Diagnostic
from sygide.core.events import RuleInfo
from sygide.core.flow import Flow
from sygide.core.limits import Limits
from sygide.core.source import Source, Span
from sygide.core.variables import Definition


@dataclass(frozen=True)
class Options:
    """A stage takes those that mean something to it."""

    limits: Limits = field(default_factory=Limits)
    entry: str | None = None
    start: str | None = None  # the symbol that a whole sentence must be
    generate: int | None = None
    goal: str | None = None
    reading: int = 0  # the rank of the one that goes on to the next stage, or of the last if there are fewer
    formal: bool = False  # whether M2 gives its binary structures, and does not interpret them
    expand: bool = False  # whether a packed result is given tree by tree


class FormalismStage(ABC):
    definition: Definition  # of the trees that it takes and gives
    takes_text = False  # if so, it runs on `flow.passage`, a line at a time
    needs_input = True
    default_format = ""  # of its output, if it is the last stage
    shows_one_tree = False  # if so, its other dimensions are only written by formats that tell them apart

    @abstractmethod
    def run(self, flow: Flow) -> None:
        """Tells the listener `StageStarted`, each `Stepped`, then `StageFinished`."""

    @abstractmethod
    def counts(self) -> list[tuple[RuleInfo, int]]:
        """Every rule, with how often it has applied."""

    @abstractmethod
    def why_not(self, question: Question) -> Answer | None:
        """About its last run, which had a listener; None if the rule is not its own.

        Events are counted from its `StageStarted`, 0.
        """


class Program(ABC):
    """A compiled grammar. It is only run if the project has no error."""

    name: str
    span: Span

    @abstractmethod
    def rules(self) -> Iterable[RuleInfo]: ...

    @abstractmethod
    def stage(self, options: Options) -> FormalismStage:
        """Raises SygideError, with no place, for an option that it cannot follow."""


# From all the project's files of one formalism, in name order, each with its kind.
Compile = Callable[[Sequence[tuple[Source, str]], Cache, list[Diagnostic]], Sequence[Program]]
