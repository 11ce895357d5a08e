"""`sygide export`"""

import sys
from argparse import Namespace
from pathlib import Path

from sygide.cli.console import report
from sygide.cli.opening import built, input_of, pipeline_of
from sygide.core.diagnostics import SygideError, warning
from sygide.core.events import Event
from sygide.debug.page.writer import MOST_STEPS, Story, too_large, write_page
from sygide.debug.recording import Recording
from sygide.formats import Unit
from sygide.sygmart.files import Access
from sygide.workspace.pipeline import Pipeline


def main(options: Namespace) -> int:
    build = built(options, warns=False)
    pipeline = pipeline_of(build, options, Access(writes=False))
    units = input_of(build, options, pipeline).units()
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
