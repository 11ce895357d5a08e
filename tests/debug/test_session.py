import pytest

from sygide.debug.inputs import Sentence, Typed
from sygide.debug.moments import Grain, Role
from sygide.debug.session import Cancelled, Session
from sygide.formats import FORMATS


def tree(moment):
    snapshot = moment.snapshot
    return FORMATS["bracket"].write(snapshot.structure(), snapshot.definition.variables[0]).strip()


def walk(recording, grain, forwards=True):
    recording.go_to(0 if forwards else -1)
    moments = []
    while recording.position != (len(recording) - 1 if forwards else 0):
        recording.step(grain, forwards)
        moments.append(recording.moment())
    return moments


@pytest.fixture
def session(project):
    session = Session(project)
    assert session.build().ok
    return session


@pytest.fixture
def recording(session):
    session.run(Sentence("in.ptb"))
    return session.recording


def test_a_run_gives_its_output_and_counts_and_rests_at_its_end(session):
    report = session.run(Sentence("in.ptb", 2))
    assert report.output == "(s CAT CAT)\n"
    assert [(rule.name, count) for rule, count in report.counts] == [("shout", 2), ("wrap", 0)]
    assert session.recording.moment().is_last


def test_steps_by_rule_show_the_tree_before_and_after(recording):
    assert [(moment.description, tree(moment)) for moment in walk(recording, Grain.RULE)] == [
        ("rule shout matches", "(s cat naps)"),
        ("rule shout applied", "(s CAT naps)"),
        ("rule wrap matches", "(s CAT naps)"),
        ("rule wrap applied", "(s CAT (verb naps))"),
        ("result", "(s CAT (verb naps))"),
    ]


def test_steps_back_meet_the_same_moments(recording):
    onwards, back = walk(recording, Grain.RULE), walk(recording, Grain.RULE, forwards=False)
    assert back[-2::-1] == onwards[:-1]
    assert tree(back[-1]) == "(s cat naps)"


def test_steps_by_pass_and_by_grammar(recording):
    assert [moment.description for moment in walk(recording, Grain.PASS)][:3] == [
        "pass 1 of rename: 1 match",
        "pass 2 of rename: no match",
        "pass 1 of grow: 1 match",
    ]
    assert [moment.grammar for moment in walk(recording, Grain.GRAMMAR)] == ["rename", "grow", ""]


def test_a_moment_marks_points_and_places_its_rule(recording):
    before, after = walk(recording, Grain.RULE)[2:4]
    assert {(mark.name, mark.point, mark.role) for mark in before.marks} == {
        ("X", 0, Role.MATCHED),
        ("Y", 2, Role.MATCHED),
    }
    assert {(mark.name, mark.point, mark.role) for mark in after.marks} == {
        ("X", 0, Role.REWRITTEN),
        ("V", 2, Role.NEW),
        ("Y", 3, Role.REWRITTEN),
    }
    assert (after.span.path, after.span.line) == ("tidy.telesi", 7)


def test_the_steps_before_a_fault_can_be_visited(project):
    grammar = project / "tidy.telesi"
    grammar.write_text(grammar.read_text().replace("V:(w='verb')", "V:(n=n(X)+32000+32000)"))
    (project / "d.var").write_text("DEFINIT d. DECLARE node. CHAINE: w. ARITH: n. FIN node. FIN d.")
    session = Session(project)
    report = session.run(Typed("(s cat naps)"))
    assert report.output is None
    assert "wrap" in report.diagnostics[0].message
    assert tree(session.recording.moment()) == "(s CAT naps)"
    assert tree(walk(session.recording, Grain.RULE)[0]) == "(s cat naps)"


def test_a_cancelled_run_leaves_the_last_recording(project):
    stop = []
    session = Session(project, cancelled=lambda: bool(stop))
    session.run(Typed("(s cat)"))
    stop.append(True)
    with pytest.raises(Cancelled):
        session.run(Typed("(t cat)"))
    assert tree(session.recording.moment()) == "(s CAT)"


def test_picking_keeps_within_the_file(session):
    picked = session.pick(Sentence("in.ptb", 99))
    assert (picked.input, picked.count, picked.title) == (Sentence("in.ptb", 2), 3, "cat cat")
    assert session.pick(Sentence("in.ptb", 1)).text == "(s élan runs)"


@pytest.mark.parametrize(
    ("query", "found"), [("", [0, 1, 2]), ("CAT", [0, 2]), ("naps cat", [0]), ("elan", [1]), ("3", [2])]
)
def test_search(session, query, found):
    assert [index for index, _ in session.shelf.open(Sentence("in.ptb")).search(query)] == found


def test_the_trees_before_an_unbalanced_one_stay_usable(session, project):
    (project / "bad.ptb").write_text("(s cat)\n(s (t cat)\n")
    picked = session.pick(Sentence("bad.ptb"))
    assert (picked.count, picked.diagnostics[0].span.line) == (1, 2)
    assert session.run(picked.input).output == "(s CAT)\n"


@pytest.mark.parametrize(
    ("given", "words"),
    [(Typed("cats nap"), "not a tree"), (Typed(" "), "is empty"), (Sentence("gone.ptb"), "cannot read")],
)
def test_bad_input_is_a_diagnostic(session, given, words):
    report = session.run(given)
    assert not report.recorded
    assert words in report.diagnostics[0].message
