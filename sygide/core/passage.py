"""The text that a run is given, as a stretch of its file."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

from sygide.core.source import Source, Span

_STRIDE = 4096


@dataclass(frozen=True)
class Passage:
    """Positions are in the whole source. Bytes are those of UTF-8, whatever the file was saved in."""

    source: Source
    start: int
    end: int

    @staticmethod
    def whole(source: Source) -> "Passage":
        return Passage(source, 0, len(source.text))

    @property
    def span(self) -> Span:
        return self.source.span(self.start, self.end)

    def measure(self, offset: int, in_characters: bool) -> int:
        text = self.source.text
        if in_characters or text.isascii():
            return offset
        stride = offset // _STRIDE
        return _encoded(text)[1][stride] + len(text[stride * _STRIDE : offset].encode(errors="replace"))

    def piece(self, start: int, length: int) -> str:
        """By bytes. A character that is cut in two is left out."""
        start = max(0, start)
        return _encoded(self.source.text)[0][start : start + max(0, length)].decode(errors="ignore")


@lru_cache(maxsize=2)
def _encoded(text: str) -> tuple[bytes, list[int]]:
    """The bytes, and where each stride of characters starts among them."""
    strides = [
        text[start : start + _STRIDE].encode(errors="replace") for start in range(0, len(text), _STRIDE)
    ]
    return b"".join(strides), [0, *accumulate(map(len, strides))]
