import os
import pty
import signal
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path

import psutil
import pytest

from sygide.workspace.corpus.processes import Lost, Processes
from tests.support import VARIABLES, rules, write

SAMPLES = Path(__file__).parents[2] / "sample_projects"
COMMAND = [sys.executable, "-m", "sygide"]
GRAMMAR = rules("hit: X / X: w='k' => X / X:X(w='é').\nbad: X / X: w='zero' => X / X:X(n=1:-n(X)).")


def outside(line, **options):
    """In a process of its own, which forks; under pytest, workers may have to be spawned."""
    done = subprocess.run([*COMMAND, *line.split()], capture_output=True, text=True, **options)
    return done.returncode, done.stdout, done.stderr


def trees(count, word="k"):
    return "".join(f"(t{rank} {word})\n" for rank in range(count))


@pytest.fixture
def sygide(call):
    write(".", {"p/v.var": VARIABLES, "p/g.telesi": GRAMMAR})
    return call


def test_a_folder_is_run_in_order_and_mirrored(sygide):
    write("in", {"b.ptb": "(b k)", "a/z.ptb": "(z k)", ".hidden.ptb": "(", "notes.txt": "not trees"})
    assert sygide("run p in in/b.ptb") == (0, "(z é)\n(b é)\n(b é)\n", "")
    for _ in range(2):
        assert sygide("run p in -o in/out --to json") == (0, "", "")
    assert sorted(str(it) for it in Path("in/out").rglob("*.*")) == ["in/out/a/z.json", "in/out/b.json"]
    assert sygide("run p in/out --to bracket")[1] == "(z é)\n(b é)\n"


def test_no_input_or_other_output_is_overwritten(sygide):
    write(".", {"a/x.ptb": "(a k)", "b/x.ptb": "(b k)"})
    assert sygide("run p a/x.ptb -o a/x.ptb")[0] == 2
    assert "which is the input" in sygide("run p a -o a")[2]
    assert "is already that of a/x.ptb" in sygide("run p a/x.ptb b/x.ptb -o out/")[2]
    assert (Path("a/x.ptb").read_text(), Path("out/x.ptb").read_text()) == ("(a k)", "(a é)\n")


def test_failures_keep_their_lines_and_the_rest_go_on(sygide):
    Path("in.ptb").write_bytes(f"{trees(9000, 'à')}(a zero)\n(open\n".encode() + b"(b \xff)\n(last k)\n")
    status, out, err = alone = outside("run p missing.ptb in.ptb -i")
    assert (status, out) == (1, trees(9000, "à") + "(last é)\n")
    for part in (
        "cannot read missing.ptb",
        "in.ptb:9001:1: note",
        "in.ptb:9002:1: error",
        "in.ptb:9003:4: error",
    ):
        assert part in err
    assert outside("run p missing.ptb in.ptb -i --jobs 3") == alone
    assert outside("run p - --jobs 2", input=trees(9000) + ")")[2].startswith("<stdin>:9001:1: error")


def test_an_endless_grammar_stops_the_run_and_leaves_the_old_file(sygide):
    write(".", {"p/g.telesi": rules("r: X / X: w='k' => X / X:X(n=n(X)+1).", "I"), "out.ptb": "old"})
    write(".", {"in.ptb": "(a k)\n(a k)\n" + trees(500, "fine") + trees(5000)})
    status, _, err = alone = outside("run p in.ptb -o out.ptb --limit passes=50 -i")
    assert (status, err.count("while running on this input")) == (1, 5)
    assert "3 inputs in a row reached a limit" in err
    assert outside("run p in.ptb -o out.ptb --limit passes=50 -i --jobs 2") == alone
    assert sorted(os.listdir()) == ["in.ptb", "out.ptb", "p"]  # noqa: PTH208
    assert Path("out.ptb").read_text() == "old"


@pytest.mark.parametrize(
    ("sample", "options"),
    [
        ("french_english", ""),
        ("treebank", ""),
        ("sorting", "--to svg"),
        ("unification", "--to latex"),
        ("unification", ""),
        ("ceta", "--to linear"),
        ("starpale", "--expand --to tree"),
    ],
)
def test_results_do_not_depend_on_the_jobs(sample, options):
    (name,) = (it for it in (SAMPLES / sample).iterdir() if it.suffix in (".txt", ".ptb", ".conllu"))
    line = f"run {SAMPLES / sample} {name} {name} -i {options}"
    alone = outside(line)
    assert alone[0] == 0 and alone[1] and "*" in alone[2]
    assert outside(f"{line} --jobs 2") == alone


def test_profiles_and_coverage_are_merged(sygide):
    write(
        ".",
        {
            "in.ptb": trees(3000),
            "p/t.suite": "sygide suite 1\n\n" + "> (a k)\n= (a é)\n\n> (b k)\n= (b k)\n\n" * 9,
        },
    )
    alone, shared = (outside(f"run p in.ptb --profile --jobs {jobs}")[2].split() for jobs in (1, 2))
    assert alone[5:8] == shared[5:8] and alone[6:8] == ["3000", "hit"]
    assert outside("test p -i --jobs 2") == sygide("test p -i")
    assert "hit* 18" in sygide("test p -i")[1]


FORMATS = "&REFER(d). &CONSTANTES. c: n=1. &REGISTRES. r: n=1. &REG-COM. m: w='x'."


@pytest.mark.parametrize(
    ("labels", "preamble", "reason"),
    [
        ("X:X(n=n(r)+n(c))", "", None),
        ("X:#r", "", None),
        ("X:X(n(r)=n(r)+1; n=n(r))", "", "writes the register 'r'"),
        ("X:X(count)", "&PROC: AFFECTATION. count: n(r)=n(r)+1.", "writes the register 'r'"),
        ("X:X(n=1)", "&PROC: AFFECTATION. unused: n(r)=n(r)+1.", None),
        ("X:X(keep(r))", "&PROC: AFFECTATION. keep(A): link=A.", "makes a reference to the register 'r'"),
        ("X:X(link=r)", "", "makes a reference to the register 'r'"),
        ("X:X(say)", "&PROC: SORTIE: say(m,w).", "reads or writes a file with 'say'"),
    ],
)
def test_state_is_found_before_running(sygide, labels, preamble, reason):
    write(
        ".",
        {
            "p/f.fmt": FORMATS,
            "p/g.telesi": rules(f"a: X => X / {labels}.", "U", preamble),
            "in.ptb": trees(900),
        },
    )
    status, out, err = outside("run p in.ptb --to linear --jobs 2")
    assert (status, out) == sygide("run p in.ptb --to linear")[:2] and status == 0, err
    assert f"may affect the next: rule 'a' {reason}" in err if reason else "sequence" not in err
    assert outside("run p - --jobs 2", input="(a b)")[2] == err  # This build comes from the cache.


def test_a_stage_that_writes_runs_in_sequence(sygide):
    stages = '[[stage]]\nkind = "telesi"\n[[stage]]\nkind = "write_structure"\nfile = "last.ptb"\n'
    write(".", {"p/sygide.toml": f"version = 1\n{stages}", "in.ptb": trees(2)})
    assert "the stage write_structure writes a file" in sygide("run p in.ptb --jobs 2")[2]


def test_the_whole_text_is_within_reach(sygide):
    grammar = rules("a: X / X: w='k' => X / X:X(w=%TEXT(1,2)||%ENTCH(%LGTEXT(L))).")
    write(".", {"p/g.telesi": grammar, "in.ptb": (text := "(é k)\n" + trees(9000))})
    assert outside("run p - --jobs 2", input=text) == (0, text.replace("k", f"é{len(text)}"), "")


def die_once(task):
    number, marker = task
    if number == 5 and not marker.exists():
        marker.touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return number


def test_a_dying_process_loses_nothing(tmp_path):
    with closing(Processes(die_once, 2)) as processes:
        results = processes.results(((number, tmp_path / "died") for number in range(30)), bool)
        assert [result for _, result in results] == list(range(30))
    assert (tmp_path / "died").exists()


def test_work_that_kills_every_process_is_given_up():
    with closing(Processes(os._exit, 2)) as processes, pytest.raises(Lost):
        list(processes.results([1], bool))


@pytest.mark.parametrize(
    ("ending", "status"), [("pipe", 141), (signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)]
)
def test_no_process_is_left_behind(sygide, ending, status):
    write(".", {"in.ptb": trees(100_000)})
    with subprocess.Popen(
        [*COMMAND, "run", "p", "in.ptb", "--jobs", "2"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        run.stdout.read(50_000)
        workers = psutil.Process(run.pid).children()
        assert len(workers) == 2
        run.stdout.close() if ending == "pipe" else run.send_signal(ending)
        # Standard error only ends once every worker has.
        assert (run.communicate(timeout=30)[1], run.returncode) == (b"", status)


def test_a_terminal_gets_a_progress_bar_which_is_cleared(sygide):
    ours, theirs = pty.openpty()
    options = {"stdin": subprocess.PIPE, "stderr": theirs, "env": {**os.environ, "TERM": "xterm"}}
    with subprocess.Popen([*COMMAND, "run", "p", "-", "-o", "out.ptb"], **options) as run:
        os.close(theirs)
        run.stdin.write(trees(300, "k" * 1000).encode())
        time.sleep(0.7)
        assert not Path("out.ptb").exists()
    shown = b""
    with suppress(OSError), open(ours, "rb", buffering=0) as screen:  # noqa: PTH123
        while more := screen.read(4096):
            shown += more
    assert b" done  <stdin>" in shown and shown.endswith(b"\r\x1b[K")
    assert Path("out.ptb").read_text().count("\n") == 300


def test_word_positions_are_those_of_the_file(sygide):
    grammar = "&REFER(d,g). &INIT(begin). &CLEX(e). (x) -> (place). &REGLES. begin: . place: / w=%ENTCH(%PLFICH). &FIN."
    files = {
        "v.var": "DEFINIT d. DECLARE b. CHAINE: w. EXC: e(x). FIN b. FIN d.",
        "g.dch": "&REFER(d,g). &MORPHE. 'été': e=x. &FIN.",
        "g.opale": grammar,
        "sygide.toml": 'version = 1\nunit = "line"\n',
    }
    write("text", files)
    Path("in.txt").write_text(f"été{' ' * 94}\n" * 1000, encoding="utf-16")
    status, out, err = outside("run text in.txt --to text --jobs 2")
    assert (status, out.split()) == (0, [str(100 * line) for line in range(1000)]), err
