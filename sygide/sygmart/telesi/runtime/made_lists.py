"""Lists that come from OPALE, from the label dictionary or from a file (manual §3.2.1)."""

from collections.abc import Iterable

from sygide.core.conversion import convert
from sygide.core.structure import Label, Point
from sygide.core.variables import Values
from sygide.sygmart.machine import RunFault
from sygide.sygmart.stored import read_structure
from sygide.sygmart.telesi.runtime.editor import Editor, Piece

_MOST_READINGS = 2048


def looked_up(run: Editor, query: Values, most: int | None) -> list[Piece]:
    if most is not None and not 0 <= most <= _MOST_READINGS:
        raise RunFault(f"&DICT can list from 0 to {_MOST_READINGS} readings, not {most}")
    points = [run.new(Label(values)) for values in run.world.dictionary().first_labels(run, query, most)]
    return [(point, point) for point in points]


def analysed(run: Editor, text: str) -> list[Piece]:
    """A point for each word, over its solutions."""
    if run.world.analyse is None:
        raise RunFault(
            "there is no OPALE grammar to call; name one with `opale` in the stage's part of sygide.toml"
        )
    return _adopted(run, convert(run.world.analyse(text, run), run.structure.definition).root().children())


def stored(run: Editor, name: str, dimension: int) -> list[Piece]:
    files = run.world.files
    if not files.exists(name) and files.exists(f"MODINT/{name}"):
        name = f"MODINT/{name}"
    structure = read_structure(files, name, run.structure.definition)
    if not 1 <= dimension <= len(structure.holders):
        raise RunFault(f"the structure in '{name}' has no dimension {dimension}")
    return _adopted(run, [structure.root(dimension - 1)])


def _adopted(run: Editor, roots: Iterable[Point]) -> list[Piece]:
    return [piece for root in roots for piece in run.copy((root, root), fresh=False)]
