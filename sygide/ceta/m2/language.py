"""The names in an M2 grammar, for the editor."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar

from sygide.ceta.m2.parser import DECLARATIONS, Piece, code_of, split
from sygide.core.glossary import KEYWORD, Glossary, Name
from sygide.core.names import NAME_PATTERN

TEMPLATES = {
    "m2": "/* Declarations, words, lexical rules and binary rules look like these.\n"
    "VARIABLE number = sg, pl;\nSENTENCE P;\n"
    '"cats" = noun // number(pl);\n"purr" = verb // number(pl);\n'
    "n - noun >-- N;\nv - verb >-- V;\np - N | V - number >-- P // number(1.2) : d subject;\n*/\n"
}

_TOKEN = re.compile(rf"(?P<name>{NAME_PATTERN})|>-+|//|/\s*[-+=!]|\S")
_LONGEST_DETAIL = 60


class Language(Glossary):
    keywords: ClassVar[Mapping[str, str]] = {
        "VARIABLE": "VARIABLE number = sg, pl; declares a grammatical variable and its values.",
        "VEHICULAR": "VEHICULAR rel; declares a vehicular variable, which a syntagm carries once at most.",
        "STACK": "STACK a, b; declares vehicular variables that pile up on one stack.",
        "SENTENCE": "SENTENCE P; names the category of a whole sentence.",
        "SAT": "SAT(1) or SAT(2) transmits the saturations of that constituent.",
        "g": "Gauche: the first constituent, as a governor or as the side of a saturation.",
        "d": "Droite: the second constituent, as a governor or as the side of a saturation.",
    }
    alternatives: ClassVar[Mapping[str, Sequence[str]]] = {
        "rule": ("rule", KEYWORD),
        "function": ("function", KEYWORD),
    }

    @staticmethod
    def names(text: str, kind: str) -> Iterator[Name]:
        return (name for piece in split(text) for name in _names(piece))


def _names(piece: Piece) -> Iterator[Name]:
    code = code_of(piece.text)
    tokens = list(_TOKEN.finditer(code))
    if tokens and tokens[0][0] in DECLARATIONS:
        yield from _declared([it for it in tokens if it["name"]], piece.start)
        return
    expected, is_right, is_inside = "category" if piece.forms else "rule", bool(piece.forms), False
    for rank, token in enumerate(tokens):
        text = token[0]
        name = Name(expected, text, piece.start + token.start(), "used", piece.start)
        if not token["name"]:
            is_right, is_inside = is_right or text[0] == ">", text == "(" or (is_inside and text != ")")
            after_dash = "category" if rank == 1 else "rule" if is_right else "variable"
            signs = {"-": after_dash, "|": "category", "//": "variable", "[": "variable", ":": "function"}
            expected = signs.get(text) or {">": "category", "/": "vehicular variable"}.get(text[0], expected)
        elif is_inside:
            yield from [name._replace(kind="value")] * (text not in ("1", "2"))
        elif not rank:
            yield name._replace(
                role="declared", detail=" ".join(code[token.end() :].split())[:_LONGEST_DETAIL]
            )
        elif (text == "SAT" and expected == "rule") or (
            text in ("g", "d") and (expected == "function" or tokens[rank - 1][0] == ".")
        ):
            yield name._replace(kind=KEYWORD)
        else:
            yield name._replace(
                role="implied" if expected == "function" or (expected == "category" and is_right) else "used"
            )


def _declared(words: Sequence[re.Match[str]], start: int) -> Iterator[Name]:
    keyword = words[0][0]
    for rank, word in enumerate(words):
        name = Name("vehicular variable", word[0], start + word.start(), "declared", start)
        if not rank:
            yield name._replace(kind=KEYWORD, role="used")
        elif keyword == "VARIABLE":
            yield name._replace(kind="variable") if rank == 1 else name._replace(kind="value", role="implied")
        else:
            yield name._replace(kind="category", role="used") if keyword == "SENTENCE" else name
