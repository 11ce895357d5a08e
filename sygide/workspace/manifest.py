"""`sygide.toml`: what a project says about itself."""

import glob
import json
from collections.abc import Mapping
from dataclasses import dataclass, field, fields

from sygide.core.diagnostics import Diagnostic
from sygide.core.limits import Limits
from sygide.core.names import listed
from sygide.core.source import Source, Span
from sygide.core.structure import MAX_DIMENSIONS
from sygide.workspace.formalisms import BY_KIND, FORMALISMS
from sygide.workspace.tables import Setting, Table, read_table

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
    top = read_table(source, diagnostics)
    if top is None:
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


def _stages(top: Table) -> tuple[StagePlan, ...]:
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
