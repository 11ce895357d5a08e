"""The samples do what their READMEs say."""

import random
from functools import cache

import pytest

from sygide.cli.main import main
from sygide.formats import FORMATS
from sygide.workspace.build import Builder
from sygide.workspace.pipeline import Choices
from sygide.workspace.samples import find_sample, samples
from tests.support import read


@cache
def built(name):
    return Builder(find_sample(name).folder).build()


def sort(words):
    """The search tree and the sorted list."""
    pipeline = built("sorting").pipeline(Choices())
    outcome = pipeline.run(read(pipeline, f"({' '.join(['list', *words])})"))
    return FORMATS["bracket"].write(outcome.structure, pipeline.variable).splitlines()


@pytest.fixture
def output(capsys):
    def run(name, file, *flags):
        folder = find_sample(name).folder
        assert main(["run", str(folder), str(folder / file), *flags]) == 0
        return capsys.readouterr()

    return run


@pytest.fixture
def edit(output):
    """Each sentence of the treebank sample after an entry, as its words' columns."""

    def run(entry):
        blocks = output("treebank", "phrases.conllu", "--entry", entry).out.strip().split("\n\n")
        rows = ([line.split("\t") for line in block.splitlines()] for block in blocks)
        return [[row for row in sentence if row[0].isdigit()] for sentence in rows]

    return run


def tree(words, head="0"):
    below = ((word, tree(words, word[0])) for word in words if word[6] == head)
    return " ".join(f"{word[1]}/{word[7]}" + (f"[{others}]" if others else "") for word, others in below)


@pytest.mark.parametrize("sample", samples(), ids=lambda sample: sample.name)
def test_a_sample_is_clean_and_fits_a_small_terminal(sample):
    assert not built(sample.name).diagnostics
    assert sample.summary.endswith(".")
    for path in [*sample.folder.glob("*.telesi"), *sample.folder.glob("*.ratp")]:
        assert max(map(len, path.read_text(encoding="utf-8").splitlines())) <= 80


def test_starter(output):
    assert output("starter", "trees.ptb").out.splitlines() == [
        "(S (Subject (Det the) (Nom (Adj old) (Nom (Adj grey) (N heron)))) (VP (V waits)))",
        "(S (Subject (N otters)) (VP (V catch) (NP (Nom (Adj small) (N fish)))))",
    ]


def test_sorting_grows_a_search_tree_and_sorts_the_list(output):
    assert output("sorting", "lists.ptb").out.splitlines() == [
        "(list (fox (cat ant elk) (owl hen yak)))",
        "(list ant cat elk fox hen owl yak)",
        "(list (to (be (or (not be))) to))",
        "(list be be not or to to)",
        "(list (a (b (c (d e)))))",
        "(list a b c d e)",
        "(list)",
        "(list)",
    ]


@pytest.mark.parametrize("size", range(0, 40, 3))
def test_sorting_sorts_any_list(size):
    # The piles' own names are words like any other.
    words = random.Random(size).choices([*"abcdefgé?<", ">=", "list"], k=size)
    search_tree, row = sort(words)
    assert row.strip("()").split() == ["list", *sorted(words)]
    assert sorted(search_tree.replace("(", "").replace(")", "").split()) == sorted(["list", *words])


def test_names_are_joined(edit):
    assert edit("names")[0][0][:3] == ["1", "Jeanne Morel", "Jeanne Morel"]


def test_agreement_fills_in_gender(edit):
    genders = {word[1]: word[5].partition("Gender=")[2].partition("|")[0] for word in edit("agreement")[1]}
    assert [genders[form] for form in ("Les", "agiles", "l'", "les", "nagent")] == [
        "Fem",
        "Fem",
        "Fem",
        "Masc",
        "",
    ]


def test_punctuation_is_dropped_from_the_text_too(output):
    lines = output("treebank", "phrases.conllu", "--entry", "punctuation").out.splitlines()
    assert "# text = Hélas je crois que l'eau n'est pas très chaude" in lines
    assert not any("PUNCT" in line for line in lines)


def test_the_copula_takes_the_clause_and_leaves_the_predicate_its_own(edit):
    assert tree(edit("copulas")[2]) == (
        "crois/root[Hélas/discourse[,/punct] je/nsubj "
        "est/ccomp[que/mark eau/nsubj[l'/det] n'/advmod pas/advmod chaude/xcomp[très/advmod]] ./punct]"
    )


def test_prepositions_are_heads_and_are_coordinated(edit):
    assert tree(edit("prepositions")[1]) == (
        "nagent/root[loutres/nsubj[Les/det agiles/amod] "
        "sous/obl:mod[écluse/obj[l'/det] sous/conj[et/cc ponts/obj[les/det]]] ./punct]"
    )


def test_all_edits_chain(edit):
    assert tree(edit("all")[0]) == (
        "est/root[Jeanne Morel/nsubj gardienne/xcomp[la/det de/nmod[phare/obj[le/det]]]]"
    )


def test_only_the_last_unification_example_is_rejected(output):
    counts = output("unification", "examples.txt", "--to", "count").out.split()
    assert counts == ["1", "2", "1", "1", "1", "1", "1", "0", "5"]


def test_the_unification_suite_covers_every_rule(capsys):
    main(["test", str(find_sample("unification").folder)])
    total = len(built("unification").rules)
    assert f"Coverage: {total} of {total} rules applied." in capsys.readouterr().out


@pytest.mark.parametrize("sample", samples(), ids=lambda sample: sample.name)
def test_each_sample_passes_its_suite(sample, capsys):
    status = main(["test", str(sample.folder)])
    printed = capsys.readouterr()
    assert (status, printed.err) == (0, ""), printed.out
