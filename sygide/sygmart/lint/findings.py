"""A warning with a name, by which a comment can silence it."""

import re
from typing import NamedTuple

from sygide.core.notes import At
from sygide.sygmart.statements import Compilation, Statement

_ALLOWANCE = re.compile(r"/\*\s*allow\b(.*?)\*/", re.IGNORECASE | re.DOTALL)


class Finding(NamedTuple):
    name: str
    message: str
    at: At | None = None


def report(finding: Finding | None, statement: Statement, compilation: Compilation) -> None:
    if finding and finding.name not in _allowed(statement):
        message = f"{finding.message} (if this is meant, add /* allow {finding.name} */)"
        compilation.warn(statement, message, finding.at)


def _allowed(statement: Statement) -> list[str]:
    """The names in comments on the statement's lines, or alone on the line above."""
    span, source = statement.span(), statement.source
    lines = [source.line(number) for number in range(span.line, span.end_line + 1)]
    if span.line > 1 and _ALLOWANCE.fullmatch(above := source.line(span.line - 1).strip()):
        lines.append(above)
    return re.findall(r"[\w-]+", " ".join(_ALLOWANCE.findall("\n".join(lines))).lower())
