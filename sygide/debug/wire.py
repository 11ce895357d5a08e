"""Messages between the engine's process and its parent: a length, then a pickle.

The parent sends `(ticket, request)`, or `(ticket, None)` to cancel it; the engine sends `(ticket, answer)`.
"""

import pickle
from typing import Any

HEADER = 8


def pack(ticket: int, content: object) -> bytes:
    body = pickle.dumps((ticket, content), pickle.HIGHEST_PROTOCOL)
    return len(body).to_bytes(HEADER) + body


def body_size(header: bytes) -> int:
    return int.from_bytes(header)


def unpack(body: bytes) -> tuple[int, Any]:
    ticket, content = pickle.loads(body)
    return ticket, content
