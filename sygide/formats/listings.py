"""The formats that are only for people to read."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from sygide.core.diagnostics import SygideError, printable
from sygide.core.matrix import Matrix
from sygide.core.snapshot import FlatTree, Snapshot, snapshot
from sygide.core.structure import Structure
from sygide.core.variables import TEXTUAL, Variable
from sygide.formats.base import Format

if TYPE_CHECKING:
    from sygide.drawing.pictures import Picture


class Linear(Format):
    """SYGMART's own listing (manual §1.1.3): the trees by number, then each label's content."""

    name = "linear"
    spaced = True

    def write(self, structure: Structure, variable: Variable | None) -> str:
        flat = snapshot(structure)
        lines = [f"[{number}] {_tree(tree)}".rstrip() for number, tree in enumerate(flat.trees, 1)]
        lines.append("")
        lines += (f"{label}: {_content(flat, label)}".rstrip() for label in range(1, len(flat.labels) + 1))
        lines += (f"%ETIQUETTE({printable(name)}): {label}" for name, label in flat.named)
        return "\n".join(lines) + "\n\n"


def _tree(tree: FlatTree) -> str:
    return " ".join(it if isinstance(it, str) else f".{it + 1}-{tree.labels[it]}." for it in tree.bracketed())


def _content(flat: Snapshot, label: int) -> str:
    return ", ".join(
        f"{flat.definition.title(variable)}={_quoted(text) if variable.kind in TEXTUAL else text}"
        for variable, text in flat.content(label)
    )


def _quoted(text: str) -> str:
    return "'" + printable(text).replace("'", "''") + "'"


class Tree(Format):
    name = "tree"
    spaced = True

    def write(self, structure: Structure, variable: Variable | None) -> str:
        from sygide.drawing.text import draw  # Other formats start faster without it.

        return "\n".join(draw(snapshot(structure), [variable] if variable else [])) + "\n\n"


class Count(Format):
    """The number of readings. A structure alone is one."""

    name = "count"

    def write(self, structure: Structure, variable: Variable | None) -> str:
        return "1\n"


class OfFeatures(Format):
    """A format that the readings of a unification grammar write themselves."""

    def __init__(self, name: str) -> None:
        self.name = name

    def write(self, structure: Structure, variable: Variable | None) -> str:
        raise SygideError(f"the {self.name} format needs a pipeline that ends in a unification grammar")


class Figure(Format):
    """A format in which texts cannot follow one another: several results make one `document`."""

    def write(self, structure: Structure, variable: Variable | None) -> str:
        return self.document([snapshot(structure)], variable)

    def document(self, results: Sequence[Snapshot | Matrix], variable: Variable | None) -> str:
        from sygide.drawing.pictures import pictures

        if matrices := [it for it in results if isinstance(it, Matrix)]:
            return self.render_matrices(matrices)
        snapshots = (it for it in results if isinstance(it, Snapshot))
        variables = [variable] if variable else []
        return self.render(picture for each in snapshots for picture in pictures(each, variables))

    @abstractmethod
    def render(self, pictures: Iterable["Picture"]) -> str: ...

    @abstractmethod
    def render_matrices(self, matrices: Sequence[Matrix]) -> str: ...


class Svg(Figure):
    name = "svg"

    def render(self, pictures: Iterable["Picture"]) -> str:
        from sygide.drawing.svg import svg

        return svg(pictures)

    def render_matrices(self, matrices: Sequence[Matrix]) -> str:
        from sygide.drawing.matrices.svg import svg

        return svg(matrices)


class Latex(Figure):
    name = "latex"

    def render(self, pictures: Iterable["Picture"]) -> str:
        from sygide.drawing.latex import latex

        return latex(pictures)

    def render_matrices(self, matrices: Sequence[Matrix]) -> str:
        from sygide.drawing.matrices.latex import latex

        return latex(matrices)
