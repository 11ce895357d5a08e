"""Telling what a source is from its content, since classic sources have no fixed endings."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from sygide.core.diagnostics import SygideError
from sygide.core.files import detect, read_source
from sygide.core.names import NAME_PATTERN, lazy_pattern
from sygide.workspace.classic.parameters import STORE
from sygide.workspace.classic.store import SHELVES, Store
from sygide.workspace.manifest import SYSTEM_KINDS, StagePlan

_HEAD_BYTES = 32_768
_BACKUPS = (".bak", ".old", ".orig", ".sav", ".md")
_OPENING = lazy_pattern(
    rf"(?:[\s\ufeff]|/\*.*?\*/)*+(?:DEFINIT\s+(?P<defined>{NAME_PATTERN})\s*\."
    rf"|&\s*REFER\s*\(\s*{NAME_PATTERN}\s*(?:,\s*(?P<name>{NAME_PATTERN})\s*)?\))",
    re.DOTALL | re.IGNORECASE,
)
_UNREAD = lazy_pattern(r"/\*.*?\*/|'(?:[^'\\\n]|\\.)*'", re.DOTALL)
_HEADING = lazy_pattern(r"&\s*(GRAMMAIRE|ENTREE|REGLES|INIT|MORPHE)\b", re.IGNORECASE)
_KINDS = {"GRAMMAIRE": "telesi", "ENTREE": "telesi", "MORPHE": "dch", "REGLES": "opale", "INIT": "opale"}
_OF_OPALE = lazy_pattern(r"\b(?:EO[MC]|EAD?[0-9]+|AR[TDS]|SOLV?|PEOC|FINAL|BALISE|C[ADS])\b")
_OF_AGATE = lazy_pattern(r"\b(?:EI|[EC]P[0-9]+|HALT|SNUL|NONSEP|ASEP|NONLIG|ALIGN)\b|TCHAINE\s*\(\s*CC\b")
_SYSTEMS = {shelf: kind for kind, shelf in SYSTEM_KINDS.items()}


def opening(path: Path) -> re.Match[str] | None:
    """The first statement, if the file is a SYGMART source."""
    with suppress(OSError):
        if not path.name.lower().endswith(_BACKUPS):
            with path.open("rb") as stream:
                head = stream.read(_HEAD_BYTES)
            return _OPENING.match(head.decode(detect(head).codec, "replace"))
    return None


def recognised(
    root: Path,
    paths: Iterable[str],
    known: Mapping[str, str],
    store: Store | None,
    plans: Iterable[StagePlan],
) -> dict[str, str]:
    """The kinds of those paths that are sources. What was compiled is trusted over any guess.

    Of two guesses with one kind and one name, the longer path is taken to be a copy.
    """
    found = {path: start for path in paths if (start := opening(root / path))}
    if not found:
        return {}
    kinds = {path: kind for path, kind in _compiled(store).items() if path in found}
    stages = {(plan.kind, plan.grammar.text) for plan in plans if plan.grammar}
    taken = {
        _identity(kind, start, path)
        for path, kind in {**known, **kinds}.items()
        if (start := found.get(path) or opening(root / path))
    }
    for path in sorted(found.keys() - kinds.keys(), key=lambda path: (len(path), path)):
        with suppress(SygideError):
            kind = _guessed(read_source(root / path).text, found[path], stages)
            if (identity := _identity(kind, found[path], path)) not in taken:
                kinds[path] = kind
                taken.add(identity)
    return dict(sorted(kinds.items()))


def _identity(kind: str, start: re.Match[str], path: str) -> tuple[str, str]:
    return kind.split()[0], start["defined"] or start["name"] or path


def _compiled(store: Store | None) -> dict[str, str]:
    with suppress(SygideError):
        if store:
            return {
                Path(it.path).as_posix(): _SYSTEMS.get(kind, kind)
                for kind in SHELVES
                for it in store.entries(kind)
            }
    return {}


def _guessed(text: str, start: re.Match[str], stages: set[tuple[str, str]]) -> str:
    if not start["name"]:
        return "var" if start["defined"] else "fmt"
    code = _UNREAD.sub(" ", text)
    heading = _HEADING.search(code)
    kind = _KINDS[heading[1].upper()] if heading else "dct"
    if kind != "opale":
        return kind
    named = [it for it in ("opale", "agate") if (it, start["name"]) in stages]
    by_words = "agate" if len(_OF_AGATE.findall(code)) > len(_OF_OPALE.findall(code)) else "opale"
    return named[0] if len(named) == 1 else by_words


def is_classic(folder: Path) -> bool:
    return (folder / STORE).is_dir() or any(path.is_file() and opening(path) for path in folder.iterdir())
