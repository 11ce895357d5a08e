"""MODINT: what each compiler has accepted. It is kept as text, in JSON, so that opening it runs nothing."""

import fcntl
import hashlib
import json
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from sygide.core.diagnostics import SygideError
from sygide.core.files import is_inside, read_bytes, write_atomically
from sygide.core.names import Names
from sygide.core.source import Source
from sygide.core.variables import Definition, Variable
from sygide.workspace.manifest import StagePlan

VERSION = 1


@dataclass(frozen=True)
class Shelf:
    """One of the store's nine files."""

    kind: str
    stem: str
    holds: str
    compiler: str

    def command(self, messages: str, path: str) -> list[str]:
        return [self.compiler, messages, *self.kind.split()[1:], path]


SHELVES = {
    shelf.kind: shelf
    for shelf in (
        Shelf("var", "variables", "variables", "compvar"),
        Shelf("fmt", "formats", "formats", "compfor"),
        Shelf("dch", "strings", "string dictionary", "compdch"),
        Shelf("dct O", "labels-opale", "label dictionary for OPALE", "compdctq"),
        Shelf("dct T", "labels-telesi", "label dictionary for TELESI", "compdctq"),
        Shelf("dct A", "labels-agate", "label dictionary for AGATE", "compdctq"),
        Shelf("opale", "opale", "OPALE grammar", "compgro"),
        Shelf("telesi", "telesi", "TELESI grammar", "compgrtl"),
        Shelf("agate", "agate", "AGATE grammar", "compgra"),
    )
}


@dataclass(frozen=True)
class Entry:
    """A later entry with one of its `names` replaces it."""

    names: list[str]
    path: str
    text: str
    against: dict[str, str]  # the fingerprint of each definition that it refers to
    from_right: bool = False

    @property
    def source(self) -> Source:
        return Source(self.path, self.text)

    def changed(self, definitions: Names[Definition | None]) -> list[str]:
        """The definitions that are no longer as they were."""
        return [name for name, old in self.against.items() if fingerprint(definitions.get(name)) != old]


def fingerprint(definition: Definition | None) -> str:
    """It is stored, so what goes into it is part of the store's format."""

    def facts(variable: Variable) -> list[object]:
        return [variable.block, variable.name, variable.kind.value, variable.values, variable.offset]

    variables = (
        [facts(it) for whole in definition.variables for it in whole.with_parts()] if definition else None
    )
    return hashlib.sha256(json.dumps(variables).encode()).hexdigest()[:16]


class Store:
    def __init__(self, folder: Path, fence: Path | None = None) -> None:
        """Links that lead out of `fence` are not followed."""
        self.folder, self._fence = folder, fence
        self._read: dict[str, list[Entry]] = {}

    def path(self, kind: str) -> Path:
        return self.folder / f"{SHELVES[kind].stem}.modint"

    def entries(self, kind: str) -> list[Entry]:
        if kind not in self._read:
            path = self.path(kind)
            allowed = self._fence is None or is_inside(path, self._fence)
            self._read[kind] = self._load(kind) if allowed and path.exists() else []
        return self._read[kind]

    def named(self, kind: str) -> Names[Entry]:
        return Names((name, entry) for entry in self.entries(kind) for name in entry.names)

    def _load(self, kind: str) -> list[Entry]:
        path = self.path(kind)
        with suppress(ValueError, TypeError, KeyError, RecursionError):
            stored = json.loads(read_bytes(path) if path.is_file() else b"")
            if stored["version"] > VERSION:
                raise SygideError(f"{path} was written by a newer sygide: this one reads version {VERSION}")
            entries = [Entry(**entry) for entry in stored["entries"]]
            if all(map(_is_sound, entries)):
                return entries
        raise SygideError(f"{path} is damaged; make it again with {SHELVES[kind].compiler} and -i")

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Compilers that `make -j` starts together take turns, and lose none of each other's entries."""
        try:
            self.folder.mkdir(exist_ok=True)
            handle = os.open(self.folder, os.O_RDONLY)
        except OSError as error:
            raise SygideError(f"cannot use the folder {self.folder}: {error.strerror}") from None
        try:
            with suppress(OSError):  # Some network file systems have no locks.
                fcntl.flock(handle, fcntl.LOCK_EX)
            self._read.clear()
            yield
        finally:
            os.close(handle)

    def write(self, kind: str, entries: list[Entry]) -> None:
        stored = {"version": VERSION, "entries": [asdict(entry) for entry in entries]}
        write_atomically(self.path(kind), json.dumps(stored, indent=1).encode() + b"\n")
        self._read[kind] = entries

    def from_right(self, dictionary: str) -> bool:
        """Whether the string dictionary was compiled with -d."""
        entry = self.named("dch").get(dictionary)
        return bool(entry and entry.from_right)

    def directed(self, plans: Iterable[StagePlan]) -> list[StagePlan]:
        return [
            replace(it, from_right=self.from_right(it.strings.text)) if it.strings else it for it in plans
        ]


def _is_sound(entry: Entry) -> bool:
    shaped = isinstance(entry.names, list) and isinstance(entry.against, dict)
    return shaped and all(isinstance(it, str) for it in (entry.path, entry.text, *entry.names))
