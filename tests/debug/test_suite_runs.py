from sygide.debug.session import Session
from sygide.debug.suite_runs import Accept, ListCases, RunCases, Scoreboard
from tests.support import VARIABLES, rules, write

SUITE = "> (s a)\n= (s A)\n\n> (s b)\n= (s B)\n\n> (s c)\n"


def rerun(root, board, word):
    """Gives the inputs in the order in which they ran, each with its standing."""
    write(root, {"g.telesi": rules(f"r: X / X: w='{word}' => X / X:X(w='{word.upper()}').")})
    session = Session(root)
    trials = board.start(ListCases().answer(session)[0])
    for trial in trials:
        board.record(trial.key, *RunCases((trial,)).answer(session))
    return [f"{it.case.title[3]} {board.scores[it.key].standing.value}" for it in trials]


def test_cases_are_followed_from_run_to_run(tmp_path):
    write(tmp_path, {"v.var": VARIABLES, "t.suite": SUITE})
    board = Scoreboard()
    assert rerun(tmp_path, board, "a") == ["a passing", "b failing", "c new"]
    write(tmp_path, {"t.suite": f"> (s d)\n= (s d)\n\n{SUITE}"})
    assert rerun(tmp_path, board, "b") == ["d passing", "b mended", "c new", "a broke"]
    assert rerun(tmp_path, board, "b") == ["a broke", "c new", "d passing", "b passing"]


def test_accepting_spares_a_case_edited_since_it_ran(tmp_path):
    write(tmp_path, {"v.var": VARIABLES, "t.suite": SUITE})
    board = Scoreboard()
    rerun(tmp_path, board, "a")
    edited = "> (s z)\n\n" + SUITE.replace("(s B)", "(s mine)")
    write(tmp_path, {"t.suite": edited})
    assert Accept({key: it.result for key, it in board.scores.items()}).answer(Session(tmp_path)) == 1
    assert (tmp_path / "t.suite").read_text() == edited + "= (s c)\n"
