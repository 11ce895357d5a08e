import pytest

from sygide.workspace.pipeline import Choices
from tests.support import build, read, rules, run
from tests.sygmart.expressions.bench import FORMATS, VARIABLES, assigned, outcome


@pytest.mark.parametrize(
    ("result", "expected"),
    [
        ("X(A,N)", "r a _"),
        ("X(A,N) / A:", "r _ _"),
        ("X(A,N) / N:(w = 'new')", "r a new"),
        ("X(A,N) / N:A(w = 'z')", "r z z"),
        ("X(A,N) / N:!A(w = w || 'z')", "r a az"),
        ("X(A,N) / N:!A; A:A(w = 'z')", "r z a"),
        ("X(A,N) / N:#fixed(w = w || 'z'); A:#FIXED", "r fix fixz"),
        ("X(A,N) / X:A; A:X; N:(w = w(X) || w(A))", "a r ra"),
        ("X(A,N) / A:A(w = 'z'; w = w(*) || w(A)); N:(w = w(A))", "r za a"),
        ("X(A,N) / A:A(w = w || '1'); N:A(w = w || '2')", "r a12 a12"),
        ("X(A,N) / N = link(A)(w = 'new')", "r a new"),
        ("X(A,N) / N = %ETIQUETTE('é')(w = 'k'); A = %ETIQUETTE('e\u0301')", "r k k"),
        ("X(A,N) / @L: %ETIQUETTE(w(A))(w = 'k'); N = %ETIQUETTE('a')", "r a k"),
        ("X(A,N) / @L: %ETIQUETTE('k')(w = 'k'); A:A(w = w(L) || '!') / w(N) = w(L)", "r ! k"),
        ("X(A,N) / A:A(w = 'z') / w(N) = w(A); w(X) = w(N) || w(B)", "zb z z"),
        ("X(A,N) / X:A; A:X / w(N) = w(X)", "a r a"),
        ("X(A,N) / N:(link = A) / w(link(N)) = 'via'", "r via _"),
        ("X(A,N) / N:(link = B) / link(X) = N; w(X) = w(link(link(X)))", "b a _"),
        ("X(A,N) // w(link(A)) = 'lost'; w(N) = w(link(A))", "r a _"),
        ("X(A,N) // <w(A) = 'a': w(N) = 'yes' # w(N) = 'no'>", "r a yes"),
        ("X(A(N)) // w(N) = %ENTCH(%PROF(N))", "r a 2"),
        ("X(A,N%C) / N:A(w = 'z')", "r a"),
        ("X(A,N%C) / N:A / w(N) = 'z'", "r a"),
        ("X(A,%C) // link(X) = C; <link(X) = 0: w(X) = 'unset'>", "unset a"),
        ('" // link(X) = C; <link(X) = 0: w(X) = w(B)>', "b a b"),
    ],
)
def test_entries_and_the_inter_label_part(result, expected):
    assert " ".join(it or "_" for it in outcome(f"r: *(X(A,B,%C)) => {result}.")) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("<n = 0: n = 1; m = 2 # n = 3>", "1 2"),
        ("<n = 1: n = 1 # n = 3; m = 4>; m = m + 1", "3 5"),
        ("<n > 0: m = 1>", "0 0"),
        ("<n = 1: # m = 1>", "0 1"),
        ("<n = 0: <m = 1: n = 1 # n = 2> # n = 3>", "2 0"),
        ("<n = 1: m = 1 # <n = 2: m = 2 # <n = 0: m = 3>>>", "0 3"),
        ("bump; BUMP()", "2 0"),
        ("n = 5; undo", "0 5"),
        ("sum(fixed, reg)", "21 0"),
        ("n = 4; sum(*, *)", "8 0"),
        ("aim(*); m = m - %ADRQ(X); <link = X: n = 1>", "1 0"),
        ("count; count; m = n(reg)", "12 12"),
        ("n = 7; m = n(bump)", "7 1"),
        ("m = n(link(aim(reg)))", "0 10"),
    ],
)
def test_conditional_assignments_and_procedures(text, expected):
    assert assigned(text, "n m") == expected


def test_a_reference_outlives_its_point():
    text = """
        drop: X(A) / X: link = 0; A: w = 'a' => X / X:X(link = A).
        back: X / X: link != 0 => X(N) / N = link(X); @L: link(X)(w = w || '!').
    """
    assert run(rules(text, "E"), "(r a)", VARIABLES) == "(r a!)"


def test_a_register_lasts_from_one_input_to_the_next():
    grammar = rules("r: X(*) => X / X:X(n(reg) = n(reg) + 1; n = n(reg)).")
    pipeline = build(grammar, VARIABLES, {"f.fmt": FORMATS}).pipeline(Choices(variable="n"))
    slot = pipeline.variable.slot
    results = [pipeline.run(read(pipeline, "(0 0 0)")).structure for _ in range(2)]
    assert [[it.label.values[slot] for it in result.points()] for result in results] == [
        [0, 11, 12],
        [0, 13, 14],
    ]


def test_lists_of_formats_add_up():
    files = {
        "a.fmt": "&refer(D). &constantes. one: w = 'a'. &registres. two: w = w(one) || 'b'. &REG-COM. io: .",
        "b.fmt": "&REFER(d). &CONSTANTES. none: . &REFER(d). three: w = w(two) || %ESPACE(0) || 'c'.",
    }
    text = "r: X => X // w(two) = w(three); w(three) = 'd'; w(io) = 'e'; w(X) = w(two) || w(three) || w(io)."
    assert run(rules(text), "(r)", files=files) == "(abcde)"
