import pytest

from sygide.core.variables import Definition, Kind, Variable

LEFT = Variable("left", Kind.SET, 0, values=("a", "b"))
RIGHT = Variable("right", Kind.SET, 0, values=("b", "c"), offset=2)
BOTH = Variable("both", Kind.SET, 0, values=("a", "b", "b", "c"), parts=(LEFT, RIGHT))
CATEGORY = Variable("cat", Kind.EXCLUSIVE, 0, values=("noun", "verb"))


def plain(kind):
    return Variable("x", kind, 0)


@pytest.mark.parametrize(
    ("variable", "text", "value"),
    [
        (plain(Kind.STRING), "", ""),
        (plain(Kind.POTENTIAL), "a|b", "a|b"),
        (plain(Kind.INTEGER), "-32766", -32766),
        (plain(Kind.LONG), "70000", 70000),
        (plain(Kind.FLOAT), "0.1", 0.10000000149011612),
        (plain(Kind.DOUBLE), "2", 2.0),
        (plain(Kind.REFERENCE), "", None),
        (CATEGORY, "verb", 0b10),
        (BOTH, "a|right->b", 0b101),
        (RIGHT, "b|c", 0b1100),
    ],
)
def test_show_and_parse_are_inverses(variable, text, value):
    assert (variable.parse(text), variable.show(value)) == (value, text)


@pytest.mark.parametrize(
    ("variable", "text", "words"),
    [
        (plain(Kind.INTEGER), "32766", "from -32766 to 32765"),
        (plain(Kind.LONG), "1_0", "not a whole number"),
        (plain(Kind.DOUBLE), "nan", "not a number"),
        (plain(Kind.FLOAT), "1e40", "too large"),
        (plain(Kind.REFERENCE), "1", "is a reference"),
        (CATEGORY, "nuon", "did you mean 'noun'"),
        (CATEGORY, "x", "its values are noun and verb"),
    ],
)
def test_what_cannot_be_parsed_is_explained(variable, text, words):
    with pytest.raises(ValueError, match=words):
        variable.parse(text)


def test_parts():
    assert (RIGHT.mask, list(BOTH.with_parts())) == (0b1100, [BOTH, LEFT, RIGHT])


def test_a_definition():
    link, count = Variable("link", Kind.REFERENCE, 0, "one"), Variable("x", Kind.INTEGER, 1, "one")
    word = Variable("x", Kind.STRING, 2, "two")
    definition = Definition("d", (link, count, word))
    assert (definition.null, definition.reference_slots) == ((None, 0, ""), (0,))
    assert [definition.title(each) for each in definition.variables] == ["link", "one->x", "two->x"]
    assert definition.default_variable() is word
    assert Definition("d", (link, count)).default_variable() is count
    assert Definition("d", (link,)).default_variable() is None
