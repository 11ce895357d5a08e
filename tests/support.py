"""Building and running small projects from strings."""

import os
import tempfile
from pathlib import Path

from sygide.core.source import Source
from sygide.formats import FORMATS
from sygide.workspace.build import Builder
from sygide.workspace.pipeline import Choices

VARIABLES = "DEFINIT d. DECLARE b. CHAINE: w. ARITH: n. REF: link. FIN b. FIN d."
# Before a command. Root obeys a folder's permissions only once it has given this right up.
UNPRIVILEGED = ["setpriv", "--bounding-set=-dac_override"] * (os.geteuid() == 0)


def network(text, preamble=""):
    """A TELESI file. `text` starts on line 2."""
    return f"&REFER(d,g). {preamble} &GRAMMAIRE.\n{text}\n&FIN.\n"


def rules(text, mode="U", preamble=""):
    """A TELESI file of one grammar, `main`. `text` starts on line 3."""
    return network(f"&ENTREE: main({mode}).\n{text}\n--> %STOP.", preamble)


def write(folder, files):
    for name, text in files.items():
        path = Path(folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8", newline="")


def build(grammar=None, variables=VARIABLES, files=None):
    with tempfile.TemporaryDirectory() as folder:
        write(folder, {"v.var": variables, **({"g.telesi": grammar} if grammar else {}), **(files or {})})
        return Builder(Path(folder)).build()


def problems(grammar=None, variables=VARIABLES, files=None):
    """Each diagnostic's first line: `g.telesi:3:1: error: ...`."""
    return [
        diagnostic.render().splitlines()[0] for diagnostic in build(grammar, variables, files).diagnostics
    ]


def read(pipeline, text, format_="bracket"):
    (unit,) = FORMATS[format_].units(Source("input", text))
    return pipeline.read(FORMATS[format_], unit)


def run(grammar, tree, variables=VARIABLES, files=None, to="bracket", **choices):
    """The result for one bracketed tree, dimensions parted by a space. Raises SygideError."""
    pipeline = build(grammar, variables, files).pipeline(Choices(**choices))
    outcome = pipeline.run(read(pipeline, tree))
    return " ".join(FORMATS[to].write(outcome.structure, pipeline.variable).splitlines())
