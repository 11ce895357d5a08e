"""Bracketed trees, as in the Penn Treebank."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import Any

from sygide.core.diagnostics import SygideError
from sygide.core.snapshot import Numbering
from sygide.core.source import Source
from sygide.core.structure import Point, Stock, Structure
from sygide.core.variables import Definition, Kind, Values, Variable
from sygide.formats.base import Format, Unit, Warn, ignore
from sygide.formats.bracket_syntax import (
    NAME,
    TOKEN,
    escape,
    swallowed_tree,
    tokens_of,
    tree_extents,
    unescape,
)
from sygide.formats.memo import Memo

_LEAF = re.compile(rf"\(\s*({NAME})\s*\)|\(\s*(?:{NAME})?|({NAME})")
_UNNAMED = "\0"  # In a name, it would be escaped.
_INFERRED = Definition("tree", (Variable("name", Kind.STRING, 0),))


class _Unreadable(Exception):
    """Why, and the token."""


@lru_cache(maxsize=4)
def _contents(definition: Definition, variable: Variable | None) -> Memo:
    """The label content for each token."""
    null = definition.null

    def content(token: str) -> Values:
        if variable is None:
            return null
        try:
            value = variable.parse(unescape(token.removeprefix("(").lstrip()))
        except ValueError as error:
            raise _Unreadable(str(error), token) from None
        return (*null[: variable.slot], value, *null[variable.slot + 1 :])

    return Memo(content)


@lru_cache(maxsize=4)
def _names(variable: Variable) -> Memo:
    """The written name for each value."""
    return Memo(lambda value: escape(variable.show(value)))


@lru_cache(maxsize=4)
def _openings_and_leaves(variable: Variable) -> tuple[Memo, Memo]:
    names = _names(variable)
    return Memo(lambda it: f" ({names[it] or _UNNAMED}"), Memo(lambda it: f" {names[it] or _UNNAMED}")


class Bracket(Format):
    name = "bracket"
    endings = (".ptb", ".mrg")
    readable = True

    def recognises(self, text: str) -> bool:
        return text.startswith("(")

    def infer_definition(self, source: Source) -> Definition:
        return _INFERRED

    def extents(self, source: Source) -> Iterator[tuple[int, int]]:
        return tree_extents(source)

    def summary(self, unit: Unit) -> Iterator[str]:
        leaves = _LEAF.finditer(unit.source.text, unit.start, unit.end)
        return (unescape(leaf[1] or leaf[2]) for leaf in leaves if leaf.lastindex)

    def read(
        self, unit: Unit, definition: Definition, variable: Variable | None, warn: Warn = ignore
    ) -> Structure:
        text = unit.text
        if (inner := swallowed_tree(text)) is not None:
            message = f"this looks like a new tree, but the one on line {unit.span.line} is still open"
            unit.warn_once(warn, message, unit.start + inner, unit.start + inner + 1)
        structure, tokens = Structure(definition), tokens_of(text)
        size = len(tokens) - text.count(")")
        structure.stock = stock = Stock.of(size)
        structure.as_read = stock.points[:size]
        try:
            _grow(structure.add_dimension(), tokens, _contents(definition, variable), stock)
        except _Unreadable as error:
            problem, token = error.args
            found = next(islice(TOKEN.finditer(unit.source.text, unit.start), tokens.index(token), None))
            start = found.end() - len(token.removeprefix("(").lstrip())
            raise SygideError(problem, unit.source.span(start, found.end())) from None
        return structure

    def write(self, structure: Structure, variable: Variable | None) -> str:
        if variable is None:
            names, slot = Memo(lambda value: ""), None
        elif variable.kind is Kind.REFERENCE:
            numbers = Numbering(structure).labels
            names, slot = Memo(lambda label: str(numbers.get(label, ""))), variable.slot
        else:
            names, slot = _names(variable), variable.slot
            text = "".join(
                [_named_line(it, *_openings_and_leaves(variable), slot) for it in structure.holders]
            )
            if _UNNAMED not in text:
                return text
        return "".join([_line(holder, names, slot) for holder in structure.holders])


def _grow(parent: Any, tokens: list[str], contents: Memo, stock: Stock) -> None:
    blanks, previous = zip(stock.points, stock.labels, strict=True), None
    for token in tokens:
        if token == ")":
            parent.last, previous, parent = previous, parent, parent.parent
            continue
        point, label = next(blanks)
        point.label = label
        label.values = contents[token]
        label.origin = point.first = point.last = point.next = None
        point.parent = parent
        point.previous = previous
        if previous is None:
            parent.first = point
        else:
            previous.next = point
        if token[0] == "(":
            parent, previous = point, None
        else:
            previous = point
    parent.last = previous


def _named_line(holder: Point, openings: Memo, leaves: Memo, slot: int) -> str:
    """The usual case, a quarter quicker. Anything else is left to `_line`, by writing `_UNNAMED`."""
    root: Any = holder.first
    if root is None or root.first is None or root.next is not None:
        return _UNNAMED
    parts, point = [], root
    while True:
        if point.first is not None:
            parts.append(openings[point.label.values[slot]])
            point = point.first
            continue
        parts.append(leaves[point.label.values[slot]])
        while point.next is None:
            point = point.parent
            parts.append(")")
            if point is root:
                return "".join(parts)[1:] + "\n"
        point = point.next


def _line(holder: Point, names: Memo, slot: int | None) -> str:
    parts: list[str] = []
    point: Any = holder.first
    is_bare = False  # A first leaf under an empty name would be taken for that name, so none is bare there.
    above: list[bool] = []
    while point is not None:
        name = "" if slot is None else names[point.label.values[slot]]
        if point.first is not None:
            parts.append(" (")
            parts.append(name)
            above.append(is_bare)
            is_bare = name != ""
            point = point.first
            continue
        parts.append(f" {name}" if is_bare and name else f" ({name})")
        while point.next is None and above:
            parts.append(")")
            is_bare = above.pop()
            point = point.parent
        point = point.next
    return "".join(parts)[1:] + "\n"
