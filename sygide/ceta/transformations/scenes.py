"""What is told and shown of each step: the pivot and the figure."""

from collections.abc import Iterator
from functools import partial

from sygide.ceta.transformations.runtime.derivation import Step
from sygide.ceta.transformations.runtime.figures import Link
from sygide.ceta.transformations.runtime.rules import Branch, Rule
from sygide.ceta.transformations.runtime.trees import Trees
from sygide.core.events import Stepped
from sygide.core.scenes import Cell, Marked, Part, Scene, Tone, View, ViewLine
from sygide.core.structure import Point


def called(point: Point) -> str:
    return f"'{point.label.values[0]}'"


def event_of(step: Step, trees: Trees) -> Stepped:
    removed = frozenset(number for number, point in step.points.items() if point in trees.outside)
    scene = partial(_scene, step, removed, trees)
    rule, branch = step.rule, step.branch
    if rule is None or branch is None:
        return Stepped(f"pivot {called(step.points[0])}", None, 0, scene, grain="pass")
    if step.kind == "found":
        figure = " ".join(f"{number}={called(point)}" for number, point in step.points.items())
        return Stepped(f"rule {rule.name} finds {figure}", rule.info.span, 0, scene)
    return Stepped(f"rule {rule.name} applied: {_written(branch)}", rule.span(branch.at), 0, scene, rule.info)


def _written(branch: Branch) -> str:
    pivot = "" if branch.pivot is None else f"PIVOT {branch.pivot}"
    then = f"NEXT {branch.next_rule}" if branch.next_rule else branch.ending
    return ", ".join(filter(None, [*(action.text for action in branch.actions), pivot, then]))


def _scene(step: Step, removed: frozenset[int], trees: Trees) -> Scene:
    def part(number: int) -> Part:
        if step.kind == "applied":
            return "new" if step.branch and number in step.branch.new else "rewritten"
        return "matched" if step.rule else "current"

    marks = [Marked(point, str(number), part(number)) for number, point in step.points.items()]
    marks += [it._replace(point=trees.to_chain[it.point]) for it in marks if it.point in trees.to_chain]
    lines = [*_figure(step, removed)]
    if step.rule and step.branch:
        lines += _right_side(step.rule, step.branch, step.kind == "applied")
    view = View("Figure", lines, beside=True)
    return Scene(None, marks, lambda selected: [view])


def _figure(step: Step, removed: frozenset[int]) -> Iterator[ViewLine]:
    rule, branch = step.rule, step.branch
    items = (*rule.schema, *branch.schema) if rule and branch else ()
    links = dict(enumerate((item for item in items if isinstance(item, Link)), 1))
    roles = {0: "pivot"} | {number: f"{link.name} of {link.origin}" for number, link in links.items()}
    width = max(map(len, roles.values()))
    if rule:
        state = " applied" if step.kind == "applied" else " finds this figure"
        yield ViewLine((Cell(rule.name, "title"), Cell(state, "quiet")), rule.info.span)
    for number, point in step.points.items():
        tone: Tone = "bad" if number in removed else "" if number else "current"
        cells = (
            Cell(f"{number:>2} ", "title"),
            Cell(f"{roles.get(number, 'new'):<{width}}  ", "quiet"),
            Cell(point.label.values[0] + " (removed)" * (number in removed), tone),
        )
        yield ViewLine(cells, rule.span(links[number].at) if rule and number in links else None)


def _right_side(rule: Rule, branch: Branch, is_done: bool) -> Iterator[ViewLine]:
    for check in branch.schema:
        if not isinstance(check, Link) and not check.symbols:
            yield ViewLine((Cell("IF ", "quiet"), Cell(check.text)), rule.span(check.at), wraps=True)
    cells = Cell("=> ", "quiet"), Cell(_written(branch), "good" if is_done else "")
    yield ViewLine(cells, rule.span(branch.at), wraps=True)
