"""The one place where users' files are decoded and written."""

import codecs
import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from sygide.core.diagnostics import SygideError
from sygide.core.limits import LARGEST_FILE
from sygide.core.source import Source

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_NOT_PLAIN = {
    "PK\3\4": "a word processor's document or an archive; save it as plain text, or unpack it",
    "\x1f‹": "compressed; unpack it",  # gzip's two bytes, as each code page reads them
    "\x1f\x8b": "compressed; unpack it",
    "%PDF-": "a PDF; copy its text to a plain text file",
    "{\\rtf": "rich text (RTF); save it as plain text",
}
_BINARY_MARKS = tuple(mark.encode("latin-1", "ignore") for mark in _NOT_PLAIN)
_NOT_IN_CP1252 = b"\x81\x8d\x8f\x90\x9d"
_SURELY_UTF_8 = "éèêçüö’"  # No text in a code page holds their bytes, which it would show as Ã©, Ã¨…
_BLOCK = 1 << 22


@dataclass(frozen=True, slots=True)
class Encoding:
    """How a file was saved, so that it can be saved the same way."""

    codec: str = "utf-8"
    mark: bytes = b""

    def encode(self, text: str) -> bytes:
        return self.mark + text.encode(self.codec)


def decode(data: bytes, path: str, encoding: Encoding | None = None) -> tuple[str, Encoding]:
    """The text, its line ends untouched, and the encoding that gives the same bytes back."""
    encoding = encoding or detect(data)
    body = data[len(encoding.mark) :]
    try:
        text = body.decode(encoding.codec)
    except UnicodeDecodeError as error:
        readable = Source(path, body.decode(encoding.codec, "replace"))
        check_is_text(readable.text, path)
        place = readable.span(len(body[: error.start].decode(encoding.codec, "replace")))
        raise SygideError(damage_message(encoding.codec), place) from None
    check_is_text(text, path)
    return text, encoding


def check_is_text(start: str, path: str) -> None:
    kind = next((kind for mark, kind in _NOT_PLAIN.items() if start.startswith(mark)), None)
    if kind or "\0" in start:
        cause = f"it is {kind}" if kind else "it holds null bytes; save it as plain text"
        raise SygideError(f"this is not a text file: {cause}", Source(path, "").span(0))


def damage_message(codec: str) -> str:
    return f"the file is in {codec.upper()}, but this character is not; type it again"


def detect(data: bytes) -> Encoding:
    for mark, codec in _MARKS.items():
        if data.startswith(mark):
            return Encoding(codec, mark)
    if 0 in (head := data[:4096]) and not head.startswith(_BINARY_MARKS):
        codec = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
        # In other scripts than Latin, only the blanks have a null byte.
        blanks = sum(map(head.decode(codec, "ignore").count, " \n"))
        if head.count(0) > len(head) // 8 or blanks > len(head) // 40:
            return Encoding(codec)
    return Encoding() if data.isascii() else weighed([data])


def weighed(blocks: Iterable[bytes]) -> Encoding:
    """UTF-8 or a code page. What is partly UTF-8 is damaged UTF-8: a code page would garble it in silence."""
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    accents, bad, is_latin = 0, 0, False
    for block in chain(blocks, [b""]):
        text = decoder.decode(block, final=not block)
        if any(letter in text for letter in _SURELY_UTF_8):
            return Encoding()
        accents += len(text) - len(text.encode("ascii", "ignore"))
        bad += text.count("\ufffd") - block.count("\ufffd".encode())
        is_latin = is_latin or any(byte in block for byte in _NOT_IN_CP1252)
    return Encoding("latin-1" if is_latin else "cp1252") if accents - bad < bad else Encoding()


def read_whole(stream: BinaryIO, shown: str) -> bytes:
    blocks, size = [], 0
    while block := stream.read(_BLOCK):
        blocks.append(block)
        if (size := size + len(block)) > LARGEST_FILE:
            raise _too_large(shown)
        if len(block) < _BLOCK:
            break  # A terminal would wait for a second end of file.
    return b"".join(blocks)


def read_bytes(path: Path, shown: str | None = None) -> bytes:
    try:
        with path.open("rb") as stream:
            if os.fstat(stream.fileno()).st_size > LARGEST_FILE:
                raise _too_large(shown or str(path))
            return read_whole(stream, shown or str(path))
    except OSError as error:
        raise SygideError(f"cannot read {shown or path}: {error.strerror}") from None


def _too_large(shown: str) -> SygideError:
    return SygideError(f"{shown} is over {LARGEST_FILE // 10**6} MB, the most that is read at once; split it")


def read_source(path: Path, shown: str | None = None) -> Source:
    shown = shown or str(path)
    return Source(shown, decode(read_bytes(path, shown), shown)[0])


class Draft:
    """Replaces a file whole or not at all, keeping its permissions and any link to it."""

    def __init__(self, path: Path) -> None:
        self._path, self._target = path, Path(os.path.realpath(path))
        self._draft = self._target.with_name(f".{self._target.name[:50]}.{os.urandom(4).hex()}.tmp")
        try:
            if self._target.exists() and not os.access(self._target, os.W_OK):
                raise PermissionError(0, "the file is read-only")
            self._stream = self._draft.open("xb")
        except OSError as error:
            raise self._failure(error) from None

    def write(self, data: bytes) -> None:
        try:
            self._stream.write(data)
        except OSError as error:
            self.discard()
            raise self._failure(error) from None

    def keep(self) -> None:
        try:
            self._stream.flush()
            os.fsync(self._stream.fileno())
            self._stream.close()
            if self._target.exists():
                self._draft.chmod(self._target.stat().st_mode)
            self._draft.replace(self._target)
        except OSError as error:
            self.discard()
            raise self._failure(error) from None

    def discard(self) -> None:
        """Does nothing once it is kept."""
        with suppress(OSError):
            self._stream.close()
        with suppress(OSError):
            self._draft.unlink()

    def _failure(self, error: OSError) -> SygideError:
        return SygideError(f"cannot write {self._path}: {error.strerror}")


def write_atomically(path: Path, data: bytes) -> None:
    draft = Draft(path)
    draft.write(data)
    draft.keep()


def is_inside(path: Path, folder: Path) -> bool:
    """Whether the path, once its links are followed, lies in the folder."""
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))
