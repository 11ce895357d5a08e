"""Finding whether an open bracket is ever closed, without holding the text in between."""

from collections import deque
from collections.abc import Iterator
from itertools import accumulate
from typing import IO, NamedTuple

from sygide.core.limits import LONGEST_UNIT

_NOT_BRACKETS = bytes(byte for byte in range(256) if byte not in b"()")
_STEPS = bytes.maketrans(b"()", b"\x01\xff")  # +1 and -1, as signed bytes


class _Shelved(NamedTuple):
    start: int
    size: int
    lowest: int  # of the depths within it
    change: int  # of depth, from its start to its end


class Lookahead:
    """Blocks of text. Those that were looked at early wait on disk."""

    def __init__(self, blocks: Iterator[str]) -> None:
        self._blocks = blocks
        self._waiting: deque[_Shelved] = deque()
        self._shelf: IO[bytes] | None = None

    def take(self, size: int) -> str:
        """Whole blocks: at least one, and so many characters, unless the text ends."""
        taken = [self._next()]
        while taken[-1] and (size := size - len(taken[-1])) > 0:
            taken.append(self._next())
        return "".join(taken)

    def _next(self) -> str:
        if not (self._shelf and self._waiting):
            return next(self._blocks, "")
        block = self._waiting.popleft()
        self._shelf.seek(block.start)
        return self._shelf.read(block.size).decode(errors="surrogatepass")

    def closes(self, depth: int) -> bool:
        """Whether what is still to be taken closes so many brackets, within the size of a unit."""
        size = 0
        for block in self._ahead():
            if depth + block.lowest <= 0:
                return True
            depth += block.change
            if (size := size + block.size) > LONGEST_UNIT:
                break
        return False

    def _ahead(self) -> Iterator[_Shelved]:
        from tempfile import TemporaryFile  # Most runs start faster without it.

        yield from self._waiting
        shelf = self._shelf = self._shelf or TemporaryFile()  # noqa: SIM115
        if not self._waiting:
            shelf.truncate(0)
        for text in self._blocks:
            data = text.encode(errors="surrogatepass")
            steps = memoryview(data.translate(_STEPS, _NOT_BRACKETS)).cast("b")
            lowest = min(accumulate(steps), default=0)
            self._waiting.append(_Shelved(shelf.seek(0, 2), shelf.write(data), lowest, sum(steps)))
            yield self._waiting[-1]

    def close(self) -> None:
        if self._shelf:
            self._shelf.close()
