"""A compiled OPALE or AGATE grammar."""

from collections.abc import Callable
from dataclasses import dataclass, field

from sygide.core.events import RuleInfo
from sygide.core.source import Span
from sygide.core.variables import Definition, Values
from sygide.sygmart.addressing.runtime import Part


@dataclass(frozen=True)
class Body:
    """The functions take `(run, ec, ed)`: tuples for the condition, and lists, to change, for the action."""

    holds: Callable[..., bool] | None
    act: Callable[..., None]
    functions: frozenset[str]
    explain: Callable[[], Callable[..., str]] | None  # compiles what says why it does not hold
    is_local: bool = False  # whether it reads and writes nothing beyond its word and that word's labels
    resets: frozenset[int] = frozenset()  # the slots of EOM that it always assigns before it reads EOM


@dataclass(eq=False)
class Rule:
    info: RuleInfo
    body: Body
    complementary: list["Rule"] = field(default_factory=list)


@dataclass(eq=False)
class Transducer:
    name: str
    span: Span
    definition: Definition
    addressing: Part[list[Rule]]
    rules: list[Rule] = field(default_factory=list)
    first: list[Rule] = field(default_factory=list)  # the initial rules of the first word
    later: list[Rule] = field(default_factory=list)  # and those of the others
    final: list[Rule] = field(default_factory=list)

    def addressed(self, entry: Values) -> list[Rule]:
        lists = self.addressing.leaves(entry)
        return lists[0] if len(lists) == 1 else list(dict.fromkeys(rule for it in lists for rule in it))
