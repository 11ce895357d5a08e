"""`sygide run`"""

import codecs
import gc
import sys
from argparse import Namespace
from collections import Counter
from contextlib import nullcontext
from itertools import groupby

from sygide.cli.console import WrongCall, project_folder, report, tell
from sygide.cli.inputs import Input, default_input, read_input
from sygide.core.diagnostics import Diagnostic, SygideError
from sygide.core.events import RuleInfo
from sygide.core.files import Encoding
from sygide.core.snapshot import Snapshot, snapshot
from sygide.core.source import Source
from sygide.debug.profile import Costs, heading, profiling, ranked, row
from sygide.debug.trace import Tracer
from sygide.formats import FORMATS, Figure, Format, Unit
from sygide.sygmart.files import Access
from sygide.workspace.build import Builder
from sygide.workspace.pipeline import Choices, Pipeline


def main(options: Namespace) -> int:
    build = Builder(project_folder(options.project), options.project).build()
    report(build.diagnostics)
    if not build.ok:
        return 1
    access = Access(tuple(options.allow_files))
    try:
        pipeline = build.pipeline(
            Choices(options.var, options.entry, options.dimensions, dict(options.limit), access)
        )
    except SygideError as error:
        if error.diagnostic.span is None:
            raise WrongCall(error.diagnostic.message) from None
        raise
    if options.input or pipeline.needs_input:
        name = options.input or default_input(options.project, next(iter(build.project.inputs), None))
        input_ = read_input(name, options.source, pipeline.input_format)
    else:
        input_ = Input(Source("input", "\n"), FORMATS["text"], Encoding())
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
    drawn: list[Snapshot] = []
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
            drawn.append(snapshot(outcome.structure))
            continue
        if number and not output.readable:
            print()
        sys.stdout.write(pipeline.write(outcome, output))
    if isinstance(output, Figure):
        sys.stdout.write(output.document(drawn, pipeline.variable))
    return 0


def _report_on(unit: Unit, diagnostic: Diagnostic) -> None:
    report([diagnostic])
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
