"""A session in a process of its own, so that whoever asks never waits on it."""

import asyncio
import os
import signal
import sys
from asyncio.subprocess import DEVNULL, PIPE, Process
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from sygide.core.diagnostics import SygideError
from sygide.debug import wire
from sygide.debug.requests import Answer, Request
from sygide.debug.session import BuildProgress, Cancelled

_GRACE_SECONDS = 1.0
_LOWEST_PRIORITY = 19


class Engine:
    """The process starts at the first request, and again at the first after its death."""

    def __init__(self, root: Path, background: bool = False) -> None:
        """A `background` engine only gets the processor time that nothing else wants."""
        self._root, self._background = root, background
        self._process: Process | None = None
        self._reader: asyncio.Task[None] | None = None
        self._starting = asyncio.Lock()
        self._tickets = count(1)
        self._unanswered: dict[int, asyncio.Future[Any]] = {}
        self._killed = False
        self.on_progress: Callable[[BuildProgress], None] = lambda _: None

    @property
    def pid(self) -> int | None:
        return self._process.pid if self._process else None

    async def ask(self, request: Request[Answer]) -> Answer:
        """Raises SygideError or Cancelled. Cancelling the caller stops the work, and drops its answer."""
        await asyncio.shield(self._start())
        ticket = next(self._tickets)
        answer: asyncio.Future[Answer] = asyncio.get_running_loop().create_future()
        self._unanswered[ticket] = answer
        if not self._send(ticket, request):
            del self._unanswered[ticket]
            raise self._death()
        try:
            return await answer
        except asyncio.CancelledError:
            self._send(ticket, None)
            raise

    def interrupt(self) -> None:
        """Stop all the work under way. A process too busy to hear of it is killed."""
        tickets = set(self._unanswered)
        for ticket in tickets:
            self._send(ticket, None)

        def insist() -> None:
            if tickets & self._unanswered.keys():
                self._kill()

        asyncio.get_running_loop().call_later(_GRACE_SECONDS, insist)

    async def close(self) -> None:
        async with self._starting:
            self._kill()
            if self._reader:
                await self._reader

    async def _start(self) -> None:
        async with self._starting:
            if self._process is not None:
                return
            # `-P` and an explicit path: a project's folder must never supply Python modules.
            command = (sys.executable, "-P", "-m", "sygide.debug.server", str(self._root))
            environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
            try:
                self._process = await asyncio.create_subprocess_exec(
                    *command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, env=environment, start_new_session=True
                )
            except OSError as error:
                raise SygideError(f"cannot start the engine: {error.strerror}") from None
            if self._background:
                with suppress(OSError):
                    os.setpriority(os.PRIO_PROCESS, self._process.pid, _LOWEST_PRIORITY)
            self._killed = False
            self._reader = asyncio.create_task(self._read(self._process))

    def _send(self, ticket: int, request: Request[Any] | None) -> bool:
        if self._process is None or self._process.stdin is None:
            return False
        if not self._process.stdin.is_closing():
            self._process.stdin.write(wire.pack(ticket, request))
        return True

    async def _read(self, process: Process) -> None:
        assert process.stdin and process.stdout
        with suppress(asyncio.IncompleteReadError):
            while True:
                size = wire.body_size(await process.stdout.readexactly(wire.HEADER))
                self._deliver(*wire.unpack(await process.stdout.readexactly(size)))
        self._process = None
        for ticket in list(self._unanswered):
            self._deliver(ticket, self._death())
        process.stdin.close()
        await process.wait()

    def _deliver(self, ticket: int, content: object) -> None:
        if isinstance(content, BuildProgress):
            self.on_progress(content)
            return
        answer = self._unanswered.pop(ticket)
        if answer.cancelled():
            return
        if isinstance(content, Exception):
            answer.set_exception(content)
        else:
            answer.set_result(content)

    def _death(self) -> Exception:
        if self._killed:
            return Cancelled()
        return SygideError("the engine stopped, perhaps for lack of memory; the next run starts a new one")

    def _kill(self) -> None:
        if self._process is not None and self._process.returncode is None:
            self._killed = True
            with suppress(ProcessLookupError):
                os.kill(self._process.pid, signal.SIGTERM)
