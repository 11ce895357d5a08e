import re

import pytest

from sygide.core.names import NAME_PATTERN, Names, listed, suggestion


def test_a_name_matches_exactly_or_by_its_only_match_ignoring_case():
    names = Names([("cat", 1), ("CAT", 2), ("Été", 3)])
    assert [names.get(name) for name in ("cat", "CAT", "Cat", "e\u0301te\u0301", "x")] == [
        1,
        2,
        None,
        3,
        None,
    ]
    assert (names.declares("Été"), names.declares("été")) == (True, False)
    assert (list(names), names.values()) == (["cat", "CAT", "Été"], [1, 2, 3])


def test_messages_for_names_not_found():
    names = Names([("cat", 1), ("CAT", 2), ("gender", 3)])
    assert names.unknown("variable", "Cat") == "the variable 'Cat' is ambiguous: it could be cat or CAT"
    assert names.unknown("variable", "gendre") == "unknown variable 'gendre'; did you mean 'gender'?"


def test_suggestions_ignore_accents_and_case_and_are_not_far_fetched():
    assert suggestion("ELEVE", ["élève", "école"]) == "; did you mean 'élève'?"
    assert suggestion("tense", ["number"]) == ""


def test_listed():
    assert [listed("abc"[:count]) for count in range(4)] == ["", "a", "a and b", "a, b and c"]
    assert listed("abcde", "or", most=3) == "a, b or 3 more"


@pytest.mark.parametrize(
    ("text", "name"),
    [("a_1(", "a_1"), ("e\u0301t ", "e\u0301t"), ("हिंदी.", "हिंदी"), ("l’a", "l"), ("a\xa0b", "a")],
)
def test_names_are_letters_and_marks_of_any_script(text, name):
    assert re.match(NAME_PATTERN, text)[0] == name
