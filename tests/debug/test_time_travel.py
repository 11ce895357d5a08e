import random
import shutil
from pathlib import Path

import pytest

from sygide.core.diagnostics import SygideError
from sygide.core.snapshot import snapshot
from sygide.debug.breakpoints import Breakpoint, Continue, MakeBreakpoint
from sygide.debug.inputs import Sentence, Typed
from sygide.debug.network import ReadNetwork
from sygide.debug.requests import ReadTrace, Stride
from sygide.debug.session import Session

INPUT = Sentence("in.ptb")


def started(root, input_=INPUT, capacity=None):
    session = Session(root)
    session.capacity = capacity or session.capacity
    report = session.build()
    assert report.ok, report.diagnostics
    assert session.run(input_ or Sentence(report.inputs[0])).output
    return session


@pytest.fixture
def detour(tmp_path):
    return shutil.copytree(Path(__file__).parent / "fixtures/detour", tmp_path / "detour")


@pytest.fixture
def session(detour):
    return started(detour)


def lines(session):
    return [line.text for line in session.recording.trace(0, len(session.recording))]


def go(session, text):
    session.recording.go_to(lines(session).index(text))
    return session.recording.position


def here(session):
    return session.recording.moment().description


def hits(session, *points):
    """Those met onwards, which must be those met on the way back."""
    onwards, back = [], []
    while hit := Continue(points, afresh=not onwards).answer(session):
        onwards.append((hit.step, here(session), hit.detail))
    while hit := Continue(points, forwards=False).answer(session):
        back.append((hit.step, here(session), hit.detail))
    assert back[::-1] == onwards
    return [hit[1:] for hit in onwards]


def random_tree(chance):
    trees = [chance.choice(["cat", "naps", "np", "dog"]) for _ in range(chance.randint(2, 9))]
    while len(trees) > 1:
        start, size = chance.randrange(len(trees)), chance.randint(1, 3)
        trees[start : start + size] = [
            f"({chance.choice(['np', 's'])} {' '.join(trees[start : start + size])})"
        ]
    return trees[0]


def check_any_order(session, chance):
    """The truth is what a run with no recording shows its listener."""
    pipeline, truth, shown = session.pipeline(), [], []

    def listen(event):
        shown[:] = [getattr(event, "structure", None) or shown[0]]
        truth.append(snapshot(shown[0]))

    pipeline.run(pipeline.read(session.unit.format, session.unit), listen)
    recording, back = session.recording, list(range(len(truth)))[::-1]
    for number in back + chance.choices(back, k=15):
        recording.go_to(step := recording.step_of(number))
        moment = recording.moment()
        assert recording.event_number(step) == number
        assert moment.snapshot.trees == truth[number].trees
        first = 1 if moment.attempts else 0  # The recording writes the word on a search's root.
        assert moment.snapshot.labels[first:] == truth[number].labels[first:]
        assert len(recording.held) <= session.capacity * 5 // 4


@pytest.mark.parametrize("capacity", [None, 8])
def test_stepping_back_restores_exactly_the_earlier_structure(detour, capacity):
    session = started(detour, capacity=capacity)
    for seed in range(25):
        chance = random.Random(seed)
        assert session.run(Typed(random_tree(chance))).output
        check_any_order(session, chance)


@pytest.mark.parametrize("capacity", [None, 12])
def test_it_does_so_through_opale_and_agate(glosses, capacity):
    check_any_order(started(glosses, None, capacity), random.Random(0))


@pytest.mark.parametrize(
    ("start", "stride", "end"),
    [
        ("rule open applied", Stride("into"), "grammar inner (U), called by rule open"),
        ("rule open applied", Stride("over"), "rule mark matches"),
        ("rule mark matches", Stride("over", False), "rule open applied"),
        ("rule shout matches", Stride("out"), "rule mark matches"),
        ("rule shout applied", Stride("out", False), "rule open applied"),
        ("rule poke matches", Stride("out"), "start --> last"),
        ("rule wrap applied", Stride("out"), "result"),
    ],
)
def test_strides(session, start, stride, end):
    go(session, start)
    stride.answer(session)
    assert here(session) == end


def test_abandoned_branches_and_tests_are_marked_and_can_be_entered(session):
    undone = ReadTrace(0, 99, "Undone APPLIED").answer(session)
    assert [line.text for line in undone] == ["rule spoil applied", "rule poke applied"]
    session.recording.go_to(undone[0].step)
    moment = session.recording.moment()
    assert moment.is_undone and "junk" in {values[0] for values in moment.snapshot.labels}
    go(session, "rule wrap matches")
    assert not session.recording.moment().is_undone


@pytest.mark.parametrize("capacity", [None, 8])
def test_breakpoints_are_met_in_both_directions(detour, capacity):
    session = started(detour, capacity=capacity)
    assert hits(session, Breakpoint("rule", "shout", "inner"), Breakpoint("grammar", "doomed")) == [
        ("rule shout matches", ""),
        ("grammar doomed (U)", ""),
    ]
    assert hits(session, Breakpoint("condition", "X / X: w='CAT'")) == [
        ("rule shout applied", "present 1×"),
        ("grammar doomed undone: it reached %NUL", "present 1×"),
    ]
    assert hits(session, Breakpoint("variable", "note")) == [
        ("rule open applied", "'' → 'seen'"),
        ("rule mark applied", "'' → 'verb'"),
    ]


def test_a_breakpoint_on_one_points_variable(session):
    session.recording.go_to(0)
    point = MakeBreakpoint("variable", "w", (0, 2)).answer(session)
    assert [detail for _, detail in hits(session, point)] == [
        "'cat' → 'CAT'",
        "'CAT' → 'spoilt'",
        "'spoilt' → 'CAT'",
    ]


@pytest.mark.parametrize("request_", [MakeBreakpoint("variable", "nte"), MakeBreakpoint("condition", "X(")])
def test_a_mistaken_breakpoint_is_refused(session, request_):
    with pytest.raises(SygideError):
        request_.answer(session)


def test_searches_have_breakpoints_strides_and_a_stack(glosses):
    session = started(glosses, None)
    recording = session.recording
    for stage in (it for it in recording.stages() if it.searches):
        step = next(it for it in range(stage.start, stage.end) if recording.chronicle[it].detail == "applied")
        rule = recording.chronicle[step].rule
        recording.go_to(step - 1)
        assert Continue((Breakpoint("rule", rule.name, rule.grammar),)).answer(session).step == step
        stack = ReadNetwork(step).answer(session).stack
        assert stack[0].step == step and stack[-1].text.startswith("word ")
        Stride("out", False).answer(session)
        assert recording.position == stack[1].step


def test_a_variable_is_watched_in_searches_too(glosses):
    session = started(glosses, None)
    recording = session.recording
    names = [it.name for it in recording.structure_at(1).definition.variables[:-3]]
    hit = Continue(tuple(Breakpoint("variable", name) for name in names), afresh=True).answer(session)
    assert recording.moment().attempts and recording.chronicle[hit.step].detail == "applied"
    assert hit.detail.startswith("'' → ") or hit.detail.startswith("'0' → ")


def test_after_a_change_the_run_resumes_at_the_same_place(session, detour):
    before, file = go(session, "rule wrap matches"), detour / "detour.telesi"
    file.write_text(file.read_text().replace("--> doomed.\n", ""))
    session.build()
    assert session.resume(INPUT).resumed
    assert here(session) == "rule wrap matches" and session.recording.position < before
    file.write_text(file.read_text().replace("Y: w='naps'", "Y: w='runs'"))
    session.build()
    assert session.resume(INPUT).resumed is False
    assert here(session) == "result"


def test_the_network_tells_the_path_the_refusals_and_the_stack(session):
    view = ReadNetwork(go(session, "rule wrap matches")).answer(session)
    assert [frame.text for frame in view.path] == ["start", "last"]
    assert {it.name: it.state for it in view.grammars} == {
        "start": "visited",
        "inner": "visited",
        "never": "unreached",
        "doomed": "undone",
        "probe": "undone",
        "last": "current",
    }
    assert [(arc.target, arc.note) for arc in view.grammars[0].arcs] == [
        ("never", "refused: its schema is absent"),
        ("doomed", "taken, then undone"),
        ("last", "taken"),
        ("inner", "called"),
    ]
    view = ReadNetwork(go(session, "rule shout matches")).answer(session)
    assert [frame.text for frame in view.stack] == [
        "rule shout matches in inner",
        "rule open applied in start",
    ]
    assert [it.state for it in view.grammars[:2]] == ["calling", "current"]
    view = ReadNetwork(go(session, "rule poke matches")).answer(session)
    assert [frame.text for frame in view.stack] == ["rule poke matches in probe", "grammar start (U)"]
    view = ReadNetwork(go(session, "rule spoil applied")).answer(session)
    assert [arc.state for arc in view.grammars[0].arcs[:3]] == ["refused", "taken", "untried"]
