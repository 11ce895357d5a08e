"""Diagnostics placed within one statement, which stay true when the statement moves in its file."""

from contextlib import AbstractContextManager
from typing import NamedTuple

from sygide.core.diagnostics import Severity

At = tuple[int, int]  # offsets from the start of the statement


class Note(NamedTuple):
    message: str
    at: At
    severity: Severity = Severity.ERROR


class Fault(Exception):
    """An error that stops the compilation of one part of a statement."""

    def __init__(self, message: str, at: At) -> None:
        super().__init__(message, at)
        self.note = Note(message, at)


class Notes(list[Note]):
    @property
    def failed(self) -> bool:
        return any(note.severity is Severity.ERROR for note in self)

    def error(self, message: str, at: At) -> None:
        self.append(Note(message, at))

    def warn(self, message: str, at: At) -> None:
        self.append(Note(message, at, Severity.WARNING))

    def guard(self) -> AbstractContextManager[None]:
        """Note a fault and carry on, so that one error hides no other."""
        return self

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if isinstance(error, Fault):
            self.append(error.note)
        elif isinstance(error, (RecursionError, MemoryError, SyntaxError)):  # Python's own bounds on nesting
            self.error("this is too long or too deeply nested; split it", (0, 1))
        else:
            return False
        return True
