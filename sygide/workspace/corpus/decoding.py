"""Decoding a stream a block at a time, in the encoding that `core.files` would find for the whole."""

import codecs
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from typing import BinaryIO

from sygide.core.diagnostics import SygideError
from sygide.core.files import Encoding, check_is_text, detect, weighed
from sygide.core.limits import LONGEST_UNIT

BLOCK = 1 << 16
DAMAGED = "\udcff"  # stands for what could not be decoded
_BLOCKS_WEIGHED = 32  # of a pipe, which cannot be read twice


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    is_latin = error.encoding == "charmap"
    return chr(error.object[error.start]) if is_latin else DAMAGED, error.end


codecs.register_error("sygide", _stand_in)


class Decoder:
    def __init__(self, stream: BinaryIO, shown: str = "the input") -> None:
        self._stream, self._shown, self._head = stream, shown, stream.read(BLOCK)
        found = detect(self._head)
        check_is_text(self._head.decode(found.codec, "replace"), shown)
        # One byte a character is settled later, when the first accent comes.
        self._is_settled = bool(found.mark) or found.codec.startswith("utf-16")
        self.encoding = found if self._is_settled else Encoding()

    def blocks(self) -> Iterator[str]:
        """Each is made of whole lines."""
        held, size = list[str](), 0
        for text in self._texts():
            # A final carriage return may be half of a line end.
            if end := max(text.rfind("\n"), text.rfind("\r", 0, -1)) + 1:
                yield "".join([*held, text[:end]])
                held, size = [], 0
            held.append(text[end:])
            if (size := size + len(held[-1])) > LONGEST_UNIT:
                raise SygideError(f"{self._shown} has a line of over {LONGEST_UNIT:,} characters; split it")
        if last := "".join(held):
            yield last

    def _texts(self) -> Iterator[str]:
        rest = self._rest() if len(self._head) == BLOCK else iter(())
        blocks: Iterator[bytes] = chain([self._head[len(self.encoding.mark) :]], rest)
        for block in () if self._is_settled else blocks:
            if not block.isascii():
                blocks = self._settle(block, rest)
                break
            yield block.decode("ascii")
        decoder = codecs.getincrementaldecoder(self.encoding.codec)("sygide")
        for block in blocks:
            yield decoder.decode(block)
        yield decoder.decode(b"", final=True)

    def _rest(self) -> Iterator[bytes]:
        return iter(partial(self._stream.read, BLOCK), b"")

    def _settle(self, block: bytes, rest: Iterator[bytes]) -> Iterator[bytes]:
        """Choose the encoding from this block and what follows, and give them all back."""
        ahead = [block]
        if self._stream.seekable():
            place = self._stream.tell()
            self.encoding = weighed(chain(ahead, self._rest()))
            self._stream.seek(place)
        else:
            ahead += islice(rest, _BLOCKS_WEIGHED)
            self.encoding = weighed(ahead)
        return chain(ahead, rest)
