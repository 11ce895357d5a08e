"""Commands whose streams, disk or user fail them."""

import os
import pty
import resource
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

from sygide.cli.console import write_encoded
from sygide.workspace.samples import create_project
from tests.awkward import OBEYED, WORD, awkward_project
from tests.support import UNPRIVILEGED

COMMAND = [sys.executable, "-m", "sygide"]


def interruptible():
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    create_project(tmp_path / "p")
    monkeypatch.chdir(tmp_path / "p")
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    return tmp_path / "p"


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


@pytest.mark.parametrize("line", ["--help", "check . -D", "test .", "draw trees.ptb", "export ."])
def test_a_closed_pipe_is_not_remarked_on(line, closed_pipe):
    done = subprocess.run([*COMMAND, *line.split()], stdout=closed_pipe, stderr=subprocess.PIPE, text=True)
    assert done.returncode == (0 if line == "--help" else 141)
    assert "Error" not in done.stderr


def test_an_error_told_to_a_closed_pipe(closed_pipe):
    assert subprocess.run([*COMMAND, "run", ".", "none.ptb"], stderr=closed_pipe).returncode == 141


def test_streams_that_are_closed_from_the_start():
    assert subprocess.run([*COMMAND, "test", "."], preexec_fn=lambda: os.closerange(1, 3)).returncode == 0


@pytest.mark.parametrize("line", ["run . pipe.ptb", "draw pipe.ptb", "export . pipe.ptb"])
def test_ctrl_c_is_not_remarked_on(line, project):
    os.mkfifo("pipe.ptb")
    with (
        subprocess.Popen([*COMMAND, *line.split()], stderr=subprocess.PIPE, preexec_fn=interruptible) as it,
        (project / "pipe.ptb").open("w"),
    ):
        it.send_signal(signal.SIGINT)
        assert (it.stderr.read(), it.wait()) == (b"", 130)


def test_ctrl_c_before_a_command_has_started():
    script = "import sygide.cli; raise KeyboardInterrupt"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).stderr == b""


@pytest.mark.parametrize("fault", ["no room", "read-only"])
def test_accepting_on_a_disk_that_takes_nothing(project, fault):
    def fill():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))

    (project / "tests.suite").write_text("sygide suite 1\n\n> (S (N otters))\n")
    before = {path: path.read_bytes() for path in project.iterdir()}
    command = [*COMMAND, "test", ".", "--accept"]
    if fault == "read-only":
        project.chmod(0o555)
        done = subprocess.run([*UNPRIVILEGED, *command], capture_output=True, text=True)
        project.chmod(0o755)
    else:
        done = subprocess.run(command, capture_output=True, text=True, preexec_fn=fill)
    assert done.returncode == 1
    assert "cannot write" in done.stderr
    assert {path: path.read_bytes() for path in project.iterdir()} == before


def test_an_encoded_result_is_harmless_on_a_terminal(capsysbinary, monkeypatch):
    write_encoded("é\x1b\x9b\n".encode())
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    write_encoded("é\x1b\x9b\n".encode())
    assert capsysbinary.readouterr().out.decode() == "é\x1b\x9b\né??\n"


def test_a_result_is_exact_in_a_pipe_and_harmless_on_a_terminal(tmp_path):
    source = awkward_project(tmp_path / "q", "text")
    command = [*COMMAND, "run", source.parent, source, "--to", "text"]
    assert WORD[:12].encode() in subprocess.run(command, capture_output=True).stdout
    outside, inside = pty.openpty()
    subprocess.run(command, stdout=inside, check=True)
    os.close(inside)
    shown = b""
    with suppress(OSError), os.fdopen(outside, "rb", buffering=0) as terminal:
        while data := terminal.read(4096):
            shown += data
    assert "[/b]␛[41m" in shown.decode()
    assert not OBEYED.search(shown.decode())
