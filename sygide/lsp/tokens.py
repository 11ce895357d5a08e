"""The IDE's colours, as semantic tokens."""

from collections.abc import Iterator
from itertools import groupby

from lsprotocol.types import SemanticTokensLegend

from sygide.core.source import LINE_END
from sygide.lsp.positions import Ruler
from sygide.workspace.highlighting import Tokenizer

# Editors' themes only know the protocol's own types.
_TYPES = {
    "comment": "comment",
    "string": "string",
    "keyword": "keyword",
    "builtin": "macro",
    "arrow": "keyword",
    "list": "type",
    "number": "number",
    "operator": "operator",
    "name": "function",
}
LEGEND = SemanticTokensLegend(list(dict.fromkeys(_TYPES.values())), [])
_RANKS = {role: LEGEND.token_types.index(name) for role, name in _TYPES.items()}


def encoded(ruler: Ruler, tokenizer: Tokenizer) -> list[int]:
    """Five numbers a token, whose place is counted from the one before."""
    data: list[int] = []
    state = last_row = last_start = 0
    for row, line in enumerate(LINE_END.split(ruler.source.text)):
        start = 0
        for text, role in _stretches(line, tokenizer.tokens(line, state)):
            width = ruler.width(text)
            if role:
                data += row - last_row, start - last_start * (row == last_row), width, _RANKS[role], 0
                last_row, last_start = row, start
            start += width
        state = tokenizer.state_after(line, state)
    return data


def _stretches(line: str, tokens: list[tuple[int, int, str]]) -> Iterator[tuple[str, str]]:
    """The whole line, in pieces that do not overlap."""
    roles = [""] * len(line)
    for start, end, role in tokens:
        roles[start:end] = [role] * (end - start)
    end = 0
    for role, run in groupby(roles):
        start, end = end, end + len(list(run))
        yield line[start:end], role
