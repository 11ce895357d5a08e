"""Bytes kept in the user's cache folder. Whatever goes wrong there only costs time."""

import hashlib
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from sygide.core.resources import cache_folder

MOST_BYTES = 512 * 2**20
MOST_FILES = 2000
_SEAL_SIZE = 32


def fetch(key: str) -> bytes | None:
    """What this very version of sygide put under the key, if it is still there and whole."""
    with suppress(OSError):
        path = _path(key)
        sealed = path.read_bytes()
        if sealed[:_SEAL_SIZE] == _seal(key, content := sealed[_SEAL_SIZE:]):
            with suppress(OSError):
                path.touch()
            return content
    return None


def put(key: str, content: bytes) -> None:
    """Another process sees the old content or the new, never a part."""
    with suppress(OSError):
        cache_folder().mkdir(0o700, parents=True, exist_ok=True)
        _folder().mkdir(0o700, exist_ok=True)
        path = _path(key)
        draft = path.with_suffix(f".{os.urandom(8).hex()}")
        try:
            draft.write_bytes(_seal(key, content) + content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
        _trim()


def _folder() -> Path:
    return cache_folder() / "compiled"


def _path(key: str) -> Path:
    """What is kept there is code, so nobody else may be able to write it."""
    status = _folder().stat()
    if status.st_uid != os.getuid() or status.st_mode & 0o022:
        raise PermissionError
    return _folder() / _seal(key, b"").hex()


def _seal(key: str, content: bytes) -> bytes:
    digest = hashlib.sha256(ascii((version(), key)).encode())
    digest.update(content)
    return digest.digest()


def _trim() -> None:
    """Delete what has gone longest unused."""
    files = []
    for entry in os.scandir(_folder()):
        with suppress(OSError):
            files.append((entry.stat().st_mtime_ns, entry.stat().st_size, entry.path))
    total = 0
    for rank, (_, size, path) in enumerate(sorted(files, reverse=True)):
        total += size
        if total > MOST_BYTES or rank >= MOST_FILES:
            Path(path).unlink(missing_ok=True)


@cache
def version() -> str:
    """Changes with Python, with Lark, and with any edit of sygide's own source."""
    lark = find_spec("lark")
    assert lark and lark.origin
    stamps = sorted([*_stamps(str(Path(__file__).parent.parent)), *_stamps(str(Path(lark.origin).parent))])
    return hashlib.sha256(ascii((sys.version, stamps)).encode()).hexdigest()


def _stamps(folder: str) -> Iterator[tuple[str, int, int]]:
    for entry in os.scandir(folder):
        if entry.name.endswith((".py", ".lark")):
            yield entry.path, entry.stat().st_size, entry.stat().st_mtime_ns
        elif entry.is_dir() and entry.name not in ("__pycache__", "bundled"):
            yield from _stamps(entry.path)
