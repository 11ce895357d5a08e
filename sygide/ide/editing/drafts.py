"""Copies of unsaved edits, in the user's state folder. Each running IDE has a file of its own there."""

import fcntl
import hashlib
import json
import os
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

from sygide.core.diagnostics import SygideError
from sygide.core.files import write_atomically

VERSION = 1


class Draft(NamedTuple):
    text: str
    base: str  # the digest of the file that it is an edit of


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def state_folder(root: Path, purpose: str) -> Path:
    home = Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state")
    return home / "sygide" / purpose / f"{root.name[:40]}-{digest(os.fsencode(root))[:16]}"


def read_drafts(path: Path) -> dict[str, Draft]:
    try:
        stored = json.loads(path.read_bytes())
        if stored["version"] != VERSION:
            raise SygideError(f"the unsaved edits in {path} were kept by another version of sygide")
        drafts = {name: Draft(**fields) for name, fields in stored["files"].items()}
        if all(isinstance(field, str) for draft in drafts.values() for field in draft):
            return drafts
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        pass
    raise SygideError(f"the unsaved edits in {path} cannot be read")


class DraftStore:
    """A lock, which dies with its process, tells a running IDE's drafts from abandoned ones."""

    def __init__(self, root: Path) -> None:
        self._root, self._folder = root, state_folder(root, "drafts")
        self.path = self._folder / f"{time.time_ns()}-{os.getpid()}.json"
        self._locks: dict[Path, IO[bytes]] = {}

    def keep(self, drafts: Mapping[str, Draft]) -> None:
        if not drafts:
            self.forget(self.path)
            return
        try:
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._lock(self.path)
        except OSError as error:
            raise SygideError(f"cannot write in {self._folder}: {error.strerror}") from None
        files = {name: draft._asdict() for name, draft in drafts.items()}
        stored = {"version": VERSION, "project": str(self._root), "files": files}
        write_atomically(self.path, json.dumps(stored).encode())

    def abandoned(self) -> list[Path]:
        """The latest first. They are now this store's to settle."""
        found = []
        for path in sorted(self._folder.glob("*.json"), reverse=True):
            with suppress(OSError):
                if path != self.path:
                    self._lock(path)
                    found.append(path)
        return found

    def forget(self, path: Path) -> None:
        for each in (path, path.with_suffix(".lock")):
            with suppress(OSError):
                each.unlink()
        if lock := self._locks.pop(path, None):
            lock.close()

    def close(self) -> None:
        while self._locks:
            self._locks.popitem()[1].close()

    def _lock(self, path: Path) -> None:
        if path not in self._locks:
            lock = path.with_suffix(".lock").open("ab")
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                lock.close()
                raise
            except OSError:
                pass  # A file system with no locks must still have drafts.
            self._locks[path] = lock
