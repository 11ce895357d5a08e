"""A reading as text: the report's listing, its paths, and JSON."""

import json
from collections.abc import Iterator
from itertools import islice

from sygide.core.diagnostics import SygideError, printable
from sygide.core.matrix import Matrix
from sygide.ratp.runtime.derivations import Derivation

VERSION = 1
_MOST_PATHS = 200_000


def listing(matrix: Matrix) -> Iterator[str]:
    """A structure that is met again is only given by its index (report, §2.1)."""
    yield from (matrix.title, "")
    if isinstance(matrix.root, str):
        yield matrix.root
    for depth, label, value, tag, _ in matrix.rows():
        yield f"{'  ' * depth}{label}:"
        if tag or isinstance(value, str):
            yield "  " * (depth + 1) + (f"<{tag}>" if tag else str(value))


def paths(matrix: Matrix) -> Iterator[str]:
    found = list(islice(matrix.paths(), _MOST_PATHS + 1))
    if len(found) > _MOST_PATHS:
        raise SygideError(
            f"this structure has over {_MOST_PATHS:,} paths; the listing shows shared parts once"
        )
    return (f"{'.'.join(path)} = {atom}" if path else atom for path, atom in found)


def paragraph(lines: Iterator[str]) -> str:
    return "".join(f"{printable(line)}\n" for line in lines) + "\n"


def document(matrix: Matrix, tree: Derivation | None, rank: int) -> str:
    """Flat, so that depth costs no recursion and sharing is kept."""
    content: dict[str, object] = {"format": "sygide-reading", "version": VERSION, "reading": rank + 1}
    if tree:
        content["words"] = tree.words()
        content["tree"] = [{"name": node.name, "parent": None if up < 0 else up} for node, up in tree.nodes()]
    content |= {"root": matrix.root, "nodes": [dict(arcs) for arcs in matrix.nodes]}
    return json.dumps(content, ensure_ascii=False) + "\n"
