import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.cells import cell_len

from sygide.drawing.layout import Box, Direction, Piece, lay_out
from tests.drawing.trees import trees

PARENTS = (-1, 0, 1, 1, 0, 4)
CAPTIONS = [(name,) for name in ("S", "GNP", "the", "owl", "V", "hoots")]
LINES = st.sampled_from(["", "a", "bc", "猫", "e\u0301e\u0301", "a long one", "大きい"])


def picture(layout):
    return ["".join(piece.text for piece in layout.row(y)).rstrip() for y in range(layout.height)]


def test_down():
    assert picture(lay_out(PARENTS, CAPTIONS)) == [
        "       S",
        "   ┌───┴────┐",
        "  GNP       V",
        " ┌─┴──┐     │",
        "the  owl  hoots",
    ]


def test_right():
    assert picture(lay_out(PARENTS, CAPTIONS, Direction.RIGHT)) == [
        "S ─┬─ GNP ─┬─ the",
        "   │       └─ owl",
        "   └─ V ── hoots",
    ]


def test_a_leaf_between_wide_subtrees_stands_in_the_middle():
    names = ["r", "a", "a", "x" * 19, "b", "c", "c", "y" * 19]
    layout = lay_out((-1, 0, 1, 2, 0, 0, 5, 6), [(name,) for name in names])
    assert [layout.box(point).x for point in (1, 4, 5)] == [9, 19, 30]


def test_no_edge_runs_just_under_a_leaf():
    assert picture(lay_out((-1, 0, 0, 2, 2, 2), [(name,) for name in "rabcde"])) == [
        "   r",
        "┌──┴──┐",
        "a     b",
        "   ┌──┼──┐",
        "   c  d  e",
    ]


def test_a_fold_hides_descendants_and_counts_them():
    layout = lay_out(PARENTS, CAPTIONS, Direction.RIGHT, folded={1, 2, 5, 99})
    assert picture(layout) == ["S ─┬─ GNP [+2]", "   └─ V ── hoots"]
    assert [layout.box(point) for point in (1, 2, 99)] == [Box(6, 0, 8, 1), None, None]


def test_a_window_cuts_wide_characters_into_blanks():
    layout = lay_out((-1,), [("x", "大きい")])
    assert layout.row(1, 1, 4) == [Piece(" き ", 0, 1)]
    assert layout.row(1, 4, 5) == [Piece("い", 0, 1), Piece("   ", None, 0)]


@pytest.mark.parametrize("direction", Direction)
def test_nothing_to_draw(direction):
    layout = lay_out((), [], direction)
    assert (layout.width, layout.height, layout.point_at(0, 0)) == (0, 0, None)
    assert layout.row(0, 0, 2) == [Piece("  ", None, 0)]


@settings(derandomize=True, deadline=None)
@given(trees(forest=True), st.sampled_from(Direction), st.sets(st.integers(0, 25), max_size=2), st.data())
def test_every_box_is_drawn_where_it_says_and_rows_fill_their_window(parents, direction, folded, data):
    captions = [tuple(data.draw(st.lists(LINES, max_size=3))) for _ in parents]
    layout = lay_out(parents, captions, direction, folded)
    boxes = {point: box for point in range(len(parents)) if (box := layout.box(point))}
    for y in range(layout.height):
        owners = [piece.point for piece in layout.row(y) for _ in range(cell_len(piece.text))]
        assert len(owners) == layout.width
        for point, box in boxes.items():
            cells = [x for x, owner in enumerate(owners) if owner == point]
            assert cells == (list(range(box.x, box.x + box.width)) if 0 <= y - box.y < box.height else [])
        assert sum(cell_len(piece.text) for piece in layout.row(y, y - 3, 7)) == 7
    assert all(layout.point_at(box.x, box.y) == point for point, box in boxes.items())


@settings(derandomize=True, deadline=None)
@given(trees(forest=True), st.sampled_from(Direction), st.integers(0, 30), st.integers(0, 12))
def test_a_window_shows_what_the_whole_row_does(parents, direction, left, width):
    layout = lay_out(
        parents, [("x" * (1 + n * 7 % 5),) * (1 + n % 2) for n in range(len(parents))], direction
    )
    for y, line in enumerate(picture(layout)):
        assert "".join(piece.text for piece in layout.row(y, left, width)) == line[left:].ljust(width)[:width]


@settings(derandomize=True, deadline=None)
@given(trees())
def test_parents_are_centred_over_their_children(parents):
    layout = lay_out(parents, [("abc",)] * len(parents))
    for parent in set(parents) - {-1}:
        xs = [layout.box(point).x for point, each in enumerate(parents) if each == parent]
        assert xs == sorted(xs)
        assert abs(layout.box(parent).x - (xs[0] + xs[-1]) // 2) <= 1


@pytest.mark.parametrize("direction", Direction)
@pytest.mark.parametrize("parents", [range(-1, 10_000), [-1] + [0] * 100_000], ids=["deep", "wide"])
def test_huge_trees(direction, parents):
    layout = lay_out(parents, [("x",)] * len(parents), direction)
    last = layout.box(len(parents) - 1)
    assert (last.x + 1, last.y + 1) == (layout.width, layout.height)
    assert layout.row(last.y, last.x - 10, 11)[-1] == Piece("x", len(parents) - 1, 0)


def test_neighbours_at_the_same_depth_skip_what_is_folded():
    layout, folded = lay_out(PARENTS, CAPTIONS), lay_out(PARENTS, CAPTIONS, folded=[1])
    assert [layout.beside(point, 1) for point in range(6)] == [None, 4, 3, 5, None, None]
    assert [layout.beside(5, -1), folded.beside(5, -1), folded.beside(2, 1)] == [3, None, None]
