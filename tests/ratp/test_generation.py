from collections import Counter

import pytest

from sygide.cli.main import main
from sygide.core.diagnostics import SygideError
from tests.ratp.engine_support import Engine, is_endless, random_cases, random_grammar
from tests.support import write

COUNTER = "S -> S:T x, S.n.s = T.n; S -> y, S.n = z;"


def test_it_gives_just_the_readings_that_parsing_accepts():
    compared = 0
    for seed, engine, expected in random_cases():
        try:
            found = engine.texts(f"?- generate {expected.total() + 1}")
        except SygideError as error:  # A longer sentence may have a cycle.
            assert is_endless(error)
            found = engine.texts(f"?- generate {expected.total()}") if expected else []
        lengths = [text.split("\n")[0].count(",") for text in found]
        assert lengths == sorted(lengths)
        assert Counter(found[: expected.total()]) == expected, (seed, random_grammar(seed))
        assert all(length > 2 for length in lengths[expected.total() :]), seed
        compared += expected.total()
    assert compared > 200


def test_it_is_fair_under_left_recursion():
    found = Engine("S -> S:T x; S -> S:T y; S -> z;").sentences("?- generate 7")
    assert sorted(found) == ["z", "z x", "z x x", "z x y", "z y", "z y x", "z y y"]


@pytest.mark.parametrize(
    ("grammar", "expected"),
    [
        ("S -> A A:B; A -> x; A -> [];", ["", "x", "x", "x x"]),
        (
            "S -> V, V.wants = end; V -> V:H x, H.wants.rest = V.wants; V -> y, V.wants.rest.rest = end;",
            ["y x x"],
        ),
        ("S -> S:T x; S -> y, S.f = a, S.f = b;", []),
        ("S -> A, A.f # a; S -> y; A -> x, A.f = a; A -> A:B, A = B;", ["y"]),
        ("S -> A0;" + "".join(f"A{it} -> A{it + 1};" for it in range(60)) + "A60 -> x;", ["x"]),
    ],
    ids=["plain", "valency", "barren", "unused cycle", "tall"],
)
def test_a_finite_language_ends_by_itself(grammar, expected):
    engine = Engine(grammar)
    assert engine.sentences("?- generate 50") == expected
    assert not engine.outcome("?- generate 50").warnings


def test_a_partial_dag_guides_it(tmp_path, capsys):
    write(tmp_path, {"g.ratp": COUNTER})
    assert main(["run", str(tmp_path), "--generate", "5", "--goal", "S.n.s.s = z", "--to", "text"]) == 0
    printed = capsys.readouterr()
    assert (printed.out, printed.err) == ("y x x\n", "")


def test_the_goal_may_wait():
    assert Engine(COUNTER).sentences("?- generate 2: S.n # z, not(S.n.s = z)") == ["y x x", "y x x x"]


def test_a_hopeless_search_gives_up_and_blames_no_predicate():
    engine = Engine(
        "S -> A, A.n # A.n; A -> A:B x, fine(A); A -> A:B y, A.n.s = B.n, fine(A); A -> x; fine(X);",
        seconds=1,
    )
    (warning,) = engine.outcome("?- generate 1").warnings
    assert "the search gave up" in warning.message
