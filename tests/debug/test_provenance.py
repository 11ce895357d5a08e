import shutil
from pathlib import Path

import pytest

from sygide.core.diagnostics import SygideError
from sygide.core.snapshot import snapshot
from sygide.debug.inputs import Typed
from sygide.debug.labels import ReadChanges, ReadStore
from sygide.debug.provenance.replay import replay_of
from sygide.debug.provenance.why import WhyOutput, WhyPoint, WhyValue
from sygide.debug.session import Session
from tests.support import VARIABLES, network, rules, write

W, N = 0, 1  # slots
SAMPLES = Path(__file__).parents[2] / "sample_projects"


def ran(root, text, grammar=None, files=None):
    if grammar:
        write(root, {"v.var": VARIABLES, "g.telesi": grammar, **(files or {})})
    session = Session(root)
    assert session.build().ok
    assert session.run(Typed(text)).recorded
    return session


def end(session):
    return len(session.recording) - 1


def told(answer, chain=0):
    return [f"{link.who}: {link.text}" for link in answer.chains[chain].links]


def step_of(session, description):
    return next(step for step, event in session.recording.events() if event.describe() == description)


def word(session, text):
    return dict(WhyOutput().answer(session).further)[text].answer(session)


def test_a_word_leads_back_through_every_stage_to_the_input(glosses):
    session = ran(glosses, "gatos come")
    answer = word(session, "cats")
    assert told(answer)[:3] == [
        "rule several: '' → 'cats'",
        "entry 'cat': form='cat'",
        "rule cat: lemma='cat'",
    ]
    assert "input: “gatos”" in told(answer)
    number = dict(answer.further)["number=many"].answer(session)
    assert told(number) == [
        "rule many: number=many",
        "entry 's': kind=plural",
        "rule stem: lemma='gato'; place=ending; kind=noun",
        "entry 'gato': lemma='gato'; kind=noun",
        "rule open: form='gatos'; place=root",
        "input: “gatos”",
    ]
    rule, entry, *_ = number.chains[0].links
    assert (entry.span.path, entry.span.line) == ("es.dch", 12)
    session.recording.go_to(rule.step)
    assert session.recording.moment().description.startswith("rule many applied")


def test_values_are_followed_through_copies_and_other_labels(tmp_path):
    grammar = network(
        "&ENTREE: a(U). join: S(A,B) => S(A,B) / A:A(<n(S)=1: n=5>; w=w(A)||w(B)). --> b.\n"
        "&GRAM: b(U). twin: S(*,A) => S(A,C) / C:!A. --> %STOP."
    )
    session = ran(tmp_path, "(s x y)", grammar)
    assert told(WhyValue(end(session), 4, W).answer(session)) == [
        "rule twin: copies w='xy' to C",
        "rule join: w='xy'",
        "input: w='x'",
        "input: w='y'",
    ]
    assert told(WhyPoint(end(session), 0, 3).answer(session)) == [
        "rule twin: makes it, as C, with a new label"
    ]
    assert told(WhyValue(0, 2, W).answer(session)) == ["input: w='x'"]


def test_undone_branches_do_not_count_but_can_be_asked_about(tmp_path):
    grammar = network(
        "&ENTREE: a(U). --> b. --> c.\n"
        "&GRAM: b(U). bad: S(A) => S(N(A)) / A:A(w='bad'). --> %NUL.\n"
        "&GRAM: c(U): n=7. good: S(A) => S(A) / A:A(w=w||'!'). --> %STOP."
    )
    session = ran(tmp_path, "(s x)", grammar)
    answer = WhyPoint(end(session), 0, 1).answer(session)
    assert [chain.title for chain in answer.chains] == ["its label"]
    assert told(answer) == ["rule good: w='x!'", "input: w='x'"]
    assert told(WhyValue(end(session), 1, N).answer(session))[0] == "grammar c: n=7"
    inside = WhyPoint(step_of(session, "rule bad applied"), 0, 2).answer(session)
    assert told(inside) == ["rule bad: moves it, as A"]


@pytest.mark.parametrize(
    "result", ["S(A) / A:A(n=n(DICT(A)))", "S(*&DICT(A)*) / S:S(n=0)"], ids=["value", "list"]
)
def test_an_entry_read_by_a_rule_is_a_link(tmp_path, result):
    entries = "&REFER(d,g).\n&CLEX(w).\n&VAL.\n'x': n=4.\n&FIN."
    session = ran(tmp_path, "(s x)", rules(f"r: S(A) => {result}."), {"g.dct": entries})
    answer = WhyValue(end(session), 2, N).answer(session)
    assert told(answer)[-2:] == ["entry 'x': n=4", "input: w='x'"]
    assert str(answer.chains[0].links[-2].span) == "g.dct:4:1"


def test_a_grammar_with_errors_is_not_replayed(project):
    session = ran(project, "(s cat)")
    (project / "tidy.telesi").write_text("&REFER(d,tidy). nonsense")
    session.build()
    with pytest.raises(SygideError, match="has errors"):
        WhyOutput().answer(session)


def test_a_value_planted_in_the_translator_is_found_and_the_replay_is_faithful(tmp_path):
    root = shutil.copytree(SAMPLES / "french_english", tmp_path / "p")
    entries = root / "transfer.dct"
    entries.write_text(entries.read_text("utf-8").replace("en='cat'", "en='hat'"), "utf-8")
    session = ran(root, "Les chats noirs ont bu le lait.")
    links = word(session, "hats").chains[0].links
    planted = next(link for link in links if link.who.startswith("entry") and link.text == "en='hat'")
    assert planted.span.path == "transfer.dct" and "en='hat'" in planted.span.line_text
    assert "“chats”" in [link.text for link in links]
    recording, replay = session.recording, replay_of(session)
    for step in range(0, len(recording), 7):
        again = snapshot(replay.seek(recording.event_number(step)))
        if not again.definition.names.get("(story)"):
            assert again == snapshot(recording.structure_at(step))


def test_changes_registers_and_named_labels_are_those_of_the_step(tmp_path):
    grammar = rules("r: S(A) => S(A) / A:A(w='y'; n(count)=3); @L:%ETIQUETTE('topic')(w='t').")
    formats = "&REFER(d).\n&CONSTANTES.\nfixed: w='f'.\n&REGISTRES.\ncount: n=1."
    session = ran(tmp_path, "(s x)", grammar, {"f.fmt": formats})
    step = step_of(session, "rule r applied")
    assert ReadChanges(step).answer(session) == {2: {W: "x"}, 3: {W: ""}}
    assert ReadChanges(step - 1).answer(session) == {}

    def stored(step):
        shown, labels = ReadStore(step).answer(session)
        return [(it.kind, it.name, shown.values(it.label)[:2], it.changed) for it in labels]

    fixed = ("format", "fixed", ("f", 0), False)
    assert stored(step) == [
        ("named label", "topic", ("t", 0), True),
        ("register", "count", ("", 3), True),
        fixed,
    ]
    assert stored(step - 1) == [("register", "count", ("", 1), False), fixed]


def test_a_copy_of_a_format_leads_to_its_declaration(tmp_path):
    formats = {"f.fmt": "&REFER(d).\n&CONSTANTES.\nfixed: w='f'."}
    session = ran(tmp_path, "(s)", rules("r: S => S(A) / A:#fixed."), formats)
    answer = WhyValue(end(session), 2, W).answer(session)
    assert told(answer) == ["rule r: copies w='f' to A", "format fixed: w='f'"]
    assert str(answer.chains[0].links[1].span) == "f.fmt:3:1"


def test_histories_pass_into_another_definition(tmp_path):
    other = "DEFINIT e. DECLARE a. ARITH: k. FIN a. DECLARE b REFER d. FIN e."
    later = rules("s: *(S) => S / S:S(w=w||'2').").replace("(d,g)", "(e,h)")
    first = rules("r: *(S) => S / S:S(w=w||'1').")
    session = ran(tmp_path, "(x)", first, {"w.var": other, "h.telesi": later})
    answer = WhyValue(end(session), 1, 1).answer(session)
    assert told(answer) == ["rule s: w='x12'", "rule r: w='x1'", "input: w='x'"]
