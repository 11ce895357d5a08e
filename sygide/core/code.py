"""Writing Python functions. Users' text enters them only through `Code.constant`."""

import marshal
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from types import FunctionType
from typing import Any


class Code:
    def __init__(self) -> None:
        self._lines: list[str] = []
        self._constants: dict[str, Any] = {}
        self._count = 0
        self.indent = 0

    @property
    def text(self) -> str:
        return "\n".join(self._lines)

    def fresh(self, stem: str) -> str:
        self._count += 1
        return f"{stem}_{self._count}"

    def constant(self, value: object) -> str:
        """Code that gives this value."""
        if value is None or (type(value) is int and value.bit_length() < 64):
            return f"({value})" if value and value < 0 else repr(value)
        name = self.fresh(getattr(value, "__name__", "k").strip("<>"))
        self._constants[name] = value
        return name

    def call(self, function: object, *arguments: str) -> str:
        return f"{self.constant(function)}({', '.join(arguments)})"

    def line(self, text: str) -> None:
        self._lines.append("    " * self.indent + text)

    def open(self, header: str) -> None:
        """Start a block that lasts until `indent` is set back."""
        self.line(f"{header}:")
        self.indent += 1

    @contextmanager
    def block(self, header: str) -> Iterator[None]:
        indent = self.indent
        self.open(header)
        length = len(self._lines)
        try:
            yield
        finally:
            if len(self._lines) == length:
                self.line("pass")
            self.indent = indent

    def load(self, name: str) -> Any:
        """Compile what was written, and give its function of this name."""
        return made(_marshalled(self.text), dict(self._constants), name)


@lru_cache(maxsize=1024)
def _marshalled(text: str) -> bytes:
    """Rules that differ only by their constants have the same text."""
    return marshal.dumps(compile(text, "<generated>", "exec"))


def made(marshalled: bytes, constants: dict[str, Any], name: str, rank: int | None = None) -> Any:
    """The function of this name; with a rank, one of the tuple of this name.

    Each has code of its own, since Python tunes code to the namespace that it runs in.
    """
    namespace = {**constants, "__recipe__": (marshalled, constants, name)}
    exec(marshal.loads(marshalled), namespace)
    return namespace[name] if rank is None else namespace[name][rank]


def recipe(function: FunctionType) -> tuple[Any, ...] | None:
    """The arguments with which `made` gives this function again, if it is a generated one."""
    found: tuple[Any, ...] | None = function.__globals__.get("__recipe__")
    loaded = found and function.__globals__[found[2]]
    if found and isinstance(loaded, tuple) and function in loaded:
        return *found, loaded.index(function)
    return found if loaded is function else None


def as_tuple(items: list[str]) -> str:
    return f"({''.join(f'{item}, ' for item in items)})"
