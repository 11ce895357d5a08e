import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sygide.core.diagnostics import SygideError
from sygide.core.snapshot import FlatTree, Snapshot, snapshot
from sygide.core.source import Source
from sygide.core.variables import Kind
from sygide.formats import FORMATS
from tests.drawing.trees import trees
from tests.formats.helpers import NAMED, define, read_all, write_all


def again(text, definition=None):
    return write_all("bracket", *read_all("bracket", text, definition))


@pytest.mark.parametrize(
    "text", ["(a)", "()", "(a () b)", "( ( (x)) ( (y)))", "(s (n a) v)", r"(X 1\/2 \* -LRB- (SYM \) \u00e9)"]
)
def test_written_forms_come_back(text):
    assert again(text) == text + "\n"


def test_trees_may_span_lines_and_share_them():
    assert again("\r\n( (S\r\n  (N a)\xa0(V (b))) )(c) (\nd e)\n\n") == "( (S (N a) (V b)))\n(c)\n(d e)\n"


def test_each_point_has_its_own_label_and_equal_names_share_their_values():
    [structure] = read_all("bracket", "(r a a)")
    first, second = structure.root().children()
    assert first.label is not second.label
    assert first.label.values is second.label.values
    assert second.state() == (second.label, structure.root(), None, None, first, None)
    assert second.label.origin is None


def test_numbers_and_values_are_parsed():
    assert again("( (+3) ())", define(n=Kind.INTEGER)) == "(0 3 0)\n"
    assert again("(1.50 2)", define(n=Kind.DOUBLE)) == "(1.5 2)\n"
    assert again("(B,a ())", define(k=(Kind.SET, "a b"))) == "(a|b ())\n"


def test_a_line_a_dimension():
    [structure] = read_all("bracket", "(a b)")
    structure = structure.with_dimensions(2)
    assert write_all("bracket", structure) == "(a b)\n(a b)\n"


def test_references_are_written_as_label_numbers_and_no_variable_as_empty_names():
    definition = define(r=Kind.REFERENCE)
    structure = Snapshot(definition, (FlatTree((-1, 0), (1, 2)),), ((2,), (None,))).structure()
    assert FORMATS["bracket"].write(structure, definition.variables[0]) == "(2 ())\n"
    assert FORMATS["bracket"].write(structure, None) == "( ())\n"


def test_escapes():
    [structure] = read_all("bracket", r"(New\_York \[a\] \u{9}\\_)")
    assert [point.label.values[0] for point in structure.points()] == ["New York", "(a)", "\t\\_"]


@settings(derandomize=True, deadline=None)
@given(trees(), st.data())
def test_any_names_survive(parents, data):
    pieces = st.sampled_from([*"()[]\\_ /a\n\xa0\x1b\ufeff", "u{20}", "u{d800}"])
    names = tuple((data.draw(st.lists(pieces, max_size=4).map("".join)),) for _ in parents)
    flat = Snapshot(NAMED, (FlatTree(parents, tuple(range(1, len(parents) + 1))),), names)
    [structure] = read_all("bracket", write_all("bracket", flat.structure()), NAMED)
    assert snapshot(structure) == flat


@pytest.mark.parametrize("text", ["(a " * 10_000 + "b" + ")" * 10_000, "(a" + " b" * 100_000 + ")"], ids=len)
def test_deep_and_wide(text):
    assert again(text) == text + "\n"


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("(a b)\n(c (d e)\n(f g)\n", "in:2:1: error: unbalanced brackets: this tree is never closed; a ')'"),
        ("(a (b (c\n", "in:1:1: error: unbalanced brackets: this tree is never closed; 3 ')' are"),
        ("(a b)\n(c d))\n(f g)\n", "in:2:6: error: unbalanced brackets: this ')' closes nothing"),
        ("(a b)) ((c d)", "in:1:6: error: unbalanced"),
        ("(a b) c)", "in:1:7: error: 'c' is outside any tree"),
        ("hello", "in:1:1: error: 'hello' is outside any tree; a tree starts with '('"),
    ],
)
def test_faults_are_located(text, start):
    with pytest.raises(SygideError) as raised:
        read_all("bracket", text)
    assert str(raised.value).startswith(start)


def test_a_name_that_the_variable_cannot_hold_is_located():
    with pytest.raises(SygideError, match=r"in:2:5: error: 'x' is not a whole number"):
        read_all("bracket", "(1 2)\n(3 (x 4))", define(n=Kind.INTEGER))


def test_two_faults_that_cancel_out_earn_a_warning():
    warnings = []
    read_all("bracket", "(S (a b)\n(S c))\n(S\n(T d))\n", warn=warnings.append)
    assert [str(each.span) for each in warnings] == ["in:2:1"]


def test_units_are_lazy_and_know_their_place():
    units = FORMATS["bracket"].units(Source("in", "\n (S (N New\\_York) (V (naps)))\n(unclosed"))
    unit = next(units)
    assert (unit.title, str(unit.span), unit.text[-4:]) == ("New York naps", "in:2:2", "s)))")


def test_a_long_title_is_cut():
    [unit] = FORMATS["bracket"].units(Source("in", "(a" + " word" * 1000 + ")"))
    assert (len(unit.title), unit.title[-1]) == (200, "…")


def test_a_discarded_tree_leaves_nothing_in_the_next():
    (large,) = read_all("bracket", "(a (b c d) (e f))")
    reused = large.root()
    reused.last.label = reused.label
    large.discard()
    small, other = read_all("bracket", "(x y (z)) (p q)")
    assert small.root() is reused
    assert write_all("bracket", small, other) == "(x y z)\n(p q)\n"
    assert len({point.label for tree in (small, other) for point in tree.points()}) == 5
