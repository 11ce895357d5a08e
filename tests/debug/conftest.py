import shutil
from pathlib import Path

import pytest

VARIABLES = "DEFINIT d.\n  DECLARE node. CHAINE: w; note. FIN node.\nFIN d.\n"
GRAMMAR = """&REFER(d,tidy).
&GRAMMAIRE.
&ENTREE: rename(I).
  shout: X / X: w='cat' => X / X:X(w='CAT').
--> grow.
&GRAM: grow(U).
  wrap: X(Y) / Y: w='naps' => X(V(Y)) / V:(w='verb').
--> %STOP.
&FIN.
"""


@pytest.fixture
def project(tmp_path):
    (tmp_path / "d.var").write_text(VARIABLES)
    (tmp_path / "tidy.telesi").write_text(GRAMMAR)
    (tmp_path / "in.ptb").write_text("(s cat naps)\n(s élan\n  runs)\n(s cat cat)\n", encoding="utf-8")
    return tmp_path


@pytest.fixture
def glosses(tmp_path):
    """A text-to-text project, from Spanish."""
    return shutil.copytree(Path(__file__).parent / "fixtures/glosses", tmp_path / "glosses")
