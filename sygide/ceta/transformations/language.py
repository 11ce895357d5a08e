"""The names in a grammar, for the editor."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar

from sygide.ceta.transformations.parser import COMMENT, DECLARATIONS, QUOTED, split
from sygide.ceta.transformations.runtime.relations import PROPERTIES, RELATIONS
from sygide.core.glossary import KEYWORD, Glossary, Name
from sygide.core.names import NAME_PATTERN

TEMPLATES = {
    "ceta": "/* A rule has a name, a figure schema and a transformation:\n\n"
    "   subject: S (FILS NP) => 1 := AGENT.\n\n"
    "   Point 0 is the pivot, here S; each relation brings in the next. */\n"
}

RESERVED = {
    "SYMBOL": "SYMBOL deprel. says which variable is a point's symbol; by default it is name.",
    "VARIABLE": "VARIABLE lemma. declares a text; VARIABLE number = sg | pl. declares a set.",
    "RELATION": "RELATION THIRD = ALPHA GAMMA^2. defines a relation by a path.",
    "THEN": "RELATION R = first THEN next. defines a multiple relation.",
    "PROPERTY": "PROPERTY p = condition. names a condition on one point.",
    "WHERE": "WHERE a: condition, b: condition names properties for one rule.",
    "WITH": "WITH 1 (FILS x) adds points to the figure, for one right-hand side.",
    "IF": "IF condition => … is a conditional right-hand side.",
    "ELSE": "ELSE => … is the right-hand side for every other case.",
    "AND": "Both conditions hold.",
    "OR": "At least one condition holds.",
    "NOT": "The condition, property or schema does not hold.",
    "HAS": "HAS[1] (FILS x) holds if point 1 is the pivot of such a figure.",
    "DETA": "DETA x detaches x, with all that is below it.",
    "ABS": "ABS x removes x alone; its sons take its place.",
    "ECH": "x ECH y exchanges two subtrees.",
    "SUBST": "x SUBST y puts y in the place of x, which is detached.",
    "NEXT": "NEXT rule goes on from that rule, not from the first.",
    "PIVOT": "PIVOT x makes x the pivot.",
    "DONE": "DONE goes on to the next pivot.",
    "STOP": "STOP ends the grammar.",
}

_TOKEN = re.compile(rf"(?P<comment>{COMMENT})|{QUOTED}|(?P<name>{NAME_PATTERN})|:=|!=|=>|\S", re.DOTALL)
_LONGEST_DETAIL = 60
# Where a name stands does not tell a relation from a property or a value, so they are of one kind.
_DEFINED = "definition"


class Language(Glossary):
    keywords: ClassVar[Mapping[str, str]] = (
        RESERVED
        | {name: relation.meaning for name, relation in RELATIONS.items()}
        | {name: meaning for name, (_, meaning) in PROPERTIES.items()}
    )
    alternatives: ClassVar[Mapping[str, Sequence[str]]] = {
        _DEFINED: (_DEFINED, "variable", KEYWORD),
        "symbol": ("symbol", _DEFINED),
    }

    @staticmethod
    def names(text: str, kind: str) -> Iterator[Name]:
        found = [name for start, body, _ in split(text) for name in _statement(body, start)]
        declared = {name.text for name in found if name.kind == _DEFINED and name.role == "declared"}
        for name in found:
            if name.kind == "value":
                name = name._replace(kind=_DEFINED, role="used") if name.text in declared else name
            yield name


def _statement(body: str, start: int) -> Iterator[Name]:
    tokens = [token for token in _TOKEN.finditer(body) if not token["comment"]]
    texts = [*(token[0] for token in tokens), "", "", "", "", ""]
    head, in_value = texts[0], False
    for rank, token in enumerate(tokens):
        text, before, after = token[0], texts[rank - 1], texts[rank + 1]
        in_value = before in ("=", "!=", ":=") or (in_value and "|" in (before, text))
        if not token["name"] or text.isdigit():
            continue
        name = Name(_DEFINED, text, start + token.start(), "used", start)
        sign = texts[rank + 4] if after == "[" else after
        if rank == 0 and head not in DECLARATIONS:
            detail = " ".join(re.split(r"=>|\b(?:IF|WITH|WHERE)\b", body.partition(":")[2])[0].split())
            yield name._replace(kind="rule", role="declared", detail=detail[:_LONGEST_DETAIL])
        elif before == "NEXT":
            yield name._replace(kind="rule")
        elif text in Language.keywords:
            yield name._replace(kind=KEYWORD)
        elif head in ("VARIABLE", "SYMBOL"):
            yield name._replace(kind=_DEFINED if in_value else "variable", role="declared")
        elif (rank == 1 and head in DECLARATIONS) or after == ":":
            yield name._replace(role="declared")
        elif sign in ("=", "!=", ":=") or (in_value and after == "["):
            yield name._replace(kind="variable", role="implied" if text == "name" else "used")
        elif in_value and not (head in DECLARATIONS and (rank == 3 or head == "RELATION")):
            is_symbol = before == ":=" and texts[rank - 2] != "]"
            yield name._replace(kind="symbol" if is_symbol else "value", role="implied")
        elif head != "RELATION" and (before == "|" or rank == 2 or _follows_relation(texts, rank)):
            yield name._replace(kind="symbol", role="implied")
        else:
            yield name


def _follows_relation(texts: list[str], rank: int) -> bool:
    before, earlier = texts[rank - 1], texts[rank - 2]
    return earlier in ("(", "NOT") and before not in RESERVED and before != "("
