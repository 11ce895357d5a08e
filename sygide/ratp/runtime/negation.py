"""A negation is false once its goals hold with no new assumption about the values that they share."""

from collections.abc import Sequence

from sygide.ratp.runtime.dags import Pending, Value, flattened

_MOST_TRIES = 200  # A recursive predicate may have no end of solutions that assume something.
_NODES_A_CALL = 32  # Larger values are looked at less often.


class Assumptions:
    def __init__(self, values: Sequence[Value]) -> None:
        self._values, self._before = values, flattened(values)
        self.tries = self._credit = 0

    @property
    def seem_endless(self) -> bool:
        return self.tries > _MOST_TRIES

    def are_made(self, pending: Sequence[Pending] = ()) -> bool:
        return flattened(self._values, pending) != self._before

    def bar_the_way(self) -> bool:
        """Whether a recursive call is not worth making."""
        self._credit += _NODES_A_CALL
        if self.seem_endless or self._credit < len(self._before.nodes):
            return self.seem_endless
        self._credit, made = 0, self.are_made()
        self.tries += made
        return made
