"""Symbols, as an outline and as completions."""

from lsprotocol import types
from lsprotocol.types import CompletionItemKind, SymbolKind

from sygide.core.symbols import Symbol
from sygide.lsp.projects import View
from sygide.workspace.language.service import Place

SIGNS = ("&", "%", "$")
# The nearest that the protocol has, by the name that both its lists of kinds use. It chooses the icon.
_KINDS = {
    "definition": "Module",
    "block": "Module",
    "grammar": "Class",
    "rule": "Function",
    "procedure": "Function",
    "predicate": "Function",
    "symbol": "Class",
    "format": "Struct",
    "value": "EnumMember",
    "label": "Property",
    "key": "Constant",
    "keyword": "Keyword",
}


def completions(view: View, place: Place) -> list[types.CompletionItem]:
    found, ruler = view.service.completions(place), view.ruler(place.path)
    before = ruler.source.line(place.line)[: found.column - 1]
    start, cursor = ruler.position(place.line, found.column), ruler.position(place.line, place.column)
    with_sign = types.Position(start.line, max(0, start.character - 1))
    items: dict[str, types.CompletionItem] = {}
    for symbol in found.symbols:
        has_sign = symbol.name.startswith(SIGNS) and before.endswith(symbol.name[0])
        item = types.CompletionItem(
            symbol.name,
            kind=CompletionItemKind[_kind(symbol)],
            detail=_note(symbol) if symbol.path else symbol.detail,
            sort_text=f"{len(items):06}",
            filter_text=symbol.name if has_sign else symbol.name.lstrip("".join(SIGNS)),
            text_edit=types.TextEdit(types.Range(with_sign if has_sign else start, cursor), symbol.name),
        )
        items.setdefault(symbol.name, item)
    return list(items.values())


def outline(view: View, path: str) -> list[types.DocumentSymbol]:
    """Each symbol reaches to the next that is not under it."""
    ruler, top = view.ruler(path), list[types.DocumentSymbol]()
    end = ruler.position(*ruler.source.position(len(ruler.source.text)))
    holders: list[tuple[int, types.DocumentSymbol, list[types.DocumentSymbol]]] = []
    for symbol, span in view.service.outline(path):
        name, children = ruler.range(span), list[types.DocumentSymbol]()
        while holders and holders[-1][0] >= symbol.depth:
            _, done, _ = holders.pop()
            done.range.end = max(name.start, done.selection_range.end)
        kind, whole = SymbolKind[_kind(symbol)], types.Range(name.start, end)
        entry = types.DocumentSymbol(symbol.name, kind, whole, name, _note(symbol), children=children)
        (holders[-1][2] if holders else top).append(entry)
        holders.append((symbol.depth, entry, children))
    return top


def flat_outline(view: View, path: str) -> list[types.SymbolInformation]:
    entries = view.service.outline(path)
    return [
        types.SymbolInformation(location=view.location(span), name=it.name, kind=SymbolKind[_kind(it)])
        for it, span in entries
    ]


def _kind(symbol: Symbol) -> str:
    return _KINDS.get(symbol.kind, "Variable")


def _note(symbol: Symbol) -> str:
    return f"{symbol.kind} {symbol.detail}".rstrip()
