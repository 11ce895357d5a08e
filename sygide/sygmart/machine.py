"""What generated code finds in `run`: the labels of a run, and the one way to write to them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from sygide.core.diagnostics import LimitError, SygideError
from sygide.core.journal import Journal
from sygide.core.names import composed
from sygide.core.source import Span
from sygide.core.structure import Label, Point, Structure
from sygide.core.variables import Values

if TYPE_CHECKING:
    from sygide.sygmart.world import World


class RunFault(Exception):
    """Raised by generated code, which does not know its rule's name. Whoever called it does."""

    def blame(self, culprit: str, span: Span) -> SygideError:
        return SygideError(f"in {culprit}: {self}", span)


class Overrun(RunFault):
    """A limit was reached."""

    def blame(self, culprit: str, span: Span) -> SygideError:
        return LimitError(super().blame(culprit, span).diagnostic.message, span)


class NullLabel(Label):
    """What an absent point or an unset reference reads as. Writing to it does nothing."""

    __slots__ = ()


class _Naming:
    """One entry of a structure's named labels, as the journal sees it."""

    def __init__(self, named: dict[str, Label], name: str) -> None:
        self.named, self.name = named, name

    def state(self) -> Label | None:
        return self.named.get(self.name)

    def restore(self, state: Label | None) -> None:
        self.named.pop(self.name, None)
        if state is not None:
            self.named[self.name] = state


class Machine:
    def __init__(self, structure: Structure, world: "World", journal: Journal | None = None) -> None:
        self.structure = structure
        self.world, self.registers = world, world.registers
        self.journal = journal
        self.written: list[Label] = []  # since whoever needs to know last emptied it
        self._addresses: dict[Label, int] = {}
        self._latest_read: tuple[Sequence[Values], int] = (), 1
        if world.on_machine:
            world.on_machine(self)

    def blank(self) -> Label:
        return Label(self.structure.definition.null)

    def real(self, label: Label) -> Label:
        """A label that a point can bear."""
        return self.blank() if type(label) is NullLabel else label

    def write(self, label: Label, values: Values) -> None:
        if values != label.values and type(label) is not NullLabel:
            if self.journal is not None:
                self.journal.keep(label)
            label.values = values
            self.written.append(label)

    def assign(self, label: Label, slot: int, value: Any) -> None:
        values = list(label.values)
        values[slot] = value
        self.write(label, tuple(values))

    def named_label(self, name: str, may_create: bool) -> Label | None:
        """`%ETIQUETTE`. Only an assignment creates the label."""
        name, named = composed(name), self.structure.named
        if may_create and name not in named:
            if self.journal is not None:
                self.journal.keep(_Naming(named, name))
            named[name] = self.blank()
        return named.get(name)

    def look_up(self, query: Sequence[Any] | None, index: int | None) -> Label:
        """`DICT(…)`. With no query, the latest read again."""
        labels, latest = (
            self._latest_read if query is None else (self.world.dictionary().read(self, query), 1)
        )
        index = latest if index is None else index
        self._latest_read = labels, index
        return NullLabel(labels[index - 1] if 1 <= index <= len(labels) else self.structure.definition.null)

    def text_length(self, in_characters: bool) -> int:
        return self.world.passage.whole_length(in_characters)

    def address(self, label: Label) -> int:
        """`%ADRQ`: a number that no other label of this run has."""
        return self._addresses.setdefault(label, len(self._addresses) + 1)

    @staticmethod
    def depth_of(point: Point) -> int:
        """`%PROF`: 0 for a root."""
        depth = 0
        while point.parent is not None:
            depth, point = depth + 1, point.parent
        return max(0, depth - 1)
