"""A rule as it is written: its schema with every gap, and its result with the gaps that each list takes."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from sygide.core.notes import Fault, Notes
from sygide.core.source import Source
from sygide.debug.requests import Request
from sygide.debug.session import Session
from sygide.debug.transfer.sketch import Item, Sketch, Transfer, letter, titled
from sygide.sygmart.statements import Statement, split
from sygide.sygmart.telesi import syntax
from sygide.sygmart.telesi.checker import result as checked
from sygide.sygmart.telesi.checker.result import AsFound, NewPoint, Result, Slice, check_result, points_of
from sygide.sygmart.telesi.checker.schema import Node, Schema, Siblings, Tree, check_schema
from sygide.sygmart.telesi.parser import PARSER

LEGEND = "[a] a written list   {a} a generated one   +X a new point"


@dataclass(frozen=True)
class DrawRule(Request[Transfer | None]):
    """None if no TELESI rule stands there. The text need not be saved, nor the rest of it correct."""

    source: Source
    line: int
    column: int

    def answer(self, session: Session) -> Transfer | None:
        return rule_at(self.source, self.line, self.column)


def rule_at(source: Source, line: int, column: int) -> Transfer | None:
    offset, found = source.offset(line, column), None
    for statement in split(source):
        if statement.start > offset and (found or source.position(statement.start)[0] > line):
            break
        if statement.span().end_line >= line:
            found = statement
    if found is None or found.keyword or found.name is None or "=>" not in found.text:
        return None
    title, notes = f"rule {found.name.text}", Notes()
    with notes.guard():
        rule: syntax.Rule = PARSER.parse(found.text, "rule")
        if rule.body is None:
            raise Fault("it reuses the body of an earlier rule", rule.name.at)
        schema = check_schema(rule.body.schema, notes)
        results = check_result(rule.body.result, schema, notes, rule.name.at)
        if not notes.failed:
            return _Drawing(schema, found).transfer(title, results)
    fault = next(note for note in notes if Notes([note]).failed)
    return Transfer(title, found.span(fault.at), fault=fault.message)


class _Gap(NamedTuple):
    siblings: Siblings
    rank: int  # of the point that follows it


class _Drawing:
    def __init__(self, schema: Schema, statement: Statement) -> None:
        self.schema, self.statement = schema, statement
        self.gaps: dict[_Gap, int] = {}  # those that may hold trees, with their ranks as lists
        self.places: dict[_Gap, str] = {}
        self.claimed: set[_Gap] = set()  # by generated lists, which repeat nothing
        self.taken: set[_Gap] = set()

    def transfer(self, title: str, results: list[Result]) -> Transfer:
        several, pairs = len(self.schema.trees) > 1, []
        for tree in self.schema.trees:
            pairs.append(
                (titled("schema", tree.dimension, several), titled("result", tree.dimension, several))
            )
            self._schema(tree, None, pairs[-1][0], -1)
        losses: list[str] = []
        for tree, (_, sketch) in zip(self.schema.trees, pairs, strict=True):
            result = next((it for it in results if it.tree is tree), None)
            if result:
                self._result(result.items, tree, sketch, -1)
                losses += _lost_points(result)
            else:
                levels = (tree.roots, *(node.children for node in tree.nodes.values()))
                self.taken.update(gap for gap in self.gaps if gap.siblings in levels)
            if not sketch.items:
                sketch.add(-1, Item(("(nothing)" if result else "(unchanged)",)))
        losses += [
            f"list {letter(rank)}, {self.places[gap]}, is dropped"
            for gap, rank in self.gaps.items()
            if gap not in self.taken
        ]
        return Transfer(title, self.statement.span(), tuple(pairs), tuple(losses), LEGEND)

    # A schema's depth is bounded by its checker's.
    def _schema(self, tree: Tree, owner: Node | None, sketch: Sketch, parent: int) -> None:
        siblings = Slice(tree, owner).siblings
        bounds = [None, *siblings.nodes, None]
        for rank, (left, right) in enumerate(pairwise(bounds)):
            if Slice(tree, owner, left, right).may_hold_trees():
                gap = _Gap(siblings, rank)
                self.gaps[gap], self.places[gap] = len(self.gaps), _place(owner, left, right)
                sketch.add(parent, Item((letter(self.gaps[gap]),), self.gaps[gap]))
            if right:
                name = "%" * right.optional + right.name.text + "?" * right.children.deep
                self._schema(tree, right, sketch, sketch.add(parent, Item((name,))))

    def _result(self, items: list[checked.Item], tree: Tree, sketch: Sketch, parent: int) -> None:
        for item in items:
            if isinstance(item, NewPoint):
                name, guard = item.name.text, item.guard.name.text if item.guard else ""
                is_new = name not in tree.nodes
                name = f"%{name}" if guard == name else f"{name}%{guard}" if guard else name
                point = sketch.add(parent, Item(("+" * is_new + name,), is_new=is_new))
                self._result(item.children, tree, sketch, point)
            elif isinstance(item, AsFound):
                siblings = item.whole.siblings
                for rank in range(len(item.points) + 1):
                    self._list(_Gap(siblings, rank), "[{}]", sketch, parent)
                    self._result([*item.points[rank : rank + 1]], tree, sketch, parent)
            elif isinstance(item, Slice):
                self._slice(item, sketch, parent)
            else:
                sketch.add(parent, Item((f"*&{item.keyword}*",), is_new=True))

    def _slice(self, piece: Slice, sketch: Sketch, parent: int) -> None:
        first = piece.left.rank + 1 if piece.left else 0
        for rank in range(first, (piece.right.rank if piece.right else len(piece.siblings.nodes)) + 1):
            gap = _Gap(piece.siblings, rank)
            if piece.at:
                self._list(gap, "[!{}]" if piece.fresh else "[{}]", sketch, parent)
            elif gap not in self.claimed:
                self.claimed.add(gap)
                self._list(gap, "{{{}}}", sketch, parent)

    def _list(self, gap: _Gap, form: str, sketch: Sketch, parent: int) -> None:
        if gap in self.gaps:
            self.taken.add(gap)
            sketch.add(parent, Item((form.format(letter(self.gaps[gap])),), self.gaps[gap]))


def _lost_points(result: Result) -> list[str]:
    """A point lives on if another is given its label."""
    kept = {point.name.text for point in points_of(result.items)}
    kept |= {getattr(it.source, "text", "") for it in result.written.entries if it.form in ":!"}
    return [f"point {name} is dropped" for name in result.tree.nodes if name not in kept]


def _place(owner: Node | None, left: Node | None, right: Node | None) -> str:
    trees = f"the children of {owner.name.text}" if owner else "the trees"
    if left and right:
        return f"{trees} between {left.name.text} and {right.name.text}"
    if bound := left or right:
        return f"{trees} {'after' if left else 'before'} {bound.name.text}"
    return trees
