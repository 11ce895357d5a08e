"""`sygide run`"""

import codecs
import gc
import sys
from argparse import Namespace
from collections import Counter
from contextlib import nullcontext
from itertools import groupby

from sygide.cli.console import report, tell
from sygide.cli.inputs import Input
from sygide.cli.opening import built, input_of, pipeline_of
from sygide.core.diagnostics import Diagnostic, SygideError, warning
from sygide.core.events import RuleInfo
from sygide.core.matrix import Matrix
from sygide.core.names import counted
from sygide.core.snapshot import Snapshot
from sygide.debug.profile import Costs, heading, profiling, ranked, row
from sygide.debug.trace import Tracer
from sygide.formats import FORMATS, Figure, Format, Unit
from sygide.sygmart.files import Access
from sygide.workspace.pipeline import Outcome, Pipeline


def main(options: Namespace) -> int:
    build = built(options, warns=True)
    pipeline = pipeline_of(build, options, Access(tuple(options.allow_files)))
    input_ = input_of(build, options, pipeline)
    output = FORMATS[options.to] if options.to else pipeline.default_output(input_.format)
    # What is compiled lives to the end, so the collector need not look through it for each tree.
    gc.freeze()
    gc.set_threshold(50_000)
    unknown: Counter[str] = Counter()
    costs: Costs = {}
    try:
        with profiling(build.application, costs) if options.profile else nullcontext():
            return _run(pipeline, input_, output, options.trace, unknown)
    finally:
        if options.profile:
            _list_costs(costs)
        if options.list_rules:
            list_rules(pipeline.counts())
            _list_unknown(unknown)


def _run(pipeline: Pipeline, input_: Input, output: Format, trace: bool, unknown: Counter[str]) -> int:
    if input_.format is output is FORMATS["conllu"] and input_.encoding.mark == codecs.BOM_UTF8:
        sys.stdout.write("\ufeff")
    drawn: list[Snapshot | Matrix] = []
    for number, unit in enumerate(input_.units()):
        structure = pipeline.read(input_.format, unit, lambda diagnostic: report([diagnostic]))
        if trace:
            tell(f"input {unit.span}: {unit.title}")
        try:
            outcome = pipeline.run(structure, Tracer(pipeline.variable, tell) if trace else None)
        except SygideError as error:
            _report_on(unit, error.diagnostic)
            return 1
        for diagnostic in outcome.warnings:
            _report_on(unit, diagnostic)
        if outcome.unknown:
            unknown.update(outcome.unknown)
        if isinstance(output, Figure):
            drawn += pipeline.figures(outcome)
        else:
            sys.stdout.write("\n" * (number and output.spaced))
            sys.stdout.writelines(pipeline.pieces(outcome, output))
        if outcome.readings and output is not FORMATS["count"]:
            _report_unlisted(unit, outcome, len(pipeline.listed(outcome)))
    if isinstance(output, Figure):
        sys.stdout.write(output.document(drawn, pipeline.variable))
    return 0


def _report_unlisted(unit: Unit, outcome: Outcome, listed: int) -> None:
    """Why there are no readings, or more than were written."""
    assert outcome.readings
    sys.stdout.flush()
    if listed < outcome.readings.count:
        advice = "--to count gives their number, and --limit readings=N lists more"
        report([warning(f"the list stops after {counted(listed, 'reading')}; {advice}", unit.span)])
    elif not listed and not outcome.unknown and (lines := outcome.readings.why_none()):
        report([warning(lines[0].text, lines[0].span or unit.span)])
        for line in lines[1:]:
            tell(f"{line.span or unit.span}: note: {line.text}")


def _report_on(unit: Unit, diagnostic: Diagnostic) -> None:
    report([diagnostic])
    if unit.title and not (diagnostic.span and diagnostic.span.path == unit.source.path):
        tell(f"{unit.span}: note: while running on this input: {unit.title}")


def list_rules(counts: list[tuple[RuleInfo, int]]) -> None:
    sys.stdout.flush()
    width = max((len(rule.name) for rule, _ in counts), default=0) + 1
    for (path, grammar), rules in groupby(counts, lambda count: (count[0].span.path, count[0].grammar)):
        tell(f"{grammar} ({path})")
        for rule, count in rules:
            tell(f"  {rule.name + '*':{width}} {count:>7,}" if count else f"  {rule.name}")


def _list_costs(costs: Costs) -> None:
    sys.stdout.flush()
    tell(f"{heading()}  rule")
    for rule, cost in ranked(costs):
        tell(f"{row(cost)}  {rule.name} in {rule.grammar} ({rule.span.path}:{rule.span.line})")


def _list_unknown(unknown: Counter[str]) -> None:
    if unknown:
        tell("unknown words")
    for word, count in unknown.most_common():
        tell(f"  {count:>7,} {word}")
