"""`sygide [PROJECT]`"""

import sys
from argparse import Namespace
from pathlib import Path

from sygide.cli.console import WrongCall
from sygide.workspace.project import is_project


def main(options: Namespace) -> int:
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        raise WrongCall("the IDE needs a terminal; in a script, use 'sygide check' or 'sygide run'")
    path: Path = options.project or Path()
    if not path.exists():
        raise WrongCall(f"there is no folder {path}; to create it, run: sygide new {path}")
    folder = path if path.is_dir() else path.parent
    from sygide.ide.launch import launch

    return launch(folder if is_project(folder) else None)
