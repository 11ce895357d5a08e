"""The messages file, which here only chooses the encoding; `CRFICHCAR` and `CRMSGER` (manual §6.3.1)."""

import os
import re
from pathlib import Path

from sygide.cli.classic.calls import command, parse
from sygide.cli.console import WrongCall
from sygide.core.diagnostics import SygideError
from sygide.core.files import Encoding, decode, detect, read_bytes, write_atomically
from sygide.core.source import Source

VERSION = 1

_CODECS = {"latin1": "latin-1", "utf8": "utf-8", "utf16": "utf-16-le"}
_DISTRIBUTED = {"FICHCAR.h": "latin1", "FICHCARUTF.h": "utf8", "FICHCARUNC.h": "utf16"}
_HEADER = re.compile(rb"sygide (?:messages|characters) ([0-9]{1,9})\s+encoding (\w+)")
# What drawings and messages use that Latin-1 lacks.
_PLAIN = str.maketrans(
    {**dict.fromkeys("┌┐└┘├┤┬┴┼╭╮╰╯", "+"), "─": "-", "│": "|", "…": "...", "→": "->", "’": "'"}
)


class Messages:
    """With no `name` for the encoding, that of each file is detected, and UTF-8 is written."""

    def __init__(self, name: str | None) -> None:
        self._encoding = Encoding(_CODECS[name]) if name else None

    def decode(self, data: bytes, path: str) -> str:
        chosen, found = self._encoding, detect(data)
        if chosen and chosen.codec.startswith("utf-16"):
            # Parameter files stay in bytes. What is written follows the byte order of what was read.
            self._encoding, chosen = (found if found.codec.startswith("utf-16") else chosen), found
        return decode(data, path, found if found.mark else chosen)[0]

    def read(self, path: Path) -> Source:
        return Source(str(path), self.decode(read_bytes(path), str(path)))

    def encode(self, text: str) -> bytes:
        encoding = self._encoding or Encoding()
        plain = text.translate(_PLAIN) if encoding.codec == "latin-1" else text
        return encoding.mark + plain.encode(encoding.codec, "backslashreplace")


def read_messages(name: str) -> Messages:
    endings = (Path(it).suffix[1:].lower() for it in (name, os.path.realpath(name)))
    return Messages(_stated(Path(name)) or next((it for it in endings if it in _CODECS), None))


def _stated(path: Path) -> str | None:
    """The encoding that a file made by `CRFICHCAR` or `CRMSGER` names."""
    found = _HEADER.match(read_bytes(path)) if os.path.isfile(path) else None  # noqa: PTH113  It never raises.
    if found and (int(found[1]) > VERSION or found[2].decode() not in _CODECS):
        raise SygideError(f"{path} is damaged, or was written by a newer sygide; make it again")
    return found[2].decode() if found else None


def _write(name: str, what: str, encoding: str) -> int:
    write_atomically(Path(name), f"sygide {what} {VERSION}\nencoding {encoding}\n".encode())
    return 0


@command
def crfichcar(words: list[str]) -> int:
    """usage: CRFICHCAR RESULT [WIDTH SYSTEM-WIDTH [F|V F|V]]

    Describes an encoding, for CRMSGER: the least number of bytes in a character, and whether that number
    is fixed (F) or variable (V).

      1 1 F F  Latin-1, the default
      1 1 V F  UTF-8
      2 1 V F  UTF-16
    """
    names, _ = parse(words, "")
    if len(names) not in (1, 3, 4, 5):
        raise WrongCall("name the result, then optionally two widths, then up to two of F and V")
    width, system_width, *manners = [*names[1:], *["1", "1", "F", "F"][len(names) - 1 :]]
    if {width, system_width} - {"1", "2"}:
        raise WrongCall(f"a width is 1 or 2, and here they are '{width}' and '{system_width}'")
    if wrong := [it for it in manners if it.upper() not in ("F", "V")]:
        raise WrongCall(f"expected F or V, not '{wrong[0]}'")
    narrow = "utf8" if manners[0].upper() == "V" else "latin1"
    return _write(names[0], "characters", "utf16" if width == "2" else narrow)


@command
def crmsger(words: list[str]) -> int:
    """usage: CRMSGER RESULT CHARACTERS [MESSAGES SYSTEM-MESSAGES]

    Makes a messages file for the encoding that CRFICHCAR described in CHARACTERS. The wording of messages is
    built in, so the last two files are not read.
    """
    names, _ = parse(words, "")
    if not 2 <= len(names) <= 4:
        raise WrongCall("name the result and the file of characters")
    encoding = _stated(Path(names[1])) or _DISTRIBUTED.get(Path(names[1]).name)
    if encoding is None:
        raise SygideError(f"{names[1]} is not a file of characters; make one with: CRFICHCAR {names[1]}")
    return _write(names[0], "messages", encoding)
