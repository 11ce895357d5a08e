"""Schemas and results, by example."""

import pytest

from tests.support import build, network, problems, rules, run

HIT = "=> \" / X:X(w='hit')."


@pytest.mark.parametrize(
    ("schema", "tree", "expected"),
    [
        ("X(*,1) / 1: w='k'", "(s (p k m) (p m k))", "(s (hit k m) (p m k))"),
        ("X(1,*(2(3))) / 1: w='k'", "(s (p k (m z)) (p k y (m z)))", "(s (hit k (m z)) (p k y (m z)))"),
        ("X(1,*,%2) / 1: w='k'; 2: w='m'", "(s (p k) (p k z) (p k m z))", "(s (hit k) (p k z) (hit k m z))"),
        ("X(*,%1,2) / 1: w='k'; 2: w='m'", "(s (p m) (p z m) (p k z m))", "(s (hit m) (p z m) (hit k z m))"),
        ("X(1,2-3) / 1: w='k'; 2: w='l'; 3: w='m'", "(s (p k m l) (p m k l))", "(s (p k m l) (hit m k l))"),
        ("X?(1,2) / X: w='p'; 1: w='k'; 2: w='m'", "(s (p (k m)) (p (q k) m))", "(s (p (k m)) (hit (q k) m))"),
        ("X?(1,*,2) / X: w='p'; 1: w='k'; 2: w='m'", "(s (p (q k z) m) (p (q k) (q m)))", "(s (p (q k z) m) (hit (q k) (q m)))"),
        ("X?(1) / X: w='p'; 1: w='k'; X@: w!='z'", "(s (p (z k)) (p (q k) z))", "(s (p (z k)) (hit (q k) z))"),
        ("X?(1) / X: w='p'; 1: w='k'; 1$: w='m'", "(s (p (q k (m z))) (p (q k m) z))", "(s (p (q k (m z))) (hit (q k m) z))"),
        ("*,X / X: w='k'", "(s k k (p z k))", "(s hit k (p z k))"),
        ("X,* / X: w='k'", "(s k k (p k z) k)", "(s k k (p k z) hit)"),
        ("X / X: w='k'; X$: w='m'", "(s (p k m m) (p k m z))", "(s (p hit m m) (p k m z))"),
        ("X(1,2) // %EGALSTR(1,2)", "(s (p (k m) (k m)) (p (k m) (k z)))", "(s (hit (k m) (k m)) (p (k m) (k z)))"),
        ("X(%1) / X: w='p' / w(1)=''", "(s p (p k))", "(s hit (hit k))"),
        ("X / X: w='e\u0301'", "(s \u00e9 e\u0301 e)", "(s hit hit e)"),
    ],
)  # fmt: skip
def test_schemas(schema, tree, expected):
    assert run(rules(f"r: {schema} {HIT}"), tree) == expected


@pytest.mark.parametrize(
    ("rule", "tree", "expected"),
    [
        ("*(0(1,%2)) / 1: w='k'; 2: w='m' => 0(1,N%2) / N:(w='n')", "(p k m)", "(p k n)"),
        ("*(0(1,%2)) / 1: w='k'; 2: w='m' => 0(1,N%2) / N:(w='n')", "(p k z)", "(p k z)"),
        ("*(0(1,%2)) / 1: w='k'; 2: w='m' => 0(1,2)", "(p k z)", "(p k z ())"),
        ("*(0(%1,2)) / 1: w='k'; 2: w='m' => Y(*0<,1>*,N,*0<1,2>*) / Y:0; N:2", "(p y z m)", "(p y z m)"),
        ("*(0(1)) / 1: w='k' => 0(1,1)", "(p (k m))", "(p (k m) k)"),
        ("*(0(1(2))) => Y($1,$1) / Y:0; 2:2(w='n')", "(p (k z m))", "(p (k z n) (k z n))"),
        ("*(0(1-2)) / 1: w='k'; 2: w='m' => W($@) / W:(w='n')", "(p m z k)", "(n (p m z k))"),
        ("*(0(1-2)) / 1: w='k'; 2: w='m' => 0(1,2)", "(p x m y k z)", "(p x y k m z)"),
        ("*(0(1,2)) => 0(2(*1*))", "(p (k x) (m y))", "(p (m x y))"),
        ("*(0(1,2)) => 0(1(*2*))", "(p (k x) (m y))", "(p (k x y))"),
        ("1,2 / 1: w='k'; 2: w='m' => N / N:(w='n')", "(p x k y m z)", "(p x y n z)"),
        ("1,2 / 1: w='k'; 2: w='m' => N(1,*@<1,2>*,2) / N:(w='n')", "(p x k y m z)", "(p x (n k y m) z)"),
        ("1,2 / 1: w='k'; 2: w='m' => 2,1", "(p x k y m z)", "(p x y m k z)"),
        ("*(0?(1)) / 1: w='k' => Y(*0<,1>*,1) / Y:0", "(p x (q y k z) t)", "(p x (q y) k)"),
        ("*(0?(1)) / 1: w='k' => Y(*0<1,>*) / Y:0", "(p x (q y k z) t)", "(p z t)"),
        ("*(0?(1)) / 1: w='k' => Y(1,*0*) / Y:0", "(p x (q y k z) t)", "(p k x (q y z) t)"),
        ("*(0?(1,2)) / 1: w='k'; 2: w='m' => Y(*0<,1>*,2,*0<1,2>*,1,*0<2,>*) / Y:0", "(p (q k) (r m z))", "(p (q m) (r k z))"),
    ],
)  # fmt: skip
def test_results(rule, tree, expected):
    assert run(rules(f"r: {rule}."), tree) == expected


@pytest.mark.parametrize(("mark", "labels"), [("", ".2-2. , .3-2."), ("!", ".2-2. , .3-3.")])
def test_a_list_shares_its_labels_unless_it_is_fresh(mark, labels):
    assert labels in run(rules(f"r: *(X) => Y(*X*,*{mark}X*) / Y:X."), "(p k)", to="linear")


def test_a_list_from_another_dimension_is_copied():
    rule = "r: [1]: *(A(1)) [2]: *(B) => [1]: Y(*[2]:B*,1) / Y:A [2]: B(N) / N:1."
    assert run(rules(rule), "(p k m)") == "(p k m m) (p k m m)"


def test_a_condition_between_dimensions():
    rule = "r: [1]: X(*) [2]: *(R(*,F)) /// w(X)=w(F) => [1]: X / X:(w='first')."
    assert run(rules(rule), "(p k m z)") == "(p first m z) (p k m z)"


def test_matches_must_be_apart_in_every_dimension():
    assert run(rules("r: [1]: X(*) [2]: *(R) => [1]: ."), "(p k m)") == "(p k) (p k m)"


def test_sixteen_dimensions():
    assert run(rules("r: [16]: X(*) => [16]: ."), "(p k)") == "(p k) " * 15 + "(p)"


@pytest.mark.parametrize("separator", [",", "-", ",%"])
def test_a_schema_of_forty_points(separator):
    names = [f"P{rank}" for rank in range(40)]
    conditions = "; ".join(f"{name}: w='{name}'" for name in names)
    rule = f"r: X({separator.join(names)}) / {conditions} {HIT}"
    assert run(rules(rule), f"(p {' '.join(names)})").startswith("(hit P0 ")


def test_deep_and_wide_trees():
    relabel = rules("r: X / X: w='a' => X / X:X(w='b').", "I")
    assert run(relabel, "(a " * 10_000 + ")" * 10_000) == "(b " * 9_999 + "b" + ")" * 9_999
    wrap = rules("r: 1,*,2 / 1: w='a'; 2: w='a' => N(1) / N:(w='n').")
    assert run(wrap, f"(p{' a' * 40_000})") == f"(p{' (n a)' * 20_000})"


@pytest.mark.parametrize(
    ("rule", "listing"),
    [
        ("0(1,2) => 0(N(1,2))", "0(*0<,1>*,N(1(*1*),2(*2*)),*0<1,>*)"),
        ("1,2 => 1,N,2", "1(*1*),*@<1,2>*,N,2(*2*)"),
        ('0(%1) => "', "0(*0<,1>*,%1(*1*),*0<1,>*)"),
        ("X => ", "(nothing)"),
        ("[1]: A [2]: B => [1]: N(*[2]:!B*) [2]: B", "[1]: N(*[2]:!B*)\n[2]: B(*B*)"),
    ],
)
def test_listing(rule, listing):
    assert build(rules(f"r: {rule}.")).rules[0].expansion == listing


@pytest.mark.parametrize(
    ("rule", "problem"),
    [
        ("r: 0(1,1) => 0.", "3:8: error: two points of the schema are named '1'"),
        ("r: %0 => 0.", "3:5: error: the first and last roots of a schema cannot be optional"),
        ("r: 1-2 => 1.", "3:6: error: the roots of a forest keep their order"),
        ("r: * => X.", "3:4: error: a schema needs at least one named point"),
        ("r: Nom / Non: w='k' => Nom.", "3:10: error: the schema has no point 'Non'; did you mean 'Nom'?"),
        ("r: 0(1(2)) => Y(*0<2,>*).", "3:20: error: '2' is not a child of '0' in the schema"),
        ("r: X => [2]: X.", "3:9: error: the result changes dimension 2, which the schema does not have"),
        ("r: [1]: X [1]: Y => X.", "3:11: error: dimension 1 appears twice in the schema"),
        ("r: [17]: X => X.", "3:4: error: dimensions are numbered from 1 to 16"),
        ("r: X => Y($Z).", "3:12: error: the schema has no point 'Z'"),
        ("r: 0(1) => 0(*0*,1).", "3:14: warning: this list overlaps the automatic lists of '0'"),
    ],
)
def test_mistakes(rule, problem):
    (found,) = problems(rules(rule))
    assert found.startswith(f"g.telesi:{problem}")


def test_a_mistake_in_the_shape_hides_none_in_the_result():
    assert len(problems(rules("r: X / Y: w='k'; X: v='k' => N(*Z*) / M:X."))) == 4


@pytest.mark.parametrize("controls", ["(leaf;A/B,B)", "(leaf;A/B[2]:*)$HLT", "(leaf;A/B)$TRF(%STOP)$HLT"])
def test_a_further_call_names_its_roots_as_the_first_does(controls):
    text = f"""&ENTREE: main(U). r{controls}: *(0(A,B)) => ". --> %STOP.
               &GRAM: leaf(U). s: X {HIT}"""
    assert run(network(text), "(p k m)") == ("(p hit m)" if "B,B" in controls else "(p hit hit)")


def test_a_label_keeps_its_address_through_a_long_run():
    text = """name: X / X: (w='k') & (n=0) => X / X:X(n=%ADRQ(X)).
    wait: X / X: (w='c') & (n<40) => X / X:X(n=n+1).
    ask: P(C,K) / P: w='p'; C: (w='c') & (n=40); K: w='k' => P(C,K) / P:P(w=%ENTCH(%ADRQ(K)-n(K)))."""
    assert run(rules(text, "I"), "(top k (p c k) k)") == "(top k (0 c k) k)"
