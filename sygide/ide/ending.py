"""Leaving in good order when told to by a signal, or when the terminal goes."""

import asyncio
import os
import signal
from collections.abc import Awaitable, Callable

from textual.app import App

_GRACE_SECONDS = 10
_LOOK_SECONDS = 1.0
_STREAMS = (0, 1, 2)


class Ending:
    """`rescue` comes first, since Textual may never finish writing to a terminal that has gone."""

    def __init__(self, app: App[None], rescue: Callable[[], Awaitable[object]]) -> None:
        self._app, self._rescue = app, rescue
        self._loop = asyncio.get_running_loop()
        self._is_under_way = False
        self._leaving: asyncio.Task[None] | None = None

    def watch(self) -> None:
        for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._end)
        self._app.set_interval(_LOOK_SECONDS, self._look)

    def _look(self) -> None:
        """Not every shell passes a hang-up on."""
        if not os.isatty(0):
            self._end(signal.SIGHUP)

    def _end(self, number: int, _: object = None) -> None:
        if self._is_under_way or self._loop.is_closed():
            return
        self._is_under_way = True
        signal.alarm(_GRACE_SECONDS)  # It ends the process, wherever that is stuck.
        if not os.isatty(0):
            nowhere = os.open(os.devnull, os.O_RDWR)
            for stream in _STREAMS:
                os.dup2(nowhere, stream)
        self._loop.call_soon_threadsafe(self._start_leaving, 128 + number)

    def _start_leaving(self, status: int) -> None:
        self._leaving = asyncio.create_task(self._leave(status))

    async def _leave(self, status: int) -> None:
        try:
            await self._rescue()
        finally:
            self._app.exit(return_code=status)
