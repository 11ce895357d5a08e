"""Colouring SYGMART text a line at a time. It must bear any half-typed line, so it does not parse."""

import re
from collections.abc import Collection

from sygide.core.names import NAME_PATTERN
from sygide.core.variables import Kind

_WORDS = "|".join(["DEFINIT", "DECLARE", "FIN", *(kind.value for kind in Kind)])
_NAME_ENDS = rf"(?!{NAME_PATTERN})"
_TOKEN = re.compile(
    rf"""(?P<comment>/\*.*?\*/)
    |(?P<open_comment>/\*.*)
    |(?P<string>'[^']*'?)
    |(?P<keyword>(?<![\w)'])&[A-Za-z]{{3,}}(?:-COM)?{_NAME_ENDS}(?!\s*[=<>])|(?:{_WORDS}){_NAME_ENDS})
    |(?P<builtin>[%$][A-Z]{{3,}}{_NAME_ENDS})
    |(?P<arrow>=>|--\s?>|(?<=[\s)])->(?=\s*\())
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
# Where conditions name no points, whatever opens a line before a colon is being declared.
NAMED = re.compile(rf"\s*(?P<rule>{NAME_PATTERN})\s*:")
# A dictionary's entry opens with its key: strings, values, or the ditto mark.
KEYED = re.compile(r"""\s*(?P<rule>(?:'[^']*'|[^\s':;=&/<]|\s(?![\s:]))++)\s*:""")


class SygmartTokenizer:
    """The state is 1 inside a comment, else 0. `builtins` are a language's own labels and functions."""

    def __init__(self, declared: re.Pattern[str] = _DECLARED, builtins: Collection[str] = ()) -> None:
        self._declared, self._builtins = declared, frozenset(builtins)

    def tokens(self, line: str, state: int) -> list[tuple[int, int, str]]:
        tokens = [
            (start, end, "builtin" if role == "plain" and line[start:end] in self._builtins else role)
            for start, end, role in self._scan(line, state)
        ]
        if not state and (declared := self._declared.match(line)):
            tokens.append((*declared.span("rule" if declared["rule"] else "grammar"), "name"))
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
