"""From text to syntax trees, a statement at a time."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from lark import Token, Transformer

from sygide.ceta.transformations import syntax
from sygide.ceta.transformations.syntax import Word
from sygide.core.names import NAME_PATTERN, composed
from sygide.core.notes import Notes
from sygide.core.parsing import Parser

COMMENT = r"/\*.*?(?:\*/|\Z)"
QUOTED = r"'(?:[^'\r\n]|'')*'"
DECLARATIONS = ("SYMBOL", "VARIABLE", "RELATION", "PROPERTY")

_BLANK = re.compile(r"(?:[\s\ufeff\x1a]+|/\*.*?\*/)*+", re.DOTALL)
# What opens a statement in the first column also ends one, so that a forgotten full stop hides nothing.
_OPENING = rf"(?>{NAME_PATTERN})[^\S\r\n]*:(?!=)|(?:{'|'.join(DECLARATIONS)})\s"
_BODY = re.compile(rf"(?:{COMMENT}|{QUOTED}|[^.\r\n]|[\r\n](?!{_OPENING}))*+", re.DOTALL)
_PIECE = re.compile(rf"{COMMENT}|(?P<code>{QUOTED}|\S)", re.DOTALL)


def _word(token: Token) -> Word:
    start = token.start_pos or 0
    return Word(composed(token), (start, start + len(token)))


def _made(make: Callable[..., object]) -> Any:
    return staticmethod(lambda children: make(*children))


class _Builder(Transformer[Token, Any]):
    name = _made(_word)
    text = _made(lambda it: Word(composed(it[1:-1].replace("''", "'")), _word(it).at, quoted=True))
    several = _made(lambda *items: items)
    anything = _made(tuple)

    symbol = _made(syntax.Symbol)
    variables = _made(lambda names, values: syntax.Variables(names, values or ()))
    relation = _made(syntax.Relation)
    property = _made(syntax.Property)
    rule = _made(lambda name, symbols, *rest: syntax.Rule(name, symbols or (), *rest))

    path = _made(lambda *routes: syntax.Choice(routes))
    route = several
    power = _made(lambda move, power: syntax.Repeat(move, _word(power)))
    star = _made(lambda move: syntax.Repeat(move, None))
    filter = _made(syntax.Filter)

    group = _made(lambda no, name, symbols, groups: syntax.Group(bool(no), name, symbols or (), groups))
    either = _made(lambda *parts: syntax.Connective("OR", parts))
    both = _made(lambda *parts: syntax.Connective("AND", parts))
    negation = _made(lambda _, part: syntax.Connective("NOT", (part,)))
    holds = _made(syntax.Holds)
    comparison = _made(lambda name, at, sign, to: syntax.Comparison(syntax.Slot(name, at), sign == "=", to))
    has = _made(lambda keyword, point, groups: syntax.Has(_word(keyword), point, groups))
    slot = _made(syntax.Slot)

    branch = _made(lambda more, test, arrow, actions: syntax.Branch(more, test, _word(arrow), actions))
    plain = _made(lambda arrow, actions: syntax.Branch((), None, _word(arrow), actions))
    extension = _made(syntax.Extension)
    binary = _made(lambda left, operator, right: syntax.Operation(operator, (left, right)))
    unary = _made(lambda operator, point: syntax.Operation(_word(operator), (point,)))
    naming = _made(syntax.Naming)
    assignment = _made(lambda name, point, value: syntax.Assignment(syntax.Slot(name, point), value))
    control = _made(lambda keyword, argument=None: syntax.Control(_word(keyword), argument))


_PARSER = Parser(
    [Path(__file__).with_name("grammar.lark")],
    ["statement"],
    _Builder(),
    {"NAME": "a name or a number", "TEXT": "a quoted text", "POWER": "a power"},
)


def split(text: str) -> Iterator[tuple[int, str, bool]]:
    """Each statement's start and text, and whether it has its full stop."""
    position = 0
    while (blank := _BLANK.match(text, position)) and (start := blank.end()) < len(text):
        body = _BODY.match(text, start)
        assert body
        closed = text.startswith(".", body.end())
        position = body.end() + closed
        yield start, body[0], closed


def end_of_code(text: str) -> int:
    return max((piece.end() for piece in _PIECE.finditer(text) if piece["code"]), default=0)


def parse_statement(text: str) -> tuple[syntax.Statement | None, Notes]:
    notes = Notes()
    with notes.guard():
        return _PARSER.parse(text, "statement"), notes
    return None, notes
