"""`sygide why`"""

from argparse import Namespace

from sygide.cli.console import WrongCall, project_folder, report
from sygide.cli.inputs import default_input, read_input
from sygide.core.diagnostics import SygideError, printable
from sygide.core.names import Names
from sygide.debug.why.answers import Answer, Question
from sygide.debug.why.inquiry import why_not
from sygide.debug.why.replay import Replay
from sygide.drawing.layout import Direction
from sygide.sygmart.files import Access
from sygide.workspace.build import Builder
from sygide.workspace.pipeline import Choices

_WIDEST = 120


def main(options: Namespace) -> int:
    build = Builder(project_folder(options.project), options.project).build()
    report(diagnostic for diagnostic in build.diagnostics if diagnostic.is_error)
    if not build.ok:
        return 1
    names = Names((rule.name, rule) for rule in dict.fromkeys(build.rules))
    if not names.matches(options.rule):
        raise WrongCall(names.unknown("rule", options.rule))
    choices = Choices(options.var, options.entry, options.dimensions, access=Access(writes=False))
    try:
        pipeline = build.pipeline(choices)
    except SygideError as error:
        raise WrongCall(error.diagnostic.message) from None
    name = options.input or default_input(options.project, next(iter(build.project.inputs), None))
    point = None if options.point is None else (0, options.point - 1)
    for number, unit in enumerate(read_input(name, options.source, pipeline.input_format).units()):
        replay = Replay(build.pipeline(choices), unit)
        print("\n" * bool(number) + printable(f"{unit.span}: {unit.title}"))
        for rule in names.matches(options.rule):
            _show(why_not(replay, Question(rule, None, options.pass_, point, options.word)))
    return 0


def _show(answer: Answer) -> None:
    print(printable(f"{answer.rule.span}: rule {answer.rule.name}: {answer.headline}"))
    for line in answer.lines:
        print(printable(f"  {line.text}" + (f"  ({line.span})" if line.span else "")))
    drawings = answer.drawings(Direction.DOWN)
    if any(layout.width > _WIDEST for _, layout, _ in drawings):
        drawings = answer.drawings(Direction.RIGHT)
    for dimension, layout, _ in drawings:
        print(f"\n  [{dimension + 1}]" if len(drawings) > 1 or dimension else "")
        for y in range(layout.height):
            print(f"  {''.join(piece.text for piece in layout.row(y))}".rstrip())
