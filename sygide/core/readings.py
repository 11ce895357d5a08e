"""The several results of one input: counted at once, and made one at a time."""

from abc import ABC, abstractmethod

from sygide.core.answers import Line
from sygide.core.matrix import Matrix
from sygide.core.structure import Structure


class Readings(ABC):
    """Ranks count from 0."""

    count: int
    packs: int | None = None  # if its one reading is a packed form, the number of trees in that
    asked_for = False  # whether the user chose their number, so that no limit cuts the list

    @abstractmethod
    def structure(self, rank: int) -> Structure:
        """New trees, which later stages may change."""

    def text(self, rank: int, format_: str) -> str | None:
        """The reading in a format, or None if that is just its trees in that format."""
        return None

    def matrix(self, rank: int) -> Matrix | None:
        """What figures show in place of its trees."""
        return None

    def why_none(self) -> list[Line]:
        """The first line gives the gist. It is only worked out if it is to be shown."""
        return []
