"""An editor for the tests: pygls's client, talking to a real `sygide lsp`. It counts places by itself."""

import asyncio
import re
import sys
from contextlib import asynccontextmanager
from functools import cache
from itertools import accumulate
from pathlib import Path
from urllib.parse import unquote

from lsprotocol import types
from pygls.lsp.client import LanguageClient

CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
COMMAND = (sys.executable, "-m", "sygide", "lsp")
RICH = types.TextDocumentClientCapabilities(
    hover=types.HoverClientCapabilities(content_format=[types.MarkupKind.Markdown]),
    document_symbol=types.DocumentSymbolClientCapabilities(hierarchical_document_symbol_support=True),
)


def path_of(uri):
    return Path(unquote(uri.removeprefix("file://")))


@cache
def lines_of(text):
    lines = re.split(r"(?<=\n)", text)
    return lines, [0, *accumulate(map(len, lines))]


class Editor(LanguageClient):
    def __init__(self):
        super().__init__("editor", "1")
        self.texts, self.versions, self.published, self.complaints = {}, {}, {}, []
        self._news = asyncio.Event()

        @self.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def published(params):
            self.published[path_of(params.uri)] = params
            self._news.set()

        @self.feature(types.WINDOW_SHOW_MESSAGE)
        def shown(params):
            self.complaints.append(params.message)

    def report_server_error(self, error, source):
        self.complaints.append(error)

    def text(self, file):
        return self.texts[file] if file in self.texts else file.read_bytes().decode()

    def open(self, file, text=None):
        self.texts[file], self.versions[file] = self.text(file) if text is None else text, 1
        self.published.pop(file, None)
        item = types.TextDocumentItem(file.as_uri(), "sygide", 1, self.texts[file])
        self.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def change(self, file, old, new):
        assert old in self.texts[file]
        self.texts[file] = self.texts[file].replace(old, new)
        self.versions[file] += 1
        document = types.VersionedTextDocumentIdentifier(self.versions[file], file.as_uri())
        whole = types.TextDocumentContentChangeWholeDocument(self.texts[file])
        self.text_document_did_change(types.DidChangeTextDocumentParams(document, [whole]))

    def close(self, file):
        del self.texts[file], self.versions[file]
        self.text_document_did_close(
            types.DidCloseTextDocumentParams(types.TextDocumentIdentifier(file.as_uri()))
        )

    async def problems(self, file, wanted=lambda found: True):
        """Waits for those of the latest version, and until they are as wanted."""
        while not (
            (it := self.published.get(file))
            and it.version == self.versions.get(file)
            and wanted(it.diagnostics)
        ):
            self._news.clear()
            await self._news.wait()
        return list(it.diagnostics)

    def at(self, file, marked):
        """The arguments of a request about the place of ‸ in a stretch of the file."""
        text, (codec, unit) = self.text(file), CODECS[self.encoding]
        lines = re.split(r"\r\n|\n", text[: text.index(marked.replace("‸", "")) + marked.index("‸")])
        position = types.Position(len(lines) - 1, len(lines[-1].encode(codec)) // unit)
        return {"text_document": types.TextDocumentIdentifier(file.as_uri()), "position": position}

    def offset(self, file, position):
        (lines, starts), (codec, unit) = lines_of(self.text(file)), CODECS[self.encoding]
        before = lines[position.line].encode(codec)[: position.character * unit].decode(codec)
        return starts[position.line] + len(before)

    def covered(self, file, where):
        return self.text(file)[self.offset(file, where.start) : self.offset(file, where.end)]

    def edited(self, file, edits):
        text = self.text(file)
        for edit in sorted(edits, key=lambda it: it.range.start, reverse=True):
            text = (
                text[: self.offset(file, edit.range.start)]
                + edit.new_text
                + text[self.offset(file, edit.range.end) :]
            )
        return text

    async def hover(self, file, marked):
        found = await self.text_document_hover_async(types.HoverParams(**self.at(file, marked)))
        return found and found.contents.value

    async def complete(self, file, marked):
        items = await self.text_document_completion_async(types.CompletionParams(**self.at(file, marked)))
        return {it.label: it for it in items}

    async def definitions(self, file, marked):
        return self._places(
            await self.text_document_definition_async(types.DefinitionParams(**self.at(file, marked)))
        )

    async def references(self, file, marked, declaration=True):
        asked = types.ReferenceParams(context=types.ReferenceContext(declaration), **self.at(file, marked))
        return self._places(await self.text_document_references_async(asked))

    async def rename(self, file, marked, new):
        edit = await self.text_document_rename_async(
            types.RenameParams(new_name=new, **self.at(file, marked))
        )
        return {path_of(uri): self.edited(path_of(uri), edits) for uri, edits in edit.changes.items()}

    async def outline(self, file):
        asked = types.DocumentSymbolParams(types.TextDocumentIdentifier(file.as_uri()))
        return await self.text_document_document_symbol_async(asked)

    async def colours(self, file):
        asked = types.SemanticTokensParams(types.TextDocumentIdentifier(file.as_uri()))
        data, found, line, start = (await self.text_document_semantic_tokens_full_async(asked)).data, [], 0, 0
        for down, right, width, kind, _ in zip(*[iter(data)] * 5, strict=True):
            line, start = line + down, right if down else start + right
            where = types.Range(types.Position(line, start), types.Position(line, start + width))
            found.append(
                (self.covered(file, where), self.offers.semantic_tokens_provider.legend.token_types[kind])
            )
        return found

    def _places(self, locations):
        files = ((path_of(it.uri), it.range) for it in locations or ())
        return sorted((file.name, where.start.line + 1, self.covered(file, where)) for file, where in files)


@asynccontextmanager
async def editing(workspace=None, encoding=None, features=RICH, **options):
    editor = Editor()
    await editor.start_io(*COMMAND, **options)
    try:
        general = types.GeneralClientCapabilities(position_encodings=[encoding]) if encoding else None
        capabilities = types.ClientCapabilities(general=general, text_document=features)
        hello = await editor.initialize_async(
            types.InitializeParams(capabilities, root_uri=workspace and workspace.as_uri())
        )
        editor.offers, editor.encoding = hello.capabilities, encoding or "utf-16"
        assert editor.offers.position_encoding == editor.encoding
        editor.initialized(types.InitializedParams())
        async with asyncio.timeout(120):
            yield editor
        assert editor.complaints == []
    finally:
        await asyncio.wait_for(editor.shutdown_async(None), 60)
        editor.exit(None)
        await editor.stop()
