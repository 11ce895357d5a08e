"""Stages, and the files that they and their grammars use."""

import os
import struct
from pathlib import Path

import pytest

from sygide.cli.main import main
from sygide.sygmart.files import Access
from sygide.workspace.build import Builder
from sygide.workspace.pipeline import Choices
from tests.support import VARIABLES, network, problems, read, rules, run, write

TEXT_TO_TEXT = {
    "v.var": VARIABLES,
    "f.fmt": "&REFER(d). &REG-COM. box: .",
    "words.dch": "&REFER(d,words). &MORPHE.",
    "words.opale": "&REFER(d,words). &INIT(all). &REGLES. all: / w=CHAINE(CC) / TCHAINE(0,*,''). &FIN.",
    "out.agate": "&REFER(d,out). &INIT(say). &REGLES. say: // TCHAINE(CC,0,*,w||'!'); HALT. &FIN.",
}
LOG = "&PROC: SORTIE: log(box,w)."


@pytest.fixture
def sygide(tmp_path, monkeypatch, capsys):
    """Runs the project in a folder that has a secret beside it."""
    write(
        tmp_path, {"secret.ptb": "(secret)", "project/in.txt": "un deux\ntrois\n", "project/in.ptb": "(p k)"}
    )
    monkeypatch.chdir(tmp_path / "project")

    def run_project(files, *arguments):
        write(".", {"v.var": VARIABLES, "f.fmt": TEXT_TO_TEXT["f.fmt"], **files})
        return main(["run", ".", *arguments]), *capsys.readouterr()

    return run_project


def test_a_version_1_manifest_with_stages(sygide):
    manifest = Path(__file__).with_name("fixtures").joinpath("manifest-1-stages.toml").read_text()
    grammar = rules("r: [2]: *(0(1,2)) => 0(2,1) // w(box)='swapped'; log.", preamble=LOG)
    found = sygide({**TEXT_TO_TEXT, "g.telesi": grammar, "sygide.toml": manifest}, "in.txt")
    assert found == (0, "deux!! un!!\ntrois!!\n", "")
    assert Path("log/in.txt").read_text() == "swapped"
    again = "[[stage]]\nkind='read_structure'\nfile='saved/in.json'\n[[stage]]\nkind='agate'"
    assert sygide({"sygide.toml": again}) == (0, "trois!\n", "")


def test_the_inferred_pipeline_and_its_default_outputs(sygide):
    assert sygide(TEXT_TO_TEXT, "in.txt")[1] == "un! deux! trois!\n"
    assert sygide({}, "in.ptb")[1] == "k!\n"
    assert sygide({}, "in.txt", "--to", "bracket")[1] == "( ( (un)) ( (deux)) ( (trois)))\n"
    assert "3-3" in sygide({"sygide.toml": "[[stage]]\nkind='opale'"}, "in.txt")[1]
    assert sygide({"in.txt": "b a b"}, "in.txt", "-i")[2].split()[-6:] == [
        "unknown",
        "words",
        "2",
        "b",
        "1",
        "a",
    ]


def test_dimensions_are_dropped_or_repeated_in_a_circle_between_stages():
    stage = "[[stage]]\nkind='telesi'\ngrammar='{}'\ndimensions={}\n"
    files = {"h.telesi": rules("").replace(",g)", ",h)")}
    for count, expected in [(1, "(p k)"), (5, "(p k) (p) (p k) (p) (p k)")]:
        files["sygide.toml"] = stage.format("g", 2) + stage.format("h", count)
        assert run(rules("r: [2]: X(*) => ."), "(p k)", files=files) == expected


@pytest.mark.parametrize(("mode", "expected"), [("merge", "(oldnew)\n"), ("replace", "(old)\n")])
def test_named_labels_are_saved_and_read(sygide, mode, expected):
    grammar = network(
        "&ENTREE: old(U). a: *(X) => X / @L:%ETIQUETTE('a')(w='old'). --> %STOP."
        "&ENTREE: new(U). b: *(X) => X / @L:%ETIQUETTE('b')(w='new'). --> %STOP."
        "&ENTREE: show(U). c: *(X) => N / N:(w=w(%ETIQUETTE('a'))||w(%ETIQUETTE('b'))). --> %STOP."
    )
    stage = "[[stage]]\nkind='telesi'\nentry='{}'\n"
    saving = stage.format("old") + "[[stage]]\nkind='write_labels'\nfile='labels'"
    assert sygide({"g.telesi": grammar, "sygide.toml": saving}, "in.ptb")[0] == 0
    reading = (
        stage.format("new")
        + f"[[stage]]\nkind='read_labels'\nfile='labels'\nmode='{mode}'\n"
        + stage.format("show")
    )
    assert sygide({"sygide.toml": reading}, "in.ptb")[1] == expected


@pytest.mark.parametrize(
    ("manifest", "problem"),
    [
        ("[[stage]]\nkind='telesi'\n\n[[stage]]\nkind='telsi'", "5:1: error: 'telsi' is not one of"),
        (
            "[[stage]]\nkind='telesi'\ngrammar='g'\n[[stage]]\nkind='opale'\ngrammar='wrods'",
            "6:1: error: unknown OPALE grammar 'wrods'; did you mean 'words'?",
        ),
        ("[[stage]]\ngrammar='g'", "1:3: error: this stage needs a `kind`"),
        ("[stage]\nkind='opale'", "1:2: error: write each stage under a heading with double brackets"),
        ("[[stage]]\nkind='agate'\nentry='main'", "3:1: error: unknown setting 'entry'"),
        ("[[stage]]\nkind='telesi'\nlabels='x'", "3:1: error: unknown label dictionary 'x'"),
        ("[[stage]]\nkind='telesi'\nentry='x'", "3:1: error: unknown entry 'x'"),
        ("[[stage]]\nkind='write_structure'", "2:1: error: this stage needs a `file`"),
        ("[[stage]]\nkind='opale'\nreads='output'", "3:1: error: no AGATE stage before this one"),
    ],
)
def test_a_mistake_in_a_stage_is_placed(manifest, problem):
    (found,) = problems(rules(""), files={**TEXT_TO_TEXT, "sygide.toml": manifest})
    assert found.startswith(f"sygide.toml:{problem}")


def test_a_rule_calls_opale(sygide):
    grammar = rules("r: X(*) => X(*&OPALE(w(X)||' deux')*).")
    assert (
        sygide({**TEXT_TO_TEXT, "g.telesi": grammar}, "in.ptb", "--to", "bracket")[1]
        == "(p (k ( (k)) ( (deux))))\n"
    )


def test_a_rule_reads_the_input_text(sygide):
    rule = "r: *(X) => N / N:(w=%NOMFICH||%TEXT(3,4)||%ENTCH(%LGTEXT)||%ENTCH(%LGTEXT(L)))."
    files = {**TEXT_TO_TEXT, "g.telesi": rules(rule), "in.txt": "é déjà"}
    assert sygide(files, "in.txt")[1] == "in.txtdéj96!\n"


def test_messages_are_read_whole_or_by_lines_and_written_in_order(sygide):
    procedures = "&PROC: ENTREEL: next(box,w); ENTREE: all(box,w); SORTIE: log(box,w)."
    text = "r: *(X) // next => X(N) / N:(w=w(box); log()).\ns$HLT: *(X) => X // all; log."
    Path("MESSAGE.sygent").write_bytes("é\r\nb\r\n".encode("utf-16"))
    assert sygide({"g.telesi": rules(text, "I", procedures)}, "in.ptb")[1] == "(p k é b)\n"
    assert Path("MESSAGE.sygst").read_text(encoding="utf-8") == "ébé\nb\n"


def test_a_format_goes_through_a_file(sygide):
    procedures = "&PROC: SORTIE: put(box). &PROC: ENTREE: get(box)."
    sygide({"g.telesi": rules("r: X(*) => X // w(box)='é'; n(box)=-5; put.", preamble=procedures)}, "in.ptb")
    image = struct.pack("<ih30xi", 1, -5, 2) + "é".encode()
    assert Path("MODINT/FORMATS.sygsft").read_bytes() == image
    reading = {"g.telesi": rules("r: *(X) // get => X(N) / N:(w=w(box)||%ENTCH(n(box))).", "I", procedures)}
    Path("MODINT/FORMATS.sygeft").write_bytes(image * 2)
    assert sygide(reading, "in.ptb")[1] == "(p k é-5 é-5)\n"
    Path("MODINT/FORMATS.sygeft").write_bytes(image[:-1])
    assert "in rule 'r': the file of formats ends in the middle" in sygide(reading, "in.ptb")[2]


def grafting(name):
    return {"g.telesi": rules(f"r: X(*) => X(*&LECT('{name}',1)*).")}


def test_a_rule_reads_a_structure_in_the_project(sygide):
    assert sygide({**grafting("more.ptb"), "more.ptb": "(a b)"}, "in.ptb")[1] == "(p (k (a b)))\n"
    assert "in rule 'r': cannot use the file 'absent'" in sygide(grafting("absent"), "in.ptb")[2]


@pytest.mark.parametrize("name", ["../secret.ptb", "link.ptb", "{}/secret.ptb"])
def test_reading_outside_needs_the_user_s_leave(sygide, tmp_path, name):
    Path("link.ptb").symlink_to(tmp_path / "secret.ptb")
    status, out, err = sygide(grafting(name.format(tmp_path)), "in.ptb")
    assert (status, out) == (1, "")
    assert "is outside the project" in err
    assert sygide({}, "in.ptb", "--allow-files", "..")[1] == "(p (k secret))\n"


@pytest.mark.parametrize(
    ("name", "reason"), [("../out", "outside"), (".git/hooks/x", "hidden"), ("pipe", "not an ordinary")]
)
def test_a_project_cannot_choose_to_write_anywhere(sygide, name, reason):
    os.mkfifo("pipe")
    grammar = rules("r: X(*) => X // log.", preamble=LOG)
    for manifest in (f"[io]\nmessages_out='{name}'", f"[[stage]]\nkind='write_structure'\nfile='{name}'"):
        status, _, err = sygide({"g.telesi": grammar, "sygide.toml": manifest}, "in.ptb")
        assert (status, reason in err, Path(name).is_file()) == (1, True, False)


def test_a_run_can_be_kept_from_writing(sygide):
    stages = "[[stage]]\nkind='telesi'\n" + "".join(
        f"[[stage]]\nkind='{it}_structure'\nfile='a/b'\n" for it in ("write", "read")
    )
    write(".", {**TEXT_TO_TEXT, "g.telesi": rules("r: X(*) => // log.", preamble=LOG), "sygide.toml": stages})
    before = set(Path().rglob("*"))
    pipeline = Builder(Path()).build().pipeline(Choices(access=Access(writes=False)))
    assert pipeline.run(read(pipeline, "(p k)")).structure.size() == 1
    assert set(Path().rglob("*")) == before


@pytest.mark.parametrize(
    ("procedures", "message"),
    [
        ("&PROC: SORTIE: log(plain).", "must be defined after '&REG-COM.'"),
        ("&PROC: SORTIE: log(box,n).", "a message is a string or a vector"),
        ("&PROC: SORTI: log(box).", "expected ENTREE:, ENTREEL: or SORTIE:"),
    ],
)
def test_a_wrong_file_procedure(procedures, message):
    (found,) = problems(
        rules("r: X => X // log.", preamble=procedures),
        files={"f.fmt": "&REFER(d). plain: . &REG-COM. box: ."},
    )
    assert message in found
