"""What one build hands to the next, in this process or in a later one."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from sygide.core import disk_cache
from sygide.core.pickling import Reader, dumps, no_collection

T = TypeVar("T")

_MISSING: Any = object()


class Cache:
    """Results by key. What a whole build did not ask for is forgotten.

    With an `owner`, such as a project's folder, its units are also sought on disk.
    """

    def __init__(self, owner: str | None = None) -> None:
        self._owner = owner
        self._current: dict[Hashable, Any] = {}
        self._previous: dict[Hashable, Any] = {}

    def start_build(self) -> None:
        self._previous, self._current = self._current, {}

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        found: T = self._current.get(key, _MISSING)
        if found is _MISSING:
            found = self._previous.get(key, _MISSING)
            self._current[key] = found = make() if found is _MISSING else found
        return found

    def unit(
        self,
        name: str,
        inputs: object,
        make: Callable[["Cache"], T],
        basis: str = "",
        shared: Sequence[object] = (),
    ) -> T:
        """A large result, such as a file's, which is made anew only when its inputs or its basis change.

        `make` is given a cache of its own. The result may hold `shared` objects, which the basis describes.
        """
        unit = self.get((_Unit, name), _Unit)
        key = ascii((self._owner, name, basis))
        if self._owner is not None and not unit.key:
            unit.fetch(key, shared)
        if (unit.key, unit.inputs) != (key, inputs):
            unit.make(key, inputs, make, shared)
        found: T = unit.result
        return found

    def keeping(self) -> Iterator[None]:
        """Write the new units to disk, one at each step."""
        for unit in list(self._current.values()):
            if isinstance(unit, _Unit) and unit.is_new and self._owner is not None:
                unit.keep()
                yield

    def keep(self) -> None:
        for _ in self.keeping():
            pass


class _Unit:
    def __init__(self) -> None:
        self.key, self.is_new = "", False
        self.inputs: object = _MISSING
        self.result: Any = None
        self._shared: Sequence[object] = ()
        self._cache = Cache()
        self._unread: Reader | None = None  # holds the cache, which only an edit needs

    def fetch(self, key: str, shared: Sequence[object]) -> None:
        if content := disk_cache.fetch(key):
            with suppress(Exception):  # Whatever cannot be read is compiled again.
                reader = Reader(content, shared)
                self.inputs, self.result = reader.load()
                self.key, self._unread = key, reader

    def make(self, key: str, inputs: object, make: Callable[[Cache], Any], shared: Sequence[object]) -> None:
        with suppress(Exception):
            self._cache = self._unread.rest()[0] if self._unread else self._cache
        self.inputs, self.is_new, self._unread = _MISSING, False, None
        self._cache.start_build()
        self.result = make(self._cache)
        self._cache._previous = {}
        self.key, self.inputs, self._shared, self.is_new = key, inputs, shared, True

    def keep(self) -> None:
        self.is_new = False
        with suppress(Exception), no_collection():  # Likewise what cannot be written, as too deep a rule.
            disk_cache.put(self.key, dumps((self.inputs, self.result), self._cache, self._shared))
