"""The names in a system, for the editor."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar

from sygide.core.glossary import KEYWORD, Glossary, Name
from sygide.core.names import NAME_PATTERN
from sygide.starpale.syntax import code_of, split

TEMPLATES = {
    "pale": "ENTRY main (once)\n\n/* A rule looks like this:\nRULE swap: np:NP(a:Adj . n:N) == np(n, a)\n*/\n"
}

_TOKEN = re.compile(rf"(?P<name>[%@]?{NAME_PATTERN})|==|:=|-->|\|\||\S")
_DECLARED = {"VARIABLES": "variable", "ENTRY": "grammar", "GRAMMAR": "grammar", "RULE": "rule"}


class Language(Glossary):
    keywords: ClassVar[Mapping[str, str]] = {
        "VARIABLES": "Lists the variables of a decoration. The first names the node.",
        "ENTRY": "Opens a grammar at which a run may start.",
        "GRAMMAR": "Opens a grammar.",
        "RULE": "RULE name: schema / predicate == image / assignments CALL grammar(point)",
        "ORDER": "ORDER a > b: in a conflict, the rule a wins.",
        "CALL": "Applies a grammar or an operator to the subtree of a point of the image.",
        "IF": "Holds if the schema occurs in some tree.",
        "UNLESS": "Holds if the schema occurs in no tree.",
        "%STOP": "The end of the network.",
        "%SAME": "An image with the shape of the schema.",
        "%NOTHING": "An image that deletes the occurrence.",
        "%REJECT": "An image that drops every tree in which the schema occurs.",
        "%TRACE": "The distinguished element of a track.",
        "%TYPE": "tree, set, list or track.",
        "%TREES": "The number of trees that a node stands for.",
        "%NODES": "The number of nodes at and under a node.",
        "%SONS": "The number of apparent sons: a list counts for one.",
        "%TRUESONS": "The number of sons, with lists and tracks opened.",
        "%LEVEL": "The distance to the root.",
        "%SLICE": "The slice of a node, from 1.",
        "%LENGTH": "The number of nodes in a [list] or a {path}.",
        "%EQUIVALENT": "Whether two nodes stand for the same trees.",
        "%INCLUDED": "Whether all the trees of one node are among another's.",
        "%EXPAND": "The set of a node's trees.",
        "%FACTOR": "The same trees, with what they share written once.",
        "%FIRST": "The first of a node's trees.",
        "%LAST": "The last of a node's trees.",
        "%NODE": "A node without its sons.",
        "%PATH": "A node with only the traces under it.",
        "once": "One pass.",
        "repeat": "Passes until nothing changes.",
        "exhaustive": "Passes, each without the rules that have already applied.",
        "literal": "Rules see @set, @list and @track nodes as ordinary nodes.",
        "factor": "The grammar's result is factorised.",
        "expand": "If the run ends here, its trees are given one by one.",
        "left": "Of two occurrences at one level, the left one wins.",
        "right": "Of two occurrences at one level, the right one wins.",
        "high": "Of two occurrences, the higher one wins.",
        "low": "Of two occurrences, the lower one wins.",
    }
    local_kinds = ("point",)
    lone_files = ("pale",)
    alternatives: ClassVar[Mapping[str, Sequence[str]]] = {
        "variable": ("variable", KEYWORD),
        "grammar": ("grammar", KEYWORD),
    }

    @staticmethod
    def names(text: str, kind: str) -> Iterator[Name]:
        return (name for start, body in split(text) for name in _statement(code_of(body), start))


def _statement(code: str, start: int) -> Iterator[Name]:
    tokens = list(_TOKEN.finditer(code))
    texts = [*(token[0] for token in tokens), ""]
    head = texts[0]
    part = "head"  # then shape, values or calls
    for rank, token in enumerate(tokens):
        text, before, after = token[0], texts[rank - 1], texts[rank + 1]
        if text in ("==", "IF", "UNLESS") or (text == ":" and part == "head"):
            part, texts[rank] = "shape", ""
        part = {"/": "values", "CALL": "calls"}.get(text, part)
        if not token["name"]:
            continue
        name = Name("point", text, start + token.start(), "implied", start)
        is_option = part == "head" and rank > 1 and head in ("RULE", "ENTRY", "GRAMMAR")
        if text in Language.keywords and (is_option or text.isupper()):
            yield name._replace(kind=KEYWORD, role="used")
        elif is_option or text[0] in "%@" or not rank:
            continue
        elif part == "head" and head in _DECLARED:
            yield name._replace(kind=_DECLARED[head], role="declared")
        elif part == "head":
            yield name._replace(kind="rule" if head == "ORDER" else "grammar", role="used")
        elif part == "shape":
            yield name._replace(kind="label") if before in (":", "|") else name
        elif after == "(":
            kind = "grammar" if part == "calls" else "variable"
            yield name._replace(kind=kind, role="implied" if (kind, text) == ("variable", "name") else "used")
        elif before in ("(", ",") and after in (")", ","):
            yield name._replace(role="used")
