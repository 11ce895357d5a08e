"""The files of a corpus, read one after the other."""

import codecs
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path

from sygide.core.diagnostics import Diagnostic, SygideError, warning
from sygide.core.excerpt import Excerpt, Transcript
from sygide.core.limits import LARGEST_FILE
from sygide.core.names import listed
from sygide.core.source import Source
from sygide.formats import FORMATS, Format, format_of, sniff
from sygide.workspace.corpus.cutting import Batch, Cutter
from sygide.workspace.corpus.decoding import BLOCK, DAMAGED, Decoder

Recognise = Callable[[str, str], Format | None]  # from a file's name and its text


@dataclass(frozen=True)
class Document:
    name: str  # `-` for standard input
    relative: Path  # its place in a folder of outputs

    @property
    def shown(self) -> str:
        return "<stdin>" if self.name == "-" else self.name

    @property
    def size(self) -> int | None:
        return Path(self.name).stat().st_size if self.name != "-" and os.path.isfile(self.name) else None  # noqa: PTH113


@dataclass(frozen=True)
class Opened:
    """What follows comes from this document."""

    document: Document
    format: Format
    has_mark: bool = False  # UTF-8's


@dataclass(frozen=True)
class Closed:
    is_whole: bool = True


Piece = Opened | Batch | Diagnostic | Closed


def documents_in(folder: Path, format_name: str | None, takes_text: bool) -> list[Document]:
    """At any depth, in name order. If a format is named, only the endings of others are left out."""

    def is_wanted(name: str) -> bool:
        found = format_of(name)
        if format_name:
            return found is None or found.name == format_name
        return bool(found and (found.holds_trees or takes_text))

    def refuse(error: OSError) -> None:
        raise SygideError(f"cannot read the folder {error.filename}: {error.strerror}")

    paths: list[Path] = []
    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        wanted = (it for it in names if not it.startswith(".") and is_wanted(it))
        paths += (Path(parent, name) for name in wanted)
    return [
        Document(str(it), it.relative_to(folder)) for it in sorted(paths) if it.is_file() or not it.exists()
    ]


def chosen_format(name: str, start: Source, given: str | None, recognise: Recognise | None) -> Format:
    """That of an input which starts so, unless its name is `given`."""
    if given:
        name = f"input{FORMATS[given].endings[0]}"
    format_ = recognise(name, start.text) if recognise else format_of(name) or sniff(start.text)
    if format_ is None and start.text.strip():
        readable = listed((name for name, format_ in FORMATS.items() if format_.readable), "or")
        raise SygideError(f"cannot tell this input's format; give it with --from {readable}", start.span(0))
    return format_ or FORMATS["bracket"]


def no_input() -> Iterator[Piece]:
    """One run, for a pipeline that needs none."""
    text = FORMATS["text"]
    yield from (
        Opened(Document("input", Path("input")), text),
        Batch(Excerpt("input", "\n"), text, [(0, 1)]),
        Closed(),
    )


class Reader:
    def __init__(self, recognise: Recognise, format_name: str | None, keeps_texts: bool) -> None:
        """It keeps whole texts, on disk, for a grammar that looks at them."""
        self.recognise, self.format_name, self._kept = recognise, format_name, ExitStack()
        self.transcripts: Path | None = None
        if keeps_texts:
            from tempfile import TemporaryDirectory  # Most runs start faster without it.

            self.transcripts = Path(self._kept.enter_context(TemporaryDirectory(prefix="sygide-")))

    def close(self) -> None:
        self._kept.close()

    def pieces(self, documents: Iterable[Document]) -> Iterator[Piece]:
        for number, document in enumerate(documents):
            try:
                yield from self._pieces(document, number)
                yield Closed()
            except SygideError as error:
                yield from (error.diagnostic, Closed(is_whole=False))
            except OSError as error:
                yield from (
                    Diagnostic(f"cannot read {document.shown}: {error.strerror}"),
                    Closed(is_whole=False),
                )

    def _pieces(self, document: Document, number: int) -> Iterator[Piece]:
        with ExitStack() as stack:
            name, start = document.name, Excerpt(document.shown, "")
            stream = sys.stdin.buffer if name == "-" else stack.enter_context(Path(name).open("rb"))
            decoder = Decoder(stream, document.shown)
            blocks = decoder.blocks()
            head = next(blocks, "") + next(blocks, "")
            # The end of a text tells it from a tree, and so the sample ends where a tree could.
            sample = head[: head.rfind(")") + 1] if len(head) > BLOCK and _is_all_brackets(head) else head
            format_ = chosen_format(name, Source(start.path, sample), self.format_name, self.recognise)
            yield Opened(document, format_, decoder.encoding.mark == codecs.BOM_UTF8)
            blocks = chain([head], blocks)
            if self.transcripts:
                start = replace(start, whole=_transcribed(blocks, self.transcripts / str(number), document))
                again = stack.enter_context(
                    (self.transcripts / str(number)).open(encoding="utf-8", newline="")
                )
                blocks = iter(lambda: "".join(again.readlines(BLOCK)), "")
            piece = None
            for piece in Cutter(start, blocks, format_).batches():
                yield replace(piece, codec=decoder.encoding.codec) if isinstance(piece, Batch) else piece
            if piece is None:
                yield warning(f"{document.shown} is empty")


def _is_all_brackets(text: str) -> bool:
    return 4 * text.count("(") > len(text.split())


def _transcribed(blocks: Iterable[str], path: Path, document: Document) -> Transcript:
    characters, may_be_endless = 0, document.size is None
    with path.open("wb") as stream:
        for block in blocks:
            characters += len(block)
            stream.write(block.replace(DAMAGED, "\0").encode())
            if may_be_endless and characters > LARGEST_FILE:
                most = f"{LARGEST_FILE // 10**6} MB, the most that is kept of a pipe"
                raise SygideError(f"{document.shown} is over {most}; give it as a file")
        return Transcript(path, characters, stream.tell())
