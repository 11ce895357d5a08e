"""An open file's counterpart on disk."""

from contextlib import suppress
from itertools import count
from pathlib import Path

from sygide.core.diagnostics import SygideError
from sygide.core.files import Encoding, decode, read_bytes, write_atomically
from sygide.workspace.language.texts import LARGEST_EDITED


class DiskFile:
    """Remembers the bytes last read or written, to tell when someone else has changed them."""

    def __init__(self, path: Path, name: str, may_be_gone: bool = False) -> None:
        self.path = path
        self.name = name
        self.data = b""
        self.text = ""
        self.encoding = Encoding()
        if not may_be_gone or self.read() is not None:
            self.load()

    def load(self) -> None:
        data = self.read()
        if data is None:
            raise SygideError(f"there is no file {self.name}")
        self.text, self.encoding = decode(data, self.name)
        self.data = data

    def read(self) -> bytes | None:
        """What the disk holds now; None if the file is gone."""
        try:
            if not self.path.is_file():
                return None
            if self.path.stat().st_size > LARGEST_EDITED:
                raise SygideError(f"{self.name} is over {LARGEST_EDITED // 10**6} MB, too large to edit here")
        except OSError as error:
            raise SygideError(f"cannot read {self.name}: {error.strerror}") from None
        return read_bytes(self.path, self.name)

    def first_unwritable(self, text: str) -> int | None:
        """The offset of the first character that the file's encoding cannot hold."""
        try:
            self.encoding.encode(text)
        except UnicodeEncodeError as error:
            return error.start
        return None

    def write(self, text: str, encoding: Encoding) -> None:
        data = encoding.encode(text)
        with suppress(OSError):  # Its folder may have gone with it. If it cannot be made, writing says so.
            self.path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(self.path, data)
        self.data, self.text, self.encoding = data, text, encoding

    def spare_path(self, ending: str) -> Path:
        """A free name for a copy. Its ending keeps it out of the project's grammars."""
        names = (f"{self.path.name}.{ending}{number if number > 1 else ''}" for number in count(1))
        return next(path for path in map(self.path.with_name, names) if not path.exists())
