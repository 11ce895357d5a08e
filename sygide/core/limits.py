"""How far a run may go before it is taken to be endless."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Limits:
    passes: int = 100_000  # of one grammar, and arcs of one walk through the network
    points: int = 500_000  # in the structure
    depth: int = 20_000  # calls under way
    seconds: int = 6  # of processor time in one grammar of the network, or in one loop of it
    attempts: int = 100_000  # rules tried on one word

    def scaled(self, size: int) -> "Limits":
        """The limits for an input of so many points."""
        return Limits(
            self.passes + 100 * size,
            self.points + 10 * size,
            self.depth + 2 * size,
            self.seconds + size // 1000,
            self.attempts,
        )
