"""What the debugger shows: the multi-tree with its occurrences, its slices, and the pass under way."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from itertools import islice

from sygide.core.names import counted
from sygide.core.scenes import Cell, Marked, Part, Scene, Tone, View, ViewLine
from sygide.core.source import Span
from sygide.core.structure import Point
from sygide.core.variables import Definition
from sygide.starpale.accounts import Account
from sygide.starpale.exchange import numbers, structure_of
from sygide.starpale.multitrees import NO_TREE, SET, Node
from sygide.starpale.runtime.places import Place, places_of

_MOST_LINES = 400
_MOST_WORDS = 120  # in one line


def extent(multitree: Node) -> str:
    if multitree is NO_TREE:
        return "no tree is left"
    count = multitree.count
    trees = counted(count, "tree") if count < 10**15 else f"about {Decimal(count):.1e} trees"
    return f"{trees} in {counted(multitree.size, 'node')}"


def scene_of(
    multitree: Node,
    definition: Definition,
    marks: Iterable[tuple[int, str, Part]] = (),
    views: Sequence[View] = (),
) -> Scene:
    """Marks are given by index in preorder."""
    structure, numbered = structure_of(multitree, definition), numbers(multitree)
    points = structure.root().subtree()
    indices = {points[number - 1]: index for index, number in enumerate(numbered)}
    places = places_of(multitree, False)

    def shown(selected: Point | None) -> list[View]:
        return [_slices(places, numbered, indices.get(selected) if selected else None), *views]

    return Scene(structure, [Marked(points[numbered[it] - 1], name, part) for it, name, part in marks], shown)


def result_scene(before: Node, result: Node, definition: Definition) -> Scene:
    """The nodes whose name or sons are new stand out."""

    def outline(place: Place) -> object:
        return place.node.decoration, tuple(it.decoration for it in place.node.children)

    old = set(map(outline, places_of(before, False)))
    changed = (it for it in places_of(result, False) if outline(it) not in old)
    return scene_of(result, definition, [(it.index, "", "rewritten") for it in changed])


def pass_scene(kept: Callable[[], Account], definition: Definition, ranks: Sequence[int], line: str) -> Scene:
    account = kept()
    occurrences = account.conjecture.occurrences()
    marks: dict[int, tuple[int, str, Part]] = {}
    for it in (occurrences[rank] for rank in ranks):
        for name, nodes in it.bound.items():
            part: Part = "rewritten" if name in it.rule.image.active else "matched"
            marks.update(
                {place.index: (place.index, name, part) for place in nodes if place.index not in marks}
            )
    for text, places in account.states() if line and not ranks else ():
        marks.update({it.index: (it.index, "", "matched") for it in places if text == line})
    views = [_pass(account, line)] if occurrences else []
    return scene_of(account.ground.multitree, definition, marks.values(), views)


def _pass(account: Account, current: str) -> View:
    lines: list[ViewLine] = []
    focus = 0

    def add(text: str, tone: Tone = "", span: Span | None = None) -> None:
        nonlocal focus
        focus = len(lines) if text == current else focus
        lines.append(ViewLine((Cell(text, "current" if text == current else tone),), span, wraps=True))

    for rule, local in account.conjecture.local.items():
        if local:
            add(account.local(rule), "", rule.info.span)
    for conflict in account.conflicts:
        add(conflict.text, "bad", conflict.loser.rule.info.span)
    add("Global conjecture", "title")
    focus = len(lines) - 1 if current.startswith("global") else focus
    for it in account.conjecture.chosen[:_MOST_LINES]:
        add(account.occurrence(it), "good", it.rule.info.span)
    add("States", "title")
    for text, _ in account.states():
        add(text, "quiet")
    return View("Pass", lines, focus)


def _slices(places: list[Place], numbered: list[int], selected: int | None) -> View:
    """Each slice lists its trees, down to the leaves that lead to the next one."""
    lines = [ViewLine((Cell(extent(places[0].node), "title"),))]
    tops = (
        [it for it in places if it.parent is None or it.parent.link] if places[0].node is not NO_TREE else []
    )
    owner = places[selected] if selected is not None else None
    while owner and owner.parent and not owner.parent.link:
        owner = owner.parent
    focus = slice_ = 0
    for top in sorted(tops, key=lambda it: it.slice)[:_MOST_LINES]:
        if top.slice != slice_:
            lines.append(ViewLine((Cell(f"Slice {(slice_ := top.slice)}", "title"),)))
        cells = []
        if link := top.parent:
            if top is link.children[0]:
                size = f": {extent(link.node)}" if link.link == SET else ""
                lines.append(
                    ViewLine((Cell(f"{link.link}#{numbered[link.index]}", "good"), Cell(size, "quiet")))
                )
            cells.append(Cell(" | " if link.link == SET else " » " if top.node.traced else " · ", "quiet"))
        focus = len(lines) if top is owner else focus
        words = list(islice(_bracketed(top, numbered, selected), _MOST_WORDS + 1))
        words[_MOST_WORDS:] = [Cell(" …", "quiet")] * (len(words) > _MOST_WORDS)
        lines.append(ViewLine((*cells, *words), wraps=True))
    if tops[_MOST_LINES:]:
        lines.append(ViewLine((Cell(f"… {counted(len(tops) - _MOST_LINES, 'other element')}", "quiet"),)))
    return View("Slices", lines, focus, beside=True, headed=True)


def _bracketed(top: Place, numbered: list[int], selected: int | None) -> Iterable[Cell]:
    waiting: list[Place | None] = [top]
    while waiting:
        if (place := waiting.pop()) is None:
            yield Cell(")")
            continue
        opens = bool(place.children) and not place.link
        name = f"{place.link}#{numbered[place.index]}" if place.link else place.node.name
        yield Cell(" " * (place is not top) + "(" * opens)
        yield Cell(name, "current" if place.index == selected else "good" if place.link else "")
        waiting += [None, *reversed(place.children)] if opens else []
