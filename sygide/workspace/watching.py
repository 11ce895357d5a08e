"""Noticing that a project's files were saved, by any editor."""

import hashlib
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Self

from watchdog.events import FileSystemEvent, FileSystemEventHandler
from watchdog.observers import Observer
from watchdog.observers.api import BaseObserver
from watchdog.observers.polling import PollingObserver

# An editor saves in several moves: it may rename the file away, write a draft, then rename that.
_QUIET_SECONDS = 0.03
_LOOK_SECONDS = 0.5  # at the folder itself, whose watch ends if it is removed or replaced
_MOST_EVENTS = 1000  # in one report, so that a file that never rests does not silence the others
_WRITES = {"created", "modified", "moved", "deleted"}
_DRAFT_ENDINGS = ("~", "#", ".swp", ".swx", ".tmp", "___")


class Watcher(FileSystemEventHandler):
    """Calls `on_change`, from a thread of its own, with the absolute paths whose content has changed."""

    def __init__(self, root: Path, on_change: Callable[[set[Path]], object]) -> None:
        self._is_folder = not root.is_file()
        self._root = root.resolve()
        self._on_change = on_change
        self._folder = self._root if self._is_folder else self._root.parent
        self._inode = _inode(self._folder)
        self._others: set[Path] = set()
        self._digests: dict[Path, bytes | None] = {}
        self._touched: SimpleQueue[Path | None] = SimpleQueue()
        self._observer: BaseObserver = Observer()
        self._reporter = threading.Thread(target=self._report, daemon=True)

    def start(self) -> None:
        try:
            self._observe()
        except OSError:  # The system has run out of watches, or the folder is gone.
            self._observer = PollingObserver()
            with suppress(OSError):
                self._observe()
        self._reporter.start()

    def stop(self) -> None:
        self._observer.stop()
        self._touched.put(None)
        for thread in (self._observer, self._reporter):
            if thread.is_alive():
                thread.join()

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def include(self, path: Path) -> None:
        """Watch one more file, which may lie outside the project."""
        path = path.resolve()
        if path not in self._others and not self._matters(path):
            self._others.add(path)
            with suppress(OSError):
                self._observer.schedule(self, str(path.parent))

    def expect(self, path: Path, data: bytes) -> None:
        """The caller knows that the file holds these bytes, and needs no report of that."""
        self._digests[path.resolve()] = hashlib.sha256(data).digest()

    def on_any_event(self, event: FileSystemEvent) -> None:
        if event.event_type == "deleted" and Path(os.fsdecode(event.src_path)) == self._folder:
            self._inode = None  # A new folder may be given the same one.
        # Reading a file makes events too, and a folder is "modified" by every draft.
        if event.event_type in _WRITES and not (event.is_directory and event.event_type == "modified"):
            for name in (event.src_path, event.dest_path):
                if name and self._matters(path := Path(os.fsdecode(name))):
                    self._touched.put(path)

    def _observe(self) -> None:
        self._observer.schedule(self, str(self._folder), recursive=self._is_folder)
        self._observer.start()

    def _follow_folder(self) -> None:
        if (inode := _inode(self._folder)) == self._inode:
            return
        self._inode = inode
        self._digests.clear()
        self._observer.unschedule_all()
        with suppress(OSError):
            self._observer.schedule(self, str(self._folder), recursive=self._is_folder)
        for path in list(self._others):
            with suppress(OSError):
                self._observer.schedule(self, str(path.parent))
        self._on_change({self._root})

    def _next_touched(self) -> Path | None:
        while True:
            with suppress(Empty):
                return self._touched.get(timeout=_LOOK_SECONDS)
            self._follow_folder()

    def _matters(self, path: Path) -> bool:
        if path in self._others:
            return True
        if not path.is_relative_to(self._root) or path.name.endswith(_DRAFT_ENDINGS):
            return False
        return not any(part.startswith(".") for part in path.relative_to(self._root).parts)

    def _report(self) -> None:
        while (first := self._next_touched()) is not None:
            touched = {first}
            with suppress(Empty):
                for _ in range(_MOST_EVENTS):
                    if (path := self._touched.get(timeout=_QUIET_SECONDS)) is None:
                        return
                    touched.add(path)
            if changed := {path for path in touched if self._has_changed(path)}:
                self._on_change(changed)

    def _has_changed(self, path: Path) -> bool:
        digest = None
        with suppress(OSError):
            if path.is_file():
                with path.open("rb") as stream:
                    digest = hashlib.file_digest(stream, "sha256").digest()
        known = self._digests.get(path, b"never seen")
        self._digests[path] = digest
        return digest != known


def _inode(folder: Path) -> int | None:
    try:
        return folder.stat().st_ino
    except OSError:
        return None
