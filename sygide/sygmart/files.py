"""The files that a grammar reads and writes, and the fence around them (manual §3.5.3)."""

import io
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from sygide.core.diagnostics import SygideError
from sygide.core.files import decode, is_inside, read_whole, write_atomically
from sygide.sygmart.machine import RunFault

# The manual gives several default names for each. Of a file to read, the first that exists is used.
CHANNELS = {
    "messages_in": ("MESSAGE.sygent", "MESSAGE.sygnt", "MESSAGE.sygst"),
    "messages_out": ("MESSAGE.sygst",),
    "formats_in": ("MODINT/FORMATS.sygeft",),
    "formats_out": ("MODINT/FORMATS.sygsft",),
}


@dataclass(frozen=True)
class Access:
    """What the user allows. A project cannot widen it."""

    folders: tuple[Path, ...] = ()  # besides the project's; in these, pipes and hidden files too
    writes: bool = True  # if not, what is written is dropped


class Files:
    """Each channel is opened once, and keeps its place from one run of a pipeline to the next."""

    def __init__(
        self, root: Path | None = None, access: Access | None = None, names: Mapping[str, str] | None = None
    ) -> None:
        self.root, self.access, self.names = root, access or Access(), names or {}
        self.input_path = ""
        self.reads = 0  # that found something
        self._streams: dict[str, BinaryIO] = {}
        self._dropped: dict[Path, bytes] = {}  # a later stage may read what was not really written

    def path(self, name: str) -> Path:
        if self.root is None or not name or "\0" in name:
            raise RunFault(f"'{name}' is not the name of a file")
        path = Path(os.path.realpath(self.root / name))
        if any(is_inside(path, folder) for folder in self.access.folders):
            return path
        if not is_inside(path, self.root):
            reason = "is outside the project"
        elif any(part.startswith(".") for part in path.relative_to(os.path.realpath(self.root)).parts):
            reason = "is hidden"  # .git/hooks, for one, holds programs.
        elif os.path.lexists(path) and not path.is_file():
            reason = "is not an ordinary file"
        else:
            return path
        raise RunFault(f"the file '{name}' {reason}; to allow it, run with --allow-files {path.parent}")

    def exists(self, name: str) -> bool:
        with _explained(name):
            return (path := self.path(name)) in self._dropped or path.exists()

    def read(self, name: str) -> bytes:
        with _explained(name):
            path = self.path(name)
            return self._dropped[path] if path in self._dropped else _content(path)

    def write(self, name: str, data: bytes) -> None:
        with _explained(name):
            path = self.path(name)
            if self.access.writes:
                path.parent.mkdir(parents=True, exist_ok=True)
                write_atomically(path, data)
            else:
                self._dropped[path] = data

    def name_of(self, channel: str) -> str:
        defaults = CHANNELS[channel]
        if channel in self.names:
            return self.expand(self.names[channel])
        return next(filter(self.exists, defaults), defaults[0])

    def redirect(self, channel: str, name: str) -> None:
        if self.names.get(channel) != name:
            self.names = {**self.names, channel: name}
            if stream := self._streams.pop(channel, None):
                stream.close()

    def expand(self, pattern: str) -> str:
        """`*` is the input's file name, `#` that name without its ending, and `%` its folder."""
        path = Path(self.input_path.strip("<>"))
        folder = f"{path.absolute().parent}/"
        return pattern.translate({ord("*"): path.name, ord("#"): path.stem, ord("%"): folder})

    def take(self, channel: str, count: int = -1, line: bool = False) -> bytes:
        """So many bytes, or a line, or all that is left."""
        if channel not in self._streams:
            self._streams[channel] = self._open_to_read(channel)
        with _explained(channel):
            stream = self._streams[channel]
            data = stream.readline() if line else stream.read(count)
        self.reads += bool(data)
        return data

    def _open_to_read(self, channel: str) -> BinaryIO:
        name = self.name_of(channel)
        with _explained(name):
            path = self.path(name)
            return io.BytesIO(_content(path)) if path.is_file() else path.open("rb")

    def take_text(self, channel: str, line: bool) -> str | None:
        """None at the end of the file."""
        if channel not in self._streams:
            stream = self._streams[channel] = self._open_to_read(channel)
            if isinstance(stream, io.BytesIO):
                with _explained(name := self.name_of(channel)):
                    text = decode(stream.getvalue(), name)[0]
                self._streams[channel] = io.BytesIO(text.replace("\r\n", "\n").replace("\r", "\n").encode())
        if not line and self._streams[channel].seekable():
            # Each whole read starts from the top, and leaves a line-by-line reader where it was.
            place = self._streams[channel].tell()
            self._streams[channel].seek(0)
            whole = self._streams[channel].read()
            self._streams[channel].seek(place)
            return whole.decode(errors="replace")
        data = self.take(channel, line=line)
        return data.decode(errors="replace").removesuffix("\n" * line) if data else None

    def put(self, channel: str, data: bytes) -> None:
        name = self.name_of(channel)
        with _explained(name):
            if channel not in self._streams:
                path = self.path(name)
                if self.access.writes:
                    path.parent.mkdir(parents=True, exist_ok=True)
                self._streams[channel] = (path if self.access.writes else Path(os.devnull)).open("wb")
            self._streams[channel].write(data)
            self._streams[channel].flush()

    def close(self) -> None:
        while self._streams:
            with suppress(OSError):
                self._streams.popitem()[1].close()

    __del__ = close


def _content(path: Path) -> bytes:
    with path.open("rb") as stream:
        return read_whole(stream, "it")


@contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise RunFault(f"cannot use the file '{name}': {error.strerror}") from None
    except SygideError as error:
        raise RunFault(f"cannot use the file '{name}': {error.diagnostic.message}") from None
