"""The help screen, made from the table of commands."""

from collections.abc import Mapping

from sygide.ide.editing.dialogs import Item, Menu
from sygide.ide.feature import Command
from sygide.ide.widgets.bar import Chunk

_EVERYWHERE, _NOT_TYPING, _KEYLESS = "Everywhere", "Wherever you are not typing", "From here, or from ^p"


def help_screen(commands: Mapping[str, Command]) -> Menu[str]:
    """It gives the name of the command to run."""
    groups: dict[str, list[Item[str]]] = {_EVERYWHERE: [], _NOT_TYPING: [], _KEYLESS: []}
    for name, command in commands.items():
        group = _EVERYWHERE if len(command.key) > 1 else _NOT_TYPING if command.key else _KEYLESS
        groups[group].append(Item([Chunk(f" {command.shown_key:>7}  ", "key"), Chunk(command.title)], name))
    items: list[Item[str]] = []
    for title, group_items in groups.items():
        items += [Item([Chunk(f" {title}", "title")]), *group_items, Item([])]
    return Menu("Help: every command, and its key", items[:-1])
