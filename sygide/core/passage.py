"""The text that a run is given, as a stretch of its file."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

from sygide.core.excerpt import Excerpt, Transcript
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
        source, text, before = self.source, self.source.text, 0
        if isinstance(source, Excerpt):
            before = source.characters_before if in_characters else source.bytes_before
        if in_characters or text.isascii():
            return before + offset
        stride = offset // _STRIDE
        return (
            before + _encoded(text)[1][stride] + len(text[stride * _STRIDE : offset].encode(errors="replace"))
        )

    @property
    def _transcript(self) -> Transcript | None:
        return self.source.whole if isinstance(self.source, Excerpt) else None

    def whole_length(self, in_characters: bool) -> int:
        if whole := self._transcript:
            return whole.characters if in_characters else whole.size
        return self.measure(len(self.source.text), in_characters)

    def piece(self, start: int, length: int) -> str:
        """By bytes. A character that is cut in two is left out."""
        start = max(0, start)
        if whole := self._transcript:
            return whole.piece(start, max(0, length)).decode(errors="ignore")
        return _encoded(self.source.text)[0][start : start + max(0, length)].decode(errors="ignore")


@lru_cache(maxsize=2)
def _encoded(text: str) -> tuple[bytes, list[int]]:
    """The bytes, and where each stride of characters starts among them."""
    strides = [
        text[start : start + _STRIDE].encode(errors="replace") for start in range(0, len(text), _STRIDE)
    ]
    return b"".join(strides), [0, *accumulate(map(len, strides))]
