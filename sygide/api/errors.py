"""The one exception that a caller sees."""

from collections.abc import Iterator
from contextlib import contextmanager

from sygide.core.diagnostics import SygideError


class Error(Exception):
    """A fault in a grammar, an input or a choice. Lines and columns count from 1."""

    __module__ = "sygide"  # as a traceback names it

    message: str
    path: str | None = None
    line: int | None = None
    column: int | None = None

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.message = message


@contextmanager
def public_errors() -> Iterator[None]:
    try:
        yield
    except SygideError as fault:
        error = Error(fault.diagnostic.message)
        if span := fault.diagnostic.span:
            error.path, error.line, error.column = span.path, span.line, span.column
            error.args = (str(fault),)
        raise error from None
