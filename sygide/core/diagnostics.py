"""Errors and warnings, with their place."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum

from sygide.core.source import Span

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_EXCERPT_WIDTH = 120


class Severity(Enum):
    ERROR = "error"
    WARNING = "warning"


@dataclass(frozen=True, slots=True)
class Diagnostic:
    message: str
    span: Span | None = None
    severity: Severity = Severity.ERROR

    @property
    def is_error(self) -> bool:
        return self.severity is Severity.ERROR

    def render(self) -> str:
        """`file:line:column: error: message`, then the line with a caret."""
        headline = printable(f"{self.span or 'sygide'}: {self.severity.value}: {self.message}")
        return f"{headline}\n{_excerpt(self.span)}" if self.span and self.span.line_text else headline


class SygideError(Exception):
    """A fault in what the user gave: a grammar, an input or a file."""

    def __init__(self, message: str, span: Span | None = None) -> None:
        super().__init__(message, span)
        self.diagnostic = Diagnostic(message, span)

    def __str__(self) -> str:
        return self.diagnostic.render()


class LimitError(SygideError):
    """A run was stopped because it is endless, or seems so."""


def warning(message: str, span: Span | None = None) -> Diagnostic:
    return Diagnostic(message, span, Severity.WARNING)


def has_errors(diagnostics: Iterable[Diagnostic]) -> bool:
    return any(diagnostic.is_error for diagnostic in diagnostics)


def printable(text: str) -> str:
    """The text on one line, with a visible stand-in for each character that a terminal would obey."""
    return _CONTROL.sub(lambda found: chr(0x2400 + ord(found[0])) if found[0] < " " else "\ufffd", text)


def _excerpt(span: Span) -> str:
    from rich.cells import cell_len  # Only a faulty run pays for this import.

    line = printable(span.line_text.replace("\t", " "))
    start = span.column - 1
    end = span.end_column - 1 if span.end_line == span.line else len(line)
    left = max(0, start - _EXCERPT_WIDTH // 2) if len(line) > _EXCERPT_WIDTH else 0
    right = left + _EXCERPT_WIDTH
    opening, closing = "…" * (left > 0), "…" * (right < len(line))
    caret = " " * cell_len(opening + line[left:start]) + "^" * max(1, cell_len(line[start : min(end, right)]))
    return f"  {opening}{line[left:right]}{closing}\n  {caret}"
