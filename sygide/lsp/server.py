"""The protocol's messages, and what answers each."""

import asyncio
from collections.abc import Callable
from functools import wraps
from importlib.metadata import version
from typing import Any, TypeVar

from lsprotocol import types
from pygls.capabilities import get_capability
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from sygide.core.diagnostics import SygideError
from sygide.lsp import symbols, tokens
from sygide.lsp.diagnostics import Board
from sygide.lsp.hover import help_at
from sygide.lsp.positions import Ruler
from sygide.lsp.projects import Projects, View, encoding_of
from sygide.workspace.highlighting import tokenizer_for
from sygide.workspace.language.service import Place

P = TypeVar("P")
T = TypeVar("T")

_PAUSE_SECONDS = 0.15  # in the typing, before a check


class Server(LanguageServer):
    """One thread does all the work, since a project's caches are not made for two."""

    def __init__(self) -> None:
        # Whole texts, since pygls would apply a partial edit to the wrong line after a form feed.
        super().__init__("sygide", version("sygide"), text_document_sync_kind=types.TextDocumentSyncKind.Full)
        self.projects, self._board = Projects(self.check_soon), Board()
        self._timer: asyncio.TimerHandle | None = None

    def check_soon(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = asyncio.get_running_loop().call_later(_PAUSE_SECONDS, self._check)

    def place_of(self, asked: Any) -> tuple[View, Place]:
        view, path = self.projects.find(self.workspace, asked.text_document.uri)
        return view, Place(path, *view.ruler(path).place(asked.position))

    def _check(self) -> None:
        try:
            for update in self._board.updates(self.projects.views(self.workspace)):
                self.text_document_publish_diagnostics(update)
        except Exception as error:  # noqa: BLE001 - No request is there to carry it to the editor.
            message = f"a fault in sygide itself ({type(error).__name__}: {error})"
            self.window_show_message(types.ShowMessageParams(types.MessageType.Error, message))


server = Server()


def _or_nothing(answer: Callable[[P], T]) -> Callable[[P], T | None]:
    """An editor asks about any file that it shows, and wants no complaint."""

    @wraps(answer)
    def quietly(asked: P) -> T | None:
        try:
            return answer(asked)
        except SygideError:
            return None

    return quietly


def _or_refusal(answer: Callable[[P], T]) -> Callable[[P], T]:
    @wraps(answer)
    def with_reason(asked: P) -> T:
        try:
            return answer(asked)
        except SygideError as error:
            fault = error.diagnostic
            where = f" ({fault.span.path}, line {fault.span.line})" if fault.span else ""
            raise JsonRpcException(
                f"{fault.message}{where}", types.LSPErrorCodes.RequestFailed.value
            ) from None

    return with_reason


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
@server.feature(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
def changed(ls: Server, _: object) -> None:
    ls.check_soon()


@server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=symbols.SIGNS))
@_or_nothing
def complete(asked: types.CompletionParams) -> list[types.CompletionItem]:
    return symbols.completions(*server.place_of(asked))


@server.feature(types.TEXT_DOCUMENT_HOVER)
@_or_nothing
def hover(asked: types.HoverParams) -> types.Hover | None:
    formats = get_capability(server.client_capabilities, "text_document.hover.content_format") or ()
    content = help_at(*server.place_of(asked), in_markdown=types.MarkupKind.Markdown in formats)
    return types.Hover(content) if content else None


@server.feature(types.TEXT_DOCUMENT_DEFINITION)
@_or_nothing
def definitions(asked: types.DefinitionParams) -> list[types.Location]:
    view, place = server.place_of(asked)
    return [view.location(span) for span in view.service.definitions(place)]


@server.feature(types.TEXT_DOCUMENT_REFERENCES)
@_or_nothing
def references(asked: types.ReferenceParams) -> list[types.Location]:
    view, place = server.place_of(asked)
    unwanted = [] if asked.context.include_declaration else view.service.definitions(place)
    starts = {(it.path, it.line, it.column) for it in unwanted}
    return [
        view.location(it) for it in view.service.uses(place) if (it.path, it.line, it.column) not in starts
    ]


@server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
@_or_refusal
def prepare_rename(asked: types.PrepareRenameParams) -> types.Range:
    view, place = server.place_of(asked)
    return view.location(view.service.renameable_span(place)).range


@server.feature(types.TEXT_DOCUMENT_RENAME)
@_or_refusal
def rename(asked: types.RenameParams) -> types.WorkspaceEdit:
    view, place = server.place_of(asked)
    view.service.rename(place, asked.new_name)  # It refuses what would change a meaning.
    changes: dict[str, list[types.TextEdit]] = {}
    for location in map(view.location, view.service.uses(place)):
        changes.setdefault(location.uri, []).append(types.TextEdit(location.range, asked.new_name))
    return types.WorkspaceEdit(changes)


@server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
@_or_nothing
def outline(asked: types.DocumentSymbolParams) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
    view, path = server.projects.find(server.workspace, asked.text_document.uri)
    nests = "text_document.document_symbol.hierarchical_document_symbol_support"
    if get_capability(server.client_capabilities, nests):
        return symbols.outline(view, path)
    return symbols.flat_outline(view, path)


@server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, tokens.LEGEND)
def colours(asked: types.SemanticTokensParams) -> types.SemanticTokens:
    uri = asked.text_document.uri
    try:
        view, path = server.projects.find(server.workspace, uri)
        kind = view.service.texts.project.kind_of(path)
    except SygideError:
        kind = None
    ruler = Ruler(server.workspace.get_text_document(uri).source, encoding_of(server.workspace))
    return types.SemanticTokens(tokens.encoded(ruler, tokenizer_for(uri, kind)))
