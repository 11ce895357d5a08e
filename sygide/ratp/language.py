"""The names in a grammar, for the editor."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar

from sygide.core.glossary import KEYWORD, Glossary, Name
from sygide.core.names import NAME_PATTERN, composed
from sygide.ratp.parser import code_of, is_variable, split

TEMPLATES = {
    "ratp": "% Rules, words and predicates look like these.\n"
    "% S -> NP VP, agree(NP, VP);\n% NP -> cats, NP.number = plural;\n% agree(X, Y): X.number = Y.number;\n",
    "fcfg": "# Rules and words look like these.\n# S -> NP[NUM=?n] VP[NUM=?n]\n# NP[NUM=pl] -> 'cats'\n",
    "cfg": "# Rules and words look like these.\n# S -> NP VP\n# NP -> 'cats' | 'dogs'\n",
}

_TOKEN = re.compile(rf"(?P<name>{NAME_PATTERN})|->|\S")
_NLTK_LINE = re.compile(r"(?:.*\\[^\S\n]*\n)*+.*")
_UNREAD = r"""'[^'\n]*'|"[^"\n]*"|#.*|%\s*start"""
_NLTK_TOKEN = {
    "fcfg": re.compile(rf"{_UNREAD}|<[^\n]*?(?<!-)>|(?P<name>\w(?:\w|-(?!>))*+)|[\[\]]"),
    "cfg": re.compile(rf"{_UNREAD}|->|(?P<name>[\w/](?:[\w/^<>]|-(?!>))*+)"),
}
_OPENS_FEATURE = re.compile(r"\s*(?:=|->)")
_LONGEST_DETAIL = 60


class Language(Glossary):
    keywords: ClassVar[Mapping[str, str]] = {
        "freeze": "freeze(X, goal) puts the goal off until X has a value.",
        "not": "not(goal) holds if the goal has no solution.",
    }
    local_kinds = ("variable",)
    lone_files = ("fcfg", "cfg")
    alternatives: ClassVar[Mapping[str, Sequence[str]]] = {
        "word": ("symbol", "word"),
        "variable": ("variable", "symbol", "predicate", "value", KEYWORD),
        "value": ("value", "variable", "symbol"),
        "predicate": ("predicate", KEYWORD, "variable", "symbol"),
    }

    @staticmethod
    def names(text: str, kind: str) -> Iterator[Name]:
        if kind == "ratp":
            return (name for start, body, _ in split(text) for name in _statement(code_of(body), start))
        return (
            name for line in _NLTK_LINE.finditer(text) for name in _production(line[0], line.start(), kind)
        )


def _statement(code: str, start: int) -> Iterator[Name]:
    tokens = list(_TOKEN.finditer(code))
    texts = [*(token[0] for token in tokens), ""]
    is_rule = "->" in texts
    head = [*texts[:-1], ","].index(",") if is_rule else 0  # the tokens of the skeleton
    symbols = {
        composed(it) for rank, it in enumerate(texts[:head]) if ":" not in (texts[rank - 1], texts[rank + 1])
    }
    calls: list[str] = []  # those whose parentheses are open
    for rank, token in enumerate(tokens):
        text, before, after = token[0], texts[rank - 1], texts[rank + 1]
        calls[len(calls) - (text == ")") :] = [before] * (text == "(")
        if not token["name"]:
            continue
        name = Name("value", text, start + token.start(), "implied", start)
        if rank == 0:
            rest = code[token.end() : tokens[head].start() if 0 < head < len(tokens) else None]
            detail = " ".join((rest if is_rule else rest.partition(":")[0]).split())[:_LONGEST_DETAIL]
            yield name._replace(kind="symbol" if is_rule else "predicate", role="declared", detail=detail)
        elif before == ".":
            yield name._replace(kind="label")
        elif is_variable(text):
            is_symbol = before != ":" if rank < head else composed(text) in symbols
            yield name._replace(kind="symbol", role="used") if is_symbol else name._replace(kind="variable")
        elif rank < head:
            yield name._replace(kind="word")
        elif after == "(" or (not {before, after} & {"=", "#"} and _takes_goal(calls, before)):
            yield name._replace(kind=KEYWORD if text in Language.keywords else "predicate", role="used")
        else:
            yield name


def _takes_goal(calls: list[str], before: str) -> bool:
    return not calls or calls[-1] == "not" or (calls[-1] == "freeze" and before == ",")


def _production(line: str, start: int, kind: str) -> Iterator[Name]:
    depth, left = 0, "->" in line
    for token in _NLTK_TOKEN[kind].finditer(line):
        depth = max(0, depth + (token[0] == "[") - (token[0] == "]"))
        if not token["name"]:
            continue
        before, text, at = line[token.start() - 1 : token.start()], token[0], start + token.start()
        if before == "?":
            yield Name("variable", text, at, "implied", start)
        elif before == "(" and text.isdigit():
            continue
        elif depth:
            is_label = before in ("+", "-") or _OPENS_FEATURE.match(line, token.end())
            yield Name("label" if is_label else "value", text, at, "implied", start)
        elif left:
            left = False
            yield Name("symbol", text, at, "declared", start, line[token.end() :].strip()[:_LONGEST_DETAIL])
        else:
            yield Name("symbol", text, at, "used", start)
