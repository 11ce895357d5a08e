"""A source as a list of statements: the unit of parsing, of caching and of error recovery."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from lark import Token, Transformer

from sygide.core.cache import Cache
from sygide.core.diagnostics import Diagnostic, Severity
from sygide.core.names import NAME_PATTERN, composed, lazy_pattern
from sygide.core.notes import At, Fault, Note
from sygide.core.parsing import COMMENT_ADVICE, Parser
from sygide.core.source import LINE_END, Source, Span

T = TypeVar("T")
StretchEnd = Callable[[int], int | None]  # the end of the stretch that starts at an offset, if one does

_COMMENT = r"/\*.*?\*/"
_BLANK = lazy_pattern(rf"(?:[\s\ufeff\x1a]+|{_COMMENT})*+", re.DOTALL)
# A statement runs to its full stop. An arc or a heading at the start of a line also ends it, so that
# a forgotten full stop cannot swallow the outline of the file.
_BODY = lazy_pattern(
    rf"""(?:[^.'/\r\n{{}}]+ | '(?:[^'\\\r\n]|\\[^\r\n])*' | {_COMMENT} | /\*.* | ['/] | (?<=[0-9])\.(?=[0-9])
        | [\r\n](?![ \t]*(?:--[ ]*>|&(?:GRAM|ENTREE|SGRM|FGRM|FIN|PROC|GRAMMAIRE|NOMGRAM)\s*[:.])) )*+""",
    re.DOTALL | re.VERBOSE | re.IGNORECASE,
)
# Other languages' comments: each is a statement of its own, so that its words cause no other error.
_LINE_COMMENT = lazy_pattern(r"(?://|#|--[ \t]+(?![ \t>]))[^\r\n]*")
_KEYWORD = lazy_pattern(rf"&\s*({NAME_PATTERN}(?:-COM\b)?)", re.IGNORECASE)
_PIECE = lazy_pattern(rf"{_COMMENT}|'(?:[^'\\]|\\.)*'|\S", re.DOTALL)
_NAME = lazy_pattern(NAME_PATTERN)
_ESCAPE = lazy_pattern(r"''|\\(.)")
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r", "f": "\f", "\\": "\\", "'": "'"}

_TERMS = {
    "NAME": "a name",
    "TEXT": "a quoted text",
    "DECIMAL": "a value",
    "FUNCTION": "a value",
    "RELATOR": "a comparison",
    "DIMENSION": "a dimension such as [2]",
    "_QUALIFIER": "'->'",
    "_BECOMES": "'=>'",
    "_HALT": "'$HLT'",
    "_TRANSFER": "'$TRF'",
}


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    at: At


@dataclass(frozen=True, slots=True)
class Text:
    """A quoted constant, its escapes undone."""

    text: str
    at: At


def token_at(token: Token) -> At:
    return token.start_pos or 0, token.end_pos or 0


def unquote(quoted: str) -> str:
    return _ESCAPE.sub(lambda found: _ESCAPED.get(found[1] or "'", found[0]), quoted[1:-1])


class Tokens(Transformer[Token, Any]):
    """The base of every language's syntax-tree builder."""

    def NAME(self, token: Token) -> Word:
        return Word(composed(token.value), token_at(token))

    def TEXT(self, token: Token) -> Text:
        return Text(unquote(token), token_at(token))


def make_parser(grammars: Iterable[Path], starts: list[str], builder: Tokens) -> Parser:
    return Parser([Path(__file__).with_name("tokens.lark"), *grammars], starts, builder, _TERMS)


@dataclass(slots=True, unsafe_hash=True)  # A frozen one is much slower to make, and each entry has one.
class Statement:
    """`text` stops short of the full stop, which is missing unless `closed`."""

    source: Source
    start: int
    text: str
    closed: bool = True

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.source, self.start, self.text, self.closed)

    @property
    def keyword(self) -> str:
        """`GRAM` for a statement that starts with `&GRAM`; empty for most."""
        found = _KEYWORD.match(self.text)
        return found[1].upper() if found else ""

    @property
    def name(self) -> Word | None:
        """The first name after any keyword. It is known even if the statement cannot be parsed."""
        keyword = _KEYWORD.match(self.text)
        found = _NAME.search(self.text, keyword.end() if keyword else 0)
        return found and Word(composed(found[0]), found.span())

    def words(self) -> list[str]:
        """Its first three names, any keyword included."""
        names = _NAME.finditer(re.sub(_COMMENT, " ", self.text[:2000], flags=re.DOTALL))
        return [composed(found[0]) for found in islice(names, 3)]

    @property
    def opening(self) -> At:
        found = _KEYWORD.match(self.text) or _NAME.match(self.text)
        return found.span() if found else (0, 1)

    @property
    def end(self) -> int:
        """Where the full stop belongs: before any last comments."""
        pieces = _PIECE.finditer(self.text)
        return max((piece.end() for piece in pieces if not piece[0].startswith("/*")), default=0)

    @property
    def offset(self) -> int:
        """In the whole file, even if its source is an excerpt."""
        return self.source.origin + self.start

    def span(self, at: At | None = None) -> Span:
        start, end = at or (0, len(self.text) + self.closed)
        return self.source.span(self.start + start, self.start + end)


class Stretch(Statement):
    """Several statements, with their full stops, that are taken as one."""


def split(source: Source, stretch_end: StretchEnd | None = None) -> Iterator[Statement]:
    text, position = source.text, 0
    while (start := _skip_blank(text, position)) < len(text):
        if stretch_end and (end := stretch_end(start)):
            yield Stretch(source, start, text[start : (position := end)])
            continue
        body = _LINE_COMMENT.match(text, start) or _BODY.match(text, start)
        assert body is not None
        # In a label dictionary, `{` ends the head of an entry, and `}` is a statement of its own.
        if text.startswith("{", body.end()) or text[start] == "}":
            position = body.end() + 1
            yield Statement(source, start, text[start:position])
            position += text.startswith(".", position) and text[start] == "}"
            continue
        closed = text.startswith(".", body.end())
        position = body.end() + closed
        yield Statement(source, start, body[0] if closed else body[0].rstrip(), closed)


def _skip_blank(text: str, position: int) -> int:
    blank = _BLANK.match(text, position)
    return blank.end() if blank else position


class Compilation:
    """What the compilers of one build share: the cache, and the diagnostics so far."""

    def __init__(self, cache: Cache | None = None, announce: Callable[[str], None] = lambda _: None) -> None:
        """`announce` is told the path of each grammar or dictionary as its turn comes."""
        self.cache, self.announce = cache or Cache(), announce
        self.diagnostics: list[Diagnostic] = []

    def unit(
        self,
        name: str,
        inputs: object,
        make: Callable[["Compilation"], T],
        basis: str = "",
        shared: Sequence[object] = (),
    ) -> T:
        """As `Cache.unit`; the diagnostics are kept with the result."""

        def compile_(cache: Cache) -> tuple[T, list[Diagnostic]]:
            own = Compilation(cache)
            return make(own), own.diagnostics

        result, diagnostics = self.cache.unit(name, inputs, compile_, basis, shared)
        self.diagnostics += diagnostics
        return result

    def report(self, statement: Statement, notes: Iterable[Note]) -> None:
        for message, at, severity in notes:
            self.diagnostics.append(Diagnostic(message, statement.span(at), severity))

    def error(self, statement: Statement, message: str, at: At | None = None) -> None:
        self.report(statement, [Note(message, at or statement.opening)])

    def warn(self, statement: Statement, message: str, at: At | None = None) -> None:
        self.report(statement, [Note(message, at or statement.opening, Severity.WARNING)])

    def parse(
        self,
        source: Source,
        parser: Parser,
        start_of: Callable[[Statement], str],
        stretch_end: StretchEnd | None = None,
    ) -> Iterator[tuple[Statement, Any]]:
        """Each statement with its syntax tree; None where it has an error, which is reported.

        `start_of` chooses the grammar's start symbol, just before each statement is parsed.
        """
        for whole in split(source, stretch_end):
            if isinstance(whole, Stretch):
                yield whole, ()
                continue
            if _LINE_COMMENT.match(whole.text):
                self.error(whole, COMMENT_ADVICE, (0, len(whole.text)))
                continue
            if not whole.text:
                self.error(whole, "this full stop ends nothing")
                continue
            statement: Statement | None = whole
            while statement is not None:
                tree = self._tree(statement, parser, start_of)
                rest = None
                if isinstance(tree, Fault) and (halves := self._mend(statement, tree, parser, start_of)):
                    statement, rest = halves
                    tree = self._tree(statement, parser, start_of)
                if isinstance(tree, Fault):
                    self.report(statement, [tree.note])
                elif not statement.closed:
                    end = statement.end
                    self.error(statement, "a full stop is missing here", (end, end + 1))
                yield statement, None if isinstance(tree, Fault) else tree
                statement = rest

    def _tree(self, statement: Statement, parser: Parser, start_of: Callable[[Statement], str]) -> Any:
        def parse() -> Any:
            try:
                return parser.parse(statement.text, start)
            except Fault as fault:
                return fault.with_traceback(None)

        try:
            start = start_of(statement)
        except Fault as fault:
            return fault
        return self.cache.get((parser, start, statement.text), parse)

    def _mend(
        self, statement: Statement, fault: Fault, parser: Parser, start_of: Callable[[Statement], str]
    ) -> tuple[Statement, Statement] | None:
        """Part two statements with no full stop between them, when the second starts the faulty line."""
        breaks = [found.start() for found in LINE_END.finditer(statement.text, 0, fault.note.at[0])]
        if not breaks:
            return None
        first = Statement(statement.source, statement.start, statement.text[: breaks[-1]].rstrip(), False)
        if isinstance(self._tree(first, parser, start_of), Fault):
            return None
        start = _skip_blank(statement.text, breaks[-1])
        rest = Statement(statement.source, statement.start + start, statement.text[start:], statement.closed)
        second = self._tree(rest, parser, start_of)
        got_further = not isinstance(second, Fault) or start + second.note.at[0] > fault.note.at[0]
        return (first, rest) if got_further else None
