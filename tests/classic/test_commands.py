import io
import json
import os
import re
import shlex
import shutil
import sys
import threading
import tomllib
from importlib import import_module
from pathlib import Path

import pytest

from sygide.cli.classic.messages import read_messages
from sygide.cli.main import main
from sygide.workspace.manifest import written_manifest
from sygide.workspace.project import open_project
from tests.support import write

ROOT = Path(__file__).parents[2]
SCRIPTS = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["scripts"]

OPALE = "'OPALE' 'a' 'a' '' 'd' '0' '0' '0' '0'\n"
TELESI = "'TELESIS' 'g' '' 'd' 'one' 'm' 'w' 1\n'0' '' ''\n'0' '' ''\n'0' '0'\n'' '' '' '0' '0'\n"
AGATE = "'AGATE' 'a' 'a' 'd' 1 '0' '0' '0'\n"
FILES = {
    "variables": "DEFINIT d. DECLARE m. CHAINE: w. EXC: k(x,y). NEX: s(p,q,r). ARITH: n. FIN m. FIN d.",
    "formats": "&REFER(d). plain: k=x. &REG-COM. mail: .",
    "words": "&REFER(d,a). &MORPHE. 'sol' : k=x; w='sun'. 'luna' : k=x; w='moon'. &FIN.",
    "analysis": "&REFER(d,a). &INIT(start). &CLEX(k). (x) -> (take). &REGLES. start: . take: / w(EC)=w(ED). &FIN.",
    "rules": """&REFER(d,g). &GRAMMAIRE.
&ENTREE: one(U). rise: X / X: w='sun' => X / X:X(n=1). --> two.
&GRAM: two(U). turn: *(R(A,B)) => R(B,A). --> three.
&GRAM: three(U). never: X / X: w='star' => X. --> %STOP.
&FIN.""",
    "labels": "&REFER(d,a). &CLEX(k). &VAL. &SINON: k=x. &FIN.",
    "generation": "&REFER(d,a). &INIT(start). &CLEX(k). (x) -> (say). &REGLES. start: . say: // TCHAINE(CC,0,*,w(EC)); HALT. &FIN.",
    "MODINT/PARAMSYGM": OPALE + TELESI + AGATE,
    "text.es": "sol luna\n",
}
BUILD = [
    "compvar MSGR variables -i",
    "compfor MSGR formats -i",
    "compdch MSGR words -i",
    "compgro MSGR analysis -i",
    "compgrtl MSGR rules -i",
    "compdctq MSGR A labels -i",
    "compgra MSGR generation -i",
]


@pytest.fixture
def shell(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def call(line, status=0, given=b""):
        name, *words = shlex.split(line)
        module, function = SCRIPTS[name].split(":")
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(given)))
        found = getattr(import_module(module), function)(words)
        printed = capsys.readouterr()
        assert found == status, printed
        return printed

    return call


@pytest.fixture
def built(shell):
    write(".", FILES)
    for line in BUILD:
        shell(line)
    return shell


def text(name):
    return Path(name).read_text(encoding="utf-8")


def parameters(*blocks):
    write(".", {"MODINT/PARAMSYGM": "".join(blocks)})


def stored():
    return {path.name: path.read_bytes() for path in Path("MODINT").iterdir()}


@pytest.mark.parametrize("name", [name for name in SCRIPTS if name != "sygide"])
def test_each_command_has_help_and_refuses_a_wrong_call(shell, name):
    assert name in shell(f"{name} --help").out
    assert "error" in shell(f"{name} a b c d e f g h -é", 2).err


def test_the_forms_of_a_call(built):
    assert built("sygmart MSGR", given=b"luna sol").out == "sun moon\n"
    assert built("sygmart MSGR -t text.es -c").out == "moon sun\n"
    assert re.findall(r"\w+\*", built("sygmart MSGR -t text.es -i").err) == [
        "start*",
        "take*",
        "rise*",
        "turn*",
        "start*",
        "say*",
    ]
    assert (text("text.es.syg"), text("SORTIE")) == ("moon sun\n", "")
    built("sygmart MSGR MODINT/PARAMSYGM text.es -n")
    assert (text("LISTE"), text("RESUL")) == ("sol luna\n", "moon sun\n")
    built("sygmart MSGR -t text.es -p -L2")
    assert text("SORTIE") == "sol luna\n\n\fmoon sun\n"
    assert "write -t before text.es" in built("sygmart MSGR text.es", 2).err


def test_names_with_substitutions_and_outside_the_folder(built, tmp_path_factory):
    away = tmp_path_factory.mktemp("away")
    shutil.copy("text.es", away)
    parameters(
        "'NOM FICHIER RESULTAT' '%#.en'\n",
        OPALE,
        f"'ECSTRUCT' '%*.first' 'ECRITURE STRUCTURE' '{away}/kept'\n",
        AGATE,
    )
    built(f"sygmart MSGR -t {away}/text.es")
    assert text(away / "text.en") == "sun moon\n"
    assert text("MODINT/text.es.first") == text(away / "kept")
    assert text(away / "kept").startswith("ELEM(d,")
    parameters("'LECTURE STRUCTURE' 'text.es.first'\n", TELESI, AGATE)
    assert built("sygmart MSGR").out == "moon sun\n"


def test_named_labels_pass_from_one_run_to_the_next(built):
    grammar = "&REFER(d,g). &GRAMMAIRE. &ENTREE: one(U). r: X / X: w='sun' => X / {}. --> %STOP. &FIN."
    write(
        ".",
        {
            "keep": grammar.format("@L:%ETIQUETTE('last')(w='kept')"),
            "use": grammar.format("X:X(w=w(%ETIQUETTE('last')))"),
        },
    )
    built("compgrtl MSGR keep")
    parameters(OPALE, TELESI, "'ECRITURE ETIQUETTES NOMMEES' 'DUMP' 'names'\n")
    built("sygmart MSGR -t text.es")
    built("compgrtl MSGR use")
    parameters(OPALE, "'LECTURE ETIQUETTES NOMMEES' 'FUSION' 'names'\n", TELESI, AGATE)
    assert built("sygmart MSGR -t text.es -c").out == "kept moon\n"


def test_traces_between_two_grammars(built):
    parameters(OPALE, TELESI.replace("'0' '' ''\n'0' '' ''", "'1' 'two' ''\n'1' 'TWO' 'two'"))
    trace = built("sygmart MSGR -t text.es -c").out
    assert re.findall(r"grammar (\w+)", trace) == ["two", "three"]
    assert trace.count("[1] .1-1.") == 2  # on entering two, and after its rule
    parameters(OPALE, TELESI.replace("'0' '' ''\n'0' '' ''\n'0'", "'1' '' 'one'\n'0' '' ''\n'1'"))
    built("sygmart MSGR -t text.es")
    assert re.findall(r"(?:grammar|rule|result of) (\w+)", text("SORTIE")) == ["one", "rise", "TELESI"]
    assert "moon" in text("SORTIE").partition("result of")[2]


def test_the_trace_of_opale_alone_and_called_by_a_rule(built):
    parameters(OPALE.replace("'d' '0' '0'", "'d' '1' '0'"))
    brief = built("sygmart MSGR -t text.es -c").out
    parameters(OPALE.replace("'d' '0' '0'", "'d' '1' '1'"))
    assert "word 'luna'" in brief and len(built("sygmart MSGR -t text.es -c").out) > len(brief)
    write(
        ".",
        {
            "call": "&REFER(d,g). &GRAMMAIRE. &ENTREE: one(U). r: X / X: w='sun' => X(*&OPALE(w(Y))*,Y) / Y:(w='luna'). --> %STOP. &FIN.".replace(
                "w(Y)", "w(X)"
            )
        },
    )
    built("compgrtl MSGR call")
    parameters(OPALE, TELESI.replace("'' '' '' '0' '0'", "'a' 'a' '' '1' '0'"))
    assert "word 'sun'" in built("sygmart MSGR -t text.es -c").out


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        (
            "'TELESIS'",
            "'TELESISS'",
            "2:1: error: expected a block's name, as the OPALE block is complete, not 'TELESISS'; did you mean 'TELESIS'?",
        ),
        (
            "'w' 1",
            "'w' 17",
            "2:36: error: expected the number of dimensions (1 to 16) in this TELESIS block, not '17'",
        ),
        (
            "'d' '0' '0' '0' '0'",
            "'d' '0' '0' '0'",
            "2:1: error: expected whether the result is detailed ('0' or '1') in this OPALE block",
        ),
        (
            "1 '0' '0' '0'\n",
            "1 '0'",
            "7:26: error: expected whether to trace the run ('0' or '1') in this AGATE block, but the file ends",
        ),
        (
            "'one'",
            "one",
            "2:22: error: expected the entry grammar's name, or '' in this TELESIS block; write it between straight quotes",
        ),
        (OPALE, "", "1:1: error: the first block must be 'OPALE' or 'LECTURE STRUCTURE'"),
        (
            "'g'",
            "'h'",
            "2:11: error: unknown TELESI grammar 'h' (MODINT holds g; to add one, run: compgrtl MSGR FILE)",
        ),
        ("'one'", "'two'", "2:22: error: unknown entry 'two'"),
        (
            "'' 'd' 'one'",
            "'' 'e' 'one'",
            "2:18: error: expected the definition that this grammar refers to, 'd', not 'e'",
        ),
        ("'w'", "'z'", "2:32: error: unknown variable 'z'"),
        (
            "'0' '' ''\n'0' '' ''",
            "'1' 'tow' ''\n'0' '' ''",
            "3:5: error: unknown grammar 'tow'; did you mean 'two'?",
        ),
    ],
)
def test_a_wrong_parameter_file(built, old, new, error):
    parameters(FILES["MODINT/PARAMSYGM"].replace(old, new, 1))
    assert built("sygmart MSGR -t text.es", 1).err.startswith(f"MODINT/PARAMSYGM:{error}")


def test_a_failed_or_cancelled_compilation_leaves_the_store(built):
    before = stored()
    write(
        ".", {"bad": FILES["rules"].replace("n=1", "nn=1"), "other": FILES["rules"].replace("(d,g)", "(d,h)")}
    )
    assert built("compgrtl MSGR bad -i", 1).err.startswith("bad:2:")
    assert re.search(r"    2  &ENTREE.*\n    >  bad:2:\d+: error", text("SORTIE"))
    built("compgrtl MSGR other -n")
    assert stored() == before
    built("compgrtl MSGR other")
    assert [entry["names"] for entry in json.loads(text("MODINT/telesi.modint"))["entries"]] == [["g"], ["h"]]
    built("compgrtl MSGR other -i -n")
    assert "MODINT holds none" in built("sygmart MSGR", 1).err


def test_listings(built):
    assert "    >  never => X(*X*)" in built("compgrtl MSGR rules -c -D -O").out
    built("compgrtl MSGR rules -L3")
    assert [page.count("\n") for page in text("SORTIE").split("\f")] == [3, 3, 3]


def test_what_is_stale_is_named_with_its_command(built):
    write(".", {"variables": "/* The same. */" + FILES["variables"]})
    built("compvar MSGR variables")
    built("sygmart MSGR")
    write(".", {"variables": FILES["variables"].replace("x,y", "x,y,z")})
    built("compvar MSGR variables")
    assert "run: compfor MSGR formats" in built("compgro MSGR analysis", 1).err
    commands = re.findall(r"stale: the variables of d changed .*run: (.*)", built("sygmart MSGR", 1).err)
    assert sorted(commands) == sorted(line.removesuffix(" -i") for line in BUILD[1:])
    for line in commands:
        built(line)
    assert built("sygmart MSGR -t text.es -c").out == "moon sun\n"


def test_each_system_has_its_own_label_dictionaries(built):
    write(".", {"own": "&REFER(d,a). &CLEX(k). &VAL. &SINON: k=y. &FIN."})
    built("compdctq MSGR T own")
    parameters(OPALE, TELESI.replace("'g' ''", "'g' 'a'"), AGATE)
    assert built("sygmart MSGR -t text.es -c").out == "moon sun\n"


def test_updating_a_dictionary_and_reading_from_the_right(built):
    write(".", {"more": "&REFER(d,a). &MORPHE. 'a' : k=x; w='A'. 'b' : k=x; w='B'. &FIN."})
    assert "without -d" in built("compdch MSGR more -r -d", 1).err
    built("compdch MSGR more -r")
    assert built("sygmart MSGR", given=b"ab").out == "B\n"
    built("compdch MSGR more -d")
    assert built("sygmart MSGR", given=b"ab").out == "A\n"


@pytest.mark.parametrize(
    "content", ["", "[]", '{"version": 1, "entries": [{"names": 1, "path": "", "text": "", "against": {}}]}']
)
def test_a_damaged_store(built, content):
    write(".", {"MODINT/telesi.modint": content})
    assert "telesi.modint is damaged; make it again with compgrtl and -i" in built("sygmart MSGR", 1).err
    built("compgrtl MSGR rules -i")


def test_version_1_of_the_store_still_runs(shell):
    shutil.copytree(Path(__file__).parent / "fixtures/modint-1", "MODINT")
    assert shell("sygmart MSGR", given=b"sol luna").out == "moon sun\n"


def test_a_program_that_knows_only_the_table_sends_a_format_down_a_pipe(built):
    built("gentbvar MSGR")
    table = text("MODINT/TABLEVAR")
    index, bits = re.search(r"DEFINITION\(d, (\d+),.*?GLOBALE\(m, (\d+),", table, re.DOTALL).groups()
    mask = 0
    for value, unit in (("y", 8), ("p", 32), ("r", 32)):
        origin, number = re.search(rf"VALEUR\({value}, (\d+), (\w+)\)", table).groups()
        mask |= int(number, 16) << int(origin) * unit
    mask |= 300 << int(re.search(r"VARIABLE\(n, ARITH, (\d+)", table)[1])
    image = int(index).to_bytes(4, "little") + mask.to_bytes(int(bits) // 8, "little") + b"\4\0\0\0star"
    rule = "r: X / X: (w='sun') & fetch & (k(mail)=y) & (s(mail)=p|r) & (n(mail)=300) => X / X:X(w=w(mail))."
    write(
        ".",
        {
            "reader": f"&REFER(d,g). &PROC: ENTREE: fetch(mail). &GRAMMAIRE. &ENTREE: one(U). {rule} --> %STOP. &FIN."
        },
    )
    built("compgrtl MSGR reader")
    os.mkfifo("MODINT/pipe")
    threading.Thread(target=Path("MODINT/pipe").write_bytes, args=(image,), daemon=True).start()
    parameters(OPALE, "'NOM FORMATS ENTREE' 'pipe'\n", TELESI, AGATE)
    assert built("sygmart MSGR -t text.es -c").out == "star moon\n"


def test_each_stage_writes_messages_where_the_block_before_it_says(built):
    rule = "r: X / X: w='sun' => X / X:X(w(mail)='hello'; post)."
    write(
        ".",
        {
            "writer": f"&REFER(d,g). &PROC: SORTIE: post(mail,w). &GRAMMAIRE. &ENTREE: one(U). {rule} --> %STOP. &FIN."
        },
    )
    built("compgrtl MSGR writer")
    parameters(OPALE, "'NOM MESSAGES SORTIE' '#.log'\n", TELESI, "'NOM MESSAGES SORTIE' ''\n", TELESI)
    built("sygmart MSGR -t text.es")
    assert text("text.log") == text("MESSAGE.sygsrt") == "hello"


def test_the_translator_gives_the_same_through_the_classic_commands(shell, capsys):
    shutil.copytree(ROOT / "sample_projects/french_english", ".", dirs_exist_ok=True)
    assert main(["run", ".", "examples.txt"]) == 0
    expected = capsys.readouterr().out
    for line in text("classic/build.sh").splitlines():
        if line.startswith("comp"):
            shell(line)
    assert shell("sygmart MSGR classic/parameters examples.txt -c").out == expected


@pytest.mark.parametrize(("ending", "codec"), [("latin1", "latin-1"), ("utf8", "utf-8"), ("utf16", "utf-16")])
def test_the_messages_file_chooses_the_encoding(built, ending, codec):
    Path("words").write_text(FILES["words"].replace("moon", "Ã©lune"), encoding=codec)
    Path("text.es").write_text("luna\n", encoding=codec)
    Path("MSGR").symlink_to(f"MSGR.{ending}")
    built("compdch MSGR words")
    built(f"sygmart MSGR.{ending} -t text.es")
    assert Path("text.es.syg").read_bytes() == "Ã©lune\n".encode(codec)


def test_a_messages_file_can_be_made(built):
    built("CRFICHCAR characters")
    built("CRMSGER MSGR characters FICHMSG.h FIMSGUNIX.h")
    assert text("MSGR") == text(Path(__file__).parent / "fixtures/messages-1")
    assert read_messages("MSGR").encode("é") == b"\xe9"
    for widths, encoded in (("1 1 V", b"\xc3\xa9"), ("2 1 V F", b"\xe9\0")):
        built(f"CRFICHCAR characters {widths}")
        built("CRMSGER MSGR characters")
        assert read_messages("MSGR").encode("é") == encoded
    assert "expected F or V, not 'X'" in built("CRFICHCAR characters 1 1 X", 2).err
    assert "words is not a file of characters" in built("CRMSGER MSGR words", 1).err


@pytest.mark.parametrize("kept", [["MODINT/*"], ["MODINT/PARAMSYGM"], []])
def test_a_classic_folder_opens_as_a_project(built, kept):
    for path in set(Path().glob("MODINT/*")) - {it for pattern in kept for it in Path().glob(pattern)}:
        path.unlink()
    write(".", {"rules copy": FILES["rules"].replace("B,A", "A,B"), "notes": "DEFINIT is a keyword"})
    kinds = open_project(Path()).recognised
    assert {path: kind.split()[0] for path, kind in kinds.items()} == {
        "variables": "var",
        "formats": "fmt",
        "words": "dch",
        "analysis": "opale",
        "rules": "telesi",
        "labels": "dct",
        "generation": "agate",
    }
    assert built("sygide run . text.es").out == "moon sun\n"
    write(".", {"sygide.toml": written_manifest(kinds)})
    assert not open_project(Path()).recognised
    assert built("sygide run . text.es").out == "moon sun\n"


def test_a_project_follows_the_parameter_file(built):
    write(".", {"for telesi": FILES["labels"]})
    built("compdctq MSGR T 'for telesi'")
    parameters(OPALE, AGATE)
    assert built("sygide run . text.es").out == "sun moon\n"
    parameters(OPALE, "'ECSTRUCT' '../../out' ", AGATE)
    assert "outside" in built("sygide run . text.es", 1).err
    parameters(OPALE, "'AGATE' 'a'")
    assert "MODINT/PARAMSYGM:2:12: error: expected" in built("sygide check .", 1).err
