"""What word processors put in place of straight quotes and plain spaces."""

import re
from dataclasses import replace
from functools import lru_cache

from sygide.core.diagnostics import Diagnostic
from sygide.core.names import lazy_pattern

CURLY_QUOTES = "‘’‚“”„«»‹›´`"
_NO_BREAK = "[\xa0\u2007\u202f]"
NO_BREAK_SPACE = lazy_pattern(_NO_BREAK)

_CURLY = lazy_pattern(f"[{CURLY_QUOTES}]")
_COMMENT = r"/\*.*?(?:\*/|$)|[%#](?:\s|$).*"
_QUOTED = r"""'(?:[^'\\\r\n]|\\.)*+'|"(?:[^"\\\r\n]|\\.)*+\""""
_NOT_CODE = lazy_pattern(rf"^(?:(?!/\*).)*?\*/|{_COMMENT}|{_QUOTED}")
_QUOTED_OR_NO_BREAK = lazy_pattern(rf"{_QUOTED}|({_NO_BREAK})")
_LONGEST_LINE = 2000  # that is searched


def with_quote_advice(diagnostic: Diagnostic) -> Diagnostic:
    """An error on a line where a curly quote stands for a straight one says so, whatever the notation."""
    span = diagnostic.span
    if not (span and diagnostic.is_error) or "typographic" in diagnostic.message:
        return diagnostic
    if curly := _stray_quote(span.line_text):
        advice = f"the {curly} on this line is a typographic quote: write a straight one"
        return replace(diagnostic, message=f"{diagnostic.message}; {advice}")
    return diagnostic


@lru_cache(maxsize=1)  # A line may have many errors.
def _stray_quote(line: str) -> str | None:
    line = line[:_LONGEST_LINE]
    code = _NOT_CODE.sub(" ", line)
    # A straight quote that is left over has lost its partner, which the wrong pairs may hide.
    found = _CURLY.search(line if re.search("['\"]", code) else code)
    return found[0] if found else None


def plainly_spaced(text: str) -> str:
    """With a space for each no-break space outside quotes, for parsers that are not ours. No place moves."""
    if not NO_BREAK_SPACE.search(text):
        return text
    return _QUOTED_OR_NO_BREAK.sub(lambda found: " " if found[1] else found[0], text)
