"""A parse as the debugger shows it: words, rules, the formal structure, its starred paths, its nuclei."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import Literal

from sygide.ceta.m2.grammars import Rule
from sygide.ceta.m2.reasons import explained, key_of, named, quoted, told
from sygide.ceta.m2.runtime.cocke import Attempt, Syntagm, Triangle
from sygide.ceta.m2.runtime.interpretation import interpreted, restore, starred_paths
from sygide.ceta.m2.runtime.structures import Node, derive, formal
from sygide.ceta.m2.views import card, triangle_view, why
from sygide.core.answers import Line
from sygide.core.events import Listener, Stepped
from sygide.core.names import listed
from sygide.core.scenes import Cell, Marked, Scene, View, ViewLine
from sygide.core.structure import Point

_MOST_REFUSALS = 5000  # that are steps
_MOST_LISTED = 2000  # lines of the formal structure
_DEEPEST_INDENT = 40


class Narrator:
    def __init__(self, triangle: Triangle, listener: Listener) -> None:
        self._triangle, self._listener = triangle, listener
        self.events: dict[object, int] = {}  # of syntagms, and of refused attempts
        self._told = self._refusals = 0
        triangle.on_word, triangle.on_attempt = self._on_word, self._on_attempt

    def _tell(
        self,
        text: str,
        scene: Callable[[], Scene],
        grain: Literal["rule", "pass", "word"],
        rule: Rule | None = None,
        failed: bool = False,
    ) -> int:
        self._told += 1
        info = rule.info if rule else None
        self._listener(Stepped(text, info.span if info else None, 0, scene, info, grain, failed))
        return self._told

    def _on_word(self, rank: int) -> None:
        triangle = self._triangle
        entries, known = triangle.terminals[rank], len(triangle.syntagms)
        categories = listed(dict.fromkeys(it.value.category for it in entries), "or") or "unknown"

        def scene() -> Scene:
            return self._scene([derive(it) for it in entries], categories, [self._view(known, rank + 1)])

        self._tell(f"word {quoted(triangle, rank, rank + 1)}: {categories}", scene, "word")

    def _on_attempt(self, attempt: Attempt, made: Syntagm | None) -> None:
        triangle, (rule, parts, refusals) = self._triangle, attempt
        known, read = len(triangle.syntagms), parts[-1].end

        def scene() -> Scene:
            if made:
                return self._scene([derive(made, 0, (rule, parts))], "", [self._view(known, read, [made])])
            views = [self._view(known, read, parts), why(explained(triangle, attempt))]
            return self._scene([derive(it) for it in parts], f"✗ {rule.result}", views)

        if made:
            carried = listed(it.name for it in made.value.carried)
            text = f"{rule.name} makes {named(triangle, made)}" + f", carrying {carried}" * bool(carried)
            text += ", in another way" * (len(made.ways) > 1)
            self.events.setdefault(made, self._tell(text, scene, "rule", rule))
        elif self._refusals < _MOST_REFUSALS:
            self._refusals += 1
            words = quoted(triangle, parts[0].start, read)
            text = f"{rule.name} fails on {words}: {told(triangle, attempt, refusals[0])}"
            self.events[key_of(attempt)] = self._tell(text, scene, "rule", rule, failed=True)

    def interpret(self, reading: Callable[[], Node]) -> None:
        """A step for the formal structure, then one for each of its starred paths."""
        self._tell("the formal structure", partial(self._restored, reading, 0), "pass")
        for done, path in enumerate(starred_paths(reading(), self._triangle.grammar.stacks), 1):
            moved, creator = path.suppressor.parts[1 - path.side].syntagm, path.creator
            host = (creator.parts[path.end] if creator.parts[1:] else creator).syntagm
            move = f"{named(self._triangle, moved)} joins {named(self._triangle, host)}"
            self._tell(f"starred path of {path.name}: {move}", partial(self._restored, reading, done), "pass")

    def _restored(self, reading: Callable[[], Node], done: int) -> Scene:
        root = reading()
        paths = starred_paths(root, self._triangle.grammar.stacks)
        marks = {node: "*" for it in paths[done:] for node in _between(it.creator, it.suppressor)}
        for path in paths[:done]:
            root = restore(root, path)
        if done:
            marks = {paths[done - 1].suppressor: "moved"}
        return self._scene([root], "", [self._whole(root)], marks)

    def accepted(self, reading: Callable[[], Node]) -> Scene:
        views = [self._whole(reading()), self._formal(reading())]
        return Scene(interpreted(self._triangle, reading()), (), lambda _: views)

    def rejected(self, pieces: Sequence[Syntagm], lines: Sequence[Line]) -> Scene:
        view = self._view(len(self._triangle.syntagms), len(self._triangle.words), pieces)
        return self._scene([derive(it) for it in pieces], "✗", [why(lines), view])

    def _formal(self, root: Node) -> View:
        """The binary structure as an indented list, to read beside the interpreted tree."""
        lines, depths = list[ViewLine](), dict[Node | None, int]({None: -1})
        for node, point in list(formal(self._triangle, [root])[1].items())[:_MOST_LISTED]:
            depth = depths[node] = depths[node.parent] + 1
            if node.rule:
                word = "" if node.parts[1:] else f" {self._triangle.words[node.syntagm.start]}"
                indent, values = "│ " * min(depth, _DEEPEST_INDENT), node.syntagm.value.values
                cells = Cell(indent, "quiet"), Cell(point.label.values[0]), Cell(word, "title")
                shown = Cell(f"  {self._triangle.grammar.show(values)}", "quiet")
                lines.append(ViewLine((*cells, shown), node.rule.info.span, self.events.get(node.syntagm)))
        return View("Formal", lines)

    def _whole(self, root: Node) -> View:
        current = {it.syntagm for it in root.nodes()}
        return self._view(len(self._triangle.syntagms), len(self._triangle.words), current)._replace(focus=0)

    def _view(self, known: int, read: int, current: Collection[Syntagm] = ()) -> View:
        return triangle_view(self._triangle, known, read, current, self.events)

    def _scene(
        self, roots: Sequence[Node], top: str, views: list[View], marks: Mapping[Node, str] | None = None
    ) -> Scene:
        structure, points = formal(self._triangle, roots, top)
        nodes: dict[Point | None, Node] = {point: node for node, point in points.items()}

        def shown(selected: Point | None) -> list[View]:
            return [card(self._triangle, nodes.get(selected, roots[0])), *views] if roots else views

        return Scene(
            structure, [Marked(points[it], name, "matched") for it, name in (marks or {}).items()], shown
        )


def _between(low: Node, high: Node) -> list[Node]:
    path = [low]
    while path[-1] is not high and (parent := path[-1].parent):
        path.append(parent)
    return path
