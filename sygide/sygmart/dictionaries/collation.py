"""The order of characters that an order file gives (manual §6.3.2)."""

import re
from dataclasses import dataclass, field

from sygide.core.diagnostics import SygideError
from sygide.core.names import composed
from sygide.core.source import LINE_END, Source

_ITEM = re.compile(r" (?P<doubled>[^ ])(?P<complement>[^ ])|(?P<plain>.)")
_UNLISTED = 1 << 32  # above the number of any line

Weights = tuple[tuple[int, ...], tuple[int, ...]]


@dataclass
class Collation:
    """Characters that it does not list come last, in the order of Unicode."""

    places: dict[str, tuple[int, int]] = field(default_factory=dict)  # the class, and the rank within it
    complements: dict[str, str] = field(default_factory=dict)

    def weights(self, text: str) -> Weights:
        """The classes decide first; the ranks part only texts whose classes are all equal."""
        if not self.places:
            return tuple(map(ord, text)), ()
        places = [
            self.places.get(it) or (_UNLISTED + ord(it), 0)
            for character in text
            for it in character + self.complements.get(character, "")
        ]
        return tuple(class_ for class_, _ in places), tuple(rank for _, rank in places)


def read_collation(written: Source) -> Collation:
    source = Source(written.path, composed(written.text))
    collation = Collation({" ": (1, -1)})
    for number, line in enumerate(LINE_END.split(source.text), 1):
        # A space announces a complement, so the first line holds it without writing it; but it may.
        for item in _ITEM.finditer(line.rstrip(" "), int(number == 1 and line.startswith(" "))):
            character = item["doubled"] or item["plain"]
            span = source.span(source.offset(number, item.start() + 1 + bool(item["doubled"])))
            if character == " ":
                raise SygideError("a space is followed by a character and its complement, as in ' æe'", span)
            first, _ = collation.places.setdefault(character, (number, item.start()))
            if first != number:
                raise SygideError(f"'{character}' already has its place, on line {first}", span)
            if item["doubled"]:
                collation.complements[character] = item["complement"]
    return collation
