"""How declared names are matched, and misspelt ones mended."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from typing import Generic, TypeVar, cast

T = TypeVar("T")

# Any script's letters and marks. `\w` would refuse decomposed accents and Devanagari vowel signs.
NAME_PATTERN = (
    r"[^\x00-/:-@\[-^`{-\xa9\xab-\xb4\xb6-\xb9\xbb-\xbf\xd7\xf7"
    r"\u1680\u2000-\u200b\u200e-\u206f\u2190-\u2bff\u3000-\u3003\ufeff\ufffd]+"
)


class _LazyPattern:
    def __init__(self, text: str, flags: int) -> None:
        self._arguments = text, flags

    def __getattr__(self, name: str) -> object:
        setattr(self, name, found := getattr(re.compile(*self._arguments), name))
        return found


def lazy_pattern(text: str, flags: int = 0) -> re.Pattern[str]:
    """Compiled at its first use: one that holds NAME_PATTERN takes milliseconds, at every start."""
    return cast(re.Pattern[str], _LazyPattern(text, flags))


def composed(text: str) -> str:
    """The one spelling under which composed and decomposed accents are equal."""
    return unicodedata.normalize("NFC", text)


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message that offers the nearest known name; empty if none is near."""
    by_letters = {_bare_letters(candidate): candidate for candidate in known}
    letters = _bare_letters(name)
    near = get_close_matches(letters, by_letters, cutoff=0.5 if len(name) < 4 else 0.6)
    near.sort(key=lambda candidate: sorted(candidate) != sorted(letters))  # Swapped letters come first.
    return f"; did you mean '{by_letters[near[0]]}'?" if near else ""


def listed(words: Iterable[str], last: str = "and", most: int = 8) -> str:
    """`a, b and c`, cut short if long."""
    items = list(words)
    if len(items) > most:
        items[most - 1 :] = [f"{len(items) - most + 1} more"]
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def counted(number: int, noun: str) -> str:
    ending = "" if number == 1 else "es" if noun.endswith(("s", "ch")) else "s"
    return f"{number:,} {noun}{ending}"


def _bare_letters(name: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFD", name.casefold()) if not unicodedata.combining(c))


class Names(Generic[T]):
    """Declared names. One matches exactly, or else by its only match ignoring case."""

    def __init__(self, entries: Iterable[tuple[str, T]] = ()) -> None:
        self._exact: dict[str, list[T]] = {}
        self._folded: dict[str, list[T]] = {}
        for name, item in entries:
            self.add(name, item)

    def add(self, name: str, item: T) -> None:
        name = composed(name)
        self._exact.setdefault(name, []).append(item)
        self._folded.setdefault(name.casefold(), []).append(item)

    def declares(self, name: str) -> bool:
        """Whether this very spelling is declared."""
        return composed(name) in self._exact

    def matches(self, name: str) -> list[T]:
        """Everything that the name could mean."""
        name = composed(name)
        return self._exact.get(name) or self._folded.get(name.casefold(), [])

    def get(self, name: str) -> T | None:
        found = self.matches(name)
        return found[0] if len(found) == 1 else None

    def unknown(self, what: str, name: str) -> str:
        """The message for a name that `get` did not find."""
        if self.matches(name):
            spellings = [known for known in self if known.casefold() == composed(name).casefold()]
            return f"the {what} '{name}' is ambiguous: it could be {listed(spellings, 'or')}"
        return f"unknown {what} '{name}'{suggestion(name, self)}"

    def values(self) -> list[T]:
        return [item for items in self._exact.values() for item in items]

    def __iter__(self) -> Iterator[str]:
        return iter(self._exact)
