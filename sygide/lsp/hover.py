"""What is said of the name under the cursor."""

import re
from typing import NamedTuple

from lsprotocol.types import MarkupContent, MarkupKind

from sygide.core.events import RuleInfo
from sygide.core.names import composed
from sygide.core.symbols import Symbol
from sygide.lsp.projects import View
from sygide.workspace.language.service import Place

_MOST_MEANINGS = 5


class _Paragraph(NamedTuple):
    text: str
    is_code: bool = False

    def markdown(self) -> str:
        if not self.is_code:
            return re.sub(r"[\\`*_\[\]<>&#|~$]", r"\\\g<0>", self.text)
        fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", self.text))])
        return f"{fence}text\n{self.text}\n{fence}"


def help_at(view: View, place: Place, in_markdown: bool) -> MarkupContent | None:
    """A rule's expansion comes with its name, and with all in the rule that is not a declared name."""
    symbols = view.service.meanings(place)[:_MOST_MEANINGS]
    paragraphs = []
    for symbol in symbols:
        title, text = (
            (str(symbol), f"Declared in {symbol.path}.") if symbol.path else (symbol.name, symbol.detail)
        )
        paragraphs += [_Paragraph(title, is_code=True), _Paragraph(text)]
    declared = [it for it in symbols if it.path]
    for rule in view.build.rules:
        if rule.expansion and (_is_named(rule, declared, view) if declared else _holds(rule, place)):
            lines = rule.expansion.replace("\n", "\n" + " " * (len(rule.name) + 4))
            paragraphs.append(_Paragraph(f"{rule.name} => {lines}", is_code=True))
            break
    if not paragraphs:
        return None
    texts = (it.markdown() if in_markdown else it.text for it in paragraphs)
    return MarkupContent(MarkupKind.Markdown if in_markdown else MarkupKind.PlainText, "\n\n".join(texts))


def _is_named(rule: RuleInfo, symbols: list[Symbol], view: View) -> bool:
    namesakes = (it for it in symbols if composed(it.name) == composed(rule.name))
    return any(
        _holds(rule, Place(it.path, *view.ruler(it.path).source.position(it.start))) for it in namesakes
    )


def _holds(rule: RuleInfo, place: Place) -> bool:
    span = rule.span
    return span.path == place.path and (span.line, span.column) <= place[1:] < (
        span.end_line,
        span.end_column,
    )
