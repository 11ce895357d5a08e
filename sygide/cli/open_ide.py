"""`sygide [PROJECT]`"""

import sys
from argparse import Namespace
from pathlib import Path

from sygide.cli.console import WrongCall
from sygide.core.files import read_source
from sygide.core.pickling import freeze_heap, no_collection
from sygide.formats import FORMATS, Format, format_of, sniff
from sygide.workspace.project import is_project


def main(options: Namespace) -> int:
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        raise WrongCall("the IDE needs a terminal; in a script, use 'sygide check' or 'sygide run'")
    path: Path = options.project or Path()
    if not path.exists():
        raise WrongCall(f"there is no folder {path}; to create it, run: sygide new {path}")
    folder = path if path.is_dir() else path.parent
    with no_collection():
        from sygide.ide.launch import launch

        freeze_heap()

    if path.is_file() and (format_ := _trees_format(path)):
        # A structure file is someone's result: it is to be read, where other trees are input to a grammar.
        is_input = is_project(folder) and format_ is not FORMATS["stx"]
        return launch(folder, path) if is_input else launch(path)
    return launch(folder if is_project(folder) else None)


def _trees_format(path: Path) -> Format | None:
    found = format_of(path.name) or sniff(read_source(path).text)
    return found if found and found.holds_trees else None
