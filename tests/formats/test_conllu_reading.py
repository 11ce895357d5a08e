import pytest

from sygide.core.diagnostics import SygideError
from sygide.core.snapshot import snapshot
from sygide.core.source import Source
from sygide.core.variables import Definition, Kind, Variable
from sygide.formats import FORMATS
from tests.formats.conllu_helpers import CAT, GAPPED, Edit, table
from tests.formats.helpers import NAMED, define, read_all, write_all

TYPED = define(
    FORM=Kind.STRING,
    id=Kind.INTEGER,
    upos=(Kind.EXCLUSIVE, "det noun adp verb punct adj"),
    deprel=(Kind.EXCLUSIVE, "det nsubj case nmod_poss root punct advcl"),
    head=Kind.REFERENCE,
    gender=(Kind.SET, "Masc Fem"),
    Number_psor=Kind.POTENTIAL,
    Person=Kind.INTEGER,
)


def shown(structure, name):
    flat = snapshot(structure)
    return [flat.show(label, flat.definition.names.get(name)) for label in flat.trees[1].labels[1:]]


def test_the_two_dimensions_share_their_labels():
    [structure] = read_all("conllu", CAT)
    assert write_all("bracket", structure).splitlines() == [
        "( (dort (chat Le (port de le)) (repu ,) .))",
        "( (Le) (chat) (de) (le) (port) (dort) (,) (repu) (.))",
    ]
    assert len(snapshot(structure).labels) == 10


def test_columns_and_features_fill_variables_of_any_kind():
    warnings = []
    [structure] = read_all("conllu", CAT, TYPED, warnings.append)
    assert not warnings
    assert shown(structure, "id") == list("123456789")
    assert shown(structure, "upos")[:3] == ["det", "noun", "adp"]
    assert shown(structure, "deprel")[4] == "nmod_poss"
    assert shown(structure, "gender") == ["Masc", "Masc", "", "", "", "", "", "Masc|Fem", ""]
    assert shown(structure, "Number_psor")[4] == "Plur"
    assert shown(structure, "Person")[5] == "3"
    verb = structure.root().first
    assert verb.label.values[4] is None
    assert verb.first.label.values[4] is verb.label


def test_features_fill_the_parts_of_a_set():
    parts = (
        Variable("Gender", Kind.SET, 0, values=("Masc", "Fem")),
        Variable("Number", Kind.SET, 0, values=("Sing", "Plur"), offset=2),
    )
    feats = Variable("feats", Kind.SET, 0, values=("Masc", "Fem", "Sing", "Plur"), parts=parts)
    edit = Edit(CAT, Definition("d", (feats,)))
    assert shown(edit.structure, "feats")[1] == "Masc|Sing"
    edit.set(2, feats="Masc|Plur")
    assert edit.cells(5).split()[1] == "Gender=Masc|Number=Plur"


def test_a_feature_does_not_overwrite_the_column_of_the_same_name():
    [structure] = read_all("conllu", table("1 bhád _ _ _ Form=Len 0 root _ _"), define(form=Kind.STRING))
    assert shown(structure, "form") == ["bhád"]


def test_a_value_that_does_not_fit_passes_through_with_one_warning():
    warnings = []
    narrow = define(upos=(Kind.EXCLUSIVE, "NOUN ADP VERB PUNCT ADJ"))
    structures = read_all("conllu", CAT * 3, narrow, warnings.append)
    assert [(str(each.span), each.is_error) for each in warnings] == [("in:3:9", False)]
    assert "'DET' is not a value of upos" in warnings[0].message
    assert write_all("conllu", *structures) == CAT * 3


def test_an_underscore_is_null_unless_it_is_the_word():
    [structure] = read_all("conllu", table("1 _ _ SYM _ _ 0 root _ _\n2 a _ X _ _ 1 dep _ _"))
    assert [shown(structure, name) for name in ("form", "lemma", "xpos")] == [["_", "a"], ["_", ""], ["", ""]]


@pytest.mark.parametrize("definition", [None, TYPED, NAMED])
@pytest.mark.parametrize(
    "text",
    [
        CAT + GAPPED,
        (CAT + GAPPED).replace("\n", "\r\n"),
        (CAT + GAPPED).replace("\n", "\r"),
        CAT + GAPPED[:-1],
        CAT + GAPPED[:-2],
        "\n\n# a note\n\n" + CAT + " \n\n" + GAPPED + "# the end\n",
        CAT + "\ufeff" + GAPPED,
        CAT.replace("\t", "  "),
        CAT.replace("\n", "\t\n"),
        CAT.replace("port", "10\u2028 000"),
        table("1 _ _ _ _ _ _ _ _ _\n2 b _ _ _ odd _ _ _ _"),
        table("1 a _ _ _ _ 0 top _ _\n2 b _ _ _ _ 0 top _ _"),
        "# only a comment\n",
        "",
    ],
)
def test_an_untouched_file_comes_back_exactly(text, definition):
    assert write_all("conllu", *read_all("conllu", text, definition)) == text


def test_titles():
    source = Source("in", CAT + GAPPED.split("\n", 1)[1])
    titles = [unit.title for unit in FORMATS["conllu"].units(source)]
    assert titles == ["Le chat du port dort, repu.", "Ada rows and Bo too"]


@pytest.mark.parametrize(
    ("lines", "place", "words"),
    [
        ("1 a _ _ _ _ 0 root _", "1:1", "this one has 9"),
        ("1 a _ _ _ _ 2 root _ _", "1:13", "from 1 to 1, not '2'"),
        ("1 a _ _ _ _ x root _ _", "1:13", "not 'x'"),
        (f"1 a _ _ _ _ {'9' * 5000} root _ _", "1:13", "the head must be"),
        ("1 a _ _ _ _ 0 root _ _\n2 b _ _ _ _ 3 x _ _\n3 c _ _ _ _ 2 x _ _", "2:13", "cycle"),
        ("1 a _ _ _ _ 0 root _ _\n1 b _ _ _ _ 0 root _ _", "2:1", "a blank line must separate"),
        ("2 a _ _ _ _ 0 root _ _", "1:1", "expected word 1"),
        ("1-2 a _ _ _ _ _ _ _ _\n1 b _ _ _ _ 0 root _ _", "1:1", "past the last word"),
        ("2-1 a _ _ _ _ _ _ _ _", "1:1", "a range must"),
    ],
    ids=range(9),
)
def test_malformed_input_is_located(lines, place, words):
    with pytest.raises(SygideError) as raised:
        read_all("conllu", table(lines))
    assert str(raised.value).startswith(f"in:{place}: error:")
    assert words in raised.value.diagnostic.message


def test_a_chain_ten_thousand_deep():
    edit = Edit(table("\n".join(f"{n + 1} w _ _ _ _ {n} dep _ _" for n in range(10_000))))
    edit.delete(1)
    assert edit.cells(0, 6).endswith(" 9999/9998")
