"""Doing batches on a Dask cluster, whose workers share no disk with us."""

import hashlib
import logging
import pickle
import threading
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sygide.core.diagnostics import SygideError
from sygide.core.files import is_inside, read_bytes
from sygide.workspace.classic.parameters import STORE
from sygide.workspace.corpus.processes import Lost
from sygide.workspace.corpus.running import Job, Runner
from sygide.workspace.project import Project

_AHEAD = 4  # batches held for each worker
_PATIENCE = 30  # seconds with no worker
_PROJECTS_KEPT = 2

# A worker's threads take turns: they share a project's pipeline, and the clock that limits a run.
_turn = threading.Lock()
_unpacked: dict[str, tuple[Runner, TemporaryDirectory[str]]] = {}


def files_to_send(project: Project, with_data: bool, corpus: Collection[Path]) -> dict[str, bytes]:
    """The grammars; and, for one that reads files, all else but the corpus."""
    root = project.root
    stored = (it for it in (root / STORE).rglob("[!.]*") if it.is_file() and is_inside(it, root))
    paths = [
        it
        for it in project.files
        if project.kind_of(it) or (with_data and (root / it).resolve() not in corpus)
    ]
    return {
        path: read_bytes(root / path)
        for path in [*paths, *(it.relative_to(root).as_posix() for it in stored)]
    }


class Cluster:
    def __init__(self, address: str, job: Job, files: dict[str, bytes]) -> None:
        try:
            self._dask = import_module("distributed")
        except ImportError:
            raise SygideError(
                "--scheduler needs Dask: install it with pip install 'sygide[cluster]'"
            ) from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            self._client = self._dask.Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise SygideError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._address = address
        parcel = pickle.dumps((job, files))
        self._name = hashlib.sha256(parcel).hexdigest()
        # As a task's result, it can be made again if the workers that hold it die; scattered, it could not.
        self._parcel = self._client.submit(bytes, parcel, key=f"project-{self._name}")

    def results(self, tasks: Iterable[Any], is_work: Callable[[Any], bool]) -> Iterator[tuple[Any, Any]]:
        """Each task with its result. One that is no work only keeps its place."""
        slots: deque[tuple[Any, Any]] = deque()
        room = 0
        for number, task in enumerate(tasks):
            if not number % 16:
                room = _AHEAD * max(1, self._workers())
            slots.append((task, self._submit(task) if is_work(task) else None))
            while slots and (slots[0][1] is None or sum(it is not None for _, it in slots) >= room):
                yield self._finished(*slots.popleft())
        while slots:
            yield self._finished(*slots.popleft())

    def _submit(self, task: Any) -> Any:
        return self._asked(
            self._client.submit, _work, self._name, self._parcel, pickle.dumps(task), pure=False
        )

    def _workers(self) -> int:
        return len(self._asked(self._client.nthreads))

    def _asked(self, request: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        try:
            return request(*arguments, **options)
        except Exception as error:  # noqa: BLE001 (Dask raises bare ones)
            raise self._failure(error) from None

    def _finished(self, task: Any, future: Any) -> tuple[Any, Any]:
        deserted = 0
        while future is not None:
            try:
                return task, pickle.loads(future.result(timeout=1))
            except TimeoutError:
                deserted = 0 if self._workers() else deserted + 1
            except self._dask.KilledWorker:
                raise Lost(task) from None
            except SygideError:
                raise
            except Exception as error:  # noqa: BLE001
                raise self._failure(error) from None
            if deserted == _PATIENCE:
                raise SygideError(f"the cluster at {self._address} has had no worker for {_PATIENCE} seconds")
        return task, None

    def _failure(self, error: Exception) -> SygideError:
        advice = "its scheduler and workers must be running, with this version of sygide installed"
        return SygideError(
            f"the cluster at {self._address} failed ({type(error).__name__}: {error}); {advice}"
        )

    def close(self) -> None:
        self._client.close(timeout=5)


def _work(name: str, parcel: bytes, batch: bytes) -> bytes:
    with _turn:
        if name not in _unpacked:
            if len(_unpacked) == _PROJECTS_KEPT:
                _unpacked.pop(next(iter(_unpacked)))[1].cleanup()
            _unpacked[name] = _unpack(*pickle.loads(parcel))
        return pickle.dumps(_unpacked[name][0](pickle.loads(batch)))


def _unpack(job: Job, files: dict[str, bytes]) -> tuple[Runner, TemporaryDirectory[str]]:
    folder = TemporaryDirectory(prefix="sygide-")
    for name, data in files.items():
        path = Path(folder.name, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
    return replace(job, root=Path(folder.name)).start(), folder
