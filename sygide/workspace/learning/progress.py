"""What a learner has done: their copy of each lesson, and how far they got, in their data folder."""

import hashlib
import json
import os
from dataclasses import asdict, dataclass
from itertools import count
from pathlib import Path

from platformdirs import user_data_path

from sygide.core.diagnostics import SygideError
from sygide.core.files import read_source, write_atomically
from sygide.core.resources import bundled
from sygide.workspace.learning.lessons import Lesson

VERSION = 1


@dataclass(frozen=True)
class Record:
    done: bool = False
    hints: int = 0  # how many were given


def key_of(lesson: Lesson) -> str:
    """Ours keep their key wherever sygide is installed. Two teachers' lessons may have one name."""
    folder = lesson.folder.resolve()
    if folder.parent == bundled("lessons").resolve():
        return folder.name
    return f"{folder.name[:40]}-{hashlib.sha256(os.fsencode(folder)).hexdigest()[:8]}"


class Progress:
    """The file is read at each use, since another sygide may have written it."""

    def __init__(self) -> None:
        self.folder = user_data_path("sygide") / "lessons"
        self.path = self.folder / "progress.json"

    def records(self) -> dict[str, Record]:
        if not os.path.lexists(self.path):
            return {}
        source = read_source(self.path)
        try:
            stored = json.loads(source.text)
            if stored["version"] != VERSION:
                raise SygideError(f"this sygide reads only progress of version {VERSION}", source.span(0))
            records = {key: Record(**fields) for key, fields in stored["lessons"].items()}
            if all(type(it.done) is bool and type(it.hints) is int for it in records.values()):
                return records
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            pass
        raise SygideError("the progress cannot be read; mend or delete this file", source.span(0))

    def note(self, lesson: Lesson, record: Record) -> None:
        """A file that cannot be understood is left as it is."""
        records = {**self.records(), key_of(lesson): record}
        stored = {"version": VERSION, "lessons": {key: asdict(it) for key, it in records.items()}}
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise SygideError(f"cannot make the folder {self.folder}: {error.strerror}") from None
        write_atomically(self.path, f"{json.dumps(stored, indent=2)}\n".encode())

    def copy_of(self, lesson: Lesson) -> Path:
        return self.folder / key_of(lesson)

    def begin(self, lesson: Lesson) -> Path:
        """The learner's copy, as they left it."""
        lesson.give(self.copy_of(lesson))
        return self.copy_of(lesson)

    def start_again(self, lesson: Lesson) -> Path:
        """Put the learner's copy aside, and tell where."""
        copy, earlier = self.begin(lesson), self.folder / "earlier"
        aside = next(it for n in count(1) if not os.path.lexists(it := earlier / f"{copy.name}-{n}"))
        self.note(lesson, Record())
        try:
            earlier.mkdir(exist_ok=True)
            copy.rename(aside)
        except OSError as error:
            raise SygideError(f"cannot move {copy} to {aside}: {error.strerror}") from None
        return aside
