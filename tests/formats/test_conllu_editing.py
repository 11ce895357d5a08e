import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sygide.core.structure import Label, Point
from sygide.core.variables import Kind
from tests.formats.conllu_helpers import CAT, GAPPED, Edit, assert_valid, excise, move, rows_of, table, unlink
from tests.formats.helpers import define, read_all, write_all

ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(10)


def test_an_assignment_changes_its_cell_and_nothing_else():
    edit = Edit(CAT.replace("\n", "\r\n"))
    edit.set(6, lemma="som\tnoler", xpos="V 3")
    assert edit.text == CAT.replace("dormir\tVERB\t_", "som noler\tVERB\tV_3").replace("\n", "\r\n")


def test_features_are_added_removed_and_sorted_in_their_usual_spelling():
    definition = define(
        gender=(Kind.SET, "masc fem"),
        NUMBER=(Kind.EXCLUSIVE, "SING PLUR"),
        Person_psor=Kind.INTEGER,
        Clitic=Kind.STRING,
        seen=Kind.INTEGER,
        deprel=(Kind.EXCLUSIVE, "det det_poss"),
    )
    edit = Edit(CAT, definition)
    edit.set(1, gender="masc|fem", NUMBER="PLUR", Person_psor="2", Clitic="yes", seen="1", deprel="det_poss")
    edit.set(2, gender="", NUMBER="")
    assert edit.cells(FEATS, DEPREL).split()[:2] == [
        "Clitic=Yes|Definite=Def|Gender=Fem,Masc|Number=Plur|Person[psor]=2/det:poss",
        "_/nsubj",
    ]


def test_deleting_a_word_renumbers_ids_heads_and_ranges():
    edit = Edit(CAT)
    edit.delete(1)
    assert edit.cells(ID, HEAD) == "1/5 2-3/_ 2/4 3/4 4/1 5/0 6/7 7/5 8/5"
    assert edit.text.startswith("# sent_id = cat\n# text = chat du port dort, repu.\n")


@pytest.mark.parametrize("word", [1, 2, 4, 6])
@pytest.mark.parametrize("dimension", ["tree", "line"])
def test_a_word_deleted_from_one_dimension_is_gone(word, dimension):
    one, both = Edit(CAT), Edit(CAT)
    excise(getattr(one, dimension)[word])
    both.delete(word)
    assert one.text == both.text


def test_deleting_the_root_word_leaves_one_root():
    edit = Edit(CAT)
    edit.delete(6, 3, 4, 5)
    assert edit.cells(FORM, HEAD, DEPREL) == "Le/2/det chat/0/root ,/4/punct repu/2/advcl ./2/punct"


def test_a_sentence_with_no_word_left_is_not_written():
    edit = Edit(CAT)
    unlink(edit.tree[6])
    assert edit.text == ""


@pytest.mark.parametrize(
    ("deleted", "said"),
    [
        ([7], "Le chat du port dort repu."),
        ([7, 8], "Le chat du port dort."),
        ([6], "Le chat du port, repu."),
        ([4], "Le chat de port dort, repu."),
    ],
)
def test_spaces_follow_the_token_that_called_for_them(deleted, said):
    edit = Edit(CAT)
    edit.delete(*deleted)
    assert edit.said == said


def test_an_elided_word_clings_to_its_next_neighbour_until_it_is_respelt():
    text = table("# text = l'autre île\n1 l' _ _ _ _ 3 det _ SpaceAfter=No\n2 autre _ _ _ _ 3 amod _ _")
    edit = Edit(text[:-1] + table("3 île _ _ _ _ 0 root _ _"))
    edit.delete(2)
    assert edit.said == "l'île"
    edit.set(1, form="une")
    assert edit.said == "une île"


def test_a_multiword_token_goes_when_its_words_part_or_change():
    parted, respelt = Edit(CAT), Edit(CAT)
    move(parted.line[4], parted.line[0], 4)
    respelt.set(4, form="ce")
    assert parted.said == "Le chat de port le dort, repu."
    assert respelt.said == "Le chat de ce port dort, repu."
    assert "-" not in parted.cells(ID) + respelt.cells(ID)


def test_the_text_comment_stays_while_the_words_do():
    edit = Edit(CAT.replace("# text = Le chat", "# text =  Le\xa0chat"))
    move(edit.tree[8], edit.tree[2])
    assert write_all("conllu", edit.structure) == edit.structure.origin.text.replace("6\tadvcl", "2\tadvcl")


def test_a_word_added_to_both_dimensions():
    edit = Edit(CAT)
    edit.add(edit.fresh(form="gris", upos="ADJ", deprel="amod", Number="Sing"), under=2, at=2)
    assert rows_of(edit.text)[2] == ["3", "gris", "_", "ADJ", "_", "Number=Sing", "2", "amod", "_", "_"]


@pytest.mark.parametrize(
    ("under", "rank", "said"),
    [
        (2, 0, "X Le chat du port dort, repu."),
        (2, 1, "Le X chat du port dort, repu."),
        (2, 2, "Le chat du port X dort, repu."),
        (1, 0, "X Le chat du port dort, repu."),
    ],
)
def test_a_word_added_to_the_tree_goes_beside_its_siblings(under, rank, said):
    edit = Edit(CAT)
    edit.add(edit.fresh(form="X"), under, rank)
    assert edit.said == said


def test_a_word_added_to_the_sequence_depends_on_the_root_word_or_on_its_head_variable():
    edit = Edit(CAT)
    edit.add(edit.fresh(form="X"), at=0)
    edit.add(edit.fresh(form="Y", head="2"), at=1)
    assert edit.cells(FORM, HEAD, DEPREL).startswith("X/8/dep Y/4/dep Le/4/det")


@pytest.mark.parametrize("share", [lambda label: label, Label.copy])
def test_a_repeated_word_keeps_its_undeclared_columns(share):
    edit = Edit(CAT, define(form=Kind.STRING))
    edit.add(share(edit.line[2].label), under=6, rank=1, at=6)
    assert [(row[ID], row[HEAD]) for row in rows_of(edit.text) if "Gloss=cat" in row[MISC]] == [
        ("2", "6"),
        ("7", "6"),
    ]


@pytest.mark.parametrize("dimension", ["tree", "line"])
def test_a_label_replaced_by_its_copy_in_one_dimension_is_the_same_word(dimension):
    edit = Edit(CAT)
    changed = edit.line[2].label.copy()
    changed.values = tuple("matou" if value == "chat" else value for value in changed.values)
    getattr(edit, dimension)[2].label = changed
    assert edit.text == CAT.replace("chat", "matou")


def test_a_new_point_with_no_form_only_groups():
    edit = Edit(CAT)
    move(edit.tree[2], Point(edit.fresh(upos="NP"), edit.tree[6]))
    assert edit.text == CAT


def test_the_tree_alone_keeps_the_order_of_the_input():
    edit = Edit(CAT)
    edit.structure = edit.structure.with_dimensions(1)
    assert edit.text == CAT
    unlink(edit.tree[5])
    edit.add(edit.fresh(form="gris"), under=2)
    assert edit.said == "Le chat gris dort, repu."


def test_the_sequence_alone_keeps_the_heads_of_the_input():
    edit = Edit(CAT)
    del edit.structure.holders[0]
    assert edit.text == CAT
    move(edit.line[6], edit.line[0], 0)
    assert edit.cells(FORM, HEAD).startswith("dort/0 Le/3 chat/1")


def test_assigning_the_head_variable_reattaches():
    numbered, referring = Edit(CAT), Edit(CAT, define(head=Kind.REFERENCE))
    numbered.set(8, head="2")
    referring.set(8, head=referring.line[2].label)
    assert numbered.text == referring.text == CAT.replace("6\tadvcl", "2\tadvcl")


def test_an_unparsed_sentence_stays_unparsed():
    edit = Edit(table("1 a _ _ _ _ _ _ _ _\n2 b _ _ _ _ _ _ _ _"))
    edit.delete(1)
    assert write_all("conllu", edit.structure) == table("1 b _ _ _ _ _ _ _ _")


def test_empty_nodes_and_enhanced_heads_are_renumbered():
    edit = Edit(GAPPED)
    edit.delete(1, 4)
    assert edit.cells(ID, DEPS) == "1/0:root 2/2.1:cc 2.1/1:conj:and 3/2.1:advmod"


def test_the_enhanced_graph_follows_the_basic_tree():
    edit = Edit(GAPPED)
    move(edit.tree[1], edit.tree[4])
    edit.add(edit.fresh(form="fast", deprel="advmod"), under=2, at=2)
    assert edit.cells(DEPS).startswith("5:nsubj 0:root 2:advmod 5.1:cc")


def test_labels_may_pass_to_another_definition():
    edit = Edit(CAT, define(form=Kind.STRING))
    edit.structure.definition = define(lemma=Kind.STRING, form=Kind.STRING, head=Kind.INTEGER)
    for point in edit.line:
        point.label.values = ("", *point.label.values, 0)
    assert edit.text == CAT


@pytest.mark.parametrize("dimensions", [1, 2])
def test_a_tree_from_elsewhere_is_written_in_preorder(dimensions):
    [structure] = read_all("bracket", "(sees (owl the) it)")
    structure = structure.with_dimensions(dimensions)
    assert write_all("conllu", structure) == table("""
        # text = sees owl the it
        1 sees _ _ _ _ 0 root _ _
        2 owl _ _ _ _ 1 dep _ _
        3 the _ _ _ _ 2 dep _ _
        4 it _ _ _ _ 1 dep _ _
    """)


ACTIONS = ["unlink", "excise", "move", "fresh", "share", "copy", "head", "form", "root"]
STEPS = st.tuples(st.sampled_from(ACTIONS), st.integers(0, 1), st.integers(0, 20), st.integers(0, 20))


@settings(derandomize=True, deadline=None, max_examples=300)
@given(
    st.sampled_from([CAT, GAPPED]), st.lists(STEPS, max_size=8), st.sampled_from([(0, 1), (1, 0), (0,), (1,)])
)
def test_any_series_of_edits_gives_a_valid_file(text, steps, dimensions):
    edit = Edit(text)
    for action, dimension, first, second in steps:
        points = edit.structure.root(dimension).subtree()
        point, other = points[first % len(points)], points[second % len(points)]
        word = 1 + first % (len(edit.line) - 1)
        if action in ("unlink", "excise") and point is not points[0]:
            (unlink if action == "unlink" else excise)(point)
        elif action == "move" and other not in point.subtree():
            move(point, other, second % 3)
        elif action in ("fresh", "share", "copy"):
            label = {"fresh": edit.fresh(form="x" * (first % 2)), "share": point.label}.get(action)
            move(Point(label or point.label.copy()), other, first % 3)
        elif action == "head":
            edit.set(word, head=str(second))
        elif action == "form":
            edit.set(word, form=" \n'a"[: second % 5])
        elif action == "root":
            edit.set(word, deprel="root" * (second % 2))
    edit.structure.holders = [edit.structure.holders[each] for each in dimensions]
    assert_valid(write_all("conllu", edit.structure))
