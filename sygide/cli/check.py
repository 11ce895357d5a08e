"""`sygide check`"""

import sys
from argparse import Namespace
from itertools import groupby
from queue import SimpleQueue

from sygide.cli.console import project_folder, report, tell
from sygide.core.diagnostics import printable
from sygide.core.names import counted
from sygide.workspace.build import Build, Builder


def main(options: Namespace) -> int:
    builder = Builder(project_folder(options.project), options.project)
    if not options.watch:
        return _check(builder.build_and_keep(), options.expand)
    from sygide.workspace.watching import Watcher

    changes: SimpleQueue[object] = SimpleQueue()
    with Watcher(options.project, changes.put):
        while True:
            _check(builder.build(), options.expand)
            tell("Watching for changes; Ctrl-C stops.")
            changes.get()
            tell("")


def _check(build: Build, expand: bool) -> int:
    if expand:
        for (path, grammar), group in groupby(build.rules, lambda rule: (rule.span.path, rule.grammar)):
            if rules := [rule for rule in group if rule.expansion]:
                print(printable(f"{grammar} ({path})"))
            for rule in rules:
                indent, lines = " " * (len(rule.name) + 6), map(printable, rule.expansion.split("\n"))
                print(f"  {printable(rule.name)} => " + f"\n{indent}".join(lines))
        sys.stdout.flush()
    report(build.diagnostics)
    errors = sum(diagnostic.is_error for diagnostic in build.diagnostics)
    warnings = len(build.diagnostics) - errors
    verdict = (
        f"Found {counted(errors, 'problem')}" if errors else f"Compiled {counted(len(build.rules), 'rule')}"
    )
    tell(verdict + (f", with {counted(warnings, 'remark')}." if warnings else "."))
    return 1 if errors else 0
