"""`sygide.toml`: what a project says about itself."""

import glob
import json
import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

from sygide.core.diagnostics import Diagnostic
from sygide.core.limits import Limits
from sygide.core.names import listed, suggestion
from sygide.core.source import LINE_END, Source, Span
from sygide.core.structure import MAX_DIMENSIONS
from sygide.core.typography import plainly_spaced
from sygide.workspace.formalisms import BY_KIND, FORMALISMS

MANIFEST = "sygide.toml"
VERSION = 1
KINDS = ("var", "fmt", "dch", "dct", "opale", "telesi", "agate", *BY_KIND, "suite")
# A label dictionary that is kept for one system may share its name with another system's.
SYSTEM_KINDS = {"dct opale": "dct O", "dct telesi": "dct T", "dct agate": "dct A"}
LIMITS = tuple(limit.name for limit in fields(Limits))

CHANNELS = ("messages_in", "messages_out", "formats_in", "formats_out")
# What each kind of stage can say.
_STAGE_SETTINGS = {
    "opale": ("grammar", "strings", "labels", "direction", "reads"),
    "telesi": ("grammar", "labels", "entry", "dimensions", "opale", "strings", "opale_labels", "direction"),
    "agate": ("grammar", "labels", "dimension", "points"),
    **{kind: ("grammar", "start" if it.takes_text else "entry") for kind, it in FORMALISMS.items()},
    "read_structure": ("file",),
    "write_structure": ("file",),
    "read_labels": ("file", "mode"),
    "write_labels": ("file",),
}

T = TypeVar("T")
_TYPE_NAMES = {str: "a text between quotes", int: "a whole number", dict: "a table", list: "a list"}
_TOO_DEEP = "this TOML is nested too deeply to be a project's settings"
_LONG_KEY = re.compile(r"^(?:[^.#\n]*+\.){200}", re.MULTILINE)  # tomllib's memory grows as its square.
_TOML_PLACE = re.compile(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", re.DOTALL)


@dataclass(frozen=True)
class Setting:
    """A name that the user chose, and where: nowhere, for a flag."""

    text: str
    span: Span | None = None


@dataclass(frozen=True)
class StagePlan:
    kind: str
    span: Span | None
    grammar: Setting | None = None
    strings: Setting | None = None
    labels: Setting | None = None
    from_right: bool = False
    reads_output: bool = False
    entry: Setting | None = None
    dimensions: int | None = None
    opale: Setting | None = None  # what `*&OPALE(…)*` calls; `strings` and `from_right` are then its own
    opale_labels: Setting | None = None
    dimension: int | None = None
    all_points: bool = False
    file: Setting | None = None
    replaces: bool = False
    start: Setting | None = None
    format: str = ""  # of a file to write, whatever its ending


@dataclass(frozen=True)
class Manifest:
    input: Setting | None = None
    variable: Setting | None = None
    entry: Setting | None = None
    dimensions: int | None = None
    kinds: Mapping[str, str] = field(default_factory=dict)  # by file pattern
    limits: Mapping[str, int] = field(default_factory=dict)
    by_line: bool = False
    channels: Mapping[str, str] = field(default_factory=dict)
    stages: tuple[StagePlan, ...] = ()


def read_manifest(source: Source, diagnostics: list[Diagnostic]) -> Manifest:
    """What is wrong is reported and left out."""
    source = Source(source.path, LINE_END.sub("\n", plainly_spaced(source.text)))  # as TOML wants them
    if deep := _LONG_KEY.search(source.text):
        diagnostics.append(Diagnostic(_TOO_DEEP, source.span(deep.start())))
        return Manifest()
    try:
        top = _Table(tomllib.loads(source.text), source, 0, diagnostics)
    except RecursionError:
        diagnostics.append(Diagnostic(_TOO_DEEP, source.span(0)))
        return Manifest()
    except ValueError as error:
        found = _TOML_PLACE.fullmatch(str(error))
        offset = (
            source.offset(int(found[2]), int(found[3])) if found and found[2] else len(source.text.rstrip())
        )
        message = f"this is not valid TOML: {found[1] if found else error}"
        diagnostics.append(Diagnostic(message, source.span(offset)))
        return Manifest()
    if (top.number("version") or VERSION) > VERSION:
        top.error("version", f"this project needs a newer sygide: this one reads version {VERSION}")
        return Manifest()
    top.allow(["version", "input", "var", "entry", "dimensions", "unit", "files", "limits", "io", "stage"])
    files, limits, channels = top.table("files"), top.table("limits"), top.table("io")
    channels.allow(CHANNELS)
    limits.allow(LIMITS)
    kinds = (*KINDS, "ignore", *SYSTEM_KINDS)
    return Manifest(
        top.setting("input"),
        top.setting("var"),
        top.setting("entry"),
        top.number("dimensions", MAX_DIMENSIONS),
        {pattern: kind for pattern in files.content if (kind := files.choice(pattern, kinds))},
        {name: number for name in LIMITS if (number := limits.number(name))},
        top.choice("unit", ("text", "line")) == "line",
        {name: chosen.text for name in CHANNELS if (chosen := channels.setting(name))},
        _stages(top),
    )


def written_manifest(kinds: Mapping[str, str]) -> str:
    """One that gives these files their kinds."""
    lines = (f'{json.dumps(glob.escape(path), ensure_ascii=False)} = "{kinds[path]}"\n' for path in kinds)
    return f"version = {VERSION}\n\n[files]\n{''.join(lines)}"


def _stages(top: "_Table") -> tuple[StagePlan, ...]:
    plans: list[StagePlan] = []
    unread_texts = 0
    for table in top.tables("stage"):
        kind = table.choice("kind", tuple(_STAGE_SETTINGS))
        if kind is None:
            if "kind" not in table.content:
                table.error("stage", f"this stage needs a `kind`: {listed(_STAGE_SETTINGS, 'or', most=20)}")
            continue
        table.allow(["kind", *_STAGE_SETTINGS[kind]])
        plan = StagePlan(
            kind,
            table.span("kind"),
            grammar=table.setting("grammar"),
            strings=table.setting("strings"),
            labels=table.setting("labels"),
            from_right=table.choice("direction", ("left-to-right", "right-to-left")) == "right-to-left",
            reads_output=table.choice("reads", ("input", "output")) == "output",
            entry=table.setting("entry"),
            dimensions=table.number("dimensions", MAX_DIMENSIONS),
            opale=table.setting("opale"),
            opale_labels=table.setting("opale_labels"),
            dimension=table.number("dimension", MAX_DIMENSIONS),
            all_points=table.choice("points", ("leaves", "all")) == "all",
            file=table.setting("file"),
            replaces=table.choice("mode", ("merge", "replace")) == "replace",
            start=table.setting("start"),
        )
        if "file" in _STAGE_SETTINGS[kind] and "file" not in table.content:
            table.error("kind", "this stage needs a `file`")
        unread_texts += (kind == "agate") - plan.reads_output
        if unread_texts < 0:
            table.error("reads", "no AGATE stage before this one has written an output to read")
            unread_texts = 0
        plans.append(plan)
    return tuple(plans)


@dataclass
class _Table:
    content: dict[str, Any]
    source: Source
    start: int  # where it is in the source
    diagnostics: list[Diagnostic]

    def _find(self, key: str) -> tuple[int, int]:
        """tomllib keeps no places, so the key is looked for in the text."""
        pattern = re.compile(rf"""(?:^|[{{,.])[ \t\["']*({re.escape(key)})["' \t]*[=\].]""", re.MULTILINE)
        found = pattern.search(self.source.text, self.start)
        return found.span(1) if found else (self.start, self.start + 1)

    def span(self, key: str) -> Span:
        return self.source.span(*self._find(key))

    def error(self, key: str, message: str) -> None:
        self.diagnostics.append(Diagnostic(message, self.span(key)))

    def allow(self, keys: Iterable[str]) -> None:
        known = list(keys)
        for key in self.content:
            if key not in known:
                hint = suggestion(key, known) or f"; the settings here are {listed(known, most=12)}"
                self.error(key, f"unknown setting '{key}'{hint}")

    def _get(self, key: str, type_: type[T]) -> T | None:
        value = self.content.get(key)
        if value is None or type(value) is type_:
            return value
        self.error(key, f"'{key}' must be {_TYPE_NAMES[type_]}")
        return None

    def table(self, key: str) -> "_Table":
        return _Table(self._get(key, dict) or {}, self.source, self._find(key)[0], self.diagnostics)

    def tables(self, key: str) -> list["_Table"]:
        items = self.content.get(key, [])
        if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
            self.error(key, f"write each {key} under a heading with double brackets: [[{key}]]")
            return []
        headings = re.finditer(rf"^[ \t]*\[\[[ \t]*{key}\b", self.source.text, re.MULTILINE)
        starts = [heading.start() for heading in headings] + [self._find(key)[0]] * len(items)
        return [
            _Table(item, self.source, start, self.diagnostics)
            for item, start in zip(items, starts, strict=False)
        ]

    def setting(self, key: str) -> Setting | None:
        text = self._get(key, str)
        return None if text is None else Setting(text, self.span(key))

    def number(self, key: str, most: int | None = None) -> int | None:
        number = self._get(key, int)
        if number is None or 1 <= number <= (most or number):
            return number
        self.error(key, f"'{key}' must be from 1 to {most}" if most else f"'{key}' must be at least 1")
        return None

    def choice(self, key: str, choices: tuple[str, ...]) -> str | None:
        text = self._get(key, str)
        if text is None or text in choices:
            return text
        self.error(key, f"'{text}' is not one of {listed(choices, 'or', most=20)}{suggestion(text, choices)}")
        return None
