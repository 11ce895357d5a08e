"""The engine's process: answers its parent's requests, in order, until its parent goes."""

import os
import sys
import threading
import traceback
from pathlib import Path
from queue import SimpleQueue
from typing import Any, BinaryIO

from sygide.core.diagnostics import SygideError
from sygide.debug import wire
from sygide.debug.requests import Request
from sygide.debug.session import Cancelled, Session


class Server:
    def __init__(self, root: Path) -> None:
        self._waiting: SimpleQueue[tuple[int, Request[Any]]] = SimpleQueue()
        self._wanted: set[int] = set()
        self._ticket = 0
        self._session = Session(root, cancelled=lambda: self._ticket not in self._wanted)

    def serve(self, requests: BinaryIO, answers: BinaryIO) -> None:
        def send(message: bytes) -> None:
            answers.write(message)
            answers.flush()

        self._session.tell = lambda progress: send(wire.pack(wire.NEWS, progress))
        threading.Thread(target=self._listen, args=(requests,), daemon=True).start()
        while True:
            self._ticket, request = self._waiting.get()
            send(self._answer(request))
            self._wanted.discard(self._ticket)

    def _listen(self, requests: BinaryIO) -> None:
        try:
            while header := requests.read(wire.HEADER):
                ticket, request = wire.unpack(requests.read(wire.body_size(header)))
                if request is None:
                    self._wanted.discard(ticket)
                else:
                    self._wanted.add(ticket)
                    self._waiting.put((ticket, request))
        finally:
            os._exit(0)  # The pipe closes however the parent ends, and no run may outlive it.

    def _answer(self, request: Request[Any]) -> bytes:
        try:
            if self._ticket not in self._wanted:
                raise Cancelled
            return wire.pack(self._ticket, request.answer(self._session))
        except (Cancelled, SygideError) as error:
            return wire.pack(self._ticket, error)
        except Exception as error:  # noqa: BLE001  A bug of ours must not cost the user their session.
            place = traceback.extract_tb(error.__traceback__)[-1]
            where = f"{Path(place.filename).name}, line {place.lineno}"
            message = f"sygide has a bug; please report it: {error!r} in {where}"
            return wire.pack(self._ticket, SygideError(message))


if __name__ == "__main__":
    _answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Nothing that a grammar prints may be taken for an answer.
    Server(Path(sys.argv[1])).serve(sys.stdin.buffer, _answers)
