"""The SYGMART files of a project, as an editor asks about them."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache

from sygide.core.names import NAME_PATTERN, composed
from sygide.core.source import Source
from sygide.core.symbols import Mention, Symbol
from sygide.sygmart.language.files import File, Piece
from sygide.sygmart.language.keywords import keywords
from sygide.sygmart.language.reading import Reading
from sygide.sygmart.language.scope import Scope, look_up
from sygide.sygmart.language.variables import Variables, pool_of
from sygide.sygmart.language.words import Words
from sygide.sygmart.statements import split

KINDS = ("var", "fmt", "telesi", "opale", "agate", "dch", "dct", "manifest")

_SETTING = re.compile(
    rf"""(?m)^[ \t]*(var|entry)[ \t]*=[ \t]*["'](?:{NAME_PATTERN}->)*({NAME_PATTERN})["']"""
)
_SIGNS = ("&", "%", "$")
_read_file = lru_cache(maxsize=48)(File)


class Sygmart:
    def __init__(self, sources: Mapping[Source, str]) -> None:
        """`sources` gives each file's kind."""
        self._files = {source.path: (source, kind) for source, kind in sources.items()}
        self._variables = Variables(source for source, kind in sources.items() if kind == "var")
        self._formats = [_read_file(source, kind) for source, kind in sources.items() if kind == "fmt"]
        self._scopes: dict[str, Scope] = {}

    def mention_at(self, path: str, offset: int) -> Mention | None:
        if self._is_plain(path):
            mentions = self._plain_mentions(path)
        else:
            piece = self._scope(path).file.piece_at(offset)
            mentions = list(self._mentions(path, piece)) if piece else []
        touched = (it for it in mentions if it.start <= offset <= it.end and it.meanings)
        return next(touched, None) or self._keyword_at(path, offset)

    def mentions(self, name: str) -> Iterator[Mention]:
        folded = _folded(name)
        for path, (source, _) in self._files.items():
            if folded not in _folded(source.text):
                continue
            if self._is_plain(path):
                found = self._plain_mentions(path)
            else:
                pieces = (it for it in self._scope(path).file.pieces if folded in _folded(it.statement.text))
                found = [mention for piece in pieces for mention in self._mentions(path, piece)]
            yield from (it for it in found if _folded(source.text[it.start : it.end]) == folded)

    def outline(self, path: str) -> list[Symbol]:
        if self._is_plain(path):
            return [it for it in self._variables.symbols if it.path == path and it.kind != "value"]
        file = self._scope(path).file
        return sorted([*file.symbols, *file.sections], key=lambda symbol: symbol.start)

    def candidates(self, path: str, offset: int) -> list[Symbol]:
        source, kind = self._files[path]
        known = keywords(kind).values()
        if self._is_plain(path):
            return known
        piece = self._scope(path).file.piece_at(offset)
        if piece is None:
            return []
        reading = Reading(piece, self._scope(path))
        words = reading.words
        at = next((i for i in words.names() if words[i].start == offset), None)
        if at is None:
            return []
        named = [symbol for pool in reading.choices.get(at, ()) for symbol in pool.values()]
        if (sign := source.text[offset - 1 : offset]) in _SIGNS and (not named or at == 1):
            return [it for it in known if it.name[0] == sign]
        if at == 0 and piece.form != "case":
            named += [it for it in known if it.name[0] == "&"]
        elif words[at - 1].text == "-->":
            named += [it for it in known if it.name in ("%STOP", "%NUL")]
        return [it for it in dict.fromkeys(named) if (it.path, it.start) != (path, offset)]

    def _is_plain(self, path: str) -> bool:
        """Whether the file has no expressions."""
        return self._files[path][1] in ("var", "manifest")

    def _plain_mentions(self, path: str) -> list[Mention]:
        source, kind = self._files[path]
        if kind == "var":
            return sorted((it for it in self._variables.mentions if it.path == path), key=lambda it: it.start)
        networks = (self._scope(other) for other, (_, its) in self._files.items() if its == "telesi")
        pools = {
            "var": Scope(File(Source(path, ""), kind), self._variables, ()).variables,
            "entry": pool_of(grammar for scope in networks for grammar in scope.grammars.values()),
        }
        settings = _SETTING.finditer(source.text)
        return [Mention(path, *it.span(2), tuple(pools[it[1]].matches(it[2]))) for it in settings]

    def _scope(self, path: str) -> Scope:
        if path not in self._scopes:
            self._scopes[path] = Scope(_read_file(*self._files[path]), self._variables, self._formats)
        return self._scopes[path]

    def _mentions(self, path: str, piece: Piece) -> Iterator[Mention]:
        reading = Reading(piece, self._scope(path))
        for i in reading.words.names():
            token = reading.words[i]
            yield Mention(path, token.start, token.end, tuple(look_up(token.text, reading.choices[i])))

    def _keyword_at(self, path: str, offset: int) -> Mention | None:
        source, kind = self._files[path]
        earlier = [statement for statement in split(source) if statement.start <= offset]
        if not earlier:
            return None
        words, known = Words(earlier[-1]), keywords(kind)
        for i in range(len(words)):
            token, before = words[i], words[i - 1]
            first = before if before.text in _SIGNS else token
            if first.start <= offset <= token.end:
                name = token.text if first is token else first.text + token.text
                found = known.matches(name) or known.matches(f"{name}-COM") or known.matches(token.text)
                if found:
                    return Mention(path, first.start, token.end, tuple(found))
        return None


def _folded(text: str) -> str:
    return composed(text).casefold()
