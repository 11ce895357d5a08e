"""Writing Python functions. Users' text enters them only through `Code.constant`."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


class Code:
    def __init__(self) -> None:
        self._lines: list[str] = []
        self._constants: dict[str, Any] = {}
        self._count = 0
        self.indent = 0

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
        namespace = dict(self._constants)
        exec(compile("\n".join(self._lines), "<generated>", "exec"), namespace)
        return namespace[name]


def as_tuple(items: list[str]) -> str:
    return f"({''.join(f'{item}, ' for item in items)})"
