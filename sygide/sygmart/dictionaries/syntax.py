"""The syntax tree of a dictionary, with a fast path for its commonest kind of entry."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

from lark import Token, v_args

from sygide.core.names import NAME_PATTERN, lazy_pattern
from sygide.core.notes import Fault
from sygide.core.parsing import Parser
from sygide.sygmart.addressing.syntax import GRAMMARS, STARTS, AddressingBuilder, keyword_of
from sygide.sygmart.expressions.syntax import Assignments, Expression, NamePath
from sygide.sygmart.statements import Text, Word, make_parser, token_at, unquote

# Keys, or `"` for a further label of the entry before, or `&SINON`.
Head = tuple[Expression, ...] | Literal['"', "SINON"]


class Piece(NamedTuple):
    """One assignment of an entry, still as text, to be compiled once for all the entries that have it."""

    offset: int
    text: str
    variable: str | None  # these two if it is just `variable='constant'`
    constant: str


@dataclass(frozen=True, slots=True)
class Entry:
    head: Head
    assignments: Assignments = ()
    pieces: tuple[Piece, ...] = ()  # instead, from the fast path


@dataclass(frozen=True, slots=True)
class Case:
    condition: Expression | None
    assignments: Assignments


@dataclass(frozen=True, slots=True)
class BlockDeclaration:
    name: Word | None
    keyword: str
    selector: tuple[NamePath, Word] | None
    reference: Word | None


@v_args(inline=True)
class _Builder(AddressingBuilder):
    def block(self, name: Word | None, keyword: Token, *others: Any) -> BlockDeclaration:
        return BlockDeclaration(name, keyword_of(keyword), *others)

    def head(self, *items: Any) -> Any:
        return items

    selector = end_of_cases = head

    def entry(self, head: Head, assignments: Assignments = ()) -> Entry:
        return Entry(head, assignments)

    cases = entry

    def case(self, condition: Expression | None, assignments: Assignments) -> Case:
        return Case(condition, assignments)

    def ditto(self) -> Head:
        return '"'

    def otherwise(self, keyword: Token) -> Head:
        if keyword_of(keyword) != "SINON":
            raise Fault("expected a key, or &SINON", token_at(keyword))
        return "SINON"

    def member(self, word: Any) -> Any:
        return word if isinstance(word, Text) else self.name(word, None)

    word = AddressingBuilder.arithmetic

    def piece(self, assignments: Assignments) -> Assignments:
        return assignments


_STARTS = [*STARTS, "block", "entry", "cases", "case", "end_of_cases", "piece"]
FULL_PARSER = make_parser([*GRAMMARS, Path(__file__).with_name("grammar.lark")], _STARTS, _Builder())

_TEXT = r"'(?:[^'\\\r\n]|''|\\.)*+'"
_HEAD = lazy_pattern(rf"({_TEXT})\s*:(?!-)\s*")
_PIECE = lazy_pattern(rf"(?:({NAME_PATTERN})\s*=\s*({_TEXT})|(?:->|[^';<>/]|{_TEXT})++)\s*(?:;\s*|\Z)")


@lru_cache(maxsize=4096)
def parse_piece(text: str) -> Assignments | None:
    try:
        assignments: Assignments = FULL_PARSER.parse(text, "piece")
    except Fault:
        return None
    return assignments


class _QuickParser(Parser):
    """Lark needs seconds for a big dictionary. Whatever is unusual or faulty still goes to it."""

    def __init__(self) -> None:
        pass

    def parse(self, text: str, start: str) -> Any:
        return (start == "entry" and _quick_entry(text)) or FULL_PARSER.parse(text, start)


def _quick_entry(text: str) -> Entry | None:
    head = _HEAD.match(text)
    if head is None:
        return None
    pieces, offset = [], head.end()
    while offset < len(text):
        found = _PIECE.match(text, offset)
        if found is None or not (found[1] or parse_piece(found[0])):
            return None
        pieces.append(Piece(offset, found[0], found[1], unquote(found[2]) if found[1] else ""))
        offset = found.end()
    return Entry((Text(unquote(head[1]), head.span(1)),), pieces=tuple(pieces))


PARSER = _QuickParser()
