"""What stands between a rule's name and its colon: active rules, blocking, calls, $HLT and $TRF."""

import pytest

from tests.support import network, problems, rules, run


def log(letter):
    """A rule's body that adds a letter to the root's name."""
    return f"*(X) => \" / X:X(w=w(X)||'{letter}')."


def rename(old, new):
    return f"X / X: w='{old}' => \" / X:X(w='{new}')."


def calling(call, callee, body='*(R(A,B)) => ".'):
    return network(f"&ENTREE: main(U).\nr({call}): {body}\n--> %STOP.\n{callee}")


# Active rules


@pytest.mark.parametrize(
    ("control", "expected"),
    [
        ("", "(r d)"),
        ("(*)", "(r b)"),
        ("(*;X)", "(r b)"),
        ("(*(*))", "(r d)"),
        ("(*(*);X)", "(r d)"),
        ("(*(two))", "(r c)"),
        ("(*(TWO,three);X)", "(r d)"),
        ("$HLT", "(r b)"),
        ("$hlt(three)", "(r c)"),
        ("$HLT(one)", "(r d)"),
        ("(*(two,three))$HLT(three)", "(r c)"),
    ],
)
def test_a_rule_narrows_the_active_rules(control, expected):
    text = f"one{control}: {rename('a', 'b')} two: {rename('b', 'c')} three: {rename('c', 'd')}"
    assert run(rules(text, "I"), "(r a)") == expected


def test_a_lone_star_keeps_its_own_rule_active():
    text = f"peel(*): *(R(A(B))) => R(B). late: {rename('c', 'z')}"
    assert run(rules(text, "I"), "(r (a (b c)))") == "(r c)"


def test_the_controls_of_one_pass_add_up():
    text = "p(*): X(*) / X: w<'m' => X(N) / N:(w='a'). q(*): X(*) => X(N) / N:(w='z')."
    assert run(rules(text, "U(3)"), "(r a z)") == "(r (a a) (z z))"


def test_a_list_does_not_revive_a_rule():
    text = f"one$HLT(three): {rename('a', 'b')} two(*(three)): {rename('b', 'c')} three: {rename('c', 'd')}"
    assert run(rules(text, "I"), "(r a)") == "(r c)"


def test_a_halt_lets_its_pass_finish():
    text = f"one$HLT: {rename('a', 'b')} two: {rename('b', 'c')}"
    assert run(rules(text, "I"), "(r a b a)") == "(r b c b)"


def test_rules_are_active_again_when_their_grammar_is_entered_again():
    text = f"&ENTREE: g(I). r$HLT: {log('+')} --> %STOP: X / X: w='r+++'. --> g."
    assert run(network(text), "(r)") == "(r+++)"


# Blocking


@pytest.mark.parametrize("blocked", ["G(G)", "G,G", "G(X)", "G,X", "[1]:G(G,X)"])
def test_a_blocked_point_is_not_matched_again(blocked):
    text = f"wrap(*(*);{blocked}): X / X: w='a' => G(X) / G:(w='g')."
    assert run(rules(text, "I"), "(r a b a)") == "(r (g a) b (g a))"


def test_blocking_freezes_a_subtree_but_not_what_is_above_or_beside():
    text = f"""hold(*(*);P(A))$HLT(hold): P(A) / A: w='a' => ".
               mark: X(*) / X: w='x' => " / X:X(w='y').
               top: P(Y) / P: w='p'; Y: w='y' => " / P:P(w='q').
               never: {rename("a", "z")}"""
    assert run(rules(text, "I"), "(p (a x) x)") == "(q (a x) y)"


def test_a_schema_cannot_reach_into_a_blocked_subtree():
    text = """hold(*(*);P(A))$HLT(hold): P(A) / A: w='a' => ". pull: *(P?(X)) / X: w='x' => P."""
    assert run(rules(text, "I"), "(p (a x) (b x))") == "(p (a x) b)"


def test_a_blocked_point_travels_in_lists():
    text = """hold(*(*);P(A))$HLT(hold): P(A) / A: w='a' => ".
              move: P(B) / P: w='p'; B: w='b' => Q(B(*P*)) / Q:(w='q').
              never: X / X: w='a' => ."""
    assert run(rules(text, "I"), "(p a b)") == "(q (b a))"


def test_the_roots_of_a_forest_can_be_blocked():
    assert run(rules("r(*(*);A,A,B): A,*,B => B,A.", "I"), "(r a b c d)") == "(r b a d c)"


def test_an_absent_point_blocks_nothing():
    assert run(rules("r(*(*);P(A,B)): *(P(A,%B)) => \" / A:A(w='z').", "I"), "(p a)") == "(p z)"


def test_blocking_ends_with_the_grammar():
    text = f"""&ENTREE: g(I). hold(*(*);X(X)): {rename("a", "b")} --> h.
               &GRAM: h. r: {rename("b", "c")} --> %STOP."""
    assert run(network(text), "(r a)") == "(r c)"


def test_blocking_holds_in_later_calls():
    text = f"""&ENTREE: g(E). hold(*(*);P(A)): *(P(*,A)) => ". go($h;P): *(P) => ". --> %STOP.
               &GRAM: h(I). r: {rename("a", "b")}"""
    assert run(network(text), "(r a a)") == "(r a b)"


def test_blocking_in_a_pass_of_the_running_grammar_lasts_as_long_as_the_grammar():
    text = """go(main(wrap);P)$HLT(go): *(P) => ". wrap(*(*);G(G)): X / X: w='a' => G(X) / G:(w='g')."""
    assert run(rules(text, "I"), "(r a)") == "(r (g a))"


def test_blocking_in_a_call_ends_with_the_call():
    callee = f"&GRAM: g. r: {rename('a', 'b')} s: {rename('b', 'c')}"
    assert run(calling("g;R(A)", callee), "(r a a)") == "(r a b)"
    assert run(calling("g;R,A/R", callee), "(r a a)") == "(r b c)"
    assert run(calling("g;R/R(B)", callee), "(r a a)") == "(r c b)"


def test_a_point_is_blocked_in_one_dimension_only():
    text = """hold(*(*);[2]:P(A))$HLT(hold): [1]: *(P) [2]: *(P(*,A)) => [1]: " [2]: ".
              one: [1]: X / X: w='a' => [1]: .
              two: [2]: X / X: w='a' => [2]: ."""
    assert run(rules(text, "I"), "(r a a)") == "(r) (r a)"


# Calls

CALLEE = f"""&GRAM: g(E): w=w(*)||'='. x: {log("x")} y: {log("y")} z: {log("z")} --> h.
             &GRAM: h. y. --> %STOP."""


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("g;A", "(r ax b)"),
        ("g(*);A", "(r ax b)"),
        ("g(z,y);A", "(r ay b)"),
        ("$g;A", "(r a=xyz b)"),
        ("$g(*);A", "(r a=xyz b)"),
        ("$g(z,x);A", "(r a=xz b)"),
        ("@g;A", "(r a=xyzy b)"),
        ("@g(*);A", "(r a=xyzy b)"),
        ("@g(z);A", "(r a=zy b)"),
        ("g", "(rx a b)"),
        ("g;*", "(rx a b)"),
        ("G;[1]:B", "(r a bx)"),
        ("g;B/A", "(r ax bx)"),
        ("$g(y);B/[1]:A", "(r a=y b=y)"),
        ("g;A/h;A/g(z);A", "(r axyz b)"),
        ("h;B/$g;A/g;R", "(rx a=xyz by)"),
        ("g;A/h", "(ry ax b)"),
    ],
)
def test_the_three_kinds_of_call(call, expected):
    assert run(calling(call, CALLEE), "(r a b)") == expected


def test_a_call_sees_only_its_subtree():
    callee = f"&GRAM: g(I). r: {rename('x', 'y')} pair: A,B / A: w='a' => A."
    assert run(calling("$g;A", callee), "(x (a x) (b x))") == "(x (a y) (b x))"


def test_calls_run_in_written_order_and_matches_from_left_to_right():
    count = "&GRAM: g. c: *(X) => \" / X:X(n=n(%ETIQUETTE('c'))+1); @C:%ETIQUETTE('c')(n=n(*)+1)."
    grammar = calling("g;B/A", count, body='P(A(*),B(*)) => ".')
    assert run(grammar, "(0 (0 0 0) (0 0 0))", variable="n") == "(0 (0 2 1) (0 4 3))"


def test_a_second_call_on_a_root_gets_what_replaced_it():
    callee = "&GRAM: g. r: *(X) => N(X) / N:(w='n')."
    assert run(calling("g;A/A", callee), "(r a b)") == "(r (n (n a)) b)"


def test_a_call_whose_root_is_absent_or_gone_is_skipped():
    callee = f"&GRAM: g. r: {log('+')} &GRAM: cut. r: *(R(A)) => R."
    assert run(calling("g;B/A", callee, body='*(R(A,%B)) => ".'), "(r a)") == "(r a+)"
    assert run(calling("cut;R/g;B/A", callee), "(r a b)") == "(r a+)"


@pytest.mark.parametrize(("result", "expected"), [("", "(r)"), ("X,X", "(r a a b b)")])
def test_a_call_may_leave_nothing_or_a_forest(result, expected):
    for order in ("A/B", "B/A"):
        assert run(calling(f"g;{order}", f"&GRAM: g. r: *(X) => {result}."), "(r a b)") == expected


def test_a_call_with_no_root_may_remove_a_later_match():
    callee = "&GRAM: g. cut: X / X: w='b' => ."
    assert run(calling("g", callee, body="X(*) => X(N) / N:(w='n')."), "(r a b c)") == "(r (a n) (c n))"


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("g;[1]:A[2]:B", "(r (a b) b) (r a (b a))"),
        ("g;A[2]:B", "(r (a b) b) (r a (b a))"),
        ("g;A", "(r (a r) b) (r a b a)"),
        ("g;[1]:A[2]:*", "(r (a r) b) (r a b a)"),
        ("g;[2]:A", "(r a b a) (r (a r) b)"),
        ("g;[1]:B[2]:B/[1]:A[2]:A", "(r (a a) (b b)) (r (a a) (b b))"),
    ],
)
def test_each_dimension_has_its_own_root(call, expected):
    callee = "&GRAM: g. r: [1]: *(X) [2]: *(Y) => [1]: X(Y) [2]: Y(X)."
    assert (
        run(calling(call, callee, body='[1]: *(R(A,B)) [2]: *(R(A,B)) => [1]: " [2]: ".'), "(r a b)")
        == expected
    )


def test_a_rule_of_one_dimension_calls_in_that_dimension():
    callee = "&GRAM: g. r: [2]: *(X) => [2]: ."
    assert run(calling("g;A", callee, body='[2]: *(R(A,B)) => [2]: ".'), "(r a b)") == "(r a b) (r b)"


def test_a_failed_call_is_undone_but_its_rule_stands():
    callee = f"&GRAM: g. r: {log('+')} --> %STOP: X / X: w='b+'. --> %NUL."
    grammar = calling("@g;A/B", callee, body="*(R(A,B)) => R(B,A).")
    assert run(grammar, "(r a b)") == "(r b+ a)"


def test_recursion_is_not_bound_by_the_python_stack():
    text = "r(main;N): *(X) / X: n>1 => X(N) / N:(n=n(X)-1)."
    assert run(rules(text), "(1500)", variable="n").count(" ") == 1499


def test_a_rule_list_narrows_the_chosen_subgrammar():
    callee = f"""&GRAM: g. &SGRM: w='a'. x: {log("x")} y: {log("y")} &FGRM.
                           &SGRM: . z: {log("z")} x. &FGRM."""
    assert run(calling("g(y,x);A/B", callee), "(r a b)") == "(r ax bx)"


@pytest.mark.parametrize(("call", "expected"), [("main", "(r+ a)"), ("$main", "(r+++ a)"), ("g", "(r+++ a)")])
def test_a_halt_in_a_call_counts_only_in_a_pass_of_the_running_grammar(call, expected):
    text = f"""&ENTREE: main(U(3)). go({call}(stop);A): *(X(A)) => " / X:X(w=w(X)||'+').
                                    stop$HLT: *(X(*)) => ". --> %STOP.
               &GRAM: g. stop$HLT."""
    assert run(network(text), "(r a)") == expected


# $TRF

TARGETS = " ".join(f"&GRAM: {name}. r: {log(name)} --> %STOP." for name in "ABCDEF")


@pytest.mark.parametrize(
    ("variant", "expected"),
    [("", "C"), ("INV:", "D"), ("RGL:", "B"), ("IRG:", "E"), ("GRM:", "A"), ("igr:", "F")],
)
def test_each_variant_of_transfer_chooses_another_target(variant, expected):
    text = " ".join(f"r{name}$TRF({variant}{name}): X / X: w='{name}' => ." for name in "BFCDAE")
    grammar = network(f"&NOMGRAM: A,B,C,D,E,F. &ENTREE: main. {text} --> %STOP. {TARGETS}")
    assert run(grammar, "(r C F B A E D)") == f"(r{expected})"


@pytest.mark.parametrize(
    ("announcement", "expected"), [("", "(rB)"), ("&NOMGRAM: A.", "(rA)"), ("&NOMGRAM: B,A.", "(rB)")]
)
def test_grammars_rank_by_the_first_appearance_of_their_names(announcement, expected):
    text = "b$TRF(GRM:B): X / X: w='b' => . a$TRF(GRM:A): X / X: w='a' => ."
    assert run(network(f"{announcement} &ENTREE: main. {text} {TARGETS}"), "(r a b)") == expected


@pytest.mark.parametrize(("first", "second", "expected"), [("INV:", "", "(rA)"), ("", "INV:", "(rB)")])
def test_the_later_rule_decides_by_its_own_variant_across_passes(first, second, expected):
    text = f"one$TRF({first}A): {rename('a', 'b')} two$TRF({second}B): X / X: w='b' => ."
    assert run(network(f"&ENTREE: main(I). {text} {TARGETS}"), "(r a)") == expected


@pytest.mark.parametrize(
    ("control", "tree", "expected"),
    [
        ("$TRF(B)", "(r a)", "(rB b)"),
        ("$TRF(B)", "(r x)", "(rA x)"),
        ("$HLT$TRF(B)", "(r a)", "(rB b)"),
        ("$TRF(dead)", "(r a)", "(rA b)"),
        ("$TRF(%STOP)", "(r a)", "(r b)"),
        ("$TRF(%NUL)", "(r a)", "(r a)"),
    ],
)
def test_a_transfer_is_tried_before_the_arcs(control, tree, expected):
    text = f"&ENTREE: main. r{control}: {rename('a', 'b')} --> A. &GRAM: dead. r: {log('!')} --> %NUL."
    assert run(network(text + TARGETS), tree) == expected


@pytest.mark.parametrize(
    ("call", "expected"), [("main", "(rA a)"), ("$main", "(r a)"), ("g", "(r a)"), ("@g", "(r aA)")]
)
def test_a_transfer_in_a_call(call, expected):
    text = f"""&ENTREE: main. go({call};L): *(X(L)) => ". jump$TRF(A): *(X) => ". --> %STOP.
               &GRAM: g. jump$TRF(A). --> %STOP."""
    assert run(network(text + TARGETS), "(r a)") == expected


# Reused bodies


def test_a_reused_body_has_its_own_controls():
    text = (
        f"&ENTREE: g(U(3)). r$HLT: {log('+')} --> h. &GRAM: h(U(3)). R. --> k. &GRAM: k(I). r$HLT. --> %STOP."
    )
    assert run(network(text), "(r)") == "(r+++++)"


def test_the_latest_body_of_a_name_is_reused():
    text = f"&ENTREE: g. r: {log('1')} --> h. &GRAM: h. r: {log('2')} --> k. &GRAM: k. r. --> %STOP."
    assert run(network(text), "(r)") == "(r122)"


# Errors


@pytest.mark.parametrize(
    ("control", "column", "message"),
    [
        ("(mian;X)", 3, "error: unknown grammar 'mian'; did you mean 'main'?"),
        ("(main(rr);X)", 8, "error: unknown rule 'rr'"),
        ("(*(rr))", 5, "error: unknown rule 'rr'"),
        ("(main;Y)", 8, "error: the result has no point 'Y'"),
        ("(main;X(Y))", 10, "error: the result has no point 'Y'"),
        ("(main;X/Y)", 10, "error: the result has no point 'Y'"),
        ("(main;[2]:X)", 12, "error: the result has no point 'X' in dimension 2"),
        ("(main;X[1]:X)", 13, "error: this call already has a root in dimension 1"),
        ("([1]:X)", 1, "error: name the grammar to call before its roots"),
        ("$HLT(rr)", 7, "error: unknown rule 'rr'"),
        ("$TRF(nowhere)", 7, "error: unknown grammar 'nowhere'"),
        ("$TRF(STOP)", 7, "error: unknown grammar 'STOP'; did you mean '%STOP'?"),
        ("$TRF(REV:main)", 7, "error: the variants of $TRF are INV, RGL, IRG, GRM and IGR"),
        ("$TRF(%ECHG[1,2])", 8, "error: $TRF leads to a grammar, %STOP or %NUL"),
    ],
)
def test_a_wrong_control_is_placed(control, column, message):
    (problem,) = problems(rules(f"r{control}: X(A) => X(A)."))
    assert problem.startswith(f"g.telesi:3:{column}: {message}")


def test_each_wrong_control_of_a_broken_rule_is_reported():
    found = problems(rules("r(a;X/b;X)$HLT(c)$TRF(d): X / X: e=1 => X."))
    assert [problem.split("'")[1] for problem in found] == list("abcde")


def test_a_rule_of_another_grammar_in_a_list_is_a_warning():
    assert problems(calling("g(r);A", "&GRAM: g. s: X => X.")) == [
        "g.telesi:3:5: warning: 'r' is not a rule of g, so it has no effect here"
    ]


def test_a_body_must_be_defined_before_it_is_reused():
    (problem,) = problems(network("&ENTREE: g.\nr.\n--> h. &GRAM: h. r: X => X. --> %STOP."))
    assert problem == "g.telesi:3:1: error: unknown rule 'r' (a rule with no ':' reuses one defined above)"


def test_a_broken_body_is_reported_once():
    assert len(problems(network("&ENTREE: g. r: X( => X. --> h. &GRAM: h. r(h(r);X). --> %STOP."))) == 1
