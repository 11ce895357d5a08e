import math

import pytest

from sygide.core.diagnostics import SygideError
from tests.sygmart.expressions.bench import assigned, outcome


def table(*rows):
    return pytest.mark.parametrize(("text", "expected"), rows)


@table(
    ("w = 'l''eau'", "l'eau"),
    (r"w = 'l\'eau'", "l'eau"),
    (r"w = '\\ \n\t\r\f \d'", "\\ \n\t\r\f \\d"),
    ("w = 'a. /* b */ c'", "a. /* b */ c"),
    ("w = 0", ""),
    ("n = +8", "8"),
    ("n = -32766", "-32766"),
    ("big = 2000000000", "2000000000"),
    ("f = '3.14'", "3.14"),
    ("f = '-4.5e-1'", "-0.45"),
    ("f = 16777217", "16777216"),
    ("x = 16777217", "16777217"),
    ("x = 2.5", "2.5"),
    ("cat = ADJ", "adj"),
    ("cat = v; cat = 0", ""),
    ("rank = 5", "5"),
    ("lemma = 'été'", "été"),
    ("lemma = stem->'be'", "be"),
    ("lemma = w(A) || 's'", "as"),
    ("lemma = 'be'; root = lemma", "be"),
)
def test_constants(text, expected):
    assert assigned(text) == expected


@table(
    ("n = 2 + 3 * 4", "14"),
    ("n = (2 + 3) * 4", "20"),
    ("n = 10 - 3 - 2", "5"),
    ("n = 7 :- 2", "3"),
    ("n = -7 :- 2", "-3"),
    ("n = 12 :- 2 * 3", "18"),
    ("m = 3; n = 2 - -m", "5"),
    ("n = 300; big = n * n", "90000"),
    ("x = 7 :- 2", "3.5"),
    ("f = '1.5'; x = f * 2 - '0.5' + 1", "3.5"),
    ("f = '0.1'; x = f + f + f", "0.30000001192092896"),
    ("w = w(A) || '-' || w(B)", "a-b"),
    ("s = p | r", "p|r"),
    ("s = (p | q) & (q | r)", "q"),
    ("s = p | q & r", "p"),
    ("s = ^q", "p|r"),
    ("s = ^0", "p|q|r"),
    ("t = p | q; s = t & ^p", "q"),
)
def test_operators(text, expected):
    assert assigned(text) == expected


@table(
    ("cat = n", "n"),
    ("cat = adj", "adj"),
    ("cats = n | m", "n|m"),
    ("cats = ^n & (n | v)", "v"),
    ("cats = cats->n | word->cats- >v", "n|v"),
)
def test_a_value_may_have_the_name_of_a_variable(text, expected):
    assert assigned(text) == expected


@table(
    ("left->twin = 1; right->twin = 2; n = left->twin * 10 + RIGHT->Twin(*)", "12"),
    ("m = 1; M = 2; n = m * 10 + right->m", "12"),
    ("kind = light", "light"),
    ("kind = det; open = full; w = %CHAINE(kind)", "full"),
    ("kind = det; open = 0; w = %CHAINE(kind) || '/' || %CHAINE(open)", "det/"),
    ("form = past | inf; nonfin = part; w = %CHAINE(form)", "past|part"),
    ("form = past | inf; form = fin", "past"),
    ("form = inf; form = ^nonfin", "part"),
    ("form = now | fin->now", "fin->now|now"),
    ("form = past | inf; fin = form; w = %CHAINE(form)", "past|inf"),
    ("agr = subj->one | word->agr->obj->many", "subj->one|obj->many"),
    ("subj = many; obj = subj; w = %CHAINE(agr)", "subj->many|obj->many"),
)
def test_qualified_and_nested_names(text, expected):
    assert assigned(text) == expected


@table(
    ("cat = v; tag = %(tag)<-cat", "verb"),
    ("tag = %(tag)< -cat(fixed)", "verb"),
    ("tag = %(tag)<-cat", ""),
    ("gen = masc | fem; num = %(word->num)<-word->gen(*)", "sg|pl"),
    ("s = r; tag = %(tag)<-s", "other"),
    ("cat = v; s = %(s)<-cat", "q"),
    ("gen = fem; nonfin = %(nonfin)<-gen; w = %CHAINE(form)", "part"),
    ("lemma = 'be'; root = %(root)<-lemma", "be"),
)
def test_shifts(text, expected):
    assert assigned(text) == expected


@pytest.mark.parametrize(
    ("text", "show", "expected"),
    [
        ("both = fem | sg | pl", "gen num", "fem sg|pl"),
        ("gen = fem; num = pl; both = 0", "gen num", " "),
        ("gen = fem; num = pl; both = ^both", "gen num", "masc sg"),
        ("both = ^0; both = both & (gen | sg)", "gen num", "masc|fem sg"),
        ("mixed = mixed(fixed)", "cat n w", "v 11 r"),
        ("mixed = cat->n | n->4 | 'be' | q", "cat n lemma s", "n 4 be q"),
    ],
)
def test_aggregates(text, show, expected):
    assert assigned(text, show) == expected


@table(
    ("0, 1", "b"),
    ("+2, 3", "n-a"),
    ("-0, 1", "é"),
    ("-1, 2", "-n"),
    ("4, *", "an-né"),
    ("-3, *", "ban-an"),
    ("'-', *", "-an-né"),
    ("'-', '-'", "-an"),
    ("-'-', 3", "an-"),
    ("0, '-'", "ban"),
    ("-0, '-'", "né"),
    ("0, 'z'", "ban-an-né"),
    ("'z', *", ""),
    ("7, 99", "né"),
    ("99, 1", ""),
    ("n, rank", "an-an"),
    ("lemma, tag", "an"),
    ("*, n, n(*) + 1", "an"),
)
def test_substrings(text, expected):
    given = "w = 'ban-an-né'; n = 1; rank = 5; lemma = '4'; tag = verb"
    assert assigned(f"{given}; note = w({text})") == expected


def test_a_bare_bound_with_no_label_of_its_own_is_that_of_the_string():
    text = 'r: *(0(1)) => " / 1:1(n = 2) / w(0) = w(1, n, *) || w(1, 0, 1).'
    assert outcome(text, "(r word)") == ["rdw", "word"]


@table(
    ("cat = v; w = %CHAINE(cat)", "v"),
    ("s = p | r; w = %chaine(s)", "p|r"),
    ("lemma = 'be'; w = %CHAINE(lemma)", "be"),
    ("w = %ENTCH(-12)", "-12"),
    ("w = %FLTCH('0.1')", "0.1"),
    ("w = %DBLCH('1e3')", "1000"),
    ("w = %ESPACE(3)", "   "),
    ("w = %TCHAINE('banana', 'an', '_')", "ban_a"),
    ("w = %TCHAINE('banana', +'an', '_')", "ban_a"),
    ("w = %TCHAINE('banana', -'an', '_')", "b_ana"),
    ("w = %TCHAINE('banana', *w(A), 0)", "bnn"),
    ("w = %TCHAINE('banana', '', '_')", "banana"),
    ("w = %TRANSCHAINE('banana', 'abn', 'oB')", "Booo"),
    ("w = %TRANSCHAINE('e\u0301te\u0301', 'é', 'e')", "ete"),
    ("w = %TRANSCHAINE('e\u0301', 'a', 'b')", "e\u0301"),
    ("n = %LGCH('été')", "5"),
    ("n = %LGCH('été', M)", "5"),
    ("n = %LGCH('e\u0301te\u0301', l)", "3"),
    ("n = %PROF(X) * 10 + %PROF(A)", "1"),
    ("n = %NBDIM + %NBDIM()", "2"),
    ("n = %ADRQ(X) - %ADRQ(*)", "0"),
    ("n = %CHENT(' -12th')", "-12"),
    ("n = %CHENT('none')", "0"),
    ("n = %FLTENT('-2.9')", "-2"),
    ("n = %DBLENT(2.9)", "2"),
    ("f = %CHFLT('2.5e1 m')", "25"),
    ("x = %CHDBL('0.1')", "0.1"),
    ("x = %FLTDBL('0.1')", "0.10000000149011612"),
    ("x = %DBLFLT('0.1')", "0.10000000149011612"),
    ("f = %ENTFLT(7) :- 2", "3.5"),
    ("x = %ENTDBL(7) :- 2", "3.5"),
    ("n = 16706; w = %IMGB(n)", "BA"),
    ("cat = v; w = %IMGB(cat)", "\x02\x00"),
    ("s = p | r; w = %IMGB(s)", "\x05\x00"),
    ("m = -300; n = %IVIMEN(%IMGB(m))", "-300"),
    ("big = -70000; big = %IVIMEL(%IMGB(big))", "-70000"),
    ("f = '0.1'; f = %IVIMFL(%IMGB(f))", "0.1"),
    ("x = '0.1'; x = %IVIMDB(%IMGB(x))", "0.1"),
    ("m = 10; n = %SQRT[ENT](m)", "3"),
    ("x = %SQRT[fl](2)", "1.4142135381698608"),
)
def test_functions(text, expected):
    assert assigned(text) == expected


@table(
    *[("CEIL(-1.5)", -1), ("FLOOR(-1.5)", -2), ("FABS(-1.5)", 1.5), ("SQRT(9)", 3)],
    *[("EXP(1)", math.e), ("LOG(2)", 0.69314718), ("LOG10(1000)", 3)],
    *[("ACOS(0)", math.pi / 2), ("ASIN(0.5)", math.pi / 6), ("ATAN(1)", math.pi / 4)],
    *[("COS(1)", 0.54030231), ("SIN(1)", 0.84147098), ("TAN(1)", 1.55740772)],
    *[("COSH(1)", 1.54308063), ("SINH(1)", 1.17520119), ("TANH(1)", 0.76159416)],
    *[("J0(1)", 0.76519769), ("J1(-1)", -0.44005059), ("J0(10000)", -0.00709616)],
)
def test_mathematics(text, expected):
    assert float(assigned(f"x = %{text}")) == pytest.approx(expected, abs=1e-8)


@table(
    ("n = 1 :- m", "division by zero"),
    ("x = 1 :- f", "division by zero"),
    ("n = 32766", "32766 is outside the range of n"),
    ("big = 2000000000 * 2", "outside the range of big"),
    ("f = %EXP(100)", "outside the range of f"),
    ("w = %ENTCH(%DBLENT('1e300'))", "outside the range of whole numbers"),
    ("x = %LOG(0)", "has no value"),
    ("n = -1; w = w(n, 1)", "cannot be negative"),
    ("lemma = 'x'; w = w(lemma, 1)", "is not a number"),
    ("s = p | q; tag = %(tag)<-s", "no counterpart in tag"),
    ("mixed = v | adj", "cat can hold only one value"),
    ("w = %ESPACE(2000000000)", "has grown past"),
)
def test_run_time_errors_name_the_rule(text, expected):
    with pytest.raises(SygideError, match=f"rule '?r\\b.*{expected}"):
        assigned(text)
