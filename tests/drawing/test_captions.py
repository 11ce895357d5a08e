import pytest

from sygide.core.snapshot import FlatTree, Snapshot
from sygide.core.variables import Definition, Kind, Variable
from sygide.drawing.captions import captions
from sygide.drawing.layout import Direction
from sygide.drawing.text import draw

WORD, COUNT = Variable("w", Kind.STRING, 0), Variable("n", Kind.INTEGER, 1)
DEFINITION = Definition("d", (WORD, COUNT))
TWO = Snapshot(DEFINITION, (FlatTree((-1, 0), (1, 2)), FlatTree((-1,), (2,))), (("a", 0), ("b", 7)))


def test_a_line_a_variable_then_the_numbers():
    assert captions(TWO, 1, [WORD, COUNT]) == [("b", "7", "1-2")]
    assert captions(TWO, 0, []) == [("1-1",), ("2-2",)]
    assert captions(TWO, 1, [], numbers=False) == [("·",)]


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        ("", "·"),
        (" ", "␣"),
        ("\x1b[2J\n", "␛[2J␊"),
        ("\u0301", "◌\u0301"),
        ("x" * 32, "x" * 32),
        ("x" * 33, "x" * 31 + "…"),
        ("猫" * 20, "猫" * 15 + "…"),
    ],
)
def test_values_are_visible_and_short(value, shown):
    flat = Snapshot(DEFINITION, (FlatTree((-1,), (1,)),), ((value, 0),))
    assert captions(flat, 0, [WORD], numbers=False) == [(shown,)]


def test_dimensions_are_headed_when_there_are_several():
    assert list(draw(TWO, [WORD], Direction.RIGHT, numbers=False)) == ["[1]", "a ── b", "", "[2]", "b"]
