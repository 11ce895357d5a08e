"""A file as statements, and one statement as its symbols."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sygide.core.names import composed
from sygide.core.notes import Fault, Note
from sygide.ratp.nltk.categories import Category, CategoryReader
from sygide.ratp.syntax import Symbol

_STATEMENT = re.compile(r"^[^\S\n]*+(?!#)((?:.*\\[^\S\n]*\n)*+.*)", re.MULTILINE)
_LONE_RETURN = re.compile(r"\r(?!\n)")
_CONTINUATION = re.compile(r"\\\s*$", re.MULTILINE)
_NEXT = re.compile(r"""\s*+(?:([\w/][\w\u0300-\u036f/^<>-]*)|("[^"]*"|'[^']*')|(->)|(\|)|(.))""")
_NAME, _WORD, _ARROW, _BAR, _OTHER = range(1, 6)
_START = re.compile(r"%\s*start\s+")
_STRAYS = {
    "'": "this quotation mark is never closed",
    '"': "this quotation mark is never closed",
    "#": "a comment needs a line of its own",
    "[": "a .cfg file has no features or probabilities; for features, end its name in .fcfg",
}


class Statement(NamedTuple):
    """`%start` has no alternatives. A category that has features is found by its symbol's place."""

    left: Symbol
    alternatives: list[list[Symbol]]
    categories: dict[int, Category]


def split(text: str) -> Iterator[tuple[int, str]]:
    """Each statement after its offset, with spaces for the backslashes that join its lines."""
    for found in _STATEMENT.finditer(_LONE_RETURN.sub("\n", text)):
        statement = found[1]
        if "\\" in statement:
            statement = _CONTINUATION.sub(lambda it: " " * len(it[0]), statement).replace("\n", " ")
        if statement := statement.rstrip():
            yield found.start(1), statement


def read_statement(text: str, has_features: bool) -> Statement | Note:
    try:
        return _statement(text, has_features)
    except Fault as fault:
        return fault.note


def _statement(text: str, has_features: bool) -> Statement:
    position = 0
    if text[0] == "%":
        if not (directive := _START.match(text)):
            raise Fault("expected %start and a symbol", (0, len(text)))
        position = directive.end()
    left: list[Symbol] = []
    side, alternatives, categories, variable = left, list[list[Symbol]](), dict[int, Category](), 0
    while found := _NEXT.match(text, position):
        kind, position = found.lastindex or _OTHER, found.end()
        token, at = found[kind], found.span(kind)
        if side is left and kind != (_ARROW if left else _NAME) and (left or token != "("):
            raise Fault("expected ->" if left else "expected a rule, such as: S -> NP VP", at)
        if kind == _WORD:
            side.append(Symbol(composed(token[1:-1]), None, at))
        elif kind == _BAR or (kind == _ARROW and side is left):
            alternatives.append(side := [])
            variable = 1
        elif kind == _ARROW:
            raise Fault("a rule has one arrow, and a line of its own", at)
        elif has_features and token not in ("'", '"', "#"):
            category = categories[at[0]] = CategoryReader(text, at[0]).read()
            side.append(Symbol(category.name, variable, (at[0], category.at[1])))
            position, variable = category.end, variable + 1
        elif kind == _NAME:
            side.append(Symbol(composed(token), variable, at))
            variable += 1
        else:
            raise Fault(_STRAYS.get(token, "expected a symbol, or a word in quotation marks"), at)
    if text[0] == "%" and alternatives:
        raise Fault("expected %start and one symbol", (0, len(text)))
    if text[0] != "%" and not alternatives:
        hint = ", with spaces around it" if "->" in left[0].name else ""
        raise Fault(f"expected -> after this symbol{hint}", left[0].at)
    return Statement(left[0], alternatives, categories)
