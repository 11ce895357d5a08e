import io
import random
import re
import sys
from pathlib import Path

import pytest

from sygide.cli.classic.dessin import dessin
from sygide.cli.classic.listing import read_listing
from sygide.cli.classic.resopa import resopa
from sygide.cli.classic.trdessin import trdessin
from sygide.core.snapshot import FlatTree, Snapshot, snapshot
from sygide.core.variables import Definition
from sygide.formats import FORMATS

LONG = "anticonstitutionnellement" * 2
SAVED = f"""ELEM(d,STR([1]( 1 ( 2 ( 3 , 4 ), 5 ))),VTQ( 1 (K(PH)), 2 (K(GN)), 3 (UL(un),K(DET)),
 4 (UL(été),K(NOM)), 5 (UL({LONG}))),NOM_ETIQUETTES())"""
TRACE = "before\n[1] .1-1. ( .2-2. , .3-2. )\n\n1:\n2: w='é'\n%ETIQUETTE(top): 1\n\nafter\n"


@pytest.fixture
def call(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("saved").write_text(SAVED, encoding="utf-8")

    def run(command, flags="", status=0, given=TRACE):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(given.encode())))
        found = command(([] if command is trdessin else ["MSGR", "saved"]) + flags.split())
        printed = capsys.readouterr()
        assert found == status, printed
        return printed

    return run


def test_values_are_whole_and_labels_follow(call):
    assert LONG in call(dessin, "-Dul -N").out
    assert "UL='été'" in call(dessin).out
    assert "été" not in call(dessin, "-N").out


def test_vertical(call):
    assert call(dessin, "-Dul -dk -N -p1 -S1 -P2 -C| -c-").out.split("\n")[:8] == [
        "     2-2",
        "     /GN",
        "      |",
        "      |",
        "  ----------",
        "  |        |",
        " 3-3      4-4",
        "un/DET  été/NOM",
    ]


def test_horizontal(call):
    assert call(dessin, "-I -Dk -N -S1 -R3 -P0 -V5 -C| -c-").out.split("\n")[:5] == [
        "1-1 ---|- 2-2 ---|- 3-3",
        "PH     |  GN     |  DET",
        "       |         |- 4-4",
        "       |            NOM",
        "       |- 5-5",
    ]


@pytest.mark.parametrize(
    ("flags", "height"),
    [("", 5), ("-O", 3), ("-V3", 3), ("-V9", 9), ("-V9 -P1", 9), ("-S4", 8), ("-V7 -S0 -P4 -Dul -dk", 7)],
)
def test_a_level_is_v_lines_high(call, flags, height):
    lines = call(dessin, f"-N {flags}").out.split("\n")
    rows = [next(y for y, line in enumerate(lines) if name in line) for name in ("1-1", "2-2", "3-3")]
    assert rows == [0, height, 2 * height]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-S1 -P1 -V6", "S + P + 3 = V; the sum is 5, but V is 6"),
        ("-V2", "at least 3"),
        ("-I -Dul -dk -S1 -P1 -R1 -V4", "the sum is 5, but V is 4"),
        ("-dk", "name the first with -D"),
        ("-R2", "add -I"),
        ("-Cab", "one character"),
        ("-S99999", "at most 1000"),
        ("-Zx", "whole number"),
        ("extra", "name the messages file"),
    ],
)
def test_wrong_calls(call, flags, message):
    printed = call(dessin, flags, 2)
    assert message in printed.err and not printed.out


def test_z_cuts_and_pads_unless_compressed(call):
    assert re.search(r"\bantic\n", call(dessin, "-Dul -N -Z5").out)
    assert "3-3" + " " * 9 + "4-4" in call(dessin, "-N -Z10").out
    assert "3-3  4-4" in call(dessin, "-N -Z10 -O").out


def test_pages(call):
    pages = call(dessin, "-Dul -H7 -L20").out.split("\f")
    assert {page.count("\n") for page in pages[:-1]} == {7}
    assert max(len(line) for page in pages for line in page.split("\n")) == 20
    assert "\f" not in call(dessin, "-H7 -G").out


def test_subtrees_keep_their_numbers_and_their_own_labels(call):
    assert call(dessin, "-p2").out == "3-3\n\n3: K=DET, UL='un'\n\n4-4\n\n4: K=NOM, UL='été'\n\n"
    assert "no point to draw at level 3" in call(dessin, "-p3").err


def test_file_and_unknown_variable(call):
    assert not call(dessin, "-F").out
    assert Path("SORTIE").read_text(encoding="utf-8") == call(dessin).out
    printed = call(dessin, "-Dlu")
    assert "warning" in printed.err and "did you mean 'UL'" in printed.err and "5-5" in printed.out


def test_resopa(call):
    assert call(resopa, "-Dul -Z4").out.split("\n") == [
        "level 2",
        "  un    3-3: K=DET, UL='un'",
        "  été   4-4: K=NOM, UL='été'",
        "level 1",
        f"  anti  5-5: UL='{LONG}'",
        "",
        "",
    ]
    narrow = call(resopa, "-Z4 -L30 -H2").out
    assert "\f" in narrow and max(map(len, narrow.splitlines())) == 30


def test_trdessin(call):
    drawing = "\n\n1-1 *** 2-2\n     ** 3-2\n\n"
    drawn = TRACE.replace("\n\n", drawing, 1)
    assert call(trdessin, "-I -O").out == drawn
    assert call(trdessin, "-I -O", given=TRACE.replace("2: w", "\f2: w")).out == drawn
    assert call(trdessin, "-I -O -N").out == f"before\n[1] .1-1. ( .2-2. , .3-2. ){drawing}after\n"
    Path("trace").write_bytes(TRACE.encode("latin-1"))
    call(trdessin, "-ftrace -F -I -O")
    assert Path("SORTIE").read_bytes() == drawn.encode("latin-1")
    assert "cannot read absent" in call(trdessin, "-fabsent", 1).err


def test_coordinates_of_version_1(call):
    points = "  POINT(1, 1, 0, 0, 0, 3, 1)\n  POINT(2, 2, 1, 8, 0, 3, 1)\n  POINT(3, 2, 1, 8, 1, 3, 1)\n"
    assert call(trdessin, "-x -N -I -O").out == f"before\nDESSIN(1, 1, 11, 2,\n{points})\nafter\n"
    assert "[1] .1-1." in call(trdessin, "-X").out
    assert re.search(r"POINT\(4, 4, 2, .*'été'\)", call(dessin, "-X -Dul").out)


@pytest.mark.parametrize("tree", [".1-1. ( .2-2.", ".1-1. )", ".1-1. .2-2.", ".1-1. , .3-1.", ".1-1. ,"])
def test_a_damaged_listing_is_copied(call, tree):
    printed = call(trdessin, given=f"x\n[1] {tree}\n")
    assert printed.out == f"x\n[1] {tree}\n" and "<stdin>:2: warning" in printed.err


@pytest.mark.parametrize("seed", range(20))
def test_listings_read_back(seed):
    rng, trees = random.Random(seed), []
    for _ in range(rng.randint(1, 3)):
        parents, path = [], [-1]
        for point in range(rng.randrange(15)):
            del path[rng.randint(1, len(path)) :]
            parents.append(path[-1])
            path.append(point)
        trees.append(FlatTree(tuple(parents), tuple(rng.randint(1, 5) for _ in parents)))
    structure = Snapshot(Definition("d", ()), tuple(trees), ((),) * 5).structure()
    lines = FORMATS["linear"].write(structure, None).splitlines()
    listing, end = read_listing(lines)
    assert (tuple(listing.trees), end) == (snapshot(structure).trees, len(lines))
