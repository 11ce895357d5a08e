import pytest

from sygide.debug.inputs import WHOLE, Sentence, Typed
from sygide.debug.moments import Grain
from sygide.debug.session import NO_INPUT, Cancelled, Session


@pytest.fixture
def session(glosses):
    session = Session(glosses)
    assert session.build().diagnostics == ()
    return session


def stops(recording, grain, forwards=True):
    recording.go_to(0 if forwards else -1)
    moments = []
    while True:
        recording.step(grain, forwards)
        if recording.position in (0, len(recording) - 1):
            return moments
        moments.append(recording.moment())


def captions(moment):
    snapshot = moment.snapshot
    return [
        " ".join(snapshot.show(label, variable) for variable in moment.attempts.captions).strip()
        for label in snapshot.trees[0].labels
    ]


def stages(glosses, *tables):
    text = "".join(f"[[stage]]\n{table}\n" for table in tables)
    (glosses / "sygide.toml").write_text(f'var = "lemma"\n{text}')


def test_a_typed_sentence_goes_through_every_stage(session):
    report = session.run(Typed("(sic) gatos mar come mar"))
    assert (report.output, report.writes_text) == ("cats eat\n", True)
    assert report.unknown == (("mar", 2), ("(sic)", 1))
    assert [stage.title for stage in report.stages] == ["OPALE", "TELESI", "AGATE"]


def test_each_stage_keeps_its_own_result(session):
    results = []
    for stage in session.run(Typed("gato")).stages:
        session.recording.go_to(stage.end)
        moment = session.recording.moment()
        lemma = moment.snapshot.definition.names.get("lemma")
        results.append((len(moment.snapshot.trees), moment.snapshot.show(3, lemma), moment.text))
    assert results == [(1, "gato", None), (2, "cat", None), (2, "cat", "cat\n")]


def test_a_text_offers_its_lines_and_its_whole(session):
    assert session.shelf.open(Sentence("lines.txt")).search("") == [
        (WHOLE, "The whole text, as one run"),
        (0, "gatos come"),
        (1, "luna gato mar"),
        (2, "mar sol"),
    ]
    assert session.pick(Sentence("lines.txt", 1)).text == "luna gato mar"
    assert session.run(Sentence("lines.txt", WHOLE)).output == "cats eat cat\n"


def test_a_project_that_runs_by_line_offers_no_whole(session, glosses):
    (glosses / "sygide.toml").write_text('unit = "line"\n')
    assert session.build().diagnostics == ()
    assert session.pick(Sentence("lines.txt", WHOLE)).input.index == 0


def test_a_search_grows_and_shrinks_with_the_reason_for_each_dead_end(session):
    session.run(Typed("comes"))
    onwards = stops(session.recording, Grain.RULE)
    assert [len(captions(moment)) for moment in onwards[:3]] == [2, 4, 6]
    refusal = onwards[2]
    assert captions(refusal) == ["comes", "open 'comes'", "'come'", "stem 's'", "'s'", "many ✗ kind(EC)=noun"]
    assert refusal.description == "rule many refused: kind(EC)=noun fails: kind(EC) is verb"
    assert (refusal.span.path, refusal.span.line, refusal.marks[0].point) == ("es.opale", 12, 5)
    assert stops(session.recording, Grain.RULE, forwards=False)[::-1] == onwards


def test_steps_by_read_show_the_entry(session):
    session.run(Typed("gatos"))
    places = [(it.span.path, it.span.line) for it in stops(session.recording, Grain.READ)]
    assert places == [("es.dch", 5), ("es.dch", 12), ("en.dct", 4)]


def test_steps_by_word_name_each_point_and_the_trace_flags_failures(session):
    session.run(Typed("gatos sol"))
    assert [moment.description for moment in stops(session.recording, Grain.WORD)] == [
        "end of word 'gatos'",
        "end of word 'sol'",
        "end of word 'cat'",
        "word 'sol' has no solution",
    ]
    failures = [line.text for line in session.recording.trace(0, 100) if line.is_failure]
    assert failures == ["word 'sol' has no solution"]


def test_each_word_leads_to_its_search_past_mute_split_and_unknown_words(session):
    end = session.run(Typed("eh mar eh d'gato gato luna")).stages[0].end
    recording = session.recording
    recording.go_to(end)
    words = recording.moment().words
    assert list(words.values()) == ["mar", "d'gato", "gato", "gato", "luna"]
    reached = []
    for point in words:
        recording.go_to(end)
        assert recording.follow(0, point)
        reached.append(recording.position)
    assert reached == [stops(recording, Grain.WORD)[rank].step for rank in (1, 3, 4, 5, 6)]
    recording.go_to(end)
    assert not recording.follow(0, 0)


@pytest.mark.parametrize("dimension", [0, 1])
def test_a_leaf_leads_to_its_generation_and_back(session, dimension):
    _, transfer, generation = session.run(Typed("come gatos")).stages
    recording = session.recording
    recording.go_to(transfer.end)
    assert recording.follow(dimension, 4)
    assert captions(recording.moment()) == ["cat", "look ''", "'cat'", "several ✓ 'cats'"]
    assert recording.follow(0, 2)
    assert recording.moment().span.path == "en.dct"
    assert recording.follow(0, 0)
    assert recording.position == generation.end


def test_a_fault_in_a_search_leaves_its_attempts_on_show(session, glosses):
    (glosses / "sygide.toml").write_text("[limits]\nattempts = 2\n")
    session.build()
    report = session.run(Typed("gatos"))
    assert [(stage.title, stage.end) for stage in report.stages] == [("OPALE", None)]
    assert session.recording.moment().attempts.word == "gatos"


def test_a_census_resumes_unless_the_analysis_has_changed(session, glosses):
    assert session.census("lines.txt", 2).words == (("luna", 1, 1), ("mar", 1, 1))
    with (glosses / "swap.telesi").open("a") as file:
        file.write("\n")
    assert session.census("lines.txt", 1).words == (("mar", 2, 1), ("luna", 1, 1))
    with (glosses / "es.dch").open("a") as file:
        file.write("\n")
    assert session.census("lines.txt", 1).done == 1


def test_a_census_can_be_cancelled(glosses):
    with pytest.raises(Cancelled):
        Session(glosses, cancelled=lambda: True).census("lines.txt", 3)


def test_a_census_goes_on_past_a_fault(glosses):
    (glosses / "sygide.toml").write_text("[limits]\nattempts = 2\n")
    census = Session(glosses).census("lines.txt", 3)
    assert (census.failed, len(census.words)) == ((0,), 2)


def test_files_are_written_only_on_request_and_a_pipeline_may_need_no_input(session, glosses):
    stages(glosses, 'kind = "opale"\ngrammar = "es"', 'kind = "write_structure"\nfile = "kept.json"')
    assert session.build().diagnostics == ()
    session.run(Typed("gato"))
    assert not (glosses / "kept.json").exists()
    session.run(Typed("gato"), writes=True)

    stages(
        glosses,
        'kind = "read_structure"\nfile = "kept.json"',
        'kind = "telesi"\ngrammar = "swap"',
        'kind = "telesi"\ngrammar = "swap"',
        'kind = "agate"\ngrammar = "en"',
    )
    assert not session.build().needs_input
    report = session.run(NO_INPUT)
    assert report.output == "cat\n"
    assert [stage.title for stage in report.stages] == ["file", "swap", "swap 2", "AGATE"]
