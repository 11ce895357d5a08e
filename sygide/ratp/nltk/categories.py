"""One category, such as `VP[+fin, agr=np[num=?n]]/NP`, as the value of each of its paths."""

import re
from typing import NamedTuple

from sygide.core.names import composed
from sygide.core.notes import At, Fault

TYPE, SLASH = "*type*", "*slash*"  # NLTK's own names for the `np` of `np[…]`, and for what follows `/`
VARIABLE, SEMANTIC, ANY = "?", "<", "<>"  # how values that are not atoms start
DEEPEST = 100

Labels = tuple[str, ...]
Setting = tuple[Labels, str | Labels, At]  # A value is an atom, a variable, or the path that it shares.

_NAME = r"""[^\s()<>"'\-=\[\],]++"""
_LETTER = r"[\w\u0300-\u036f]"  # with the accents that may follow it
_TAG, _TYPE = r"(?:\((\d+)\)\s*)?", rf"\??(?:{_LETTER}|-(?!>))++"
_HEAD = re.compile(rf"\s*{_TAG}({_TYPE})?(\[)?")
_OPENS = re.compile(rf"{_TAG}(?:{_TYPE})?\[")
_FEATURES = re.compile(rf"\s*(?:[+-]{_NAME}|{_NAME}\s*(?:=|->)|\])")
# The commonest values are taken along with their names.
_FEATURE = re.compile(rf"\s*(,\s*)?(?:(\])|([+-]?)({_NAME})(\s*=\s*(\??{_LETTER}++(?![-\[]))?)?)?")
_ELEMENT = re.compile(r"\s*(,\s*)?(\])?")
_SHARED = re.compile(r"\s*->\s*\((\d+)\)")
_SLASH = re.compile(r"\s*/")
_QUOTED = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
_VALUE = re.compile(rf"[uU]?[rR]?({_QUOTED})|(\?{_LETTER}+|-\d+|{_LETTER}+)|<.*?(?<!-)>")
_IN_GROUP = re.compile(rf"{_VALUE.pattern}|\S")
_CONSTANTS = {"True": "+", "False": "-", "None": "None"}


class Category(NamedTuple):
    name: str
    at: At  # of its name
    end: int
    settings: list[Setting]
    structures: list[tuple[Labels, At]]  # itself, and those inside it


class _Open(NamedTuple):
    path: Labels
    labels: set[str]
    is_list: bool
    at: At


class CategoryReader:
    def __init__(self, text: str, position: int) -> None:
        self.text, self.position = text, position
        self.settings: list[Setting] = []
        self.structures: list[tuple[Labels, At]] = []
        self._tags: dict[str, Labels] = {}
        self._open: list[_Open] = []

    def read(self) -> Category:
        head = _HEAD.match(self.text, self.position)
        if not (head and head[2]) or head[2][0] == VARIABLE:
            raise self._expected("the name of a category, such as NP")
        self._structure(())
        while self._open:
            if self._open[-1].is_list:
                self._element(self._open[-1])
            else:
                self._features(self._open[-1])
        return Category(composed(head[2]), head.span(2), self.position, self.settings, self.structures)

    def _expected(self, what: str) -> Fault:
        start = len(self.text) - len(self.text[self.position :].lstrip())
        if start == len(self.text) and self._open:
            return Fault("this bracket is never closed", self._open[-1].at)
        return Fault(f"expected {what}", (start, start + 1))

    def _structure(self, path: Labels) -> None:
        """Up to its opening bracket, past any bare names with slashes."""
        while True:
            head = _HEAD.match(self.text, self.position)
            if not head or not (head[2] or head[3]):
                raise self._expected("a category after the slash")
            if len(path) > DEEPEST:
                raise Fault(f"this structure is over {DEEPEST} deep", head.span())
            if head[1] in self._tags:
                raise Fault(f"({head[1]}) already names another structure", head.span(1))
            if head[1]:
                self._tags[head[1]] = path
            self.position, at = head.end(), head.span(2 if head[2] else 3)
            is_list = not (head[2] or _FEATURES.match(self.text, self.position))
            if not is_list:
                self.structures.append((path, at))
            if head[2] and path:
                self.settings.append(((*path, TYPE), composed(head[2]), at))
            if head[3]:
                return self._open.append(_Open(path, {TYPE} if head[2] else set(), is_list, head.span(3)))
            if not self._takes_slash():
                return None
            path = (*path, SLASH)

    def _takes_slash(self) -> bool:
        if slash := _SLASH.match(self.text, self.position):
            self.position = slash.end()
        return bool(slash)

    def _features(self, inside: _Open) -> None:
        """Until the structure closes, or another opens."""
        text, settings, (path, labels, _, bracket) = self.text, self.settings, inside
        while (found := _FEATURE.match(text, self.position)) and not found[2]:
            comma, _, sign, label, equals, value = found.groups()
            if (comma is None) != (self.position == bracket[1]):
                raise self._expected("a feature" if comma else "a comma or ']'")
            if not label:
                self.position = found.end()
                raise self._expected("a feature, such as num=sg or +plu")
            if (label := composed(label)) in labels:
                raise Fault(f"the feature '{label}' is given twice", found.span(4))
            labels.add(label)
            self.position = end = found.end()
            if sign and equals:
                raise Fault(f"'{sign}{label}' already has a value", found.span(5))
            if sign or (value and label != SLASH):
                settings.append(((*path, label), sign or _plain(value), (found.start(3), end)))
            elif label == SLASH and equals:
                self.position = found.start(6) if value else end
                return self._structure((*path, label))
            else:
                return self._value((*path, label), found.start(3), shares=not equals)
        self.position = found.end() if found else self.position
        self._open.pop()
        if self._takes_slash():
            self._structure((*path, SLASH))
        elif path and not labels:  # It is a structure all the same, which no atom matches.
            settings.append(((*path, TYPE), ANY, bracket))
        return None

    def _element(self, inside: _Open) -> None:
        found, (path, labels, _, bracket) = _ELEMENT.match(self.text, self.position), inside
        if not found or (not found[2] and bool(found[1]) != bool(labels)):
            raise self._expected("a comma or ']'" if labels else "a value")
        self.position = found.end()
        if found[2]:
            self.settings.append(((*path, TYPE), f"list of {len(labels)}", bracket))
            self._open.pop()
        else:
            labels.add(label := str(len(labels) + 1))
            self._value((*path, label), self.position, shares=self.text.startswith("->", self.position))

    def _value(self, path: Labels, start: int, shares: bool) -> None:
        value: str | Labels
        if shares:
            if not (found := _SHARED.match(self.text, self.position)):
                raise self._expected(f"'=' and a value for '{path[-1]}'")
            if found[1] not in self._tags:
                raise Fault(f"no structure before it in this category is named ({found[1]})", found.span(1))
            value, self.position = self._tags[found[1]], found.end()
            if path[: len(value)] == value:
                raise Fault("this would put a structure inside itself", (start, self.position))
        elif _OPENS.match(self.text, self.position):
            return self._structure(path)
        elif found := _VALUE.match(self.text, self.position):
            value, self.position = _spelling(found), found.end()
        elif self.text.startswith(("(", "{"), self.position):
            value = self._group()
        else:
            raise self._expected("a value")
        return self.settings.append((path, value, (start, self.position)))

    def _group(self) -> str:
        """A tuple or a set is one atom; one that must be computed is a semantic value."""
        parts, depth = [], 0
        for found in _IN_GROUP.finditer(self.text, self.position):
            parts.append(_spelling(found))
            depth += (found[0] in ("(", "{")) - (found[0] in (")", "}"))
            if not depth:
                written, self.position = self.text[self.position : found.end()], found.end()
                if any(it[0] in "?<[" for it in parts) or "+" in re.sub(_QUOTED, "", written):
                    return SEMANTIC + written
                members = [it for it in parts[1:-1] if it not in (",", "/")]
                is_flat_set = parts[0] == "{" and not {"(", "{"} & {*members}
                return parts[0] + ", ".join(sorted({*members}) if is_flat_set else members) + parts[-1]
        raise Fault("this bracket is never closed", (self.position, self.position + 1))


def _plain(value: str) -> str:
    return (value.lstrip("0") or "0") if value[0] == "0" else _CONSTANTS.get(value) or composed(value)


def _spelling(value: re.Match[str]) -> str:
    """`'sg'` is `sg`, but `'3'` is not `3`."""
    if not value[1]:
        return _plain(value[0])
    text = composed(re.sub(r"""\\(['"\\])""", r"\1", value[1][1:-1]))
    return text if (text[:1].isalpha() or text[:1] == "_") and text not in _CONSTANTS else f"'{text}'"
