"""What the commands that run a project start with: its build, its pipeline and its input."""

from argparse import Namespace

from sygide.cli.console import Reported, WrongCall, project_folder, report
from sygide.cli.inputs import Input, default_input, read_input
from sygide.core.diagnostics import SygideError
from sygide.core.files import Encoding
from sygide.core.source import Source
from sygide.formats import FORMATS
from sygide.sygmart.files import Access
from sygide.workspace.build import Build, Builder
from sygide.workspace.pipeline import Choices, Pipeline


def built(options: Namespace, warns: bool) -> Build:
    build = Builder(project_folder(options.project), options.project).build_and_keep()
    report(diagnostic for diagnostic in build.diagnostics if warns or diagnostic.is_error)
    if not build.ok:
        raise Reported
    return build


def choices_of(options: Namespace, access: Access) -> Choices:
    limits, generate, goal = (getattr(options, name, None) for name in ("limit", "generate", "goal"))
    return Choices(
        options.var,
        options.entry,
        options.dimensions,
        dict(limits or ()),
        access,
        options.start,
        generate,
        goal,
        expand=getattr(options, "list_trees", False),
        structure=getattr(options, "structure", None),
    )


def pipeline_of(build: Build, options: Namespace, access: Access) -> Pipeline:
    try:
        return build.pipeline(choices_of(options, access))
    except SygideError as error:
        if error.diagnostic.span is None:
            raise WrongCall(error.diagnostic.message) from None
        raise


def input_of(build: Build, options: Namespace, pipeline: Pipeline) -> Input:
    if not (options.input or pipeline.needs_input):
        return Input(Source("input", "\n"), FORMATS["text"], Encoding())
    return read_input(options.input or default_name(build, options), options.source, pipeline.input_format)


def default_name(build: Build, options: Namespace) -> str:
    return default_input(options.project, next(iter(build.project.inputs), None))
