"""Doing tasks in local processes, and giving their results in order."""

import multiprocessing
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from typing import Any

from sygide.core.diagnostics import SygideError

MOST_DEATHS = 3  # on one task
_AHEAD = 4  # tasks held for each process


class Lost(SygideError):
    """A task killed every process that took it."""

    def __init__(self, task: object) -> None:
        super().__init__(f"{MOST_DEATHS} workers in a row died on the same work, perhaps for want of memory")
        self.task = task


@dataclass(eq=False)
class _Slot:
    task: Any
    result: Any = None
    is_done: bool = False
    deaths: int = 0


class Processes:
    """They are started as they are needed. Each has one task at a time, so no pipe can block both ways."""

    def __init__(self, work: Callable[[Any], Any], most: int) -> None:
        self._work, self._most = work, most
        self._processes: dict[Connection, Any] = {}
        self._busy: dict[Connection, _Slot] = {}
        self._queue: deque[_Slot] = deque()

    def results(self, tasks: Iterable[Any], is_work: Callable[[Any], bool]) -> Iterator[tuple[Any, Any]]:
        """Each task with its result. One that is no work only keeps its place."""
        slots: deque[_Slot] = deque()
        room = _AHEAD * self._most
        for task in tasks:
            slots.append(_Slot(task, is_done=not is_work(task)))
            if not slots[-1].is_done:
                self._queue.append(slots[-1])
            self._exchange(timeout=0)
            while slots and (slots[0].is_done or sum(map(is_work, (it.task for it in slots))) >= room):
                yield self._finished(slots.popleft())
        while slots:
            yield self._finished(slots.popleft())

    def _finished(self, slot: _Slot) -> tuple[Any, Any]:
        while not slot.is_done:
            self._exchange(timeout=None)
        if isinstance(slot.result, Exception):
            raise slot.result
        return slot.task, slot.result

    def _exchange(self, timeout: float | None) -> None:
        for pipe in wait(list(self._busy), timeout) if self._busy else ():
            assert isinstance(pipe, Connection)
            slot = self._busy.pop(pipe)
            try:
                slot.result, slot.is_done = pipe.recv(), True
            except (EOFError, OSError):
                self._end(pipe)
                slot.deaths += 1
                if slot.deaths < MOST_DEATHS:
                    self._queue.appendleft(slot)
                else:
                    slot.result, slot.is_done = Lost(slot.task), True
        while self._queue and len(self._busy) < self._most:
            idle = next((it for it in self._processes if it not in self._busy), None) or self._start()
            self._busy[idle] = self._queue.popleft()
            with suppress(OSError):  # If it is dead, its answer will say so.
                idle.send(self._busy[idle].task)

    def _start(self) -> Connection:
        may_fork = sys.platform == "linux" and threading.active_count() == 1
        context: Any = multiprocessing.get_context("fork" if may_fork else "spawn")
        ours, theirs = multiprocessing.Pipe()
        inherited = [ours, *self._processes] if may_fork else []
        process = context.Process(target=_serve, args=(self._work, theirs, inherited), daemon=True)
        try:
            process.start()
        except BrokenPipeError:
            raise  # It flushes our own output first.
        except OSError as error:
            raise SygideError(f"cannot start another process: {error.strerror}; use fewer --jobs") from None
        finally:
            theirs.close()
        self._processes[ours] = process
        return ours

    def _end(self, pipe: Connection) -> None:
        process = self._processes.pop(pipe)
        process.kill()
        process.join()
        pipe.close()

    def close(self) -> None:
        for pipe in list(self._processes):
            self._end(pipe)


def _serve(work: Callable[[Any], Any], pipe: Connection, inherited: list[Connection]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which ends us.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    for other in inherited:
        other.close()  # Else nobody would notice that the parent is gone.
    with suppress(EOFError, OSError):
        while True:
            task = pipe.recv()
            try:
                result = work(task)
            except Exception as error:  # noqa: BLE001 (the parent raises it in its turn)
                result = error
            pipe.send(result)
