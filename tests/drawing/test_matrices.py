import random
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from sygide.core.matrix import Matrix
from sygide.drawing.cells import width_of
from sygide.drawing.matrices.latex import latex
from sygide.drawing.matrices.svg import svg
from sygide.drawing.matrices.text import lines

SHARED = Matrix(
    0,
    ((("agent", 1), ("gap", 2), ("subj", 1), ("theme", 2)), (("num", "pl"), ("pred", "oie")), ()),
    "[les,oies]",
)
ODD = Matrix(0, ((("a_b", "<&>\\end{avm}%\x1b"), ("c", "[漢]"), ("d", "")),), "</text>$")


def texts(matrix, *room):
    return [line.text for line in lines(matrix, *room)]


def chain(depth):
    return Matrix(0, (*((("rest", it + 1),) for it in range(depth)), (("end", "x"),)))


def random_tree(seed):
    chance = random.Random(seed)
    nodes = [[] for _ in range(chance.randint(1, 14))]
    for node in range(1, len(nodes)):
        nodes[chance.randrange(node)].append((f"{'é' * chance.randint(1, 7)}{node}", node))
    return Matrix(0, tuple((*arcs, ("漢" * chance.randint(1, 3), f"v{n}")) for n, arcs in enumerate(nodes)))


def test_shared_nodes_are_tagged_and_spelt_out_once():
    assert texts(SHARED) == [
        "⎡agent <1>⎡num  pl ⎤⎤",
        "⎢         ⎣pred oie⎦⎥",
        "⎢gap   <2>          ⎥",
        "⎢subj  <1>          ⎥",
        "⎣theme <2>          ⎦",
    ]


def test_a_matrix_that_is_too_wide_hangs_below_its_label():
    assert texts(SHARED, 16)[:3] == ["⎡agent <1> ⎤", "⎢⎡num  pl ⎤⎥", "⎢⎣pred oie⎦⎥"]


def test_an_atom_and_an_unbound_node_are_matrices_too():
    assert lines(Matrix("sg", ())) == [("sg", (), "sg")]
    assert texts(Matrix(0, ((),))) == ["[ ]"]


@pytest.mark.parametrize("seed", range(40))
def test_lines_are_even_fit_the_pane_and_tell_their_atoms(seed):
    matrix = random_tree(seed)
    drawn = lines(matrix)
    (width,) = {width_of(line.text) for line in drawn}
    assert width <= 38
    assert [(line.path, line.atom) for line in drawn if line.atom] == list(matrix.paths())
    assert all(line.atom in line.text for line in drawn if line.atom)


def test_a_deep_matrix_goes_on_below():
    matrix = chain(1500)
    drawn = lines(matrix)
    assert max(len(line.text) for line in drawn) < 70
    assert [(line.path, line.atom) for line in drawn if line.atom] == list(matrix.paths())
    assert svg([matrix]).count("<path") == latex([matrix]).count(r"\begin{avm}") == 1501


def test_svg_holds_titles_labels_tags_and_atoms():
    found = [it.text for it in ElementTree.fromstring(svg([SHARED, ODD])).findall(".//{*}text")]
    assert " ".join(found[:13]) == "[les,oies] agent 1 num pl pred oie gap 2 subj 1 theme 2"
    assert found[13] == "</text>$"


def test_users_text_stays_text():
    assert "\x1b" not in "".join(texts(ODD)) + svg([ODD]) + latex([ODD])
    assert latex([ODD]).count(r"\end{avm}") == 1


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_to_a_page_for_each_matrix(tmp_path):
    (tmp_path / "m.tex").write_text(latex([SHARED, ODD, chain(45), Matrix("sg", ())]), encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "m.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace", check=False)
    assert done.returncode == 0, done.stdout
    assert "(4 pages" in done.stdout
