"""An `ELEM(…)` as it is written. What its values mean depends on a definition."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from sygide.core.diagnostics import SygideError
from sygide.core.source import Source
from sygide.core.structure import MAX_DIMENSIONS

_BARE = r"(?:[^()\\]|\\.)*+"
_TOKEN = re.compile(r"[\s\ufeff\x1a]*((?:[^\s\x1a(),\[\]\\]|\\.)++|.|\Z)", re.DOTALL)
_VALUE = re.compile(rf"\s*\(({_BARE})\)", re.DOTALL)
# A line that starts a structure ends the one before, even if that is not closed.
_BRACKET = re.compile(r"\\.|[()]|[\r\n](?=ELEM\s*\([^()]*,\s*STR\s*\()", re.DOTALL)
_MEMBER = re.compile(r"(?:^|,)((?:[^,\\]|\\.)*+)", re.DOTALL)
_TRIMMED = re.compile(r"(?:\s*+(?:[^\s\\]|\\.))*+", re.DOTALL)
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_ESCAPED = {"n": "\n", "r": "\r", "t": "\t", "f": "\f", "0": "\0"}


class Field(NamedTuple):
    name: str
    raw: str  # all that stands between the parentheses
    start: int

    @property
    def text(self) -> str:
        return unescaped(self.raw)

    @property
    def members(self) -> list[str]:
        return [unescaped(member) for member in _MEMBER.findall(self.raw)]


@dataclass
class Element:
    """A tree lists each point's parent's index and its label's number, in preorder."""

    name: str = ""
    trees: list[list[tuple[int, int]]] = field(default_factory=list)
    labels: dict[int, list[Field]] = field(default_factory=dict)
    named: dict[str, int] = field(default_factory=dict)


def unescaped(raw: str) -> str:
    """Spaces at either end only count if they are escaped."""
    if "\\" not in raw:
        return raw.strip()
    trimmed = _TRIMMED.match(raw.lstrip())
    return _ESCAPE.sub(lambda found: _ESCAPED.get(found[1], found[1]), trimmed[0] if trimmed else "")


def extents(source: Source) -> Iterator[tuple[int, int]]:
    text, end = source.text, 0
    while (token := _TOKEN.match(text, end)) and token[1]:
        depth, end = 0, len(text)
        for bracket in _BRACKET.finditer(text, token.start(1)):
            depth += {"(": 1, ")": -1}.get(bracket[0], 0)
            if (depth <= 0 and bracket[0] == ")") or bracket[0] in "\r\n":
                end = bracket.end()
                break
        if token[1] != "ELEM":
            raise SygideError("expected a structure, which starts with ELEM(", source.span(*token.span(1)))
        yield token.start(1), end


def parse(source: Source, start: int) -> Element:
    return _Parser(source, start).element()


class _Parser:
    def __init__(self, source: Source, start: int) -> None:
        self._source, self._start, self._end, self._token = source, start, start, ""
        self._used: dict[int, int] = {}  # where each label's number is first used
        self._advance()

    def element(self) -> Element:
        element = Element()
        self._expect("ELEM", "(")
        element.name = "" if self._token == "," else unescaped(self._word("the definition's name"))
        self._expect(",", "STR", "(")
        while not element.trees or self._token != ")":
            if len(element.trees) == MAX_DIMENSIONS:
                raise self._expected(f"')', as there are at most {MAX_DIMENSIONS} dimensions")
            self._expect("[", str(len(element.trees) + 1), "]", "(")
            element.trees.append(self._tree())
            self._accept(",")
        self._expect(")", ",", "VTQ", "(")
        while not self._accept(")"):
            if (
                self._token.isdecimal()
                and self._token[:18] == self._token
                and int(self._token) in element.labels
            ):
                raise SygideError(f"label {self._token} is listed twice", self._source.span(self._start))
            number = self._number()
            element.labels[number] = self._fields()
            self._accept(",")
        if self._accept(","):
            self._expect("NOM_ETIQUETTES", "(")
            while not self._accept(")"):
                name = "" if self._token == "(" else unescaped(self._word("a label's name"))
                self._expect("(")
                element.named[name] = self._number()
                self._expect(")")
                self._accept(",")
        self._expect(")")
        for number, place in self._used.items():
            if number not in element.labels:
                raise SygideError(f"label {number} is not listed in VTQ", self._source.span(place))
        return element

    def _tree(self) -> list[tuple[int, int]]:
        points: list[tuple[int, int]] = []
        parent = -1
        while True:
            points.append((parent, self._number()))
            if self._accept("("):
                parent = len(points) - 1
                continue
            while self._accept(")"):
                if parent < 0:
                    return points
                parent = points[parent][0]
            if parent < 0:
                raise self._expected("')', as a dimension has one root")
            self._expect(",")

    def _fields(self) -> list[Field]:
        fields = []
        self._expect("(")
        while not self._accept(")"):
            name, start, value = self._token, self._start, _VALUE.match(self._source.text, self._end)
            self._word("a variable's name")
            if value is None:
                raise self._expected(f"the value of {name} in parentheses; inside one, write \\( and \\)")
            fields.append(Field(unescaped(name), value[1], start))
            self._end = value.end()
            self._advance()
            self._accept(",")
        return fields

    def _advance(self) -> None:
        found = _TOKEN.match(self._source.text, self._end)
        assert found
        self._token, (self._start, self._end) = found[1], found.span(1)

    def _accept(self, token: str) -> bool:
        if found := self._token == token:
            self._advance()
        return found

    def _expect(self, *tokens: str) -> None:
        for token in tokens:
            if not self._accept(token):
                raise self._expected(f"'{token}'")

    def _word(self, what: str) -> str:
        if (word := self._token) in ("", "(", ")", ",", "[", "]", "\\"):
            raise self._expected(what)
        self._advance()
        return word

    def _number(self) -> int:
        if not (self._token.isdecimal() and len(self._token) < 19):
            raise self._expected("a label's number")
        number = int(self._token)
        self._used.setdefault(number, self._start)
        self._advance()
        return number

    def _expected(self, what: str) -> SygideError:
        if not self._token:
            end = len(self._source.text.rstrip())
            return SygideError(f"expected {what}, but the file ends", self._source.span(end))
        return SygideError(f"expected {what}", self._source.span(self._start, self._end))
