import pytest

from sygide.core.source import Source
from sygide.debug.transfer.requests import DrawApplication, ListLosses
from sygide.debug.transfer.written import rule_at
from tests.debug.test_provenance import ran, step_of
from tests.support import network, rules


def bracketed(sketch, parent=-1):
    points = [index for index, its in enumerate(sketch.parents) if its == parent]
    return " ".join(
        sketch.items[it].caption[0] + (f"({inner})" if (inner := bracketed(sketch, it)) else "")
        for it in points
    )


def drawn(transfer):
    return [" => ".join(map(bracketed, pair)) for pair in transfer.pairs]


@pytest.mark.parametrize(
    ("rule", "pictures", "losses"),
    [
        ("S(*,A,V(*)) => S(V(A))", ["S(A(a) b V c) => S({b} V(A({a})) {c})"], []),
        (
            "S(C(*)) => T(*S<C,>*,C) / T:S",
            ["S(a C b) => +T([b] C)"],
            ["list a, the children of S before C, is dropped"],
        ),
        (
            "A(*),B => A",
            ["A a B(b) => A {a}"],
            ["point B is dropped", "list b, the children of B, is dropped"],
        ),
        ('S(%A) => "', ["S(a %A(b) c) => S([a] %A([b]) [c])"], []),
        ("[1]: A [2]: B => [1]: A(*[2]:!B*)", ["A(a) => A({a} [!b])", "B(b) => (unchanged)"], []),
    ],
)
def test_a_rule_is_drawn_with_its_written_and_generated_lists(rule, pictures, losses):
    transfer = rule_at(Source("g.telesi", rules(f"r: {rule}.")), 3, 4)
    assert (drawn(transfer), list(transfer.losses)) == (pictures, losses)


def test_only_the_rule_under_the_cursor_is_read():
    source = Source("g.telesi", rules("  a: S(A => S.\n  b: S => S. c: S => T(*X*)."))
    assert rule_at(source, 2, 1) is None
    assert rule_at(source, 3, 1).fault
    assert rule_at(source, 4, 1).title == "rule b"
    assert "no point 'X'" in rule_at(source, 4, 16).fault


@pytest.mark.parametrize(
    ("rule", "picture", "losses"),
    [
        (
            "S(C) / C: w='if' => T(*S<C,>*,C) / T:S",
            "S:s(a:we a:VP C:if b:so) => +T:s(b:so C:if)",
            ["list a is dropped: 2 trees, we (VP go far)"],
        ),
        (
            "S(C) / C: w='if' => T(*!S*) / T:S",
            "S:s(a:we a:VP C:if b:so) => +T:s(a′:we a′:VP b′:so)",
            ["point C, “if”, is dropped"],
        ),
        (
            "*(S?(Q)) / Q: w='far' => T(Q,*S<,Q>*,*S<Q,>*) / T:S",
            "S:s(a:we VP(b:go Q:far) c:if c:so) => +T:s(Q:far a:we VP(b:go) c:if c:so)",
            [],
        ),
    ],
)
def test_an_application_shows_where_each_list_went(tmp_path, rule, picture, losses):
    session = ran(tmp_path, "(s we (VP go far) if so)", rules(f"r: {rule}."))
    step = step_of(session, "rule r applied")
    for each in (step - 1, step):
        transfer = DrawApplication(each).answer(session)
        assert (drawn(transfer), list(transfer.losses)) == ([picture], losses)
    assert DrawApplication(step + 1).answer(session) is None


def test_the_losses_of_a_run_leave_out_undone_branches(tmp_path):
    grammar = network(
        "&ENTREE: a(U). --> b. --> c.\n"
        "&GRAM: b(U). undone: *(S) => T. --> %NUL.\n"
        "&GRAM: c(U). kept: *(S(*,A)) => T(A). --> %STOP."
    )
    session = ran(tmp_path, "(s x y)", grammar)
    (loss,) = ListLosses().answer(session)
    assert (loss.step, loss.rule.name, loss.trees) == (
        step_of(session, "rule kept applied"),
        "kept",
        "1 tree, y",
    )
