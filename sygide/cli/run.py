"""`sygide run`"""

import codecs
import gc
import sys
from argparse import Namespace
from itertools import groupby

from sygide.cli.console import WrongCall, project_folder, report, tell
from sygide.cli.inputs import Input, default_input, read_input
from sygide.core.diagnostics import SygideError
from sygide.core.events import RuleInfo
from sygide.debug.trace import Tracer
from sygide.formats import FORMATS, Format
from sygide.workspace.build import Builder
from sygide.workspace.pipeline import Choices, Pipeline


def main(options: Namespace) -> int:
    build = Builder(project_folder(options.project), options.project).build()
    report(build.diagnostics)
    if not build.ok:
        return 1
    try:
        pipeline = build.pipeline(
            Choices(options.var, options.entry, options.dimensions, dict(options.limit))
        )
    except SygideError as error:
        if error.diagnostic.span is None:
            raise WrongCall(error.diagnostic.message) from None
        raise
    name = options.input or default_input(options.project, next(iter(build.project.inputs), None))
    input_ = read_input(name, options.source)
    output = FORMATS[options.to] if options.to else pipeline.default_output(input_.format)
    # What is compiled lives to the end, so the collector need not look through it for each tree.
    gc.freeze()
    gc.set_threshold(50_000)
    try:
        return _run(pipeline, input_, output, options.trace)
    finally:
        if options.list_rules:
            _list_rules(pipeline.counts())


def _run(pipeline: Pipeline, input_: Input, output: Format, trace: bool) -> int:
    if input_.format is output is FORMATS["conllu"] and input_.encoding.mark == codecs.BOM_UTF8:
        sys.stdout.write("\ufeff")
    for number, unit in enumerate(input_.units()):
        structure = pipeline.read(input_.format, unit, lambda diagnostic: report([diagnostic]))
        if trace:
            tell(f"input {unit.span}: {unit.title}")
        try:
            outcome = pipeline.run(structure, Tracer(pipeline.variable, tell) if trace else None)
        except SygideError as error:
            report([error.diagnostic])
            tell(f"{unit.span}: note: while running on this input: {unit.title}")
            return 1
        for diagnostic in outcome.warnings:
            report([diagnostic])
            tell(f"{unit.span}: note: while running on this input: {unit.title}")
        if number and not output.readable:
            print()
        sys.stdout.write(output.write(outcome.structure, pipeline.variable))
    return 0


def _list_rules(counts: list[tuple[RuleInfo, int]]) -> None:
    sys.stdout.flush()
    width = max((len(rule.name) for rule, _ in counts), default=0) + 1
    for (path, grammar), rules in groupby(counts, lambda count: (count[0].span.path, count[0].grammar)):
        tell(f"{grammar} ({path})")
        for rule, count in rules:
            tell(f"  {rule.name + '*':{width}} {count:>7,}" if count else f"  {rule.name}")
