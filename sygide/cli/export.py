"""`sygide export`"""

import sys
from argparse import Namespace
from pathlib import Path

from sygide.cli.console import WrongCall, report
from sygide.cli.opening import built, input_of, pipeline_of
from sygide.core.diagnostics import SygideError, warning
from sygide.core.events import Event
from sygide.core.names import Names, listed
from sygide.debug.page.writer import MOST_STEPS, Story, too_large, write_page
from sygide.debug.recording import Recording
from sygide.formats import Unit
from sygide.sygmart.files import Access
from sygide.workspace.build import Build
from sygide.workspace.pipeline import Pipeline


def main(options: Namespace) -> int:
    build = built(options, warns=False)
    if options.to == "prolog":
        sys.stdout.write(_prolog(build, options))
        return 0
    pipeline = pipeline_of(build, options, Access(writes=False))
    units = input_of(build, options, pipeline).units()
    if (unit := next(units, None)) is None:
        return 1
    if second := next(units, None):
        report([warning("a page holds one run, so the input is left out from here on", second.span)])
    return _export(pipeline, unit, options.project)


def _prolog(build: Build, options: Namespace) -> str:
    """The grammar that `--entry` names; else the first that the project runs."""
    from sygide.ratp.prolog.writer import prolog_of
    from sygide.ratp.stage import RatpProgram, RatpStage

    programs = [it for it in build.programs.get("ratp", ()) if isinstance(it, RatpProgram)]
    if not programs:
        raise WrongCall("only a unification grammar can be written as Prolog: a .ratp, .fcfg or .cfg file")
    if options.entry:
        known = Names((it.name, it) for it in programs)
        if (chosen := known.get(options.entry)) is None:
            raise WrongCall(f"{known.unknown('grammar', options.entry)} (the project has {listed(known)})")
        return prolog_of(chosen)
    stages = pipeline_of(build, options, Access(writes=False)).stages
    return prolog_of(next((it.program for it in stages if isinstance(it, RatpStage)), programs[0]))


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
