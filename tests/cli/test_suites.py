from pathlib import Path

import pytest

from tests.support import VARIABLES, rules, write

RULES = """hit: X / X: w='k' => X / X:X(w='hit').
idle: X / X: w='never' => X.
crash: X / X: w='boom' => X / X:X(n=1:-n(X))."""
FIXTURE = Path(__file__).parents[1] / "workspace/fixtures/suite-1.suite"


@pytest.fixture
def suite(call):
    write(".", {"v.var": VARIABLES, "g.telesi": rules(RULES)})
    return Path("tests.suite")


def test_a_version_1_suite_passes_and_shows_coverage(call, suite):
    suite.write_bytes(FIXTURE.read_bytes())
    status, out, _ = call("test .")
    assert status == 0
    assert out.splitlines() == [
        "Coverage: 1 of 3 rules applied.",
        "  g.telesi:4:1: idle never applied",
        "  g.telesi:5:1: crash never applied",
        "4 cases: 3 passed, 1 skipped",
    ]


def test_a_failure_shows_its_place_and_a_diff(call, suite):
    suite.write_text("> (p k)\n= (p hot)\n> (p m)\n\n> (boom)\n= (boom)\n\n> (p\n")
    status, out, err = call("test .")
    assert status == 1
    assert out.startswith("tests.suite:1:1: failed: (p k)\n  - (p hot)\n  ?     ^\n  + (p hit)\n")
    assert out.endswith("4 cases: 1 failed, 1 new, 2 stopped by an error\n")
    assert "in rule 'crash': division by zero" in err
    assert "tests.suite:8:1: error:" in err


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_accept_touches_only_the_outputs_that_ran(call, suite, encoding, line_end):
    def saved(first, last):
        text = f"# é\n> (q k)\n= old\n\n\n> (p k)  \n{first}\n# why\n\n@ skip\n> (p k k)\n= old\n\n> (p boom)\n= old\n\n> (p é){last}"
        return text.replace("\n", line_end).encode(encoding)

    suite.write_bytes(saved("= old\n= older", ""))
    status, out, _ = call("test . --accept -k (p")
    assert (status, out.splitlines()[-1]) == (1, "4 cases: 1 stopped by an error, 1 skipped, 2 recorded")
    assert suite.read_bytes() == saved("= (p hit)", "\n= (p é)")


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("(p k)\n", "tests.suite:1:1: error: a line starts with"),
        ("> (p k)\n\n= (p hit)\n", "tests.suite:3:1: error: an expected output comes after its input"),
        ("@ skpi\n> (p k)\n", "did you mean 'skip'?"),
        ("@ to=nothing\n> (p k)\n", "write to=bracket"),
        ("sygide suite 2\n> (p k)\n", "needs a newer sygide"),
        ("", "there is no case"),
    ],
)
def test_a_faulty_suite_is_left_alone(call, suite, text, problem):
    suite.write_text(text)
    status, _, err = call("test . --accept")
    assert (status, suite.read_text()) == (1, text)
    assert problem in err
