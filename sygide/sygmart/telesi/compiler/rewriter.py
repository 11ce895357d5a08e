"""Compiles a result into a function that rewrites a match, and gives back the result's points."""

from dataclasses import replace

from sygide.core.code import as_tuple
from sygide.core.notes import Fault
from sygide.sygmart.expressions.context import Context
from sygide.sygmart.expressions.places import place
from sygide.sygmart.expressions.types import INTEGER, STRING, Type
from sygide.sygmart.expressions.values import value
from sygide.sygmart.telesi.checker.result import AsFound, Item, NewPoint, Result, Slice, points_of, walk
from sygide.sygmart.telesi.checker.schema import Node, Schema, Siblings
from sygide.sygmart.telesi.compiler.constraints import replay_conditions, variable, variables
from sygide.sygmart.telesi.compiler.gaps import Gaps
from sygide.sygmart.telesi.compiler.labels import Labels
from sygide.sygmart.telesi.program import MadePoint, Rewriter
from sygide.sygmart.telesi.runtime import lists, made_lists
from sygide.sygmart.telesi.syntax import MadeList
from sygide.sygmart.traits import Trait


def compile_rewriter(schema: Schema, results: list[Result], context: Context) -> Rewriter:
    code = context.code
    with code.block("def rewrite(run, match)"):
        code.line(f"{variables(schema.nodes)} = match")
        writer = _Writer(Labels(schema, results, context), Gaps(results, code), context)
        # Every list is cut out before the first tree changes.
        for result in results:
            writer.cut_lists(result)
        for result in results:
            writer.build(result)
        # Where a name stands several times, the first point is the one that it means.
        writer.labels.finish(
            {
                it: {point.name.text: writer.made[point] for point in points_of(it.items)[::-1]}
                for it in results
            }
        )
        made = _made_points(schema, results, writer.made)
        code.line(f"return {as_tuple([point for point, _ in made])}")
    if context.usage.recalls:
        with code.block("def recall_and_rewrite(run, match)"):
            code.line(f"{variables(schema.nodes)} = match")
            replay_conditions(schema, context)
            code.line("return rewrite(run, match)")
    rewrite = code.load("recall_and_rewrite" if context.usage.recalls else "rewrite")
    return Rewriter(rewrite, tuple(point for _, point in made), writer.drops(schema, results))


def _made_points(
    schema: Schema, results: list[Result], made: dict[NewPoint, str]
) -> list[tuple[str, MadePoint]]:
    """The result's points; in a dimension with no result, the schema's."""
    points = [
        (made[item], MadePoint(result.tree.dimension, item.name.text, tuple(it.name.text for it in above)))
        for result in results
        for item, above in walk(result.items)
        if isinstance(item, NewPoint)
    ]
    for tree in schema.trees:
        if all(result.tree is not tree for result in results):
            for name, node in tree.nodes.items():
                above = tuple(it.name.text for it in node.lineage() if it is not node)
                points.append((variable(node), MadePoint(tree.dimension, name, above)))
    return points


class _Writer:
    def __init__(self, labels: Labels, gaps: Gaps, context: Context) -> None:
        self.labels, self.gaps, self.context, self.code = labels, gaps, context, context.code
        self.made: dict[NewPoint, str] = {}  # the variable that holds each point
        self.reused: dict[NewPoint, Node] = {}  # those that are the schema's points, moved
        self.untouched: set[NewPoint] = set()  # of those, the ones that keep their children as they are
        self.cuts: dict[Siblings, str] = {}

    def cut_lists(self, result: Result) -> None:
        for item, above in walk(result.items):
            node = result.tree.nodes.get(item.name.text) if isinstance(item, NewPoint) else None
            if isinstance(item, NewPoint) and node and node not in self.reused.values():
                self.reused[item] = node
                if _keeps_children(item, above, node):
                    self.untouched.add(item)
        if result.keeps_shape:
            return
        held = [self.reused[point] for point in self.untouched]
        for item, above in walk(result.items):
            piece = item.whole if isinstance(item, AsFound) else item
            if isinstance(piece, Slice) and not (above and above[-1] in self.untouched):
                if piece.owner not in held and self.gaps.cut(piece.siblings, piece.owner):
                    continue
                self._cut(piece)
                if piece.owner in held and piece.tree is result.tree:
                    self.code.line(f"{self.cuts[piece.siblings]}.hold()")

    def drops(self, schema: Schema, results: list[Result]) -> tuple[int, ...] | None:
        if len(results) != 1 or schema.trees[1:] or self.cuts or self.context.usage.reads_afar:
            return None
        (result,), kept = results, set(self.reused.values())
        is_contained = (
            [type(item) for item in result.items] == [NewPoint]
            and not any(node.uncertain for node in schema.nodes)
            and not any(isinstance(item, MadeList) for item, _ in walk(result.items))
            and not (result.written.assignments or self.labels.outside)
            and self.labels.are_apart(result)
            and (result.keeps_shape or all(self.gaps.all_move(node.children) for node in kept))
        )
        return tuple(node.index for node in schema.nodes if node not in kept) if is_contained else None

    def _cut(self, piece: Slice) -> None:
        siblings = piece.siblings
        if siblings not in self.cuts:
            owner = variable(piece.owner) if piece.owner else "None"
            kind = lists.DeepCut if siblings.deep and siblings.groups else lists.Cut
            self.cuts[siblings] = self.code.fresh("cut")
            cut = self.code.call(kind, "run", owner, variables(siblings.nodes), str(siblings.ordered))
            self.code.line(f"{self.cuts[siblings]} = {cut}")

    def build(self, result: Result) -> None:
        if result.keeps_shape:
            for point in points_of(result.items):
                self.made[point] = variable(self.reused[point])
                label = self.labels.of[result][point.name.text]
                if label != f"old{self.reused[point].index}":
                    self.code.line(f"if {self.made[point]}: run.reuse({self.made[point]}, {label})")
            return
        for point in points_of(result.items):
            self.made[point] = self.code.fresh("point")
        if any(point.guard for point in points_of(result.items)):
            self.code.line(" = ".join([*(self.made[point] for point in points_of(result.items)), "None"]))
        first, last = variable(result.tree.roots.nodes[0]), variable(result.tree.roots.nodes[-1])
        only = result.items[0] if len(result.items) == 1 and first == last else None
        if (
            isinstance(only, NewPoint)
            and not only.guard
            and self.reused.get(only) is result.tree.roots.nodes[0]
        ):
            self._point(only, result, None)  # The root stays in its place.
            return
        self.code.line(f"parent, before, after = {first}.parent, {first}.previous, {last}.next")
        self.code.line(f"run.replace(parent, before, after, {self._pieces(result.items, result)})")

    def _pieces(self, items: list[Item], result: Result) -> str:
        pieces, deep = self.code.fresh("pieces"), False
        self.code.line(f"{pieces} = []")
        for item in items:
            if isinstance(item, NewPoint):
                self._point(item, result, pieces)
                continue
            if isinstance(item, MadeList):
                with self.context.notes.guard():
                    context = replace(self.context, places=self.labels.schema_places(result))
                    self.code.line(f"{pieces} += {_made_list(item, context)}")
                continue
            piece = item.whole if isinstance(item, AsFound) else item
            if isinstance(item, Slice) and item.siblings not in self.cuts:
                self.gaps.add(item, pieces)
                continue
            cut = self.cuts[piece.siblings]
            deep |= piece.siblings.deep
            bounds = ", ".join(str(bound and bound.rank) for bound in (piece.left, piece.right))
            if isinstance(item, AsFound):
                for point in item.points:
                    self._point(point, result, None)
                self.code.line(
                    f"{pieces} += {cut}.as_found({as_tuple([self.made[it] for it in item.points])})"
                )
            elif piece.at is None:
                self.code.line(f"{pieces} += {cut}.automatic({bounds})")
            elif piece.fresh or piece.tree is not result.tree:
                self.code.line(f"{pieces} += {cut}.copied({bounds}, {piece.fresh})")
            else:
                self.code.line(f"{pieces} += {cut}.written({bounds})")
        return self.code.call(lists.close_brackets, "run", pieces) if deep else pieces

    def _point(self, point: NewPoint, result: Result, pieces: str | None) -> None:
        indent, name, label = self.code.indent, self.made[point], self.labels.of[result][point.name.text]
        if point.guard:
            self.code.open(f"if {variable(point.guard)}")
        node = self.reused.get(point)
        making = f"run.reuse({variable(node)}, {label})" if node else f"run.new({label})"
        if node and label == f"old{node.index}":
            making = variable(node)
        if node and node.uncertain:
            making += f" if {variable(node)} else run.new({label})"
        self.code.line(f"{name} = {making}")
        if point.children and point not in self.untouched:
            self.code.line(f"run.link({name}, None, None, {self._pieces(point.children, result)})")
        if pieces:
            self.code.line(f"{pieces}.append(({name}, {name}))")
        self.code.indent = indent


def _made_list(item: MadeList, context: Context) -> str:
    def argument(rank: int, type_: Type) -> str:
        return value(item.arguments[rank], type_, context).code

    form = item.keyword, len(item.arguments)
    if form == ("OPALE", 1):
        return context.code.call(made_lists.analysed, "run", argument(0, STRING))
    if form == ("LECT", 2):
        context.has(Trait("file", "reads a stored structure"))
        return context.code.call(made_lists.stored, "run", argument(0, STRING), argument(1, INTEGER))
    if form in (("DICT", 1), ("DICT", 2)):
        most = argument(1, INTEGER) if item.arguments[1:] else "None"
        return context.code.call(made_lists.looked_up, "run", place(item.arguments[0], context).values, most)
    forms = "*&OPALE(string(X))*, *&DICT(X)*, *&DICT(X,most)* or *&LECT(string(X),dimension)*"
    raise Fault(f"expected {forms}", item.at)


def _keeps_children(point: NewPoint, above: tuple[NewPoint, ...], node: Node) -> bool:
    """Whether the point gets its own children back, and nothing else, whenever it was matched."""
    only = point.children[0] if len(point.children) == 1 else None
    sure = all(it.guard is None or it.guard in node.lineage() for it in (*above, point))
    return sure and not node.children.groups and isinstance(only, Slice) and only.at is None
