"""Messages between the engine's process and its parent: a length, then a pickle.

The parent sends `(ticket, request)`, or `(ticket, None)` to cancel it; the engine sends `(ticket, answer)`.
During a long build it also sends `(NEWS, progress)`.
"""

import copyreg
import pickle
from dataclasses import fields
from functools import lru_cache
from itertools import chain, groupby
from operator import attrgetter
from typing import Any

from sygide.core.events import RuleInfo
from sygide.core.source import Span

HEADER = 8
NEWS = 0
_FILES_REMEMBERED = 32


def _send_by_fields(kind: Any) -> None:
    """Several times as fast as a frozen dataclass's own way, and a build may have 30,000 rules."""
    values = attrgetter(*(it.name for it in fields(kind)))
    copyreg.pickle(kind, lambda it: (kind, values(it)))


_send_by_fields(Span)
_send_by_fields(RuleInfo)


class Rules(tuple[RuleInfo, ...]):
    """They travel a file at a time. A save changes one file, and each end remembers the others."""

    __slots__ = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return _joined, tuple(_packed(tuple(it)) for _, it in groupby(self, attrgetter("span.path")))


@lru_cache(_FILES_REMEMBERED)
def _packed(rules: tuple[RuleInfo, ...]) -> bytes:
    return pickle.dumps(rules, pickle.HIGHEST_PROTOCOL)


_unpacked = lru_cache(_FILES_REMEMBERED)(pickle.loads)


def _joined(*files: bytes) -> Rules:
    return Rules(chain.from_iterable(map(_unpacked, files)))


def pack(ticket: int, content: object) -> bytes:
    body = pickle.dumps((ticket, content), pickle.HIGHEST_PROTOCOL)
    return len(body).to_bytes(HEADER) + body


def body_size(header: bytes) -> int:
    return int.from_bytes(header)


def unpack(body: bytes) -> tuple[int, Any]:
    ticket, content = pickle.loads(body)
    return ticket, content
