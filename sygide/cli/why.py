"""`sygide why`"""

from argparse import Namespace
from collections.abc import Iterable, Sequence

from sygide.cli.console import WrongCall
from sygide.cli.opening import built, input_of, pipeline_of
from sygide.core.answers import Answer, Line, Question
from sygide.core.diagnostics import SygideError, printable
from sygide.core.events import RuleInfo
from sygide.core.names import Names, counted
from sygide.debug.why.inquiry import why_not
from sygide.debug.why.pictures import drawings
from sygide.debug.why.replay import Replay
from sygide.drawing.layout import Direction
from sygide.sygmart.files import Access

_WIDEST = 120


def main(options: Namespace) -> int:
    build, access = built(options, warns=False), Access(writes=False)
    if not (options.rule or build.programs):
        raise WrongCall("name the rule with --rule")
    rules = _named(build.rules, options.rule) if options.rule else []
    point = None if options.point is None else (0, options.point - 1)
    for number, unit in enumerate(input_of(build, options, pipeline_of(build, options, access)).units()):
        replay = Replay(pipeline_of(build, options, access), unit)
        print("\n" * bool(number) + printable(f"{unit.span}: {unit.title}"))
        for rule in rules:
            _show(why_not(replay, Question(rule, None, options.pass_, point, options.word)))
        if not rules:
            _show_verdict(replay)
    return 0


def _named(rules: Sequence[RuleInfo], name: str) -> list[RuleInfo]:
    """A rule with no name of its own goes by its skeleton, or by the first word of that."""
    names = Names((rule.name, rule) for rule in dict.fromkeys(rules))
    heads = Names((rule.name.split()[0], rule) for rule in dict.fromkeys(rules) if rule.name)
    found = names.matches(" ".join(name.replace("->", " -> ").split())) or heads.matches(name)
    if not found:
        raise WrongCall(names.unknown("rule", name))
    return found


def _show_verdict(replay: Replay) -> None:
    if replay.fault:
        raise SygideError(replay.fault.message, replay.fault.span)
    readings = replay.outcome.readings if replay.outcome else None
    if readings and not readings.count:
        _show_lines(readings.why_none())
    else:
        print(f"  accepted, with {counted((readings.packs or readings.count) if readings else 1, 'reading')}")


def _show_lines(lines: Iterable[Line]) -> None:
    for line in lines:
        print(printable(f"  {line.text}" + (f"  ({line.span})" if line.span else "")))


def _show(answer: Answer) -> None:
    print(printable(f"{answer.rule.span}: rule {answer.rule.name}: {answer.headline}"))
    _show_lines(answer.lines)
    drawn = drawings(answer, Direction.DOWN)
    if any(layout.width > _WIDEST for _, layout, _ in drawn):
        drawn = drawings(answer, Direction.RIGHT)
    for dimension, layout, _ in drawn:
        print(f"\n  [{dimension + 1}]" if len(drawn) > 1 or dimension else "")
        for y in range(layout.height):
            print(f"  {''.join(piece.text for piece in layout.row(y))}".rstrip())
