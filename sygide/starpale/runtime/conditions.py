"""Conditions on which alternative each set takes, as reduced ordered decision diagrams."""

from collections.abc import Callable

from sygide.starpale.tasks import Task, finish


class Condition:
    """It asks about one set, known by its index; the branches only ask about later ones."""

    __slots__ = ("branches", "index")

    def __init__(self, index: int, branches: tuple["Condition", ...] = ()) -> None:
        self.index, self.branches = index, branches


ALWAYS, NEVER = Condition(1 << 62), Condition(1 << 62)


class Logic:
    """Equal conditions that one logic makes are one object."""

    def __init__(self, spend: Callable[[int], None]) -> None:
        self._spend = spend
        self._made: dict[tuple[int, tuple[Condition, ...]], Condition] = {}
        self._known: dict[tuple[Condition, ...], Condition] = {}

    def takes(self, index: int, alternative: int, count: int) -> Condition:
        return self._asking(index, tuple([ALWAYS if it == alternative else NEVER for it in range(count)]))

    def both(self, one: Condition, other: Condition) -> Condition:
        return one if other is ALWAYS else self._if(one, other, NEVER)

    def either(self, one: Condition, other: Condition) -> Condition:
        return self._if(one, ALWAYS, other)

    def unless(self, one: Condition, other: Condition) -> Condition:
        return self._if(other, NEVER, one)

    def _asking(self, index: int, branches: tuple[Condition, ...]) -> Condition:
        self._spend(1 + len(branches) // 16)
        if branches.count(branches[0]) == len(branches):
            return branches[0]
        return self._made.setdefault((index, branches), Condition(index, branches))

    def _if(self, test: Condition, then: Condition, otherwise: Condition) -> Condition:
        return self._at_once(test, then, otherwise) or finish(self._worked_out(test, then, otherwise))

    def _at_once(self, test: Condition, then: Condition, otherwise: Condition) -> Condition | None:
        if test is ALWAYS or then is otherwise:
            return then
        if test is NEVER:
            return otherwise
        return test if then is ALWAYS and otherwise is NEVER else self._known.get((test, then, otherwise))

    def _worked_out(self, *three: Condition) -> Task[Condition]:
        first = min(three, key=lambda it: it.index)
        branches = []
        for rank in range(len(first.branches)):
            own = [it.branches[rank] if it.index == first.index else it for it in three]
            branches.append(self._at_once(*own) or (yield self._worked_out(*own)))
        self._known[three] = found = self._asking(first.index, tuple(branches))
        return found
