import pytest

from sygide.core.diagnostics import SygideError
from tests.support import network, rules, run

LONG = "DEFINIT d. DECLARE b. CHAINE: w. ARITHL: n. FIN b. FIN d."
IDLE = "idle: X / X: w='never' => X.\n"


def failure(grammar, tree="(p k m)", **limits):
    with pytest.raises(SygideError) as error:
        run(grammar, tree, LONG, limits=limits)
    assert "idle" not in error.value.diagnostic.message
    return error.value.diagnostic.message


def test_a_state_that_comes_back_names_the_rules_of_the_cycle():
    text = "".join(
        f"{name}: X / X: w='{old}' => X / X:X(w='{new}').\n"
        for name, old, new in [("once", "k", "x"), ("there", "x", "y"), ("back", "y", "x")]
    )
    message = failure(rules(IDLE + text, "I"))
    assert "can never end; the rules in the loop: 'there' and 'back'" in message


def test_a_cycle_of_arcs():
    message = failure(network("&ENTREE: one(U). --> two. &GRAM: two(U). --> one."))
    assert "can never end; no rule is applying" in message


@pytest.mark.parametrize(
    ("rule", "limit", "symptom"),
    [
        ("runaway: *(X) => X / X:X(n=n(X)+1).", {"passes": 50}, "has made 350 passes"),
        ("runaway: X(*) => X(A,B).", {"points": 100}, "past 130 points"),
        ("runaway(main;N): X(*) => X(N).", {"depth": 100}, "106 calls deep"),
        ("runaway: *(X) => X / X:X(n=n(X)+1).", {"seconds": 1, "passes": 10**9}, "after 1 seconds"),
    ],
)
def test_each_limit_names_the_rule_and_itself(rule, limit, symptom):
    message = failure(rules(IDLE + rule, "I"), **limit)
    assert symptom in message
    assert "the rule in the loop: 'runaway'" in message
    assert f"--limit {next(iter(limit))}=N" in message


def test_a_search_that_explodes_names_its_rule():
    points = ",".join("ABCDEFGH")
    rule = f"greedy: 0({points}) // {'+'.join(f'n({name})' for name in 'ABCDEFGH')} = 1 => 0."
    assert "'greedy'" in failure(rules(rule), f"(p{' k' * 200})", seconds=1)


def test_a_string_that_doubles():
    assert "in rule 'twice': a string has grown" in failure(
        rules("twice: *(X) => X / X:X(w=w(X)||w(X)).", "I")
    )


def test_limits_scale_with_the_input():
    drop = rules("r: 0(1) => 0.", "I")
    assert run(drop, f"(p{' k' * 500})", limits={"passes": 1}) == "(p)"


def test_recursion_as_deep_as_the_tree():
    down = rules("r(main;Y): *(X(Y)) => \" / X:X(w='b').")
    assert run(down, "(a " * 10_000 + ")" * 10_000, limits={"depth": 1}).count("b") == 9_999


def test_a_root_may_be_mended_before_the_run_ends():
    text = "&ENTREE: one(U). r: *(X) => *X*. --> two. &GRAM: two(U). s: 1,2 => 1(2). --> %STOP."
    assert run(network(text), "(p k m)") == "(k m)"
    assert "rule 'r' leaves dimension 1 with several roots" in failure(rules("r: *(X) => *X*."))
