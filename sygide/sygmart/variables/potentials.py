"""Lists the values of the potential variables whose ranks a project uses.

A rank must not depend on what was compiled first, or came from the cache. So the sources are scanned for
these values before any is parsed, and the values become part of the definitions.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from sygide.core.cache import Cache
from sygide.core.names import NAME_PATTERN, Names, composed, lazy_pattern
from sygide.core.source import Source
from sygide.core.variables import Definition, Kind, Variable
from sygide.sygmart.expressions.environment import Environment
from sygide.sygmart.statements import Word, unquote
from sygide.sygmart.variables.compiler import Definitions

_PATH = rf"(?>{NAME_PATTERN}(?:\s*-[ \t]*>\s*{NAME_PATTERN})*)"
_TEXT = r"'(?:[^'\\\r\n]|''|\\.)*+'"
_USES_RANKS = lazy_pattern(r"%(?:VECTEUR|\s*\()", re.IGNORECASE)
_COMMENT = lazy_pattern(rf"({_TEXT})|/\*.*?(?:\*/|\Z)", re.DOTALL)
_TOKEN = lazy_pattern(
    rf"""&\s*REFER\s*\(\s*(?P<definition>{NAME_PATTERN})
    | %VECTEUR\s*\(\s*(?P<head>{_PATH})\s*:
    | %\s*\(\s*(?P<receiver>{_PATH})\s*\)\s*<\s*-\s*(?P<sender>{_PATH})
    | (?:[-+.0-9e]++\s*,\s*)++  # a row of a matrix, at one go
    | (?P<target>{_PATH})\s*=\s*(?:{_PATH}\s*-[ \t]*>\s*)?(?P<assigned>{_TEXT})
    | (?P<text>{_TEXT}) | {_PATH} | [()]""",
    re.VERBOSE | re.IGNORECASE,
)


class _Mention(NamedTuple):
    definition: str
    variable: str
    value: str | None  # None where its ranks are used


def with_ranked_values(
    definitions: Definitions, sources: Mapping[str, Sequence[Source]], cache: Cache
) -> Definitions:
    """Declared values come first, then those of the format files, then those of the others, by path."""
    files = [(kind != "fmt", source) for kind in sources if kind != "var" for source in sources[kind]]
    if not any(_uses_ranks(source.text) for _, source in files):
        return definitions
    texts = [
        (source.text, not is_other)
        for is_other, source in sorted(files, key=lambda file: (file[0], file[1].path))
        if not is_other or _uses_ranks(source.text)
    ]
    mentions = cache.unit("ranks", texts, partial(_scan_all, texts))
    if all(mention.value is not None for mention in mentions):
        return definitions
    environments = Names((it.name, Environment(it)) for it in definitions.values() if it)
    values: dict[str, list[str]] = {}
    ranked: set[str] = set()
    for definition, name, value in mentions:
        environment = environments.get(definition)
        path = tuple(Word(composed(word), (0, 0)) for word in re.findall(NAME_PATTERN, name))
        for variable in environment.matches(path) if environment else ():
            if isinstance(variable, Variable) and variable.kind is Kind.POTENTIAL:
                if value is None:
                    ranked.add(variable.family)
                else:
                    values.setdefault(variable.family, []).append(value)
    found = {family: values.get(family, []) for family in ranked}
    return Names(
        (name, definition and _extended(definition, found))
        for name, definition in zip(definitions, definitions.values(), strict=True)
    )


def _extended(definition: Definition, found: Mapping[str, list[str]]) -> Definition:
    def extended(variable: Variable) -> Variable:
        texts = filter(None, (*variable.values, *found[variable.family]))
        return replace(variable, values=tuple(dict.fromkeys(map(composed, texts))))

    variables = tuple(extended(it) if it.family in found else it for it in definition.variables)
    return replace(definition, variables=variables)


def _uses_ranks(text: str) -> bool:
    return "%" in text and bool(_USES_RANKS.search(text))


def _scan_all(texts: Sequence[tuple[str, bool]], cache: Cache) -> list[_Mention]:
    return [mention for it in texts for mention in cache.get(it, partial(_scan, *it))]


def _scan(text: str, is_formats: bool) -> list[_Mention]:
    return list(dict.fromkeys(_mentions(_COMMENT.sub(lambda found: found[1] or " ", text), is_formats)))


def _mentions(text: str, is_formats: bool) -> Iterator[_Mention]:
    definition = ""
    heads: list[str | None] = []  # for each open parenthesis, the variable that it lists values of
    for token in _TOKEN.finditer(text):
        definition = token["definition"] or definition
        for name in filter(None, token.group("head", "receiver", "sender")):
            yield _Mention(definition, name, None)
        if token["head"] or token[0] == "(":
            heads.append(token["head"])
        elif token[0] == ")":
            del heads[-1:]
        elif token["text"] and heads and heads[-1]:
            yield _Mention(definition, heads[-1], unquote(token["text"]))
        elif token["target"] and is_formats:
            yield _Mention(definition, token["target"], unquote(token["assigned"]))
