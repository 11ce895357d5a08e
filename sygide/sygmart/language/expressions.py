"""What each name of a condition or an assignment may be."""

from collections.abc import Sequence
from dataclasses import dataclass

from sygide.core.symbols import Symbol
from sygide.sygmart.language.scope import Scope, look_up
from sygide.sygmart.language.variables import Pool
from sygide.sygmart.language.words import Words

# For each name, by its rank among the statement's words: where to look for it, the likeliest place first.
Choices = dict[int, Sequence[Pool]]

_VARIABLES = ("variable", "aggregate")
_TAKING_POINTS = ("DICT", "PROF", "ADRQ")


@dataclass
class _Group:
    """What is known inside one pair of parentheses."""

    subject: Sequence[Symbol] = ()  # the variable whose values are expected
    callee: Sequence[Symbol] | None = None  # None if the parentheses only group
    takes_labels: bool = False
    compares: bool = False


class Expressions:
    """Fills `choices` for a statement's names, apart from those that it has already."""

    def __init__(self, words: Words, scope: Scope, points: Pool, choices: Choices) -> None:
        self.words, self.scope, self.points, self.choices = words, scope, points, choices

    def read(self, key: Sequence[Symbol] = ()) -> None:
        """`key` is the variable whose values the statement opens with."""
        words, groups = self.words, [_Group(key)]
        meant: list[Symbol] = []
        for i in range(len(words)):
            token, group = words[i], groups[-1]
            if token.kind == "name":
                if i not in self.choices:
                    self.choices[i] = self._pools(i, group, meant)
                meant = look_up(token.text, self.choices[i])
                if meant and meant[0].kind in _VARIABLES and words[i + 1].text != "->":
                    group.subject = meant
            elif token.text == "(":
                groups.append(self._open(i, group, meant))
            elif token.text == ")" and len(groups) > 1:
                groups.pop()
                if group.compares:
                    groups[-1].compares, groups[-1].subject = True, ()
                elif group.callee is None:
                    groups[-1].subject = group.subject
            elif token.kind == "relator" or token.text in "<>":
                group.compares = True
                if token.text == "<" and words[i - 1].kind != "name" and words[i - 1].text != ")":
                    group.subject = ()
            elif token.text in (";", ":", "/", "#", "=>") and not (token.text == ":" and group.callee == []):
                group.subject = ()
            elif token.text == "," and group.callee and group.callee[0].kind in _VARIABLES:
                group.takes_labels = False

    def _open(self, i: int, outer: _Group, meant: list[Symbol]) -> _Group:
        before = self.words[i - 1]
        if before.kind != "name":
            return _Group(outer.subject)
        declared = [it for it in meant if it.path]
        named = bool(declared) and declared[0].kind in (*_VARIABLES, "procedure")
        return _Group((), declared, named or before.text.upper() in _TAKING_POINTS)

    def _pools(self, i: int, group: _Group, previous: list[Symbol]) -> Sequence[Pool]:
        words, scope, points = self.words, self.scope, self.points
        before, after = words[i - 1].text, words[i + 1]
        if before == "%":
            return []
        if before == "->":
            return [scope.below(previous, "variable", "value")]
        if after.text == "->":
            return [Pool(), scope.variables, scope.blocks]
        callables = [scope.variables, scope.procedures, scope.builtins]
        if after.text == "(":
            return [Pool(), *callables]
        types = scope.declarations.types
        if group.takes_labels or any(types.get(it) == "REF" for it in group.subject):
            return [points, scope.formats, *callables]
        expected = scope.below(group.subject, "value")
        if words[i].text.isdigit():
            return [expected]
        is_left = after.kind == "relator" and not group.subject
        if not group.subject:
            others = [*callables, points, scope.formats]
            awaited = self._values_ahead(i)
            return [Pool(), *callables[: 1 if is_left else 3], awaited, *others, scope.values]
        if after.kind == "relator" and group.compares:  # A second comparison, with no parentheses.
            return [Pool(), scope.variables, expected]
        return [expected, *callables, points, scope.formats, scope.values]

    def _values_ahead(self, start: int) -> Pool:
        """Those of the next variable, as in `noun=cat`."""
        for i in range(start + 1, min(start + 40, len(self.words))):
            token = self.words[i]
            if token.text in (";", ":", "/"):
                break
            if token.kind == "name" and (found := self.scope.variables.matches(token.text)):
                return self.scope.below(found, "value")
        return Pool()
