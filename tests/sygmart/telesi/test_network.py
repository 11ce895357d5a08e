"""Elementary grammars, and the arcs between them."""

import pytest

from sygide.core.diagnostics import SygideError
from sygide.workspace.pipeline import Choices
from tests.support import build, network, problems, read, rules, run

COUNT = '*(X) => " / X:X(n=n(X)+1).'
REGISTER = {"f.fmt": "&REFER(d). reg: w='r0'."}


def log(letter):
    """A rule's body that adds a letter to the root's name."""
    return f"*(X) => \" / X:X(w=w(X)||'{letter}')."


def logging(*names):
    """Grammars that log their name and stop."""
    return " ".join(f"&GRAM: {name}. r: {log(name)} --> %STOP." for name in names)


# Modes


@pytest.mark.parametrize(
    ("mode", "passes"),
    [("", 1), ("(U)", 1), ("(u(3))", 3), ("(U(50))", 9), ("(I)", 9), ("(E)", 1), ("(V)", 1), ("(V(4))", 4)],
)
def test_a_mode_bounds_the_passes(mode, passes):
    text = f'&ENTREE: g{mode}. r: X / X: n<9 => " / X:X(n=n(X)+1). --> %STOP.'
    assert run(network(text), "(0)", variable="n") == f"({passes})"


@pytest.mark.parametrize(
    ("mode", "points", "dimensions", "passes"),
    [("V", 79, 1, 1), ("V", 80, 1, 2), ("V(3)", 160, 1, 9), ("V", 40, 2, 2), ("V(5000)", 80, 1, 8191)],
)
def test_mode_v_counts_the_points_of_all_dimensions(mode, points, dimensions, passes):
    tree = f"(0{' 0' * (points - 1)})"
    assert run(rules(f"r: {COUNT}", mode), tree, variable="n", dimensions=dimensions).startswith(
        f"({passes} "
    )


def test_mode_e_drops_a_rule_after_its_pass_and_keeps_those_that_wait():
    text = """late: X / X: w='b' => X(N) / N:(w='a').
              early: X(*) / X: w='a' => " / X:X(w='b')."""
    assert run(rules(text, "E"), "(r a a)") == "(r (b a) (b a))"


def test_mode_e_still_lets_a_rule_recurse():
    text = "r(main;A): *(X(A)) => \" / X:X(w='z')."
    assert run(rules(text, "E"), "(a (b (c d)))") == "(z (z (z d)))"


# Vertical and horizontal calls

NUMBER = "r: *(X) => \" / X:X(n=n(%ETIQUETTE('c'))+1); @C:%ETIQUETTE('c')(n=n(*)+1)."


@pytest.mark.parametrize(
    ("walk", "expected"),
    [
        ("g,g", "(6 (3 1 2) (5 4))"),
        ("[1]:g,g", "(6 (3 1 2) (5 4))"),
        ("@g,@g", "(6 (3 1 2) (5 4))"),
        ("g", "(3 (2 1 0) (0 0))"),
        ("g,", "(3 (2 1 0) (0 0))"),
        (",g", "(1 (0 0 0) (0 0))"),
        ("row", "(3 (1 0 0) (2 0))"),
    ],
)
def test_the_order_of_a_walk(walk, expected):
    text = f"&ENTREE: g(U,{walk}). {NUMBER} --> %STOP. &GRAM: row(U,,row). r."
    assert run(network(text), "(0 (0 0 0) (0 0))", variable="n") == expected


@pytest.mark.parametrize(
    ("walk", "expected"),
    [("v", "(r av bh)"), ("@v", "(r avA bh)"), ("@dead", "(r a b)"), ("w", "(r av bhB)")],
)
def test_a_walk_follows_arcs_only_with_an_at_sign(walk, expected):
    text = f"""&ENTREE: g(U,{walk}). --> %STOP.
               &GRAM: v(U,,h). r: {log("v")} --> A.
               &GRAM: w(U,,@h). r.
               &GRAM: dead(U,,h). r. --> %NUL.
               &GRAM: h. r: {log("h")} --> B. {logging("A", "B")}"""
    assert run(network(text), "(r a b)") == expected


def test_a_walk_may_follow_another_dimension():
    text = "&ENTREE: g(U,[2]:g,g). r: [1]: *(R) [2]: *(X) => [1]: R(X). --> %STOP."
    assert run(network(text), "(r (a b) c)") == "(r (a b) c b a c r) (r (a b) c)"


@pytest.mark.parametrize(("result", "expected"), [("", "(r)"), ("X,X", "(r a a b b c c)")])
def test_a_horizontal_call_goes_on_after_its_root_is_replaced(result, expected):
    text = f"&ENTREE: g(U,row). --> %STOP. &GRAM: row(U,,row). r: *(X) => {result}."
    assert run(network(text), "(r a b c)") == expected


def test_a_network_goes_on_at_its_root_after_a_horizontal_call_replaced_the_sibling():
    text = f"""&ENTREE: g(U,@first). --> %STOP.
               &GRAM: first(U,,cut). --> dead. --> A.
               &GRAM: dead(U,,cut). --> %NUL.
               &GRAM: cut. r: *(X) => . {logging("A")}"""
    assert run(network(text), "(r a b c d)") == "(r aA c d)"


def test_a_horizontal_call_stays_inside_the_subtree_of_a_rules_call():
    text = f"""&ENTREE: main. r($g;A): *(R(*,A)) => ". --> %STOP. &GRAM: g(U,g,g). r: {log("+")}"""
    assert run(network(text), "(r (a x y) b)") == "(r (a+ x+ y+) b)"


def test_one_pass_of_a_grammar_does_not_walk():
    text = f"""&ENTREE: main. r(g;R): *(R) => ". --> %STOP. &GRAM: g(U,g,g). r: {log("+")}"""
    assert run(network(text), "(r a b)") == "(r+ a b)"


def test_a_walk_steps_over_a_blocked_subtree():
    text = f"""&ENTREE: main. r($g;R(A)): *(R(*,A)) => ". --> %STOP.
               &GRAM: g(U,g,g): w=w(*)||'='. r: {log("+")}"""
    assert run(network(text), "(r (a x) b)") == "(r=+ (a x) b=+)"


def test_a_walk_takes_a_long_row():
    grammar = network(f"&ENTREE: g(U,g,g). r: {COUNT} --> %STOP.")
    assert run(grammar, f"(0{' 0' * 2000})", variable="n") == f"(1{' 1' * 2000})"


# Root assignments


def test_roots_are_assigned_after_the_vertical_call_and_before_the_rules():
    text = f"""&ENTREE: g(U,v): w=w([1])||'='. r: {log("r")} --> %STOP.
               &GRAM: v. r: [2]: *(X) => [2]: " / X:X(w=w(X)||'v')."""
    assert run(network(text), "(x a)") == "(xv=r a) (xv=r a)"


@pytest.mark.parametrize(
    ("assignments", "expected"),
    [
        ("w='z'", "(z) (b)"),
        ("[2]: w='z'", "(a) (z)"),
        ("[1]: w=w([2]) [2]: w=w([1])", "(b) (a)"),
        ("w=w([2]); n=1 [2]: w=0", "(b) ()"),
        ("<w([2])='b': w='yes' # w='no'>", "(yes) (b)"),
        ("w='z'; w=w(*)||w([1])", "(za) (b)"),
    ],
)
def test_root_assignments_read_the_old_values(assignments, expected):
    text = f"""&ENTREE: g. r: [1]: X [2]: X => [1]: X [2]: Y / Y:(w='b'). --> h.
               &GRAM: h: {assignments}. --> %STOP."""
    assert run(network(text), "(a)") == expected


def test_an_empty_scope_has_no_root_to_assign():
    text = """&ENTREE: g. r(@cut;A): *(R(A)) => ". --> %STOP.
              &GRAM: cut. r: *(X) => . --> h.
              &GRAM: h(U,h,h): w='z'. &SGRM: w='z'. r. &FGRM. --> %STOP."""
    assert run(network(text), "(r a b)") == "(r a)"


# Sub-grammars


@pytest.mark.parametrize(
    ("root", "expected"), [("a", "a1"), ("b", "b2"), ("c", "c3"), ("x", "x3"), ("z", "z")]
)
def test_the_first_leaf_whose_conditions_all_hold_is_chosen(root, expected):
    text = f"""&SGRM: w([1])<'m'.
                 &SGRM: w='a'. one: {log("1")} &FGRM.
                 &SGRM: (w([2])='b') | (w='a') | (w='x'). two: {log("2")} &FGRM.
               &FGRM.
               &SGRM: w!='z'. &SGRM: . three: {log("3")} one. &FGRM. &FGRM."""
    assert run(rules(text), f"({root})") == f"({expected}) ({expected})"


def test_the_subgrammar_is_chosen_anew_at_each_pass():
    text = f"&SGRM: w='r'. one: {log('1')} &FGRM. &SGRM: w='r1'. two: {log('2')} &FGRM."
    assert run(rules(text, "I"), "(r)") == "(r12)"


def test_a_rule_that_is_spent_is_spent_in_every_subgrammar():
    text = f"&SGRM: w='r'. one: {log('1')} &FGRM. &SGRM: . one. two: {log('2')} &FGRM."
    assert run(rules(text, "E"), "(r)") == "(r12)"


def test_a_subgrammar_may_ask_a_register():
    text = f"&SGRM: w(reg)='r1'. one: {log('1')} &FGRM. &SGRM: w(reg)='r0'. two: {log('2')} &FGRM."
    assert run(rules(text), "(r)", files=REGISTER) == "(r2)"


# Arcs

HAS_A = "X / X: w='a'"


@pytest.mark.parametrize(
    ("arc", "with_a", "without"),
    [
        ("A", "A", "A"),
        (f"A: {HAS_A}", "A", "B"),
        (f"A !: {HAS_A}", "B", "A"),
        ("A ! : *(X) / X: w='a'", "A", "A"),
        ("A/finds", "A", "B"),
        (f"A/T: {HAS_A}", "A", "B"),
        (f"A/T !: {HAS_A}", "B", "A"),
        (f"A/finds !: {HAS_A}", "B", "B"),
        ("%STOP/finds", "", "B"),
        ("%NUL/finds", "", "B"),
        ("finds", "?T", "B"),
    ],
)
def test_the_first_arc_that_leads_to_a_stop_is_taken(arc, with_a, without):
    text = f"""&ENTREE: g. --> {arc}. -- > B.
               &GRAM: finds. r: {log("?")} --> T: {HAS_A}. {logging("A", "B", "T")}"""
    assert run(network(text), "(r a)") == f"(r{with_a} a)"
    assert run(network(text), "(r b)") == f"(r{without} b)"


def test_an_arcs_schema_may_span_dimensions():
    text = f"""&ENTREE: g. r: [2]: R(*,X) => [2]: R.
               --> A: [1]: R(*,X) [2]: R(X). --> B: [1]: R(X,*) [2]: R(X). {logging("A", "B")}"""
    assert run(network(text), "(r a b)") == "(rB a b) (rB b)"


def test_an_arc_in_a_call_sees_only_the_calls_subtree():
    text = f"""&ENTREE: g. r(@h;P/Q): *(R(P,Q)) => ". --> %STOP.
               &GRAM: h. --> A: {HAS_A}. --> B. {logging("A", "B")}"""
    assert run(network(text), "(a (p a) (q b))") == "(a (pA a) (qB b))"


def test_failure_goes_back_several_grammars():
    text = f"""&ENTREE: g. r: {log("g")} --> h. --> B.
               &GRAM: h. r: {log("h")} --> k. --> k.
               &GRAM: k. r: {log("k")} --> %NUL. --> A. {logging("A", "B")}"""
    assert run(network(text), "(r)") == "(rgB)"


def test_a_loop_of_arcs_backtracks_like_a_search():
    text = """&ENTREE: g. --> %STOP: X / X: n=11. --> %NUL: X / X: n>11. --> five. --> three.
              &GRAM: five. r: *(X) => N(X) / N:(n=n(X)+5). --> g.
              &GRAM: three. r: *(X) => N(X) / N:(n=n(X)+3). --> g."""
    assert run(network(text), "(0)", variable="n") == "(11 (8 (5 0)))"


@pytest.mark.parametrize(
    ("arcs", "ending", "expected"),
    [
        ("--> spoil.", "show", "(r+r1e1 (c b) new) (r+r1e1 (c b) new)"),
        ("--> spoil. --> show.", "%NUL", "(rr0 (a b) c) (rr0 (a b) c)"),
        ("--> spoil. --> show.", "%STOP: X / X: w='absent'", "(rr0 (a b) c) (rr0 (a b) c)"),
        ("--> show/spoil.", "%STOP", "(rr0 (a b) c) (rr0 (a b) c)"),
    ],
)
def test_trees_labels_registers_and_named_labels_are_undone(arcs, ending, expected):
    text = f"""&ENTREE: g. {arcs}
               &GRAM: spoil.
                 r: *(R(A,C)) => R(C(*A*),N)
                    / R:R(w=w(R)||'+'); N:(w='new'); @E:%ETIQUETTE('e')(w='e1') / w(reg)='r1'.
               --> %ECR[1,2]. --> {ending}.
               &GRAM: show. r: *(X) => " / X:X(w=w(X)||w(reg)||w(%ETIQUETTE('e'))). --> %STOP."""
    assert run(network(text), "(r (a b) c)", files=REGISTER) == expected


def test_a_failed_entry_gives_the_input_back_with_a_warning():
    pipeline = build(network("&ENTREE: g: w='z'. r: *(X) => . --> %NUL.")).pipeline(Choices())
    outcome = pipeline.run(read(pipeline, "(r a)"))
    assert outcome.structure.holders[0].first.label.values[0] == "r"
    assert [warning.message for warning in outcome.warnings] == [
        "no path from 'g' reaches %STOP, so the input comes back unchanged"
    ]


def test_the_first_entry_is_the_default():
    grammar = network(f"&GRAM: z. &ENTREE: g. r: {log('g')} --> h. &ENTREE: h. r: {log('h')} --> %STOP.")
    assert (run(grammar, "(r)"), run(grammar, "(r)", entry="h")) == ("(rgh)", "(rh)")


# Swaps and copies


@pytest.mark.parametrize(
    ("arcs", "expected"),
    [
        ("", "(r+ b) (r+ a b)"),
        ("--> %ECHG[1,2].", "(r+ a b) (r+ b)"),
        ("--> %echg[2,1]. --> %ECHG[1,2].", "(r+ b) (r+ a b)"),
        ("--> %ECHG[1,3].", "(r+ a b) (r+ a b) (r+ b)"),
        ("--> %ECR[1,2].", "(r+ b) (r+ b)"),
        ("--> %ECR[2,1].", "(r+ a b) (r+ a b)"),
        ("--> %ECRIMG[1,2].", "(r+ b) (r b)"),
        ("--> %ECHG[1,1]. --> %ECR[2,2].", "(r+ b) (r+ a b)"),
        ("--> %ECRIMG[2,2].", "(r+ b) (r a b)"),
        (f"--> %ECHG[1,2]: {HAS_A}.", "(r+ b) (r+ a b)"),
        (f"--> %ECHG[1,2] !: {HAS_A}.", "(r+ a b) (r+ b)"),
        ("--> %ECHG[1,2]/mark.", "(r+ a b) (r+ b)"),
        ("--> %ECHG[1,2]/dead.", "(r+ b) (r+ a b)"),
        ("--> %ECHG[1,2]. --> dead.", "(r+ a b) (r+ b)"),
        (f"--> %ECHG[1,2]. --> %STOP: {HAS_A}.", "(r+ a b) (r+ b)"),
        ("--> %ECHG[1,2]. --> %NUL.", "(r a b) (r a b)"),
    ],
)
def test_a_swap_or_a_copy_is_done_and_the_next_arc_tried(arcs, expected):
    text = f"""&ENTREE: g. r: {HAS_A} => . {arcs} --> mark.
               &GRAM: mark. r: [1]: *(X) [2]: *(Y) => [1]: " / X:X(w=w(X)||'+'). --> %STOP.
               &GRAM: dead. --> %NUL."""
    assert run(network(text), "(r a b)", dimensions=3 if "3" in arcs else 2) == expected


def test_a_swap_in_a_call_swaps_the_calls_subtrees():
    text = """&ENTREE: g. r(@h;[1]:A[2]:B): [1]: R(*,A) [2]: R(B,*) => [1]: " [2]: ". --> %STOP.
              &GRAM: h. --> %ECHG[1,2]. --> %STOP."""
    assert run(network(text), "(r a b)") == "(r b b) (r a a)"


# One tree a dimension


@pytest.mark.parametrize("mend", ["r: A,B => N(A,B) / N:(w='r').", "r: A,B => ."])
def test_a_dimension_may_be_a_forest_or_empty_until_the_end(mend):
    copy = "--> %ECR[2,1]." if mend.endswith("=> .") else ""
    text = f"&ENTREE: g. r: *(X) => *X*. --> h. &GRAM: h. {mend} {copy} --> %STOP."
    assert run(network(text), "(r a b)", dimensions=2) == "(r a b) (r a b)"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("split: *(X) => *X*.", "rule 'split' leaves dimension 1 with several roots"),
        ("split: *(X) => *X*. --> %ECHG[1,2].", "%ECHG[1,2] leaves dimension 2 with several roots"),
        (
            "split: *(X) => *X*. --> h. --> %STOP. &GRAM: h. cut: [2]: *(X) => [2]: . --> %NUL.",
            "rule 'split' leaves dimension 1 with several roots",
        ),
        (
            "cut: *(X) => . --> h. &GRAM: h(E). s: [2]: *(X) => [2]: *X*. m: [2]: A,B => [2]: A(B).",
            "rule 'cut' leaves dimension 1 empty",
        ),
        (
            'r(@h;A): *(R(A)) => ". --> %STOP. &GRAM: h. cut: *(X) => . --> %ECHG[1,2].',
            "%ECHG[1,2] leaves dimension 2 empty",
        ),
    ],
)
def test_what_left_a_dimension_without_one_tree_is_named(text, message):
    with pytest.raises(SygideError) as caught:
        run(network(f"&ENTREE: g. {text} --> %STOP."), "(r a b)")
    assert f"error: {message}; a dimension must be one tree" in str(caught.value)


@pytest.mark.parametrize(
    ("text", "culprit"),
    [
        ("&ENTREE: g: n=1:-n([1]).", "grammar 'g'"),
        ("&ENTREE: g. &SGRM: 1:-n=1. &FGRM.", "grammar 'g'"),
        ("&ENTREE: g. --> %STOP: X / X: 1:-n=1.", "an arc of grammar 'g'"),
    ],
)
def test_a_fault_outside_a_rule_names_its_grammar(text, culprit):
    with pytest.raises(SygideError, match=culprit):
        run(network(f"{text} --> %STOP."), "(r)")


def test_a_dimension_that_the_run_lacks_is_an_error():
    with pytest.raises(SygideError, match="this uses dimension 3, but the run has only 2"):
        run(network("&ENTREE: g. --> %ECR[1,3]. --> %STOP."), "(r)", dimensions=2)


# Errors. A ^ stands just before the place of each.


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("^&GRAM: g.", "the network has no entry"),
        ("&ENTREE: g. --> %STOP. &GRAM: ^g.", "the grammar 'g' already exists"),
        ("&ENTREE: g(^X).", "the mode must be I"),
        ("&ENTREE: g(I(^2)).", "mode I takes no number"),
        ("&ENTREE: g(U(^0)).", "expected a number of passes, from 1"),
        ("&ENTREE: g(V(^many)).", "expected a number of passes, from 1"),
        ("&ENTREE: g(U,^h).", "unknown grammar 'h'"),
        ("&ENTREE: g(U,g,@^h).", "unknown grammar 'h'"),
        ("&ENTREE: g(U,^[17]:g).", "dimension"),
        ("&ENTREE: g: ^v=1.", "unknown variable 'v'"),
        ("&NOMGRAM: g,^h. &ENTREE: g.", "unknown grammar 'h'"),
        ("^r: X => X. &ENTREE: g.", "this belongs to no grammar"),
        ("^--> g. &ENTREE: g.", "this belongs to no grammar"),
        ("&ENTREE: g. r: X => X. ^r: X => X.", "g already has a rule 'r'"),
        ("&ENTREE: g. --> g. ^r: X => X.", "a grammar's rules come before its arcs"),
        ("&ENTREE: g. ^&FGRM.", "this &FGRM closes no &SGRM"),
        ("&ENTREE: g. ^&FGRM. r: X => X.", "this &FGRM closes no &SGRM"),
        ("&ENTREE: g. ^&SGRM: . r: X => X.", "'&FGRM.' is missing"),
        ("&ENTREE: g. r: X => X. ^&SGRM: . &FGRM.", "close the rules above"),
        ("&ENTREE: g. &SGRM: . &FGRM. ^r: X => X.", "a rule needs its own '&SGRM: .'"),
        ("&ENTREE: g. &SGRM: ^v=1. &FGRM.", "'v'"),
        ("&ENTREE: start. --> ^strat.", "unknown grammar 'strat'; did you mean 'start'?"),
        ("&ENTREE: g. --> g/^h.", "unknown grammar 'h'"),
        ("&ENTREE: g. --> ^stop.", "did you mean '%STOP'?"),
        ("&ENTREE: g. --> %^NULL.", "unknown pseudo-grammar '%NULL'; did you mean '%NUL'?"),
        ("&ENTREE: g. --> %^ECR.", "%ECR needs two dimensions: %ECR[1,2]"),
        ("&ENTREE: g. --> %^STOP[1,2].", "%STOP takes no dimensions"),
        ("&ENTREE: g. --> %ECHG[1,^0].", "dimension"),
        ("&ENTREE: g. --> g: X / ^Y: w='a'.", "the schema has no point 'Y'"),
        ("&ENTREE: g. --> h. ^&GRAMM: h. r: X => X.", "did you mean '&GRAM'?"),
        ("&ENTREE: g. --> %STOP. &FIN. ^&GRAM: h.", "this comes after '&FIN.'"),
        ("&PROC: ^CONDITON. &ENTREE: g.", "expected CONDITION"),
    ],
)
def test_a_wrong_network_is_placed(text, message):
    (problem,) = problems(network(text.replace("^", "") + " --> %STOP."))
    assert problem.startswith(f"g.telesi:2:{text.index('^') + 1}: error: ")
    assert message in problem


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("&ENTREE: g(X,h,k). --> %STOP.", 3),
        ("&ENTREE: g. --> h/k. --> %STOP.", 2),
        ("&ENTREE: g. --> %STOP. &GRAM: (U). &GRAM: (U).", 2),
    ],
)
def test_every_error_is_reported_once(text, count):
    assert len(problems(network(text))) == count


@pytest.mark.parametrize(
    "text",
    [
        "&ENTREE: h.",
        "&ENTREE: g. --> h. &GRAM: h.",
        "&ENTREE: g. r$TRF(h): X => X. &GRAM: h.",
        "&ENTREE: g. --> %STOP/h. &GRAM: h.",
        "&ENTREE: g. r(@h;X): X => X. --> %STOP. &GRAM: h.",
        "&ENTREE: g(U,@h). --> %STOP. &GRAM: h.",
    ],
)
def test_a_grammar_that_is_walked_needs_an_arc(text):
    (problem,) = problems(network(text))
    assert "warning: no arc leaves 'h', so its work is always undone; add '--> %STOP.'" in problem


def test_a_grammar_that_is_only_called_needs_no_arc():
    assert problems(network("&ENTREE: g(U,h). r($h;X): X => X. --> %STOP. &GRAM: h.")) == []
