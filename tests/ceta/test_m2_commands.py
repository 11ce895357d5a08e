"""M2 from the command line."""

import pytest

from sygide.cli.main import main
from tests.ceta.m2_support import AMBIGUOUS
from tests.support import rules, write

LATER = {
    "v.var": "DEFINIT d. DECLARE b. CHAINE: word. FIN b. FIN d.",
    "t.telesi": rules("r: 0(1,2) => 0(2,1)."),
}


@pytest.mark.parametrize(
    ("structure", "written"),
    [("formal", "(S/r (S/l a) (S/l a))\n"), ("interpreted", "(φ (r' a) (r' a))\n( (a) (a))\n")],
)
def test_either_structure_is_written_before_the_later_stages(tmp_path, capsys, structure, written):
    write(tmp_path, {"g.m2": AMBIGUOUS, "in.txt": "a a\n", **LATER})
    assert not main(
        ["run", str(tmp_path), str(tmp_path / "in.txt"), "--to", "bracket", "--structure", structure]
    )
    assert capsys.readouterr().out == written


def test_only_m2_has_two_structures(tmp_path, capsys):
    write(tmp_path, {"g.ratp": "S -> a;", "in.txt": "a\n"})
    assert main(["run", str(tmp_path), str(tmp_path / "in.txt"), "--structure", "formal"]) == 2
    assert "starts with an M2 grammar" in capsys.readouterr().err
