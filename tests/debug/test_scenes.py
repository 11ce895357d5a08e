import base64
import json
import pickle
import re
import zlib

import pytest

from sygide.core.events import StageFinished, StageStarted, Stepped
from sygide.core.scenes import Cell, Marked, Scene, View, ViewLine
from sygide.core.structure import Label, Point, Structure
from sygide.core.variables import Definition, Kind, Variable
from sygide.debug.breakpoints import Breakpoint, Continue
from sygide.debug.inputs import Typed
from sygide.debug.moments import Grain, Mark, Role
from sygide.debug.page.request import WritePage
from sygide.debug.recording import Recording
from sygide.debug.session import Session
from sygide.debug.views import ReadViews, views_at
from sygide.debug.why.requests import WhyNot

GRAMMAR = """S -> NP VP, NP.n = VP.n, S.topic = NP.head;
NP -> NP:A and NP:B, NP.n = pl, NP.head.left = A.head, NP.head.right = B.head;
NP -> tea, NP.n = sg, NP.head = tea;
VP -> cool, VP.n = pl;
"""
TWO, WRONG = Typed("tea and tea and tea cool"), Typed("tea cool")


@pytest.fixture
def session(tmp_path):
    (tmp_path / "g.ratp").write_text(GRAMMAR)
    session = Session(tmp_path)
    assert session.build().ok
    return session


def text_of(view):
    return "\n".join("".join(cell.text for cell in line.cells) for line in view.lines)


def names(moment):
    return [moment.snapshot.values(label)[0] for label in moment.snapshot.trees[0].labels]


def test_steps_show_their_scenes_both_ways_even_beyond_the_window(session):
    session.run(TWO)
    recording, seen = session.recording, []
    for step in range(len(recording)):
        recording.go_to(step)
        seen.append(names(recording.moment()))
    assert ["NP", "tea"] in seen
    assert seen[-1][0] == "S"
    session.capacity = 4
    session.run(TWO)
    for step in reversed(range(len(seen))):
        session.recording.go_to(step)
        assert names(session.recording.moment()) == seen[step]


def test_a_reading_is_kept_until_the_input_changes(session):
    first, last = session.run(TWO), session.run(TWO, reading=9)
    assert (first.readings, first.reading, last.reading) == (2, 0, 1)
    assert first.output != last.output
    assert {mark.role for mark in session.recording.moment().marks} == {Role.DIFFERENT}
    assert session.resume(TWO).output == last.output
    assert session.run(Typed("tea and tea and tea and tea cool")).reading == 0


def test_views_follow_the_selection_and_lead_to_steps(session):
    session.run(TWO)
    features, chart = pickle.loads(pickle.dumps(ReadViews().answer(session)))
    assert "topic" in text_of(features)
    assert "topic" not in text_of(ReadViews((0, 1)).answer(session)[0])
    assert session.recording.chronicle[chart.lines[1].event].text == "NP -> tea makes “tea”"


def test_a_rejection_is_explained_and_its_failure_is_a_stop(session):
    report = session.run(WRONG)
    assert report.readings == 0
    assert report.output == report.rejection[0].text + "\n"
    hit = Continue((Breakpoint("rule", "S -> NP VP", "g"),), afresh=True).answer(session)
    assert session.recording.trace(hit.step, 1)[0].is_failure
    assert "Why" in [view.title for view in ReadViews().answer(session)]
    answer = WhyNot(session.built.rules[0]).answer(session)
    assert "sg" in " ".join([answer.headline, *(line.text for line in answer.lines)])


def test_a_save_resumes_at_the_same_step(session, tmp_path):
    session.run(TWO)
    session.recording.go_to(0)
    session.recording.step(Grain.RULE)
    session.recording.step(Grain.RULE)
    said = session.recording.moment().description
    (tmp_path / "g.ratp").write_text(GRAMMAR + "Drink -> tea;\n")
    session.build()
    assert session.resume(TWO).resumed
    assert session.recording.moment().description == said


def test_generation_gives_readings(session):
    assert session.run(Typed("?- generate 3 NP"), reading=1).readings == 3
    assert names(session.recording.moment()).count("tea") == 2


def test_a_page_holds_the_views(session, tmp_path):
    page = WritePage(tmp_path, session.run(WRONG), ()).answer(session)
    data = json.loads(zlib.decompress(base64.b64decode(re.search(r'stream">([^<]*)', page)[1])))
    assert [title for title, _ in data["steps"][-1]["views"]] == ["Features", "Why", "Chart"]


def test_a_scene_may_mark_the_stages_own_trees_and_counts_events_from_its_stage():
    structure = Structure(Definition("d", (Variable("name", Kind.STRING, 0, "node"),)))
    point = Point(Label(("a",)), structure.add_dimension())
    figure = View("Figure", [ViewLine((Cell("pivot"),), event=1)])
    scene = Scene(None, [Marked(point, "X", "matched")], lambda _: [figure])
    recording = Recording(structure)
    for language in ("first", "second"):
        recording.listen(StageStarted("g", None, 0, structure, language))
        recording.listen(Stepped("a pass", None, 0, lambda: scene, grain="pass"))
        recording.listen(StageFinished("g", None, 0, structure, language))
    recording.finish(structure)
    recording.step(Grain.PASS, forwards=False)
    assert recording.moment().marks == (Mark(0, 0, "X", Role.MATCHED),)
    assert views_at(recording, recording.position)[0].lines[0].event == recording.position == 4
