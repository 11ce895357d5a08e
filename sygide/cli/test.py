"""`sygide test`"""

import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator

from sygide.cli.console import project_folder, report
from sygide.core.diagnostics import SygideError, has_errors, printable
from sygide.core.events import RuleInfo
from sygide.core.names import counted
from sygide.workspace.build import Builder
from sygide.workspace.suites import Suite
from sygide.workspace.testing import Result, Tester, Verdict, accept

_MOST_IDLE_SHOWN = 10


def main(options: Namespace) -> int:
    build = Builder(project_folder(options.project), options.project).build_and_keep()
    report(build.diagnostics)
    if not build.ok:
        return 1
    tester = Tester(build, options.project, tuple(options.allow_files))
    suites = tester.suites()
    problems = [diagnostic for suite in suites.values() for diagnostic in suite.diagnostics]
    report(problems)
    if has_errors(problems):
        return 1
    tally: Counter[str] = Counter()
    for path, suite in suites.items():
        results = [_shown(result) for result in _results(tester, suite, options)]
        if options.accept:
            tally["recorded"] += accept(build.project.root / path, suite, results)
        tally.update(it.verdict.value for it in results if not (options.accept and it.can_be_accepted))
    if not tally.total():
        advice = "write a line '> an input' in a file such as tests.suite, then run again with --accept"
        raise SygideError(
            f"no case holds '{options.word}'" if options.word else f"there is no case: {advice}"
        )
    _show_coverage(tester.counts, options.list_rules)
    kinds = [*(verdict.value for verdict in Verdict), "recorded"]
    print(f"{counted(tally.total(), 'case')}: {', '.join(f'{tally[it]} {it}' for it in kinds if tally[it])}")
    return int(any(tally[it.value] for it in (Verdict.FAILED, Verdict.NEW, Verdict.ERROR)))


def _results(tester: Tester, suite: Suite, options: Namespace) -> Iterator[Result]:
    if options.jobs == 1:
        return tester.run(suite, options.word)
    from sygide.workspace.corpus.cases import run_cases  # A run in sequence starts faster without it.

    return run_cases(tester, suite, options.word, options.jobs)


def _shown(result: Result) -> Result:
    if result.verdict not in (Verdict.PASSED, Verdict.SKIPPED):
        print(printable(f"{result.case.span}: {result.verdict.value}: {result.case.title}"))
        for line in () if result.error else result.diff():
            print("  " + "\t".join(map(printable, line.split("\t"))))
        sys.stdout.flush()
        report(filter(None, [result.error]))
    return result


def _show_coverage(counts: Counter[RuleInfo], in_full: bool) -> None:
    idle = [rule for rule, count in counts.items() if not count]
    print(f"Coverage: {len(counts) - len(idle):,} of {counted(len(counts), 'rule')} applied.")
    for rule in counts if in_full else idle[:_MOST_IDLE_SHOWN]:
        use = f"{rule.name}* {counts[rule]:,}" if counts[rule] else f"{rule.name} never applied"
        print(printable(f"  {rule.span}: {use}"))
    if not in_full and len(idle) > _MOST_IDLE_SHOWN:
        print(f"  and {len(idle) - _MOST_IDLE_SHOWN} more; -i lists them all")
