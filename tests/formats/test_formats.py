from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sygide.core.diagnostics import SygideError
from sygide.core.files import read_source
from sygide.core.source import Source
from sygide.core.variables import Kind
from sygide.formats import FORMATS, format_of, sniff
from tests.formats.conllu_helpers import CAT, GAPPED
from tests.formats.helpers import assign, define, read_all, write_all

CORPORA = Path(__file__).parents[3] / "shared" / "data"


def test_formats_by_ending():
    found = [format_of(path) for path in ("a.ptb", "b.MRG", "c.d/e.conllu", "f.json", "g.txt", "ptb")]
    assert [each and each.name for each in found] == ["bracket", "bracket", "conllu", "json", "text", None]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("\ufeff\n (a b", "bracket"),
        (CAT, "conllu"),
        (CAT.replace("\n", "\r\n").replace("\t", " "), "conllu"),
        ("1\ta\tshort", "conllu"),
        ('{"format"', "json"),
        ("3 cats sleep.", None),
        ("# a title\nSome text.", None),
        ("", None),
    ],
)
def test_formats_by_content(text, name):
    assert sniff(text) is FORMATS.get(name)


def test_an_output_format_refuses_to_read():
    assert [name for name, each in FORMATS.items() if not each.readable] == [
        "linear",
        "tree",
        "svg",
        "latex",
        "count",
        "listing",
        "paths",
        "avm",
    ]
    with pytest.raises(SygideError, match="written but not read"):
        FORMATS["linear"].units(Source("in", ""))


def test_the_linear_listing():
    [structure] = read_all("bracket", "( (a (b l'c)) d)", define(w=Kind.STRING, k=(Kind.SET, "x y")))
    structure.root().last.copy(structure.add_dimension())
    structure.named["top"] = assign(structure, structure.root().first.label, k="x|y")
    assert write_all("linear", structure).splitlines() == [
        "[1] .1-1. ( .2-2. ( .3-3. ( .4-4. ) ) , .5-5. )",
        "[2] .1-5.",
        "",
        "1:",
        "2: w='a', k=x|y",
        "3: w='b'",
        "4: w='l''c'",
        "5: w='d'",
        "%ETIQUETTE(top): 2",
        "",
    ]


def test_the_drawing():
    assert write_all("tree", *read_all("bracket", "(a b)")) == " a\n1-1\n │\n b\n2-2\n\n"


@settings(derandomize=True, deadline=None, max_examples=300)
@given(
    st.sampled_from([("conllu", CAT), ("conllu", GAPPED), ("bracket", "(a (b c)\n d)\n( (e))\n")]),
    st.lists(
        st.tuples(st.integers(0, 400), st.integers(0, 3), st.text("()\t\r\n #_-.|=:019\\\ufeff²", max_size=2))
    ),
)
def test_damaged_text_is_read_or_refused(sample, damages):
    name, text = sample
    for place, length, junk in damages:
        text = text[: place % (len(text) + 1)] + junk + text[place % (len(text) + 1) + length :]
    with suppress(SygideError):
        assert all("\n" not in unit.title for unit in FORMATS[name].units(Source("in", text)))
        structures = read_all(name, text)
        if name == "conllu" and structures:
            assert write_all(name, *structures) == text


@pytest.mark.skipif(not CORPORA.is_dir(), reason="the corpora are not part of the project")
@pytest.mark.parametrize("name", ["gum/gum.ptb", "ud-french-gsd/fr_gsd-ud-dev.conllu"])
def test_real_treebanks_come_back_exactly(name):
    text, kind = read_source(CORPORA / name).text, format_of(name).name
    assert write_all(kind, *read_all(kind, text)).splitlines(True) == text.splitlines(True)
