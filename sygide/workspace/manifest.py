"""`sygide.toml`: what a project says about itself."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

from sygide.core.diagnostics import Diagnostic
from sygide.core.limits import Limits
from sygide.core.names import listed, suggestion
from sygide.core.source import Source, Span
from sygide.core.structure import MAX_DIMENSIONS

MANIFEST = "sygide.toml"
VERSION = 1
KINDS = ("var", "fmt", "telesi")
LIMITS = tuple(limit.name for limit in fields(Limits))

T = TypeVar("T")
_TYPE_NAMES = {str: "a text between quotes", int: "a whole number", dict: "a table", list: "a list"}
_TOML_PLACE = re.compile(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", re.DOTALL)


@dataclass(frozen=True)
class Setting:
    """A name that the user chose, and where: nowhere, for a flag."""

    text: str
    span: Span | None = None


@dataclass(frozen=True)
class Manifest:
    input: Setting | None = None
    variable: Setting | None = None
    entry: Setting | None = None
    dimensions: int | None = None
    kinds: Mapping[str, str] = field(default_factory=dict)  # by file pattern
    limits: Mapping[str, int] = field(default_factory=dict)


def read_manifest(source: Source, diagnostics: list[Diagnostic]) -> Manifest:
    """What is wrong is reported and left out."""
    try:
        top = _Table(tomllib.loads(source.text), source, 0, diagnostics)
    except (ValueError, RecursionError) as error:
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
    top.allow(["version", "input", "var", "entry", "dimensions", "files", "limits"])
    files, limits = top.table("files"), top.table("limits")
    limits.allow(LIMITS)
    return Manifest(
        top.setting("input"),
        top.setting("var"),
        top.setting("entry"),
        top.number("dimensions", MAX_DIMENSIONS),
        {pattern: kind for pattern in files.content if (kind := files.choice(pattern, (*KINDS, "ignore")))},
        {name: number for name in LIMITS if (number := limits.number(name))},
    )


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

    def error(self, key: str, message: str) -> None:
        self.diagnostics.append(Diagnostic(message, self.source.span(*self._find(key))))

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

    def setting(self, key: str) -> Setting | None:
        text = self._get(key, str)
        return None if text is None else Setting(text, self.source.span(*self._find(key)))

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
        self.error(key, f"'{text}' is not one of {listed(choices, 'or', most=12)}{suggestion(text, choices)}")
        return None
