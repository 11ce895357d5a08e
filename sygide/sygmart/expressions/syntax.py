"""The syntax tree of conditions, values and assignments."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from lark import Token, v_args

from sygide.core.notes import At, Fault
from sygide.core.structure import MAX_DIMENSIONS
from sygide.sygmart.statements import Text, Tokens, Word, token_at

GRAMMAR = Path(__file__).with_name("grammar.lark")
HEADER_STARTS = ["refer", "aggregate", "bare_keyword", "condition_procedure", "assignment_procedure"]

NamePath = tuple[Word | Text, ...]


@dataclass(frozen=True, slots=True)
class Name:
    """A variable, value, number, label or procedure: `a->b(arguments)`."""

    path: NamePath
    arguments: tuple["Expression", ...] | None
    at: At

    @property
    def text(self) -> str:
        return "->".join(part.text for part in self.path)

    @property
    def bare(self) -> str | None:
        """The name, if it is one word with no arguments."""
        return self.text if len(self.path) == 1 and self.arguments is None else None


@dataclass(frozen=True, slots=True)
class Call:
    """`%NAME[CONVERSION](arguments)`"""

    function: str
    conversion: str
    arguments: tuple["Expression", ...]
    at: At


@dataclass(frozen=True, slots=True)
class Decimal:
    text: str
    at: At


@dataclass(frozen=True, slots=True)
class Symbol:
    """`*`, `#`, `@` or the sign of an operation, as an argument."""

    text: str
    at: At


@dataclass(frozen=True, slots=True)
class Dimension:
    index: int  # from 0
    at: At


@dataclass(frozen=True, slots=True)
class Shift:
    """`%(receiver)<-sender`"""

    receiver: NamePath
    sender: Name
    at: At


@dataclass(frozen=True, slots=True)
class Prefixed:
    operator: str
    operand: "Expression"
    at: At


@dataclass(frozen=True, slots=True)
class Operation:
    operator: str
    operands: tuple["Expression", ...]
    at: At


@dataclass(frozen=True, slots=True)
class Relation:
    relator: str
    left: "Expression"
    right: "Expression"
    at: At


@dataclass(frozen=True, slots=True)
class Headed:
    """`path: first` or `path[bound]: first`, which opens the arguments of `%VECTEUR`."""

    path: NamePath
    bound: "Expression | None"
    first: "Expression"
    at: At


Expression = (
    Name | Call | Text | Decimal | Symbol | Dimension | Shift | Prefixed | Operation | Relation | Headed
)


@dataclass(frozen=True, slots=True)
class Assign:
    target: Name
    value: Expression


@dataclass(frozen=True, slots=True)
class Conditional:
    condition: Expression
    then: "Assignments"
    otherwise: "Assignments"


Assignments = tuple[Assign | Conditional | Name | Call, ...]


@dataclass(frozen=True, slots=True)
class Refer:
    definition: Word
    name: Word | None


@dataclass(frozen=True, slots=True)
class AggregateDeclaration:
    name: Word
    block: Word
    parts: tuple[NamePath, ...]


@dataclass(frozen=True, slots=True)
class ProcedureDeclaration:
    name: Word
    parameters: tuple[Word, ...]
    body: Expression | Assignments


def dimension_index(digits: str, at: At) -> int:
    if not (digits.isdecimal() and len(digits) < 9 and 1 <= int(digits) <= MAX_DIMENSIONS):
        raise Fault(f"dimensions are numbered from 1 to {MAX_DIMENSIONS}", at)
    return int(digits) - 1


def path_at(path: NamePath) -> At:
    return path[0].at[0], path[-1].at[1]


@v_args(inline=True)
class ExpressionBuilder(Tokens):
    def DIMENSION(self, token: Token) -> Dimension:
        return Dimension(dimension_index(token[1:-1].strip(), token_at(token)), token_at(token))

    def refer(self, _: Token, definition: Word, name: Word | None) -> Refer:
        return Refer(definition, name)

    def aggregate(self, name: Word, block: Word, *parts: NamePath) -> AggregateDeclaration:
        return AggregateDeclaration(name, block, parts)

    def condition_procedure(self, name: Word, parameters: Any, body: Any) -> ProcedureDeclaration:
        return ProcedureDeclaration(name, parameters or (), body)

    assignment_procedure = condition_procedure

    def bare_keyword(self, keyword: Token) -> str:
        return str(keyword)

    def assignments(self, *items: Any) -> Any:
        return items

    path = arguments = call_arguments = parameters = assignments

    def assign(self, target: Name, value: Expression) -> Assign:
        return Assign(target, value)

    def conditional(self, condition: Expression, then: Assignments, other: Assignments | None) -> Conditional:
        return Conditional(condition, then, other or ())

    def relation(self, left: Expression, relator: str, right: Expression) -> Relation:
        return Relation(relator, left, right, (left.at[0], right.at[1]))

    def relator(self, token: Token) -> str:
        return token.replace(" ", "")

    def arithmetic(self, *items: Any) -> Operation:
        return Operation(str(items[1]), items[::2], (items[0].at[0], items[-1].at[1]))

    value = meet = joined = arithmetic

    def prefixed(self, operator: Token, operand: Expression) -> Prefixed:
        return Prefixed(str(operator), operand, (token_at(operator)[0], operand.at[1]))

    def decimal(self, token: Token) -> Decimal:
        return Decimal(str(token), token_at(token))

    def shift(self, percent: Token, _: Token, receiver: NamePath, *rest: Any) -> Shift:
        return Shift(receiver, rest[-1], (token_at(percent)[0], rest[-1].at[1]))

    def group(self, opening: Token, inner: Expression, closing: Token) -> Expression:
        return replace(inner, at=(token_at(opening)[0], token_at(closing)[1]))

    def name(self, path: NamePath, arguments: tuple[Expression, ...] | None) -> Name:
        start, end = path_at(path)
        return Name(path, arguments, (start, arguments[-1].at[1] + 1 if arguments else end))

    def call(self, token: Token, arguments: tuple[Expression, ...] | None) -> Call:
        function, _, conversion = token[1:].upper().partition("[")
        start, end = token_at(token)
        at = (start, arguments[-1].at[1] + 1 if arguments else end)
        return Call(function, conversion.strip("] \t"), arguments or (), at)

    def headed(self, path: NamePath, first: Expression) -> Headed:
        return Headed(path, None, first, (path[0].at[0], first.at[1]))

    def bounded(self, name: Word, bound: Expression, first: Expression) -> Headed:
        return Headed((name,), bound, first, (name.at[0], first.at[1]))

    def starred(self, name: Expression, star: Token) -> Name:
        """AGATE's `EP1*` and `CP1*`."""
        if not (isinstance(name, Name) and name.bare):
            raise Fault("expected a value after '*'", token_at(star))
        at = name.at[0], token_at(star)[1]
        return Name((Word(f"{name.text}*", at),), None, at)

    def symbol(self, token: Token) -> Symbol:
        return Symbol(str(token), token_at(token))
