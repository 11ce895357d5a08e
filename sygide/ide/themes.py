"""Themes, read from TOML files: those of `themes/`, and the user's own."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from rich.errors import StyleSyntaxError
from rich.style import Style
from textual.color import Color, ColorParseError
from textual.dom import DOMNode
from textual.theme import Theme

from sygide.core.diagnostics import SygideError
from sygide.core.files import read_source
from sygide.core.names import listed, suggestion
from sygide.core.resources import bundled
from sygide.core.source import Source

VERSIONS = (1, 2)
DEFAULT_THEME = "dark"
_ROOTS = ("dark", "light")  # They give every field, so they are what tells the fields' names.
_HEADINGS = ("version", "extends", "dark")

# By `section.field`; the interface's fields go by their bare names. Any other name is no style.
Styles = Mapping[str, Style]


@dataclass
class IdeTheme(Theme):
    colours: Mapping[str, str] = field(default_factory=dict)
    styles: Styles = field(default_factory=dict)


def load_theme(path: Path) -> IdeTheme:
    """What the file leaves out comes from the theme that it extends."""
    file = _ThemeFile(read_source(path))
    base = None if path.parent == bundled("themes") and path.stem in _ROOTS else file.base()
    colours = dict(base.colours if base else {})
    styles = defaultdict[str, Style](Style, base.styles if base else {})
    for section, name, text in file.fields(checked=base is not None):
        if section == "colours":
            colours[name] = file.colour(name, text)
        else:
            styles[f"{section}.{name}".removeprefix("interface.")] = file.style(section, name, text)
    dark = bool(file.table.get("dark", base.dark if base else True))
    theme = IdeTheme(path.stem, colours["primary"], dark=dark, colours=colours, styles=styles)
    for name, colour in colours.items():
        setattr(theme, name, colour)
    return theme


@cache
def themes() -> dict[str, IdeTheme]:
    """The built-in ones."""
    return {name: _built_in(name) for name in _built_in_names()}


def styles_of(node: DOMNode) -> Styles:
    theme = node.app.current_theme
    return (theme if isinstance(theme, IdeTheme) else _built_in(DEFAULT_THEME)).styles


def _built_in_names() -> list[str]:
    return list(dict.fromkeys([*_ROOTS, *sorted(path.stem for path in bundled("themes").glob("*.toml"))]))


@cache
def _built_in(name: str) -> IdeTheme:
    return load_theme(bundled("themes") / f"{name}.toml")


@cache
def _sections() -> dict[str, list[str]]:
    table = _ThemeFile(read_source(bundled("themes") / f"{DEFAULT_THEME}.toml")).table
    return {section: list(fields) for section, fields in table.items() if section not in _HEADINGS}


class _ThemeFile:
    def __init__(self, source: Source) -> None:
        self.source = source
        try:
            self.table = tomllib.loads(source.text)
        except (ValueError, RecursionError) as error:
            found = re.fullmatch(r"(.*) \(at line (\d+), column (\d+)\)", str(error))
            start = source.offset(int(found[2]), int(found[3])) if found else len(source.text.rstrip())
            raise SygideError(
                f"this is not TOML: {found[1] if found else error}", source.span(start)
            ) from None
        if self.table.get("version") not in VERSIONS:
            raise self._mistake("", "version", f"must be {listed(map(str, VERSIONS), 'or')}")

    def base(self) -> IdeTheme:
        dark = self.table.get("dark", True)
        if not isinstance(dark, bool) and self.table["version"] > 1:
            raise self._mistake("", "dark", "must be true or false")
        name = self.table.get("extends", "dark" if dark else "light")
        if name not in _built_in_names():
            raise self._mistake("", "extends", f"must be {listed(_built_in_names(), 'or')}")
        return _built_in(name)

    def fields(self, checked: bool) -> Iterator[tuple[str, str, Any]]:
        """Version 1 passes over the names that it does not know."""
        known, strict = _sections(), checked and self.table["version"] > 1
        for section, fields in self.table.items():
            if section in known and not isinstance(fields, dict):
                raise self._mistake("", section, f"must be a section: [{section}]")
            if section in known:
                for name, text in fields.items():
                    if name in known[section]:
                        yield section, name, text
                    elif strict:
                        raise self._unknown(section, name, known[section])
            elif strict and section not in _HEADINGS:
                raise self._unknown("", section, [*_HEADINGS, *known])

    def colour(self, name: str, text: Any) -> str:
        try:
            return Color.parse(text).hex6
        except (TypeError, AttributeError, ValueError, ColorParseError):
            raise self._mistake("colours", name, 'must be a colour, such as "#1c5bb8"') from None

    def style(self, section: str, name: str, text: Any) -> Style:
        try:
            return Style.parse(text)
        except (TypeError, AttributeError, ValueError, StyleSyntaxError):
            raise self._mistake(section, name, 'must be a style, such as "bold #ffffff on #1c5bb8"') from None

    def _unknown(self, section: str, name: str, known: list[str]) -> SygideError:
        hint = suggestion(name, known) or f"; there are {listed(known)}"
        return self._mistake(section, name, f"is not part of a theme{hint}")

    def _mistake(self, section: str, name: str, complaint: str) -> SygideError:
        start = 0
        for key in filter(None, (section, name)):
            pattern = re.compile(rf"""^[^#\n=]*?(?<![\w-])({re.escape(key)})["']?\s*[]=.]""", re.MULTILINE)
            if found := pattern.search(self.source.text, self.source.text.rfind("\n", 0, start) + 1):
                start = found.start(1)
        return SygideError(f"'{section}{'.' * bool(section)}{name}' {complaint}", self.source.span(start))
