"""A dictionary's statements with their comments, read without its variables, so that they can be moved."""

import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from sygide.core.diagnostics import SygideError
from sygide.core.parsing import Parser
from sygide.core.source import Source
from sygide.sygmart.dictionaries.labels import LabelReader
from sygide.sygmart.dictionaries.strings import StringReader
from sygide.sygmart.formats import syntax as formats
from sygide.sygmart.formats.compiler import STARTS
from sygide.sygmart.preamble import Preamble, Universe, keyword_start
from sygide.sygmart.statements import Compilation, Statement
from sygide.sygmart.variables.compiler import Definitions

_SAME_LINE_COMMENTS = re.compile(r"(?:[ \t]*/\*.*?\*/)*+", re.DOTALL)
_SPACE = re.compile(r"[\s\ufeff\x1a]*")


class Passage(NamedTuple):
    """A statement, from the comments above it to those that follow it on its last line."""

    statement: Statement
    role: str  # the start symbol under which it was parsed
    tree: Any
    start: int
    end: int


def of_strings(source: Source) -> list[Passage]:
    reader = StringReader(_preamble(source))
    return list(_passages(source, reader.parser, reader.start, reader.note))


def of_labels(source: Source) -> list[Passage]:
    reader = LabelReader(_preamble(source))
    return list(_passages(source, reader.parser, reader.start, reader.note))


def of_formats(source: Source) -> list[Passage]:
    keyword = ""

    def role(statement: Statement) -> str:
        if statement.keyword:
            return keyword_start(statement, STARTS)
        return "row" if keyword == "MATRICE" else "format"

    def note(statement: Statement) -> None:
        nonlocal keyword
        keyword = statement.keyword or keyword

    return list(_passages(source, formats.PARSER, role, note))


def _preamble(source: Source) -> Preamble:
    return Preamble(source, Universe(Definitions()), Compilation())


def _passages(
    source: Source, parser: Parser, role_of: Callable[[Statement], str], note: Callable[[Statement], None]
) -> Iterator[Passage]:
    compilation, text, end = Compilation(), source.text, 0
    for statement, tree in compilation.parse(source, parser, role_of):
        if compilation.diagnostics:
            break
        role = role_of(statement)
        note(statement)
        start = _after(_SPACE, text, end)
        end = statement.start + len(statement.text)
        end = _after(_SAME_LINE_COMMENTS, text, end + text.startswith(".", end))
        yield Passage(statement, role, tree, start, end)
    if compilation.diagnostics:
        raise SygideError(compilation.diagnostics[0].message, compilation.diagnostics[0].span)


def _after(pattern: re.Pattern[str], text: str, position: int) -> int:
    found = pattern.match(text, position)
    return found.end() if found else position
