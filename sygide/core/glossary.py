"""Navigation, completion and renaming for a formalism that can list the names in a file."""

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import ClassVar, Literal, NamedTuple

from sygide.core.names import composed
from sygide.core.source import Source
from sygide.core.symbols import Mention, Symbol

KEYWORD = "keyword"


class Name(NamedTuple):
    """A name that is `implied` needs no declaration: its first mention stands for one."""

    kind: str
    text: str
    start: int
    role: Literal["declared", "used", "implied"] = "used"
    statement: int = 0  # where the one that holds it starts
    detail: str = ""  # for the outline


_Key = tuple[str, str, object]  # a kind, a spelling, and where that means one thing


class Glossary(ABC):
    """A name that is declared several times is one symbol, placed at the first."""

    keywords: ClassVar[Mapping[str, str]] = {}  # with what each one does
    local_kinds: ClassVar[tuple[str, ...]] = ()  # that mean something only within their statement
    lone_files: ClassVar[tuple[str, ...]] = ()  # the kinds of file that share no name with another
    alternatives: ClassVar[Mapping[str, Sequence[str]]] = {}  # the kinds that may stand where one does

    @staticmethod
    @abstractmethod
    def names(text: str, kind: str) -> Iterable[Name]:
        """In the order of the text, however broken it is."""

    def __init__(self, sources: Mapping[Source, str]) -> None:
        ordered = sorted(sources.items(), key=lambda it: it[0].path)
        self._names = {source.path: _names_in(type(self), source.text, kind) for source, kind in ordered}
        self._realms = {source.path: source.path * (kind in self.lone_files) for source, kind in ordered}
        self._symbols: dict[_Key, Symbol] = {}
        for path, name in self._all():
            if name.role != "used" and (key := self._key(path, name)) not in self._symbols:
                self._symbols[key] = Symbol(name.kind, composed(name.text), path, name.start)

    def mention_at(self, path: str, offset: int) -> Mention | None:
        name = self._name_at(path, offset)
        return self._mention(path, name) if name else None

    def mentions(self, name: str) -> Iterator[Mention]:
        wanted = composed(name).casefold()
        return (self._mention(path, it) for path, it in self._all() if composed(it.text).casefold() == wanted)

    def outline(self, path: str) -> list[Symbol]:
        declared = (it for it in self._names[path] if it.role == "declared")
        return [Symbol(it.kind, it.text, path, it.start, it.detail) for it in declared]

    def candidates(self, path: str, offset: int) -> list[Symbol]:
        if (typed := self._name_at(path, offset)) is None:
            return []
        found = []
        for kind in self.alternatives.get(typed.kind, (typed.kind,)):
            scope = self._key(path, typed._replace(kind=kind))[2]
            own = (it for key, it in self._symbols.items() if key[0] == kind and key[2] == scope)
            found += sorted(
                (it for it in own if (it.path, it.start) != (path, typed.start)), key=lambda it: it.name
            )
            found += map(self._keyword, self.keywords if kind == KEYWORD else ())
        return found

    def _all(self) -> Iterator[tuple[str, Name]]:
        return ((path, name) for path, names in self._names.items() for name in names)

    def _key(self, path: str, name: Name) -> _Key:
        scope = (path, name.statement) if name.kind in self.local_kinds else self._realms[path]
        return name.kind, composed(name.text), scope

    def _name_at(self, path: str, offset: int) -> Name | None:
        names = self._names[path]
        rank = bisect_right(names, offset, key=lambda it: it.start) - 1
        return names[rank] if rank >= 0 and offset <= names[rank].start + len(names[rank].text) else None

    def _mention(self, path: str, name: Name) -> Mention:
        symbol = (
            self._keyword(name.text) if name.kind == KEYWORD else self._symbols.get(self._key(path, name))
        )
        return Mention(path, name.start, name.start + len(name.text), (symbol,) if symbol else ())

    def _keyword(self, word: str) -> Symbol:
        return Symbol(KEYWORD, word, detail=self.keywords[word])


@lru_cache(16)
def _names_in(glossary: type[Glossary], text: str, kind: str) -> list[Name]:
    return list(glossary.names(text, kind))
