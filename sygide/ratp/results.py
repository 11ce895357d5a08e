"""The readings of a sentence, the sentences that were generated, and the solutions of a goal."""

import re
from collections.abc import Callable
from typing import NamedTuple

from sygide.core.answers import Line
from sygide.core.matrix import Matrix
from sygide.core.readings import Readings
from sygide.core.structure import Structure
from sygide.ratp import listings
from sygide.ratp.runtime.dags import Flat, flattened
from sygide.ratp.runtime.derivations import Derivation, structure_of

_ELIDED = re.compile(r"(?<=[^\W\d]['’]) (?=\w)")


class Reading(NamedTuple):
    tree: Derivation | None  # None for a goal's solution
    matrix: Matrix

    @staticmethod
    def of(tree: Derivation, flat: Flat) -> "Reading":
        # Goals that still wait may hold nodes that are no part of the DAG, and would seem to share its own.
        flat = flattened(flat.thawed()[0]) if flat.pending else flat
        return Reading(tree, Matrix(flat.roots[0], flat.nodes, f"[{','.join(tree.words())}]"))


class Results(Readings):
    def __init__(
        self, count: int, reading: Callable[[int], Reading], why_none: Callable[[], list[Line]]
    ) -> None:
        self.count, self.reading, self._why_none = count, reading, why_none

    def structure(self, rank: int) -> Structure:
        tree, matrix = self.reading(rank)
        return structure_of([tree or Derivation(matrix.title)])

    def text(self, rank: int, format_: str) -> str | None:
        if format_ not in ("listing", "paths", "avm", "json", "text"):
            return None
        tree, matrix = self.reading(rank)
        if format_ == "json":
            return listings.document(matrix, tree, rank)
        if format_ == "text":
            return (_ELIDED.sub("", " ".join(tree.words())) if tree else matrix.title) + "\n"
        if format_ == "avm":
            from sygide.drawing.matrices.text import lines

            return listings.paragraph(iter([matrix.title, *(line.text for line in lines(matrix))]))
        return listings.paragraph((listings.listing if format_ == "listing" else listings.paths)(matrix))

    def matrix(self, rank: int) -> Matrix:
        return self.reading(rank).matrix

    def why_none(self) -> list[Line]:
        return self._why_none()
