"""An editor's questions about a place in a project. Nothing here writes a file."""

import re
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from sygide.core.diagnostics import SygideError
from sygide.core.names import NAME_PATTERN, composed, listed
from sygide.core.source import Source, Span
from sygide.core.symbols import Mention, Symbol
from sygide.workspace.build import Builder
from sygide.workspace.language.protocol import LANGUAGES, Language
from sygide.workspace.language.texts import Change, Query, Texts, replaced

_NAME = re.compile(NAME_PATTERN)
_TYPED = re.compile(rf"{NAME_PATTERN}\Z")
_LONGEST_NAME = 200


class Place(NamedTuple):
    """Lines and columns count from 1, in code points."""

    path: str
    line: int
    column: int


class Completions(NamedTuple):
    column: int  # where the name being typed starts
    symbols: list[Symbol]  # all that could stand there: the editor narrows them as the user types


class Service:
    """Good for one state of the texts. What it can reuse from earlier ones, each language keeps."""

    def __init__(self, root: Path, unsaved: Mapping[str, str] | None = None) -> None:
        self._root, self.texts = root, Texts(root, unsaved or {})
        self._sources: dict[str, Source] = {}
        self._languages: dict[tuple[str, ...], Language] = {}

    def meanings(self, place: Place) -> tuple[Symbol, ...]:
        mention = self._language(place.path).mention_at(place.path, self._offset(place))
        return mention.meanings if mention else ()

    def definitions(self, place: Place) -> list[Span]:
        return [self._span(symbol) for symbol in self.meanings(place) if symbol.path]

    def uses(self, place: Place) -> list[Span]:
        """The declaration is one of them."""
        symbols = [symbol for symbol in self.meanings(place) if symbol.path]
        mentions = self._language(place.path).mentions(symbols[0].name) if symbols else ()
        found = (it for it in mentions if any(symbol in it.meanings for symbol in symbols))
        return [self._sources[it.path].span(it.start, it.end) for it in found]

    def outline(self, path: str) -> list[tuple[Symbol, Span]]:
        return [(symbol, self._span(symbol)) for symbol in self._language(path).outline(path)]

    def completions(self, place: Place) -> Completions:
        self._language(place.path)
        text, offset = self._sources[place.path].text, self._offset(place)
        typed = _TYPED.search(text, max(0, offset - _LONGEST_NAME), offset)
        start = typed.start() if typed else offset
        # A stand-in makes a name of nothing, and keeps a whole name from being taken for what it spells.
        asked = self._with({place.path: f"{text[:offset]}_{text[offset:]}"})
        symbols = asked._language(place.path).candidates(place.path, start)
        return Completions(place.column - (offset - start), symbols)

    def search(self, query: Query) -> list[Span]:
        return self.texts.search(query)

    def replace(self, query: Query, new: str, only: Span | None = None) -> list[Change]:
        return self.texts.replace(query, new, only)

    def rename(self, place: Place, new: str) -> list[Change]:
        """Raises SygideError rather than change what any name means, or break what compiles."""
        symbol = self.renameable(place)
        if not _NAME.fullmatch(new):
            raise SygideError(f"'{new}' is not a name: use letters, digits and _")
        spans: dict[str, list[tuple[int, int]]] = defaultdict(list)
        for mention in self._language(place.path).mentions(symbol.name):
            if symbol in mention.meanings:
                if len(mention.meanings) > 1:
                    choices = listed((f"the {it}" for it in mention.meanings), "or")
                    raise SygideError(f"this name could be {choices}", self._place_of(mention))
                spans[mention.path].append((mention.start, mention.end))
        changes = [replaced(self._sources[path], places, new) for path, places in spans.items()]
        after = self._with({change.path: change.after for change in changes})
        self._check_meanings(after, place.path, {symbol.name, composed(new)})
        self._check_build(after)
        renamed = after._language(place.path).mention_at(symbol.path, min(spans[symbol.path])[0])
        if renamed and renamed.meanings and symbol.kind not in (it.kind for it in renamed.meanings):
            raise SygideError(f"'{new}' would be read as a {renamed.meanings[0].kind}, not a {symbol.kind}")
        return changes

    def renameable(self, place: Place) -> Symbol:
        symbols = [symbol for symbol in self.meanings(place) if symbol.path]
        if not symbols:
            raise SygideError("put the cursor on a name that the project declares")
        return symbols[0]

    def renameable_span(self, place: Place) -> Span:
        """Of the name as it is written at the place."""
        self.renameable(place)
        mention = self._language(place.path).mention_at(place.path, self._offset(place))
        assert mention
        return self._place_of(mention)

    def _check_meanings(self, after: "Service", path: str, names: set[str]) -> None:
        """The names that went together before must do so after, and no others."""
        (mentions, before), (_, now) = self._kinship(path, names), after._kinship(path, names)
        for mention, old, new in zip(mentions, before, now, strict=False):
            if old and old != new:
                raise SygideError("the new name would be confused with this one", self._place_of(mention))

    def _kinship(self, path: str, names: set[str]) -> tuple[list[Mention], list[list[int]]]:
        """The mentions of these names, and for each the ranks of the first mentions of what it means."""
        found = {mention for name in names for mention in self._language(path).mentions(name)}
        mentions = sorted(found, key=lambda it: (it.path, it.start))
        firsts: dict[Symbol, int] = {}
        ranks = [[firsts.setdefault(symbol, i) for symbol in it.meanings] for i, it in enumerate(mentions)]
        return mentions, ranks

    def _check_build(self, after: "Service") -> None:
        builder = Builder(self._root)
        errors = [it for it in builder.build(after.texts.unsaved).diagnostics if it.is_error]
        if errors:
            earlier = builder.build(self.texts.unsaved).diagnostics
            known = {it.span and (it.span.path, it.span.line) for it in earlier if it.is_error}
            for error in errors:
                if (error.span and (error.span.path, error.span.line)) not in known:
                    raise SygideError(f"it would cause an error: {error.message}", error.span)

    def _with(self, texts: Mapping[str, str]) -> "Service":
        return Service(self._root, {**self.texts.unsaved, **texts})

    def _language(self, path: str) -> Language:
        project = self.texts.project
        kinds = next((kinds for kinds in LANGUAGES if project.kind_of(path) in kinds), None)
        if kinds and kinds not in self._languages:
            sources = {source: project.kind_of(source.path) or "" for source in self.texts.sources(kinds)}
            self._sources.update((source.path, source) for source in sources)
            self._languages[kinds] = LANGUAGES[kinds](sources)
        if kinds is None or path not in self._sources:
            raise SygideError(f"{path} is not one of the project's grammars, dictionaries or definitions")
        return self._languages[kinds]

    def _offset(self, place: Place) -> int:
        return self._sources[place.path].offset(place.line, place.column)

    def _span(self, symbol: Symbol) -> Span:
        return self._sources[symbol.path].span(symbol.start, symbol.start + len(symbol.name))

    def _place_of(self, mention: Mention) -> Span:
        return self._sources[mention.path].span(mention.start, mention.end)
