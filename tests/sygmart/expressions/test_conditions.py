from itertools import product

import pytest

from tests.sygmart.expressions.bench import holds, outcome

SET_RELATORS = {
    "$>=": lambda a, b: a >= b,
    "$>": lambda a, b: a > b,
    "!$>=": lambda a, b: not a >= b,
    "!$>": lambda a, b: not a > b,
    "$<=": lambda a, b: a <= b,
    "$<": lambda a, b: a < b,
    "!$<=": lambda a, b: not a <= b,
    "!$<": lambda a, b: not a < b,
    "@>=": lambda a, b: a >= b and b,
    "@>": lambda a, b: a > b and b,
    "!@>=": lambda a, b: not a >= b and a,
    "!@>": lambda a, b: not a > b and a,
    "@<=": lambda a, b: a <= b and a,
    "@<": lambda a, b: a < b and a,
    "!@<=": lambda a, b: not a <= b and b,
    "!@<": lambda a, b: not a < b and b,
    "=": lambda a, b: a == b,
    "!=": lambda a, b: a != b,
}


def verdicts(cases):
    """A digit for each (assignments, condition), from one rule."""
    steps = "; ".join(f"{given}; <{test}: note = note || '1' # note = note || '0'>" for given, test in cases)
    return outcome(f"r: *(X) => X / X:X({steps}).", show="note")[0]


@pytest.mark.parametrize("relator", SET_RELATORS)
@pytest.mark.parametrize(
    ("variable", "other", "one", "two"), [("s", "t", "p", "q"), ("both", "both(reg)", "fem", "sg")]
)
def test_set_relators(relator, variable, other, one, two):
    pairs = list(product([set(), {one}, {two}, {one, two}], repeat=2))
    written = [["|".join(sorted(side)) or "0" for side in pair] for pair in pairs]
    expected = "".join(str(int(bool(SET_RELATORS[relator](a, b)))) for a, b in pairs)
    for right in (other, None):
        cases = [
            (f"{variable} = {a}; {other} = {b}", f"{variable} {relator} {right or b}") for a, b in written
        ]
        assert verdicts(cases) == expected


@pytest.mark.parametrize(
    ("relator", "expected"),
    [
        *[("<", "100"), (">", "001"), ("<=", "110"), (">=", "011"), ("=", "010"), ("!=", "101")],
        *[("!<", "011"), ("!>", "110"), ("! <=", "001"), ("!>=", "100")],
    ],
)
@pytest.mark.parametrize(
    ("variable", "values"),
    [("n", ["-1", "0", "1"]), ("f", ["'0.05'", "'0.1'", "2"]), ("w", ["'Z'", "'a'", "'é'"])],
)
def test_order_relators(relator, expected, variable, values):
    assert verdicts((f"{variable} = {it}", f"{variable} {relator} {values[1]}") for it in values) == expected


@pytest.mark.parametrize(
    ("given", "true", "false"),
    [
        ("", "(n = 0) & (m = 0)", "(n = 0) & (m = 1)"),
        ("", "(n = 1) | (m = 0)", "(n = 1) | (m = 1)"),
        ("", "(n = 0) | (n = 1) & (n = 2)", "((n = 0) | (n = 1)) & (n = 2)"),
        ("", "!(n = 1)", "!(n = 1) & (n = 1)"),
        ("", "n<1", "n<-1"),
        ("", "1 < 2.5", "'b' < 'a'"),
        ("s = p | q; t = q", "s & t != 0", "s & t & p != 0"),
        ("s = p | q", "s $ >= p", "s !@ >= p"),
        ("cat = n", "cat = n", "cat = v"),
        ("cat = n", "n = cat", "adj = cat(*)"),
        ("cats = n | m", "cats = n | m", "n | v = cats"),
        ("rank = 5", "5 = rank", "rank = 2"),
        ("lemma = 'e\u0301'; stem = 'é'", "(lemma = 'é') & (lemma = stem)", "lemma = 'e'"),
        ("w = 'é'", "w = 'e\u0301'", "w = 'É'"),
        ("f = '0.1'", "f + '0.2' = '0.3'", "f + '0.2' = '0.4'"),
        ("form = past | inf", "fin | nonfin = past | inf", "fin = form"),
        ("agr = subj->one | obj->one", "subj = obj", "subj != obj"),
        ("link = A", "link = A", "link = B"),
        ("link = A", "A = link", "link = a"),
        ("link = *", "link = X", "link = 0"),
        ("", "link->A != link->B", "A = B"),
        ("", "link = 0", "w(link) != ''"),
        ("gen = fem; num = pl", "both = fem | pl", "both = fem"),
        ("n = 4", "large", "large(X)"),
        ("w = 'a'", "same(*, A)", "same(X, A)"),
        ("", "deep(A)", "deep(X)"),
        ("", "large(fixed) & !same(A, B)", "large | same(A, B)"),
    ],
)
def test_conditions(given, true, false):
    assert (holds(true, given), holds(false, given)) == (True, False)


@pytest.mark.parametrize(
    ("schema", "expected"),
    [
        ("X(A,B) / A: w = 'a'; B: w(*) = 'b'", "hit"),
        ("X(A,B) / A: w(0,1) = 'b'", "r"),
        ("X(A,B) / A: deep & !large", "hit"),
        ("X(A,B) // same(A,B)", "r"),
        ("X(A,B) // n(sum(fixed,reg)) = 21", "hit"),
        ("X(N,M) // N != M", "hit"),
        ("X(0,1) // link(0) = 0", "r"),
        ("X(A,B,%C) // (w(C) = '') & (link(A) = C)", "hit"),
        ("X(A,B) // %ETIQUETTE('none') = 0", "hit"),
    ],
)
def test_conditions_of_a_schema(schema, expected):
    assert outcome(f"r: {schema} => \" / X:X(w = 'hit').")[0] == expected


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        ("(r (a b (c é)) (a b (c e\u0301)))", "hit"),
        ("(r (a b c) (a c b))", "r"),
        ("(r (a b c) (a (b c)))", "r"),
    ],
)
def test_equal_trees(tree, expected):
    assert outcome("r: *(X(A,B)) // %EGALSTR(A,B) => \" / X:X(w = 'hit').", tree)[0] == expected
