"""The syntax tree of a TELESI file."""

from dataclasses import dataclass

from sygide.core.notes import At
from sygide.sygmart.expressions.syntax import Assignments, Dimension, Expression, Symbol
from sygide.sygmart.statements import Word


@dataclass(frozen=True, slots=True)
class SchemaPoint:
    name: Word
    optional: bool
    deep: bool
    children: "Siblings"


# Points and stars, with the separators `,` `-` `;` between them.
Siblings = tuple[SchemaPoint | Symbol | str, ...]


@dataclass(frozen=True, slots=True)
class OwnCondition:
    point: Word
    mark: str  # `$` or `@` for a condition on a list, else empty
    condition: Expression


@dataclass(frozen=True, slots=True)
class TreeSchema:
    roots: Siblings
    anchored: bool
    own_conditions: tuple[OwnCondition, ...] = ()
    conditions: tuple[Expression, ...] = ()
    dimension: Dimension | None = None


@dataclass(frozen=True, slots=True)
class ResultPoint:
    name: Word
    guard: Word | None  # the B of `A%B`
    children: tuple["Item", ...]


@dataclass(frozen=True, slots=True)
class Subtree:
    """`$X`, `$~X`, or `$@` if it has no name."""

    name: Word | None
    without_root: bool
    at: At


@dataclass(frozen=True, slots=True)
class WrittenList:
    parent: Word | Symbol
    left: Word | None
    right: Word | None
    dimension: Dimension | None
    fresh: bool
    at: At


@dataclass(frozen=True, slots=True)
class MadeList:
    """`*&OPALE(…)*`, `*&DICT(…)*` or `*&LECT(…)*`."""

    keyword: str
    arguments: tuple[Expression, ...]
    at: At


Item = ResultPoint | Subtree | WrittenList | MadeList


@dataclass(frozen=True, slots=True)
class Entry:
    """`form` is `:` for `X:Y`, `!` for `X:!Y`, `#` for `X:#F`, `=` for `X=ref(Y)`, `@` for `@N:ref(Y)`."""

    name: Word
    form: str
    source: Expression | None
    assignments: Assignments | None


@dataclass(frozen=True, slots=True)
class TreeResult:
    items: tuple[Item, ...]
    entries: tuple[Entry, ...]
    assignments: Assignments
    dimension: Dimension | None = None


@dataclass(frozen=True, slots=True)
class Body:
    schema: tuple[TreeSchema, ...]
    result: tuple[TreeResult, ...]


@dataclass(frozen=True, slots=True)
class CallRoot:
    point: Word | None  # None for `*`, which keeps the scope
    blocked: tuple[Word, ...]
    dimension: Dimension | None = None


@dataclass(frozen=True, slots=True)
class Callee:
    """`kind` is empty for a pass of rules, `$` for a grammar, `@` for the network, `*` for active rules."""

    kind: str
    name: Word
    rules: tuple[Word, ...] | Symbol | None


@dataclass(frozen=True, slots=True)
class Call:
    callee: Callee | None  # None repeats the one before
    roots: tuple[CallRoot, ...] | None


@dataclass(frozen=True, slots=True)
class Destination:
    name: Word
    pseudo: bool = False
    dimensions: tuple[int, int] | None = None


@dataclass(frozen=True, slots=True)
class Halt:
    rules: tuple[Word, ...] | None


@dataclass(frozen=True, slots=True)
class Transfer:
    variant: Word | None
    destination: Destination


@dataclass(frozen=True, slots=True)
class Rule:
    name: Word
    calls: tuple[Call, ...]
    halt: Halt | None
    transfer: Transfer | None
    body: Body | None


@dataclass(frozen=True, slots=True)
class Arc:
    destination: Destination
    test: Word | None
    negative: bool
    schema: tuple[TreeSchema, ...] | None


@dataclass(frozen=True, slots=True)
class Walk:
    dimension: Dimension | None
    vertical: Callee | None
    horizontal: Callee | None


@dataclass(frozen=True, slots=True)
class Mode:
    letter: Word
    count: Word | None
    walk: Walk | None


@dataclass(frozen=True, slots=True)
class Heading:
    name: Word
    mode: Mode | None
    root_assignments: tuple[tuple[int, Assignments], ...]


@dataclass(frozen=True, slots=True)
class Subgrammar:
    condition: Expression | None
