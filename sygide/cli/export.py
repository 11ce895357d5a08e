"""`sygide export`"""

import sys
from argparse import Namespace
from pathlib import Path

from sygide.cli.console import WrongCall, project_folder, report
from sygide.cli.inputs import default_input, read_input
from sygide.core.diagnostics import SygideError, warning
from sygide.core.events import Event
from sygide.core.source import Source
from sygide.debug.page.writer import MOST_STEPS, Story, too_large, write_page
from sygide.debug.recording import Recording
from sygide.formats import LINES, Unit
from sygide.sygmart.files import Access
from sygide.workspace.build import Builder
from sygide.workspace.pipeline import Choices, Pipeline


def main(options: Namespace) -> int:
    build = Builder(project_folder(options.project), options.project).build()
    report(diagnostic for diagnostic in build.diagnostics if diagnostic.is_error)
    if not build.ok:
        return 1
    choices = Choices(options.var, options.entry, options.dimensions, access=Access(writes=False))
    try:
        pipeline = build.pipeline(choices)
    except SygideError as error:
        if error.diagnostic.span is None:
            raise WrongCall(error.diagnostic.message) from None
        raise
    if not (options.input or pipeline.needs_input):
        return _export(pipeline, Unit(Source("input", ""), 0, 0, LINES), options.project)
    name = options.input or default_input(options.project, next(iter(build.project.inputs), None))
    units = read_input(name, options.source, pipeline.input_format).units()
    if (unit := next(units, None)) is None:
        return 1
    if second := next(units, None):
        report([warning("a page holds one run, so the input is left out from here on", second.span)])
    return _export(pipeline, unit, options.project)


def _export(pipeline: Pipeline, unit: Unit, root: Path) -> int:
    """A run that a fault stops is still written, up to the fault."""
    structure = pipeline.read(unit.format, unit, lambda diagnostic: report([diagnostic]))
    recording, output, fault = Recording(structure, pipeline.variable), "", ""

    def listen(event: Event) -> None:
        recording.listen(event)
        if len(recording) > MOST_STEPS:
            raise too_large("steps")

    try:
        outcome = pipeline.run(structure, listen, recording.journal)
        report(outcome.warnings)
        output = pipeline.write(outcome, pipeline.default_output(unit.format))
        recording.finish(outcome.structure)
    except SygideError as error:
        report([error.diagnostic])
        if len(recording) > MOST_STEPS:
            return 1
        fault = error.diagnostic.message
        recording.fail()
    finally:
        pipeline.files.close()
    names = (pipeline.variable.name,) if pipeline.variable else ()
    sys.stdout.write(write_page(recording, Story(root, Path(), unit.title, output, fault, names)))
    return int(bool(fault))
