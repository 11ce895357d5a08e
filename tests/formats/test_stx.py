from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sygide.core.diagnostics import SygideError
from sygide.core.snapshot import snapshot
from sygide.core.structure import Label, Point, Structure
from sygide.core.variables import Kind
from tests.formats.helpers import define, read_all, write_all

FIXTURE = (Path(__file__).parent / "fixtures/version-1.stx").read_text()
EVERY = define(
    w=Kind.STRING,
    k=(Kind.EXCLUSIVE, "a b"),
    s=(Kind.SET, "p q r"),
    n=Kind.LONG,
    x=Kind.DOUBLE,
    v=Kind.VECTOR,
    to=Kind.REFERENCE,
)


def test_version_1_opens_whole_with_no_definition():
    (structure,) = read_all("stx", FIXTURE)
    kinds = {it.name: it.kind.value for it in structure.definition.variables}
    assert kinds == {
        "CAT": "EXC",
        "HEAD": "REF",
        "RANK": "ARITHL",
        "FORM": "CHAINE",
        "GENDER": "NEX",
        "SCORE": "DOUBLE",
    }
    flat = snapshot(structure)
    assert [text for _, text in flat.content(2)] == ["de la,(\n", "MAS|FEM", "0.5"]
    assert flat.named == (("last", 3),)
    assert [tree.labels for tree in flat.trees] == [(1, 2, 3), (3,)]
    assert write_all("stx", structure) == FIXTURE.replace("FORM(craie),RANK(-7 )", "RANK(-7 ),FORM(craie)")


def test_lines_may_break_between_any_two_tokens():
    broken = (
        "ELEM\n(\nd\n,\nSTR\n(\n[\n1\n]\n(\n7\n)\n)\n,\nVTQ\n(\n7\n(\ns\n(\np\n,\nr\n)\n,w(\na\\ \n)))\n)"
    )
    assert read_all("stx", broken, EVERY)[0].root().label.values[:3] == ("a ", 0, 0b101)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.lists(
        st.tuples(
            st.text(),
            st.sampled_from([0, 1, 2]),
            st.integers(0, 7),
            st.integers(-9, 9),
            st.floats(allow_nan=False, allow_infinity=False),
            st.binary(max_size=4),
            st.integers(0, 9),
        ),
        min_size=1,
        max_size=8,
    ),
    st.text(),
)
def test_everything_survives_a_round_trip(rows, name):
    structure, labels = Structure(EVERY), [Label(EVERY.null) for _ in rows]
    points = []
    for label, (*values, other) in zip(labels, rows, strict=True):
        label.values = (*values, labels[other] if other < len(rows) else None)
        points.append(Point(label, points[other % len(points)] if points else structure.add_dimension()))
    structure.named[name] = labels[-1]
    structure = structure.with_dimensions(2)
    text = write_all("stx", structure, structure)
    assert [snapshot(it) for it in read_all("stx", text, EVERY)] == [snapshot(structure)] * 2


def test_a_deep_tree_needs_no_recursion():
    text = f"ELEM(d,STR([1]({'1(' * 10_000}1{')' * 10_000})),VTQ(1()))"
    assert read_all("stx", write_all("stx", *read_all("stx", text)))[0].size() == 10_001


def test_an_undeclared_variable_is_dropped_with_a_warning():
    warnings = []
    read_all("stx", "ELEM(d,STR([1](1)),VTQ(1(z(a))))", EVERY, warnings.append)
    assert [(it.span.column, it.message) for it in warnings] == [
        (26, "the values of 'z' are dropped: test has no such variable")
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ELEM(d,STR([1](1(2))),VTQ(1()))", "1:18: error: label 2 is not listed in VTQ"),
        ("ELEM(d,STR([1](1,1)),VTQ(1()))", "1:17: error: expected ')', as a dimension has one root"),
        ("ELEM(d,STR([2](1)),VTQ(1()))", "1:13: error: expected '1'"),
        ("ELEM(d,STR([1](1)),VTQ(1(),1()))", "1:28: error: label 1 is listed twice"),
        ("ELEM(d,STR([1](1)),VTQ(1(k(z))))", "1:26: error: 'z' is not a value of k"),
        ("ELEM(d,STR([1](1)),VTQ(1(to(9 ))))", "1:26: error: to is a reference, but VTQ has no label '9'"),
        ("ELEM(d,STR([1](1)),VTQ(1(", "1:26: error: expected a variable's name, but the file ends"),
        ("ELEM(d,STR([1](1)),VTQ(1())) oops", "1:30: error: expected a structure"),
    ],
)
def test_mistakes_have_a_place(text, message):
    with pytest.raises(SygideError) as raised:
        read_all("stx", text, EVERY)
    assert message in str(raised.value)
