import sys
from collections import Counter
from math import comb

import pytest

from sygide.core.diagnostics import SygideError
from tests.ratp.engine_support import SENTENCES, Engine, is_endless, random_cases

LISTS = """
member(X, L): L.first = X;
member(X, L): member(X, L.rest);
number(z);
number(N): number(N.s);
"""


def test_catalan_numbers_are_counted_without_listing():
    engine = Engine("S -> S:A S:B, S.f = A.f, A.f = B.f; S -> x, S.f = a;")
    assert engine.count("x " * 41) == comb(80, 40) // 41


def test_the_pruned_chart_equals_the_complete_one():
    compared = 0
    for seed, engine, expected in random_cases():
        try:
            texts = [engine.texts(" ".join(words), listener=lambda _: None) for words in SENTENCES]
        except SygideError as error:  # Only the complete chart meets a cycle that no reading could use.
            assert is_endless(error)
            continue
        assert Counter(text for each in texts for text in each) == expected, seed
        compared += 1
    assert compared > 0.9 * len(random_cases())


@pytest.mark.parametrize(
    ("goal", "count"),
    [
        ("X # Y, X.f = a, Y.f = a", 1),
        ("X # Y, X = Y", 0),
        ("X.f.g = X", 0),
        ("X.f = Y.g, X.f = Y", 0),
        ("X.f = X.g, X.g.h = X.f", 0),
        ("freeze(X, a = b)", 1),
        ("freeze(X, a = b), X.f = a", 0),
        ("freeze(X, number(X)), X.s = Y, Y = z", 1),
        ("not(X.f = Y), X.f = a", 0),
        ("not(X.f = a), X.f = b", 1),
        ("not(member(a, L))", 0),
        ("not(member(a, L)), L.first = b", 1),
        ("L.rest.first = a, not(member(a, L))", 0),
        ("not(number(Y), X = Y), X = X", 1),
    ],
)
def test_goals_wait_until_they_are_decided(goal, count):
    assert Engine(LISTS).count(f"?- {goal}") == count


WIDE = "".join(f"p{it}: p{it + 1}, p{it + 1}; p{it}: p{it + 1};" for it in range(30)) + "p30; p: p0, a = b;"


@pytest.mark.parametrize("line", ["x", "?- generate 3", "?- p"])
@pytest.mark.parametrize(
    "predicates",
    [
        "p: p;",
        "p; p: p;",
        "p: not(p);",
        "p: freeze(X, p), X = a;",
        WIDE.replace("a = b", "no") + "no: a = b;",
    ],
    ids=["deep", "many", "negated", "frozen", "exponential"],
)
def test_an_endless_predicate_is_named(predicates, line):
    with pytest.raises(SygideError, match=r"the predicate 'p\d*' seems never to end"):
        Engine("S -> x, p;" + predicates, seconds=1).count(line)


@pytest.mark.parametrize("line", ["x", "?- generate 5"])
@pytest.mark.parametrize(
    "cycle",
    [
        "S -> S:T;",
        "S -> S:T, S.f = T;",
        "S -> S:T, S.f = T; S -> S:T, S.g = T;",
        "S -> S:T E, S.f = T; E -> [];",
    ],
    ids=["same", "growing", "branching", "through nothing"],
)
@pytest.mark.parametrize("order", ["S -> x; {}", "{} S -> x;"])
def test_an_endless_cycle_is_named(order, cycle, line):
    with pytest.raises(SygideError, match=r"'S -> S.*never ends"):
        Engine(order.format(cycle), seconds=1).count(line)


LONG = """
cells(z, L, End): L.first = Any, L.rest = End;
cells(N, L, End): cells(N.s, L, Middle), cells(N.s, Middle, End);
join(D): D.front = end, D.back = D.whole;
join(D): D.front.first = D.whole.first, D.front.rest = E.front, D.back = E.back, D.whole.rest = E.whole, join(E);
reverse(end, R, R);
reverse(L, Old, R): New.first = L.first, New.rest = Old, reverse(L.rest, New, R);
fill(end); fill(L): L.first = b, fill(L.rest);
apart(end); apart(L): L.first # a, apart(L.rest);
later(end); later(L): freeze(L.first, L.first = b), later(L.rest);
"""


def work(goal, doublings):
    """In lines of Python, which do not vary as time does."""
    engine, lines = (
        Engine(
            f"S -> x, N{'.s' * doublings} = z, cells(N, L, end), S.list = L, {goal};" + LONG + LISTS,
            seconds=60,
        ),
        0,
    )

    def trace(*_):
        nonlocal lines
        lines += 1
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        assert engine.count("x") == 1
    finally:
        sys.settrace(before)
    return lines


GOALS = [
    "D.front = L, D.back = L, join(D)",
    "reverse(L, end, S.back)",
    "apart(L)",
    "apart(L), fill(L)",
    "later(L), fill(L)",
    "fill(L), not(member(a, L))",
]


@pytest.mark.parametrize("goal", GOALS)
def test_work_on_a_list_grows_as_its_length(goal):
    assert work(goal, 9) < 5 * work(goal, 7)


def test_a_long_list_needs_no_recursion():
    engine = Engine(
        f"S -> x, N{'.s' * 14} = z, cells(N, L, end), fill(L), reverse(L, end, S);" + LONG, seconds=60
    )
    assert len(engine.outcome("x").readings.matrix(0).nodes) == 2**14
