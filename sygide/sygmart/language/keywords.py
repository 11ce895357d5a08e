"""The words of the languages themselves, each with a line of help."""

import tomllib
from functools import cache
from pathlib import Path

from sygide.core.symbols import Symbol
from sygide.sygmart.language.variables import Pool, pool_of


@cache
def keywords(kind: str) -> Pool:
    """A symbol's detail is its help."""
    tables = tomllib.loads(Path(__file__).with_name("keywords.toml").read_text(encoding="utf-8"))
    return pool_of(
        Symbol("keyword", name, detail=text)
        for kinds, table in tables.items()
        if kind in kinds.split()
        for names, text in table.items()
        for name in names.split()
    )
