"""Pickling compiled grammars, which hold generated functions and closures."""

import gc
import marshal
import pickle
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields, is_dataclass
from functools import cache, partial
from importlib import import_module
from io import BytesIO
from operator import attrgetter
from types import CellType, FunctionType
from typing import Any, Generic, TypeVar

from sygide.core import code

T = TypeVar("T")

_MEMOISED: type = type(cache(len))


@contextmanager
def no_collection() -> Iterator[None]:
    """For work that makes many objects and little garbage: collecting during it is time lost."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


@cache
def freeze_heap() -> None:
    """Spare the collector all that is alive now. Only once, since those objects are then never collected."""
    gc.freeze()


class Constant:
    """An object that is known by its identity. A module must hold it, and it is pickled as its name there."""

    def __reduce__(self) -> tuple[Any, ...]:
        for title, module in list(sys.modules.items()):
            for name, value in vars(module).items() if title.startswith("sygide.") else ():
                if value is self:
                    return _constant, (title, name)
        raise pickle.PicklingError(f"no module holds {self!r}")


class Later(Generic[T]):
    """A value that a run seldom needs. It is pickled with the rest, and only read when asked for."""

    __slots__ = ("_reader", "_value")

    def __init__(self, value: T, reader: "Reader | None" = None) -> None:
        """With a reader, `value` is a rank among those that it has yet to read."""
        self._value: Any = value
        self._reader = reader

    def get(self) -> T:
        if self._reader:
            self._value, self._reader = self._reader.rest()[1][self._value], None
        found: T = self._value
        return found


def dumps(first: object, rest: object, shared: Sequence[object] = ()) -> bytes:
    """The `shared` objects are left out: a `Reader` is given its own."""
    stream = BytesIO()
    writer = _Writer(stream, shared)
    writer.dump(first)
    postponed, writer.postponed = writer.postponed, None
    writer.dump((rest, postponed))
    return stream.getvalue()


class Reader(pickle.Unpickler):
    """`load` gives the first part of what `dumps` wrote."""

    def __init__(self, content: bytes, shared: Sequence[object] = ()) -> None:
        self._stream = BytesIO(content)
        super().__init__(self._stream)
        self._shared = shared
        self._rest: tuple[Any, list[Any]] | None = None

    def rest(self) -> tuple[Any, list[Any]]:
        """The other part, and the values of the first part's `Later`s."""
        if self._rest is None:
            with no_collection(), self._stream:
                self._rest = self.load()
            self.memo.clear()
        return self._rest

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == (__name__, "_shared"):
            return self._shared.__getitem__
        if (module, name) == (__name__, "_postponed"):
            return partial(Later, reader=self)
        return super().find_class(module, name)


class _Writer(pickle.Pickler):
    def __init__(self, stream: BytesIO, shared: Sequence[object]) -> None:
        # Protocol 3 has no frames, and numbers its memo explicitly, so that parts can share objects.
        super().__init__(stream, 3, fix_imports=False)
        self._shared = {id(it): rank for rank, it in enumerate(shared)}
        self.postponed: list[Any] | None = []

    def reducer_override(self, it: Any) -> Any:
        if id(it) in self._shared:
            return _shared, (self._shared[id(it)],)
        if type(it) is Later:
            if self.postponed is None:
                return Later, (it.get(),)
            self.postponed.append(it.get())
            return _postponed, (len(self.postponed) - 1,)
        reducer = _reducer(it.__class__)
        return reducer(it) if reducer else NotImplemented


@cache
def _reducer(kind: Any) -> Callable[[Any], Any] | None:
    if kind is FunctionType:
        return _reduce_function
    if kind is _MEMOISED:
        return lambda it: (cache, (it.__wrapped__,)) if "<" in it.__qualname__ else NotImplemented
    if kind is object:
        return Constant.__reduce__
    if issubclass(kind, tuple) and hasattr(kind, "_fields"):
        return lambda it: (tuple.__new__, (kind, tuple(it)))
    if is_dataclass(kind) and "__slots__" in vars(kind) and vars(kind)["__dataclass_params__"].frozen:
        names = [it.name for it in fields(kind)]
        if len(names) > 1 and tuple(names) == vars(kind)["__match_args__"]:
            values = attrgetter(*names)  # Several times as fast as such a class's own way.
            return lambda it: (kind, values(it))
    return None


def _reduce_function(function: FunctionType) -> Any:
    if recipe := code.recipe(function):
        return code.made, recipe
    if function.__module__ is None:
        raise pickle.PicklingError("a part of a generated function cannot be made again")
    if "<" not in function.__qualname__:
        return NotImplemented
    cells = [cell.cell_contents for cell in function.__closure__ or ()]
    state = cells, function.__defaults__, function.__kwdefaults__
    return _closure, (function.__module__, marshal.dumps(function.__code__)), state, None, None, _fill


def _shared(rank: int) -> Any:
    raise pickle.UnpicklingError("only a Reader has the shared objects")


def _postponed(rank: int) -> Any:
    raise pickle.UnpicklingError("only a Reader has the postponed values")


def _constant(module: str, name: str) -> Any:
    return getattr(import_module(module), name)


def _closure(module: str, marshalled: bytes) -> FunctionType:
    body = marshal.loads(marshalled)
    cells = tuple(CellType() for _ in body.co_freevars)
    return FunctionType(body, vars(import_module(module)), closure=cells)


def _fill(function: FunctionType, state: tuple[Any, ...]) -> None:
    contents, function.__defaults__, function.__kwdefaults__ = state
    for cell, content in zip(function.__closure__ or (), contents, strict=True):
        cell.cell_contents = content
