"""Starting the IDE."""

from pathlib import Path

from sygide.ide.app import Ide


def launch(project: Path | None, input_: Path | None = None) -> int:
    """Open the project, or a picker of the samples. Gives the exit status."""
    ide = Ide(project, input_)
    ide.run()
    return ide.return_code or 0
