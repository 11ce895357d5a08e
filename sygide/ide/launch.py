"""Starting the IDE."""

from pathlib import Path

from sygide.ide.app import Ide
from sygide.workspace.learning.lessons import Lesson


def launch(project: Path | None, input_: Path | None = None) -> int:
    """Open the project, or a picker of the samples. Gives the exit status."""
    return _run(Ide(project, input_))


def launch_course(lessons: list[Lesson], language: str | None) -> int:
    return _run(Ide(None, lessons=lessons, language=language))


def _run(ide: Ide) -> int:
    ide.run()
    return ide.return_code or 0
