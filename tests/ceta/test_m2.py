"""Parsing, and the interpretation."""

from math import comb

import pytest

from sygide.core.diagnostics import SygideError
from sygide.core.variables import Kind
from tests.ceta.m2_support import AMBIGUOUS, FRENCH, count, parse, rejection, trees

CASES = """VARIABLE c = x, y, z; SENTENCE S; l - w >-- W;
"x" = w // c(x); "y" = w // c(y); "xy" = w // c(x, y); "yz" = w // c(y, z); "any" = w;
"""
LIST = """SENTENCE A; "a" = a; "et" = et; "," = v;
item - a >-- A; and - et >-- C; comma - v >-- C %s;
open - A | C >-- B %s : g link;
close - B | A >-- A %s : g d;
"""
RESPECTIVELY = """STACK VA, VB, VC; SENTENCE R; "R" = r; r - r >-- R;
""" + "".join(
    f""""{x}" = {x}; "{x}'" = {x}2; l{x} - {x} >-- {x}; m{x} - {x}2 >-- {x}2;
    push{x} - R | {x}2 >-- R / +V{x}.d : g pair;
    pop{x} - {x} | R >-- R - pushA pushB pushC / -V{x} : d of;
    """
    for x in "ABC"
)
CARRIER = """VARIABLE n = sg, pl; VEHICULAR v; SENTENCE S;
"sg" = w // n(sg); "pl" = w // n(pl); "gap" = gap // n(sg); "o" = o;
w - w >-- W; o - o >-- X; gap - gap >-- X / +v[n(1)];
top - W | X >-- S / -v[n(1)] : d filler;
join - X | X >-- X %s : d;
"""


@pytest.mark.parametrize("size", [1, 2, 3, 4, 7, 30])
def test_counts_follow_the_catalan_numbers(size):
    assert count(AMBIGUOUS, "a " * size) == comb(2 * size - 2, size - 1) // size


def test_each_rank_is_another_structure():
    assert len(set(trees(AMBIGUOUS, "a " * 6))) == len(set(trees(AMBIGUOUS, "a " * 6, formal=True))) == 42


def test_saturation_leaves_an_enumeration_one_structure():
    assert count(LIST % ("", "", ""), "a, a, a et a") == 5
    assert trees(LIST % ("", "", "- open.g"), "a, a, a et a") == ["φ(a link(,) a link(,) a link(et) a)"]
    assert count(LIST % ("", "", "- close.d"), "a, a, a et a") == 1


def test_saturations_are_transmitted_only_on_request():
    assert count(LIST % ("- close", "", ""), "a, a") == 1
    assert count(LIST % ("- close", "- SAT(1)", ""), "a, a") == 1
    assert count(LIST % ("- close", "- SAT(2)", ""), "a, a") == 0
    assert count(LIST % ("- close", "- SAT(2)", ""), "a et a") == 1


def test_a_word_forbids_rules():
    grammar = AMBIGUOUS + '"b" = a - r.g; "c" = a - l;'
    assert [count(grammar, it) for it in ("a b", "b a", "c")] == [1, 0, 0]


@pytest.mark.parametrize(
    ("rule", "sentence", "values"),
    [
        ("W // | W // - c >--- S // c(1.2) -", "xy yz", "y"),
        ("W | W - c >-- S", "x yz", None),
        ("W | W - c >-- S // c(1.2)", "any yz", "y|z"),
        ("W | W >-- S // c(1.2)", "x y", None),
        ("W | W >-- S // c(1, 2)", "x y", "x|y"),
        ("W | W >-- S // c(1.x, z)", "xy y", "x|z"),
        ("W | W >-- S // c(2)", "x y", "y"),
        ("W | W >-- S", "x x", ""),
        ("W // c(y, z) | W >-- S", "xy x", ""),
        ("W // c(y, z) | W >-- S", "x xy", None),
        ("W | W // c(z) >-- S", "yz xy", None),
    ],
)
def test_imposed_agreeing_and_computed_values(rule, sentence, values):
    stage, readings = parse(f"{CASES} r - {rule};", sentence)
    variable = stage.definition.names.get("c")
    found = (
        variable.show(readings.structure(0).root().label.values[variable.slot]) if readings.count else None
    )
    assert found == values


def test_a_stack_pairs_two_lists_and_refuses_another_order():
    assert trees(RESPECTIVELY, "A B C R A' B' C'") == ["φ(R pair(of(A) A') pair(of(B) B') pair(of(C) C'))"]
    assert "the top of the stack is VC, not VB" in rejection(RESPECTIVELY, "A C B R A' B' C'")
    assert count(RESPECTIVELY, "B C R A' B' C'") == count(RESPECTIVELY, "A B R B'") == 0


def test_stacks_are_independent():
    apart = RESPECTIVELY.replace("STACK VA, VB, VC;", "STACK VA, VB; STACK VC;")
    assert [count(apart, f"{it} R A' B' C'") for it in ("A C B", "C A B", "B A C")] == [1, 1, 0]


def test_a_vehicular_variable_agrees_at_a_distance():
    assert trees(CARRIER % "", "sg o gap") == ["φ(join'(o) filler(sg) gap)"]
    assert "v carries n sg, not pl" in rejection(CARRIER % "", "pl o gap")
    assert "would be carried twice" in rejection(CARRIER % "", "sg gap gap")


def test_a_rule_may_need_a_vehicular_variable_or_forbid_it():
    assert [count(CARRIER % it, "sg o o gap") for it in ("", "/ =v", "/ !v")] == [2, 1, 0]


def test_a_fronted_pronoun_ends_under_its_true_governor():
    assert trees(FRENCH, "Le chat que Paul dit qu’Anne voit dort.") == [
        "φ(sujet(determinant(le) chat relative(sujet(Paul) dit "
        "completive(subordonnant(qu') sujet(Anne) objet(que) voit))) dort)"
    ]


def test_the_formal_structure_is_binary_and_names_its_rules():
    assert trees(CARRIER % "", "sg gap", formal=True) == ["S/top.d-v(W/w(sg) X/gap+v(gap))"]


def test_the_word_chain_keeps_the_order_and_shares_the_labels():
    stage, readings = parse(CARRIER % "", "sg o gap")
    structure = readings.structure(0)
    chain = [it.label for it in structure.root(1).children()]
    leaves = [it.label for it in structure.root().descendants() if not it.first]
    assert [leaves.index(it) for it in chain] == [1, 0, 2]
    assert chain[0].values == ("sg", "sg", "w", "w'", "w", 1)
    assert [(it.name, it.kind) for it in stage.definition.variables[4:]] == [
        ("rule", Kind.STRING),
        ("n", Kind.SET),
    ]


def test_homographs_are_readings_and_another_start_may_be_chosen():
    assert count(CASES + '"x" = w // c(z); r - W | W >-- S;', "x x") == 4
    assert count(FRENCH, "la porte noire", start="GN") == 1
    with pytest.raises(SygideError, match="did you mean 'GN'"):
        count(FRENCH, "la porte", start="NG")


def test_a_very_deep_structure():
    grammar = 'SENTENCE S; "s" = s; "a" = a; s - s >-- S; a - a >-- A; r - S | A >-- S : d;'
    assert parse(grammar, "s" + " a" * 10_000)[1].structure(0).size() == 30_004


def test_stacks_that_defeat_packing_stop_and_name_their_rules():
    grammar = 'STACK x, y; SENTENCE S; "a" = a; x - a >-- S / +x; y - a >-- S / +y; r - S | S >-- S;'
    with pytest.raises(SygideError, match=r"mostly by r.*'points'"):
        count(grammar, "a " * 40)
