"""Compiling one source against the store, and loading from the store what a parameter file names."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from sygide.core.cache import Cache
from sygide.core.diagnostics import Diagnostic, SygideError, has_errors
from sygide.core.events import RuleInfo
from sygide.core.names import listed
from sygide.core.source import Source
from sygide.sygmart.application import Application, compile_application
from sygide.sygmart.statements import Compilation, split
from sygide.sygmart.variables.compiler import Definitions, compile_definitions
from sygide.workspace.classic.store import SHELVES, Entry, Store, fingerprint
from sygide.workspace.manifest import StagePlan
from sygide.workspace.tables import Setting

_LABEL_SHELVES = {"opale": "dct O", "telesi": "dct T", "agate": "dct A"}


@dataclass(frozen=True)
class Compiled:
    """`shelf` is what the store is to hold of this kind, if there is no error."""

    diagnostics: list[Diagnostic]
    rules: list[RuleInfo]
    shelf: list[Entry]


class Compiler:
    """`messages` is the name of the messages file, for the commands that are advised."""

    def __init__(self, store: Store, messages: str) -> None:
        self.store, self.messages = store, messages
        self._cache = Cache(str(store.folder.absolute()))

    def definitions(self) -> Definitions:
        if not (entries := self.store.entries("var")):
            raise SygideError(f"no variables are compiled yet; start with: {self._command('var', 'FILE')} -i")
        return compile_definitions([entry.source for entry in entries], Compilation(self._cache))

    def compile(self, kind: str, source: Source, initialises: bool, from_right: bool = False) -> Compiled:
        names, referred = _declared(kind, source)
        kept = [
            entry
            for entry in ([] if initialises else self.store.entries(kind))
            if not set(names) & set(entry.names) and not (kind == "fmt" and entry.path == source.path)
        ]
        entry = Entry(names, source.path, source.text, {}, from_right)
        if kind == "var":
            application, diagnostics = self._compile({kind: [*kept, entry]})
            if not names and not has_errors(diagnostics):
                diagnostics.append(Diagnostic("expected a definition: DEFINIT name.", source.span(0)))
            return Compiled(diagnostics, [], [*kept, entry])
        definitions = self.definitions()
        against = {it.name: fingerprint(it) for name in referred if (it := definitions.get(name))}
        entry = replace(entry, against=against)
        # Formats that are out of date must not keep new ones from replacing them.
        formats = [
            it
            for it in (kept if kind == "fmt" else self.store.entries("fmt"))
            if it.against.keys() & against.keys() and not (kind == "fmt" and it.changed(definitions))
        ]
        if stale := list(self._stale({"fmt": formats}, definitions)):
            return Compiled(stale, [], [])
        chosen = {"var": self.store.entries("var"), "fmt": formats}
        application, diagnostics = self._compile({**chosen, kind: [*chosen.get(kind, ()), entry]})
        own = [it for it in diagnostics if it.is_error or (it.span and it.span.path == source.path)]
        return Compiled(own, list(application.rules()), [*kept, entry])

    def load(
        self, plans: Sequence[StagePlan]
    ) -> tuple[Application | None, list[StagePlan], list[Diagnostic]]:
        """The plans come back with their dictionaries named as the application knows them."""
        definitions = self.definitions()
        chosen: dict[str, list[Entry]] = {kind: [] for kind in SHELVES}

        def take(kind: str, name: Setting | None) -> Setting | None:
            if name is None:
                return None
            known = self.store.named(kind)
            if (entry := known.get(name.text)) is None:
                held = f"{self.store.folder} holds {listed(known) or 'none'}"
                advice = f"{held}; to add one, run: {self._command(kind, 'FILE')}"
                raise SygideError(f"{known.unknown(SHELVES[kind].holds, name.text)} ({advice})", name.span)
            chosen[kind] += [entry] * (entry not in chosen[kind])
            return Setting(" ".join([*kind.split()[1:], entry.names[0]]), name.span)

        named = [
            replace(
                plan,
                grammar=take(plan.kind, plan.grammar),
                strings=take("dch", plan.strings),
                labels=take(_LABEL_SHELVES.get(plan.kind, ""), plan.labels),
                opale=take("opale", plan.opale),
                opale_labels=take("dct O", plan.opale_labels),
            )
            for plan in self.store.directed(plans)
        ]
        used = {name for entries in chosen.values() for entry in entries for name in entry.against}
        chosen["var"] = self.store.entries("var")
        chosen["fmt"] = [entry for entry in self.store.entries("fmt") if used & entry.against.keys()]
        if stale := list(self._stale(chosen, definitions)):
            return None, named, stale
        application, diagnostics = self._compile(chosen)
        self._cache.keep()
        if errors := [it for it in diagnostics if it.is_error]:
            paths = {it.span.path for it in errors if it.span}
            errors += [
                self._outdated(kind, entry, "the formats")
                for kind, entries in chosen.items()
                for entry in entries
                if entry.path in paths
            ]
        return None if errors else application, named, errors

    def _compile(self, entries: Mapping[str, Sequence[Entry]]) -> tuple[Application, list[Diagnostic]]:
        compilation = Compilation(self._cache)
        sources = {kind: [entry.source for entry in entries[kind]] for kind in entries}
        return compile_application(sources, compilation), list(dict.fromkeys(compilation.diagnostics))

    def _stale(
        self, entries: Mapping[str, Sequence[Entry]], definitions: Definitions
    ) -> Iterator[Diagnostic]:
        for kind in entries:
            for entry in entries[kind]:
                if changed := entry.changed(definitions):
                    yield self._outdated(kind, entry, f"the variables of {listed(changed)}")

    def _outdated(self, kind: str, entry: Entry, what: str) -> Diagnostic:
        command = self._command(kind, entry.path) + " -d" * entry.from_right
        return Diagnostic(f"{entry.path} is stale: {what} changed after it was compiled; run: {command}")

    def _command(self, kind: str, path: str) -> str:
        return shlex.join(SHELVES[kind].command(self.messages, path))


def external_name(source: Source) -> str:
    return next(iter(_declared("", source)[0]), "")


def _declared(kind: str, source: Source) -> tuple[list[str], list[str]]:
    """The names under which a source is stored, and the definitions that it refers to."""
    names: list[str] = []
    referred: list[str] = []
    for statement in split(source):
        words = statement.words()
        if kind == "var":
            names += words[1:2] if "".join(words[:1]).upper() == "DEFINIT" else []
        elif statement.keyword == "REFER":
            referred += words[1:2]
            if kind != "fmt":
                return words[2:3], referred
        elif kind == "fmt" and not statement.keyword:
            names += [f"{definition} {name}" for definition in referred[-1:] for name in words[:1]]
    return names, referred
