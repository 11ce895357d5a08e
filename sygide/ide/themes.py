"""Themes, read from the TOML files of `themes/`."""

import tomllib
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from rich.errors import StyleSyntaxError
from rich.style import Style
from textual.color import Color, ColorParseError
from textual.dom import DOMNode
from textual.theme import Theme

from sygide.core.diagnostics import SygideError
from sygide.core.files import read_source
from sygide.core.resources import bundled
from sygide.workspace.highlighting import ROLES

VERSION = 1
DEFAULT_THEME = "dark"
_FIELDS = {
    "colours": "background surface panel foreground primary accent success warning error",
    "interface": "quiet title key tab cursor resting_cursor good warning error stale bad changed breakpoint undone",
    "source": "error warning current_rule",
    "syntax": " ".join(ROLES),
    "tree": "line point number selected shared matched rewritten new found failed",
    "list": "1 2 3 4 5 6",
}

# By `section.field`; the interface's fields go by their bare names, and "" is no style.
Styles = Mapping[str, Style]


@dataclass(frozen=True)
class IdeTheme:
    widgets: Theme
    styles: Styles


def load_theme(path: Path) -> IdeTheme:
    try:
        table = tomllib.loads(read_source(path).text)
    except tomllib.TOMLDecodeError as error:
        raise SygideError(f"{path}: {error}") from None
    if table.get("version") != VERSION:
        raise SygideError(f"{path}: 'version' must be {VERSION}")
    colours, styles = {}, defaultdict[str, Style](Style)
    for section, fields in _FIELDS.items():
        for field in fields.split():
            try:
                text = table[section][field]
                if section == "colours":
                    colours[field] = Color.parse(text).hex
                else:
                    styles[f"{section}.{field}".removeprefix("interface.")] = Style.parse(text)
            except (KeyError, TypeError, AttributeError, ColorParseError, StyleSyntaxError):
                wanted = "a colour" if section == "colours" else "a style"
                raise SygideError(f"{path}: '{section}.{field}' must be {wanted}") from None
    widgets = Theme(path.stem, colours.pop("primary"), dark=bool(table.get("dark", True)))
    for field, colour in colours.items():
        setattr(widgets, field, colour)
    return IdeTheme(widgets, styles)


@cache
def themes() -> dict[str, IdeTheme]:
    return {path.stem: load_theme(path) for path in sorted(bundled("themes").glob("*.toml"))}


def styles_of(node: DOMNode) -> Styles:
    return themes().get(node.app.theme, themes()[DEFAULT_THEME]).styles
