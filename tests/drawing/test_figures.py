import re
from xml.etree import ElementTree

import pytest
from rich.cells import cell_len

from sygide.cli.main import main
from sygide.drawing.latex import latex
from sygide.drawing.layout import Direction, lay_out
from sygide.drawing.pictures import Picture
from sygide.drawing.svg import svg
from tests.support import VARIABLES, rules, run, write

AWKWARD = ["</svg>", r"\end{forest}", "[b]", '"it\'s"', "a,b=c", "50% & $#_^~", "\x1b\n\uffff"]
FAN = Picture([-1] + [0] * len(AWKWARD), [("r",)] + [(text,) for text in AWKWARD])


def texts(document):
    return [it.text for it in ElementTree.fromstring(document).findall(".//{*}text")]


def test_text_stays_text_in_svg():
    assert texts(svg([FAN])) == ["r", *AWKWARD[:-1], "␛␊\ufffd"]


def test_text_stays_text_in_latex():
    assert re.findall(r"^  \[\{(.*)\}\]+$", latex([FAN]), re.MULTILINE) == [
        "<{}/svg>{}",
        r"\textbackslash{}end\{forest\}",
        "{[}b{]}",
        r"\textquotedbl{}it\textquotesingle{}s\textquotedbl{}",
        "a{,}b{=}c",
        r"50\%\ \&\ \$\#\_\textasciicircum{}\textasciitilde{}",
        "␛␊\uffff",
    ]


def test_latex_keeps_the_shape_of_several_roots():
    document = latex([Picture([-1, 0, 1, 0, -1], [(name,) for name in "abcde"])])
    assert "[,phantom[{a}[{b}[{c}]][{d}]][{e}]]" in "".join(document.split())


@pytest.mark.parametrize("direction", Direction)
def test_a_very_deep_tree(direction):
    chain = Picture(range(-1, 9_999), [("x",)] * 10_000, direction)
    assert texts(svg([chain])) == ["x"] * 10_000
    forest = latex([chain]).split(r"\begin{forest}")[1]
    assert forest.count("[") == forest.count("]") == 10_000
    assert len(forest) < 1_000_000


@pytest.mark.parametrize("direction", Direction)
def test_wide_and_combining_characters_line_up(direction):
    parents = [-1, 0, 1, 0, 0]
    exotic = [("文法",), ("e\u0301te\u0301",), ("ねこ。", "n\u0303"), ("🐈",), ("한국어",)]
    plain = [("xxxx",), ("xxx",), ("xxxxxx", "x"), ("xx",), ("xxxxxx",)]

    def rows(captions):
        layout = lay_out(parents, captions, direction)
        return [
            [it.text if it.point is None else cell_len(it.text) for it in layout.row(y)]
            for y in range(layout.height)
        ]

    assert rows(exotic) == rows(plain)
    assert Picture(parents, exotic, direction).boxes() == Picture(parents, plain, direction).boxes()


def test_draw_makes_one_document_of_several_trees(tmp_path, capsys):
    (tmp_path / "in.ptb").write_text("(a b)\n(c d)")
    assert main(["draw", str(tmp_path / "in.ptb"), "--to", "svg", "--no-numbers"]) == 0
    assert texts(capsys.readouterr().out) == list("abcd")
    assert main(["draw", str(tmp_path / "in.ptb"), "--to", "latex"]) == 0
    assert re.findall(r"\\begin\{(\w+)", capsys.readouterr().out) == ["document", "forest", "forest"]


def test_run_makes_one_document_of_several_trees(tmp_path, capsys):
    write(tmp_path, {"v.var": VARIABLES, "g.telesi": rules(""), "in.ptb": "(a b) (c d)"})
    assert main(["run", str(tmp_path), str(tmp_path / "in.ptb"), "--to", "svg"]) == 0
    assert texts(capsys.readouterr().out) == list("abcd")


def test_a_result_shows_every_dimension():
    found = texts(run(rules(""), "(a b)", to="svg", dimensions=2))
    assert found[:4] == ["Dimension 1", "a", "b", "Dimension 2"]
