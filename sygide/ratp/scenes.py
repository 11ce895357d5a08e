"""A parse as the debugger shows it: each step's tree, the selected node's DAG, and the chart."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import accumulate, islice
from typing import Literal

from rich.cells import cell_len, set_cell_size

from sygide.core.answers import Line
from sygide.core.events import Listener, RuleInfo, Stepped
from sygide.core.matrix import Matrix
from sygide.core.names import counted
from sygide.core.scenes import Cell, Marked, Scene, View, ViewLine
from sygide.core.structure import Point, Structure
from sygide.drawing.matrices.text import lines as matrix_lines
from sygide.ratp.clashes import Clash, quoted
from sygide.ratp.grammars import WORD
from sygide.ratp.reasons import Reasons
from sygide.ratp.results import Results
from sygide.ratp.runtime.chart import Chart, Edge, Failure
from sygide.ratp.runtime.dags import matrix_of
from sygide.ratp.runtime.derivations import Derivation, derive, rebuilt, structure_of
from sygide.ratp.runtime.solver import Solver

_MOST_FAILURES = 5000  # that are steps
_MOST_EDGES = 400  # on show at once
_WIDEST_SYMBOL = 16
_MOST_PATHS = 5000  # compared between two readings


class Narrator:
    def __init__(self, listener: Listener | None, solver: Callable[[], Solver]) -> None:
        self._listener, self._solver = listener, solver
        self._reasons: Reasons | None = None
        self._events: dict[object, int] = {}
        self._told = self._failures = 0

    def follow(self, chart: Chart) -> Reasons:
        self._reasons = Reasons(chart, self._solver, self._events)
        if self._listener:
            chart.on_edge, chart.on_failure = partial(self._on_edge, chart), partial(self._on_failure, chart)
        return self._reasons

    def _tell(
        self, subject: object, text: str, scene: Callable[[], Scene], rule: RuleInfo | None, failed: bool
    ) -> None:
        assert self._listener
        self._told += 1
        self._events.setdefault(subject, self._told)
        grain: Literal["rule", "word"] = "rule" if rule else "word"
        self._listener(Stepped(text, rule.span if rule else None, 0, scene, rule, grain, failed))

    def _on_edge(self, chart: Chart, edge: Edge) -> None:
        words, ways, known = quoted(chart.words[edge.start : edge.end]), edge.ways[-1:], len(chart.edges)
        rule = ways[0][0].rule.info if ways else None
        text = (
            f"{rule.name} makes {words}{' again, in another way' * bool(edge.ways[1:])}"
            if rule
            else f"word {words}"
        )

        def scene() -> Scene:
            return self._scene([derive(edge, 0, ways)], None, [self._chart(chart, known, [edge])])

        self._tell(edge, text, scene, rule, False)

    def _on_failure(self, chart: Chart, failure: Failure) -> None:
        """A first constituent that does not fit is too common to be worth a step."""
        if (failure.item is None and failure.rule.right[1:]) or self._failures == _MOST_FAILURES:
            return
        self._failures, known = self._failures + 1, len(chart.edges)
        words = quoted(chart.words[(failure.item or failure.edge).start : failure.edge.end])

        def scene() -> Scene:
            clash = Clash(chart, failure, self._solver())
            views = [_prose("Why", clash.lines), self._chart(chart, known, clash.edges)]
            return self._scene(clash.trees, f"✗ {failure.rule.left}", views)

        self._tell(failure, f"{failure.rule.info.name} fails on {words}", scene, failure.rule.info, True)

    def pieces(self) -> Structure:
        """What is shown of a sentence with no reading."""
        return structure_of(self._pieces(), "✗")

    def _pieces(self) -> list[Derivation]:
        return [derive(edge) for edge in self._reasons.pieces()] if self._reasons else []

    def ending(self, results: Results, rank: int) -> Scene:
        """A reading is compared with the one before it; the first, with the second."""
        chart = self._reasons.chart if self._reasons else None
        views = [self._chart(chart, len(chart.edges), [])] if chart else []
        if not results.count:
            return self._scene(self._pieces(), "✗", [_prose("Why", results.why_none()), *views])
        tree, matrix = results.reading(rank)
        other = results.reading(rank - 1 if rank else 1) if results.count > 1 else None
        matrix = replace(matrix, title=f"{tree.name} {quoted(tree.words())}") if tree else matrix
        own = _features(matrix, other.matrix if other else None)
        if tree is None:
            return Scene(results.structure(rank), (), lambda _: [own])
        scene = self._scene([tree], None, views)
        assert scene.structure
        points = scene.structure.root().subtree()
        same = set(_brackets(other.tree if other and other.tree else tree))
        marks = [
            Marked(point, "", "different")
            for point, it in zip(points, _brackets(tree), strict=True)
            if it not in same
        ]
        return Scene(
            scene.structure, marks, lambda it: scene.views(it) if it in points[1:] else [own, *views]
        )

    def _scene(self, trees: Sequence[Derivation], root: str | None, views: list[View]) -> Scene:
        structure = structure_of(trees, root)
        points = structure.root().subtree()[root is not None :]
        nodes = [node for tree in trees for node, _ in tree.nodes()]

        @cache
        def values() -> list[Matrix]:
            built = (value for tree in trees for value, _ in rebuilt(tree, self._solver()))
            return [
                matrix_of(value, f"{it.name} {quoted(it.words())}")
                for it, value in zip(nodes, built, strict=True)
            ]

        def shown(selected: Point | None) -> list[View]:
            if not points:
                return views
            rank = points.index(selected) if selected in points else 0
            # A word has no features but those of the rule that reads it.
            rank = (
                points.index(up)
                if not nodes[rank].completion and (up := points[rank].parent) in points
                else rank
            )
            return [_features(values()[rank], None), *views]

        return Scene(structure, (), shown)

    def _chart(self, chart: Chart, known: int, current: Sequence[Edge]) -> View:
        """A line for each edge, under its words. Those that are in no reading are dim."""
        columns = [0]
        for word in chart.words:
            columns.append(columns[-1] + cell_len(word) + 1)
        edges = [it for it in chart.edges[:known] if it.key[0] != WORD]
        if (hidden := len(edges) - _MOST_EDGES) > 0 and not current:
            edges = sorted(edges, key=lambda it: not it.count)[:_MOST_EDGES]
        edges = edges[-_MOST_EDGES:]
        margin = min(_WIDEST_SYMBOL, max((cell_len(it.key) for it in edges), default=0))
        lines = [ViewLine((Cell(" ".join([" " * margin, *chart.words]), "title"),))]
        if hidden > 0:
            lines.append(ViewLine((Cell(f"… {counted(hidden, 'other edge')}", "quiet"),)))
        focus = len(lines) + len(edges) - 1 if current else 0
        for edge in edges:
            left, width = columns[edge.start], columns[edge.end] - columns[edge.start] - 1
            bar = "·" if width < 0 else "━" * width
            rule, *others = {way[0].rule: None for way in edge.ways}
            name = f"{edge.key}, by {len(others) + 1} rules" if others else rule.info.name
            times = f"  ×{edge.count:,}" if 1 < edge.count < 10**15 else ""
            focus = len(lines) if edge in current else focus
            symbol = edge.key if cell_len(edge.key) <= margin else set_cell_size(edge.key, margin - 1) + "…"
            text = f"{set_cell_size(symbol, margin)} {' ' * left}{bar:{columns[-1] - left}} {name}{times}"
            cell = Cell(text, "current" if edge in current else "" if edge.count else "quiet")
            lines.append(ViewLine((cell,), rule.info.span, self._events.get(edge)))
        return View("Chart", lines, focus, headed=True)


def _brackets(tree: Derivation) -> list[tuple[object, int, int]]:
    """Each node's rule or word, with its first word and its number of words."""
    nodes = list(tree.nodes())
    sizes = [int(node.completion is None) for node, _ in nodes]
    starts = list(accumulate(sizes, initial=0))
    for rank in range(len(nodes) - 1, 0, -1):
        sizes[nodes[rank][1]] += sizes[rank]
    return [
        (it.completion.rule if it.completion else it.name, starts[n], sizes[n])
        for n, (it, _) in enumerate(nodes)
    ]


def _features(matrix: Matrix, other: Matrix | None) -> View:
    same = dict(islice(other.paths(), _MOST_PATHS)) if other else None
    shown = [ViewLine((Cell(matrix.title, "title"),), wraps=True)]
    for line in matrix_lines(matrix):
        differs = same is not None and line.atom is not None and same.get(line.path) != line.atom
        shown.append(
            ViewLine((Cell(line.text, "different" if differs else ""), Cell(" ≠" * differs, "different")))
        )
    return View("Features", shown, beside=True, matrix=matrix)


def _prose(title: str, lines: Sequence[Line]) -> View:
    return View(
        title,
        [
            ViewLine((Cell(it.text, "" if rank else "bad"),), it.span, it.event, True)
            for rank, it in enumerate(lines)
        ],
    )
