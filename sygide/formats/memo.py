"""A cache for the hot loops of readers and writers."""

from collections.abc import Callable
from typing import Any

_MOST_REMEMBERED = 100_000


class Memo(dict[Any, Any]):
    """A function's results, looked up at the speed of a dictionary."""

    def __init__(self, compute: Callable[[Any], Any]) -> None:
        self._compute = compute

    def __missing__(self, key: Any) -> Any:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        result = self[key] = self._compute(key)
        return result
