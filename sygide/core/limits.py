"""How large an input may be, and how far a run may go before it is taken to be endless."""

from dataclasses import dataclass, replace
from time import process_time

LARGEST_FILE = 500_000_000  # bytes, of one that is read whole
LONGEST_UNIT = 50_000_000  # characters of a line, a tree or a text, in a file that is read a little at a time


@dataclass(frozen=True, slots=True)
class Limits:
    passes: int = 100_000  # of one grammar, and arcs of one walk through the network
    points: int = 500_000  # in the structure
    depth: int = 20_000  # calls under way
    seconds: int = 6  # of processor time in one grammar of the network, or in one loop of it
    attempts: int = 100_000  # rules tried on one word
    readings: int = 1000  # listed for one input
    solutions: int = 1000  # of one goal, or of one rule's body

    def scaled(self, size: int) -> "Limits":
        """The limits for an input of so many points."""
        return replace(
            self,
            passes=self.passes + 100 * size,
            points=self.points + 10 * size,
            depth=self.depth + 2 * size,
            seconds=self.seconds + size // 1000,
        )


class Deadline:
    """In processor time. It is cheap to ask, as it only looks at the clock now and then."""

    def __init__(self, seconds: int) -> None:
        self.seconds, self._end, self._asked = seconds, process_time() + seconds, 0

    def passed(self) -> bool:
        self._asked += 1
        return not self._asked % 64 and process_time() > self._end

    @property
    def advice(self) -> str:
        return f"if it only needs more than {self.seconds} s, raise the limit 'seconds'"
