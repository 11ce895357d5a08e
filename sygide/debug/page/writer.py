"""Turns a recording into the data of a page. What steps have in common is stored once."""

import base64
import hashlib
import json
import zlib
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cache
from html import escape
from pathlib import Path
from string import Template
from typing import Any, Generic, TypeVar

from sygide.core.diagnostics import SygideError, printable
from sygide.core.scenes import View
from sygide.core.snapshot import Snapshot
from sygide.core.variables import Variable
from sygide.debug.moments import Moment
from sygide.debug.page.excerpts import Excerpt, Excerpts
from sygide.debug.recording import Recording
from sygide.debug.views import views_at
from sygide.drawing.captions import LONGEST_VALUE, NOTHING, captions
from sygide.drawing.pictures import Picture

MOST_STEPS = 20_000
MOST_POINTS = 1_000_000  # summed over the steps

Item = TypeVar("Item", bound=Hashable)


@dataclass(frozen=True)
class Story:
    """What a page tells besides the steps."""

    root: Path
    base: Path  # where the paths of spans start from
    input: str
    output: str
    fault: str = ""
    variables: tuple[str, ...] = ()  # the names of those that name the points


def too_large(what: str) -> SygideError:
    limits = f"{MOST_STEPS:,} steps, and {MOST_POINTS:,} points over all its steps"
    return SygideError(f"this run has too many {what} for a page, which holds {limits}; try a shorter input")


def write_page(recording: Recording, story: Story, check: Callable[[], None] = lambda: None) -> str:
    """`check` is called at each step. The recording is left where it was."""
    if len(recording) > MOST_STEPS:
        raise too_large("steps")
    data, position = _Data(story), recording.position
    try:
        for step, line in enumerate(recording.trace(0, len(recording))):
            check()
            recording.go_to(step)
            data.add(recording.moment(), line.depth, views_at(recording, step))
    finally:
        recording.go_to(position)
    stages = [(stage.title, stage.start, stage.end) for stage in recording.stages()]
    packed = zlib.compress(json.dumps({**data.tables(), "stages": stages}, separators=(",", ":")).encode())
    script = _asset("page.js")
    return Template(_asset("page.html")).substitute(
        project=escape(printable(story.root.resolve().name)),
        input=escape(story.input),
        style=_asset("page.css"),
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        data=base64.b64encode(packed).decode(),
    )


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


class _Table(Generic[Item]):
    """Numbers each distinct item, from 0."""

    def __init__(self) -> None:
        self.items: dict[Item, int] = {}

    def number(self, item: Item) -> int:
        return self.items.setdefault(item, len(self.items))


class _Data:
    def __init__(self, story: Story) -> None:
        self._story = story
        self._quote = cache(Excerpts(story.root, story.base).quote)
        self._steps: list[dict[str, Any]] = []
        self._points = 0
        self._captions = _Table[tuple[str, ...]]()
        self._contents = _Table[tuple[tuple[str, str], ...]]()
        self._excerpts = _Table[Excerpt]()
        self._shapes = _Table[tuple[tuple[int, ...], tuple[int, ...]]]()
        self._labels = _Table[tuple[tuple[int, int], ...]]()
        self._lines = _Table[tuple[tuple[tuple[str, str], ...], int | None, bool]]()
        self._known: dict[Hashable, int] = {}  # each label's content, by its values

    def add(self, moment: Moment, depth: int, views: list[View]) -> None:
        snapshot = moment.snapshot
        self._points += sum(len(tree.parents) for tree in snapshot.trees) + sum(len(it.lines) for it in views)
        if self._points > MOST_POINTS:
            raise too_large("points")
        trees = [
            (self._shape(moment, dimension), self._labels.number(self._labelled(snapshot, tree.labels)))
            for dimension, tree in enumerate(snapshot.trees)
        ]
        step = {
            "says": printable(moment.description) + " (undone)" * moment.is_undone,
            "depth": depth,
            "stage": moment.stage,
            "grammar": moment.grammar,
            "trees": trees,
            "marks": [(it.dimension, it.point, it.name, it.role.value) for it in moment.marks],
            "excerpt": self._excerpts.number(self._quote(moment.span)) if moment.span else None,
            "isRule": moment.rule is not None,
            "word": moment.attempts.word if moment.attempts else None,
            "text": moment.text,
            "views": [(printable(it.title), self._numbered(it)) for it in views],
        }
        self._steps.append(step)

    def tables(self) -> dict[str, Any]:
        texts = list(self._captions.items)
        shapes = [
            {
                "parents": parents,
                "captions": numbers,
                "boxes": Picture(parents, [texts[number] for number in numbers]).boxes(),
            }
            for parents, numbers in self._shapes.items
        ]
        return {
            "steps": self._steps,
            "shapes": shapes,
            "captions": texts,
            "labels": list(self._labels.items),
            "contents": list(self._contents.items),
            "excerpts": list(self._excerpts.items),
            "lines": list(self._lines.items),
            "output": self._story.output,
            "fault": self._story.fault,
        }

    def _numbered(self, view: View) -> list[int]:
        return [
            self._lines.number(
                (tuple((printable(text), tone) for text, tone in it.cells), it.event, it.wraps)
            )
            for it in view.lines
        ]

    def _shape(self, moment: Moment, dimension: int) -> int:
        lines = captions(moment.snapshot, dimension, self._variables(moment), numbers=False)
        lines = [(first, *(line for line in others if line != NOTHING)) for first, *others in lines]
        for point, word in moment.words.items():
            if not dimension and lines[point][0] == NOTHING:
                lines[point] = (f"“{printable(word[:LONGEST_VALUE])}”", *lines[point][1:])
        numbers = tuple(map(self._captions.number, lines))
        return self._shapes.number((moment.snapshot.trees[dimension].parents, numbers))

    def _variables(self, moment: Moment) -> list[Variable]:
        if moment.attempts:
            return list(moment.attempts.captions)
        definition = moment.snapshot.definition
        named = [variable for name in self._story.variables if (variable := definition.names.get(name))]
        return named or list(filter(None, [definition.default_variable()]))

    def _labelled(self, snapshot: Snapshot, labels: tuple[int, ...]) -> tuple[tuple[int, int], ...]:
        return tuple((label, self._content(snapshot, label)) for label in labels)

    def _content(self, snapshot: Snapshot, label: int) -> int:
        key = snapshot.definition, snapshot.values(label)
        if key not in self._known:
            title = snapshot.definition.title
            content = tuple((title(variable), printable(text)) for variable, text in snapshot.content(label))
            self._known[key] = self._contents.number(content)
        return self._known[key]
