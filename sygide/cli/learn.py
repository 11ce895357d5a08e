"""`sygide learn`"""

import sys
from argparse import Namespace

from sygide.cli.console import WrongCall, tell
from sygide.core.names import counted
from sygide.workspace.learning.lessons import Lesson, find_lessons
from sygide.workspace.learning.vetting import flaws


def main(options: Namespace) -> int:
    if options.folder and not options.folder.is_dir():
        raise WrongCall(f"there is no folder {options.folder}")
    lessons = find_lessons(options.folder)
    if options.check:
        return _vet(lessons)
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        raise WrongCall("the lessons need a terminal; in a script, use 'sygide learn --check'")
    from sygide.ide.launch import launch_course

    return launch_course(lessons, options.lang)


def _vet(lessons: list[Lesson]) -> int:
    found = [flaw for lesson in lessons for flaw in flaws(lesson)]
    for flaw in found:
        tell(flaw.render())
    tell(f"{counted(len(lessons), 'lesson')}: {counted(len(found), 'flaw') if found else 'no flaw'}.")
    return int(bool(found))
