"""The formats that are only for people to read."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import TYPE_CHECKING

from sygide.core.diagnostics import printable
from sygide.core.snapshot import FlatTree, Snapshot, snapshot
from sygide.core.structure import Structure
from sygide.core.variables import TEXTUAL, Variable
from sygide.formats.base import Format

if TYPE_CHECKING:
    from sygide.drawing.pictures import Picture


class Linear(Format):
    """SYGMART's own listing (manual §1.1.3): the trees by number, then each label's content."""

    name = "linear"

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

    def write(self, structure: Structure, variable: Variable | None) -> str:
        from sygide.drawing.text import draw  # Other formats start faster without it.

        return "\n".join(draw(snapshot(structure), [variable] if variable else [])) + "\n\n"


class Figure(Format):
    """A format in which texts cannot follow one another: several results make one `document`."""

    def write(self, structure: Structure, variable: Variable | None) -> str:
        return self.document([snapshot(structure)], variable)

    def document(self, snapshots: Iterable[Snapshot], variable: Variable | None) -> str:
        from sygide.drawing.pictures import pictures

        variables = [variable] if variable else []
        return self.render(picture for each in snapshots for picture in pictures(each, variables))

    @abstractmethod
    def render(self, pictures: Iterable["Picture"]) -> str: ...


class Svg(Figure):
    name = "svg"

    def render(self, pictures: Iterable["Picture"]) -> str:
        from sygide.drawing.svg import svg

        return svg(pictures)


class Latex(Figure):
    name = "latex"

    def render(self, pictures: Iterable["Picture"]) -> str:
        from sygide.drawing.latex import latex

        return latex(pictures)
