"""`sygide draw`"""

from argparse import Namespace

from sygide.cli.console import WrongCall, report
from sygide.cli.inputs import read_input
from sygide.core.snapshot import snapshot
from sygide.core.variables import Definition, Variable
from sygide.drawing.layout import Direction
from sygide.drawing.pictures import pictures
from sygide.drawing.text import draw
from sygide.formats import FORMATS, Figure


def main(options: Namespace) -> int:
    input_ = read_input(options.input, options.source)
    if not input_.format.holds_trees:
        raise WrongCall(
            "a text has no trees yet; to see those that OPALE makes of it, use: sygide run --to tree"
        )
    definition = input_.format.infer_definition(input_.source)
    variables = _variables(definition, options.var)
    direction = Direction.RIGHT if options.sideways else Direction.DOWN
    naming, numbers = variables[0] if variables else None, not options.no_numbers
    snapshots = (
        snapshot(input_.format.read(unit, definition, naming, lambda diagnostic: report([diagnostic])))
        for unit in input_.units()
    )
    if isinstance(figure := FORMATS[options.to], Figure):
        drawn = (picture for each in snapshots for picture in pictures(each, variables, direction, numbers))
        print(figure.render(drawn), end="")
        return 0
    for number, each in enumerate(snapshots):
        if number:
            print()
        for line in draw(each, variables, direction, numbers):
            print(line)
    return 0


def _variables(definition: Definition, names: list[str]) -> list[Variable]:
    # A bracketed tree has one thing to show, whatever the user calls it.
    if not names or len(definition.variables) == 1:
        return list(filter(None, [definition.default_variable()]))
    for name in names:
        if definition.names.get(name) is None:
            raise WrongCall(definition.names.unknown("variable", name))
    return [variable for name in names for variable in definition.names.matches(name)]
