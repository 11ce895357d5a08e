"""TOML files, read so that each mistake has its place."""

import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from sygide.core.diagnostics import Diagnostic
from sygide.core.names import listed, suggestion
from sygide.core.source import LINE_END, Source, Span
from sygide.core.typography import plainly_spaced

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


@dataclass
class Table:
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

    def table(self, key: str) -> "Table":
        return Table(self._get(key, dict) or {}, self.source, self._find(key)[0], self.diagnostics)

    def tables(self, key: str) -> list["Table"]:
        items = self.content.get(key, [])
        if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
            self.error(key, f"write each {key} under a heading with double brackets: [[{key}]]")
            return []
        headings = re.finditer(rf"^[ \t]*\[\[[ \t]*{key}\b", self.source.text, re.MULTILINE)
        starts = [heading.start() for heading in headings] + [self._find(key)[0]] * len(items)
        return [
            Table(item, self.source, start, self.diagnostics)
            for item, start in zip(items, starts, strict=False)
        ]

    def setting(self, key: str) -> Setting | None:
        text = self._get(key, str)
        return None if text is None else Setting(text, self.span(key))

    def texts(self, key: str) -> tuple[str, ...]:
        items = self._get(key, list) or []
        if all(isinstance(item, str) for item in items):
            return tuple(items)
        self.error(key, f"each item of '{key}' must be {_TYPE_NAMES[str]}")
        return ()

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


def read_table(source: Source, diagnostics: list[Diagnostic]) -> Table | None:
    """None, if the file is not TOML."""
    source = Source(source.path, LINE_END.sub("\n", plainly_spaced(source.text)))  # as TOML wants them
    if deep := _LONG_KEY.search(source.text):
        diagnostics.append(Diagnostic(_TOO_DEEP, source.span(deep.start())))
        return None
    try:
        return Table(tomllib.loads(source.text), source, 0, diagnostics)
    except RecursionError:
        diagnostics.append(Diagnostic(_TOO_DEEP, source.span(0)))
        return None
    except ValueError as error:
        found = _TOML_PLACE.fullmatch(str(error))
        offset = (
            source.offset(int(found[2]), int(found[3])) if found and found[2] else len(source.text.rstrip())
        )
        message = f"this is not valid TOML: {found[1] if found else error}"
        diagnostics.append(Diagnostic(message, source.span(offset)))
        return None
