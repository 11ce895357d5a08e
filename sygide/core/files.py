"""The one place where users' files are decoded and written."""

import codecs
import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from sygide.core.diagnostics import SygideError
from sygide.core.source import Source

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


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
        place = readable.span(len(body[: error.start].decode(encoding.codec, "replace")))
        message = f"the file is in {encoding.codec.upper()}, but this character is not; type it again"
        raise SygideError(message, place) from None
    if "\0" in text:
        raise SygideError("this is not a text file", Source(path, "").span(0))
    return text, encoding


def detect(data: bytes) -> Encoding:
    for mark, codec in _MARKS.items():
        if data.startswith(mark):
            return Encoding(codec, mark)
    head = data[:4096]
    if head.count(0) > len(head) // 8:
        return Encoding("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be")
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # Mostly good UTF-8 is damaged UTF-8: a code page would garble every accent in silence.
        text = data.decode("utf-8", "replace")
        bad = text.count("\ufffd")
        if len(text) - len(text.encode("ascii", "ignore")) - bad < bad:
            return Encoding("latin-1" if set(data) & {0x81, 0x8D, 0x8F, 0x90, 0x9D} else "cp1252")
    return Encoding()


def read_bytes(path: Path, shown: str | None = None) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise SygideError(f"cannot read {shown or path}: {error.strerror}") from None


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
