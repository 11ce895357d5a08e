import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.support import VARIABLES, network, rules, write

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared/data"
COMMAND = [sys.executable, "-m", "sygide"]


@pytest.fixture
def sygide(call):
    grammar = rules("hit: X / X: w='k' => X / X:X(w='é').\nmiss: X / X: w='z' => X.")
    write(".", {"v.var": VARIABLES, "g.telesi": grammar, "in.ptb": "(p k)\n(q k k)\n"})
    return call


def test_run_keeps_results_and_remarks_apart(sygide):
    status, out, err = sygide("run . -i in.ptb --trace")
    assert (status, out) == (0, "(p é)\n(q é é)\n")
    assert "rule hit: X='k' => X='é'" in err
    assert err.split()[-3:] == ["hit*", "3", "miss"]


def test_json_goes_out_and_comes_back(sygide):
    write(".", {"saved.json": sygide("run . in.ptb --to json --dimensions 2")[1]})
    assert sygide("run . saved.json --to bracket")[1] == "(p é)\n(p é)\n(q é é)\n(q é é)\n"
    assert "[2]" in sygide("draw saved.json")[1]


def test_check_shows_place_and_caret(sygide):
    write(".", {"g.telesi": rules("r: X / X: ww='k' => X.")})
    status, out, err = sygide("check .")
    assert (status, out) == (1, "")
    assert err.splitlines()[:3] == [
        "g.telesi:3:11: error: unknown variable 'ww'; did you mean 'w'?",
        "  r: X / X: ww='k' => X.",
        "            ^^",
    ]


def test_a_fault_at_run_time_names_the_rule_and_the_input(sygide):
    write(".", {"g.telesi": rules("split: X / X: w='q' => X / X:X(n=1:-n(X)).")})
    status, out, err = sygide("run . in.ptb")
    assert (status, out) == (1, "(p k)\n")
    assert "g.telesi:3:1: error: in rule 'split': division by zero" in err
    assert "in.ptb:2:1: note:" in err


def test_a_failed_entry_warns(sygide):
    write(".", {"g.telesi": network("&ENTREE: main(U). r: X(*) => . --> %NUL.")})
    status, out, err = sygide("run . in.ptb")
    assert (status, out) == (0, "(p k)\n(q k k)\n")
    assert "warning: no path from 'main' reaches %STOP" in err


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("chekc .", 2, "did you mean 'check'?"),
        ("run nowhere in.ptb", 2, "nowhere is not a folder"),
        ("run . in.ptb --var x", 2, "unknown variable 'x'"),
        ("run . in.ptb --entry mian", 2, "did you mean 'main'?"),
        ("run . in.ptb --dimensions 17", 2, "from 1 to 16"),
        ("run . in.ptb --limit steps=1", 2, "passes"),
        ("new x --from startre", 2, "did you mean 'starter'?"),
        (".", 2, "needs a terminal"),
        ("run . absent.ptb", 1, "cannot read absent.ptb"),
        ("new .", 1, "already exists"),
        ("run . bad.ptb", 1, "bad.ptb:2:1: error:"),
        ("run . empty.ptb", 0, "empty.ptb is empty"),
    ],
)
def test_wrong_calls_and_bad_files(sygide, line, status, message):
    write(".", {"bad.ptb": "(p k)\n(p (k)\n(p k)\n", "empty.ptb": "\n"})
    found = sygide(line)
    assert found[0] == status
    assert message in found[2]


def test_a_new_project_runs(sygide):
    assert sygide("new mine")[0] == 0
    assert sygide("run mine mine/trees.ptb")[1].startswith("(S (Subject (Det the) (Nom")


def test_standard_input_in_an_ascii_locale(sygide):
    environment = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = subprocess.run(
        [*COMMAND, "run", "."], input="(à k)".encode(), capture_output=True, env=environment
    )
    assert done.stdout.decode() == "(à é)\n"


def test_a_closed_pipe_is_no_error_message(sygide):
    write(".", {"in.ptb": "(p k)\n" * 20_000})
    with subprocess.Popen(
        [*COMMAND, "run", ".", "in.ptb"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as it:
        it.stdout.close()
        assert it.stderr.read() == b""


def test_watch_checks_again_after_a_save(sygide):
    with subprocess.Popen([*COMMAND, "check", ".", "--watch"], stderr=subprocess.PIPE, text=True) as watcher:
        try:
            assert "Compiled 2 rules" in watcher.stderr.readline()
            assert "Watching" in watcher.stderr.readline()
            write(".", {".draft": rules("r: X => Y($Z).")})
            Path(".draft").replace("g.telesi")
            assert "no point 'Z'" in watcher.stderr.readline() + watcher.stderr.readline()
        finally:
            watcher.kill()


def test_the_wheel_works_away_from_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path)
    script = (
        "import sygide.cli.main as cli, sygide.core.resources as resources;"
        "print(resources.bundled('themes').joinpath('dark.toml').stat().st_size > 0, cli.__file__);"
        "cli.main(['new', 'mine']); "
        "raise SystemExit(cli.main(['check', 'mine']) or cli.main(['learn', '--check']))"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, f"True {tmp_path.resolve() / 'sygide/cli/main.py'}\n")


@pytest.mark.skipif(not SHARED.is_dir(), reason="needs ../shared/data")
def test_a_real_treebank_is_edited_as_tsurgeon_edits_it(sygide):
    out = sygide(f"run {SHARED}/treebank-edits {SHARED}/gum/gum.ptb")[1]
    assert out.splitlines() == (SHARED / "gum/gum.edited.ptb").read_text(encoding="utf-8").splitlines()


@pytest.mark.skipif(not SHARED.is_dir(), reason="needs ../shared/data")
def test_a_real_conllu_file_comes_back_byte_for_byte(sygide):
    write(
        ".", {"v.var": "DEFINIT d. DECLARE b. CHAINE: w; form. POT: upos; Gender. REF: head. FIN b. FIN d."}
    )
    path = SHARED / "ud-french-gsd/fr_gsd-ud-dev.conllu"
    assert sygide(f"run . {path}")[1].encode().split(b"\n") == path.read_bytes().split(b"\n")
