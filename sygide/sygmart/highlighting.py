"""Colouring SYGMART text a line at a time. It must bear any half-typed line, so it does not parse."""

import re

from sygide.core.names import NAME_PATTERN
from sygide.core.variables import Kind

_WORDS = "|".join(["DEFINIT", "DECLARE", "FIN", *(kind.value for kind in Kind)])
_NAME_ENDS = rf"(?!{NAME_PATTERN})"
_TOKEN = re.compile(
    rf"""(?P<comment>/\*.*?\*/)
    |(?P<open_comment>/\*.*)
    |(?P<string>'[^']*'?)
    |(?P<keyword>&[A-Za-z]{{3,}}{_NAME_ENDS}(?!\s*[=<>])|(?:{_WORDS}){_NAME_ENDS})
    |(?P<builtin>[%$][A-Z]{{3,}}{_NAME_ENDS})
    |(?P<arrow>=>|--\s?>)
    |(?P<list>\*(?:{NAME_PATTERN}|@)(?:<[^<>]*>)?\*)
    |(?P<number>[0-9]+{_NAME_ENDS})
    |(?P<plain>{NAME_PATTERN})
    |(?P<operator>[-+*/=<>!|&%$@?~^"])""",
    re.VERBOSE,
)
# What a line declares: a grammar, or a rule (unlike a condition's `X: w='a'`, no comparison follows).
_DECLARED = re.compile(
    rf"""\s*(?:(?i:&ENTREE|&GRAM)\s*:\s*(?P<grammar>{NAME_PATTERN})
    |(?!(?:{_WORDS}){_NAME_ENDS})(?=[^\W\d])(?P<rule>{NAME_PATTERN})\s*(?:\$\w+\s*)?(?:\([^()]*\)\s*)*:
     (?!\s*\(|\s*{NAME_PATTERN}\s*(?:[;.!<>]|=(?!>)|\(\s*{NAME_PATTERN}\s*=)))""",
    re.VERBOSE,
)


class SygmartTokenizer:
    """The state is 1 inside a comment, else 0."""

    def tokens(self, line: str, state: int) -> list[tuple[int, int, str]]:
        tokens = self._scan(line, state)
        if not state and (declared := _DECLARED.match(line)):
            tokens.append((*declared.span("grammar" if declared["grammar"] else "rule"), "name"))
        return [(start, end, role.removeprefix("open_")) for start, end, role in tokens if role != "plain"]

    def state_after(self, line: str, state: int) -> int:
        if ("*/" if state else "/*") not in line:
            return state
        return int(self._scan(line, state)[-1][2] == "open_comment")

    def _scan(self, line: str, state: int) -> list[tuple[int, int, str]]:
        if state and "*/" not in line:
            return [(0, len(line), "open_comment")]
        start = line.index("*/") + 2 if state else 0
        found = [(*token.span(), token.lastgroup or "") for token in _TOKEN.finditer(line, start)]
        return [(0, start, "comment"), *found] if state else found
