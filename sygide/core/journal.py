"""One record of writes, which serves backtracking, test grammars and stepping back."""

from typing import Any, Protocol


class Restorable(Protocol):
    def state(self) -> Any: ...

    def restore(self, state: Any) -> None: ...


class Journal:
    """What each object was before it was written. A *mark* is the journal's length at some moment.

    A `permanent` journal forgets nothing: it records a rollback as more writes, so that a finished run
    is one straight line along which `seek` moves either way.
    """

    def __init__(self, permanent: bool = False, witness: "Journal | None" = None) -> None:
        """A `witness` is told of every write and of every undoing, as so many writes."""
        self.permanent, self.witness = permanent, witness
        self._objects: list[Restorable] = []
        self._states: list[Any] = []
        self._undone = 0

    def mark(self) -> int:
        return len(self._objects)

    def keep(self, target: Restorable) -> None:
        """Call before writing to `target`."""
        self._objects.append(target)
        self._states.append(target.state())
        if self.witness is not None:
            self.witness.keep(target)

    def rollback(self, mark: int) -> None:
        """Undo, during a run, every write since the mark."""
        earliest = dict(zip(self._objects[mark:][::-1], self._states[mark:][::-1], strict=True))
        if not self.permanent:
            del self._objects[mark:], self._states[mark:]
        for target, state in earliest.items():
            if self.permanent:
                self.keep(target)
            elif self.witness is not None:
                self.witness.keep(target)
            target.restore(state)

    def written(self, start: int, end: int) -> list[Restorable]:
        return self._objects[start:end]

    def forget(self, mark: int) -> None:
        """Drop the writes before the mark, which becomes 0."""
        del self._objects[:mark], self._states[:mark]

    def seek(self, mark: int) -> None:
        """Put everything as it was at the mark, once the run is over."""
        now = len(self._objects) - self._undone
        for index in range(now, mark) if mark > now else range(now - 1, mark - 1, -1):
            target, state = self._objects[index], self._states[index]
            self._states[index] = target.state()
            target.restore(state)
        self._undone = len(self._objects) - mark


class Relay(Journal):
    """For a run that never undoes anything: only the witness is told."""

    def keep(self, target: Restorable) -> None:
        if self.witness is not None:
            self.witness.keep(target)
