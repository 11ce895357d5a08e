"""The real IDE, in a terminal of its own, ends with unsaved edits."""

import os
import pty
import select
import signal
import subprocess
import sys
import termios
import time
from contextlib import suppress

import pytest

from sygide.ide.editing.drafts import DraftStore, read_drafts, state_folder
from tests.support import UNPRIVILEGED


class Terminal:
    def __init__(self, project):
        self.outside, self.inside = pty.openpty()
        self.seen = b""
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), self.inside)
        environment = {**os.environ, "TERM": "xterm", "COLUMNS": "80", "LINES": "24"}
        command = [*UNPRIVILEGED, sys.executable, "-m", "sygide", str(project)]
        self.process = subprocess.Popen(command, env=environment, start_new_session=True, **streams)

    def until(self, condition):
        limit = time.monotonic() + 90
        while not condition():
            assert time.monotonic() < limit
            if select.select(list(filter(None, [self.outside])), [], [], 0.02)[0]:
                self.seen += os.read(self.outside, 65536)

    def hang_up(self):
        if self.outside:
            os.close(self.outside)
        self.outside = None


def engines(project):
    listing = subprocess.run(["ps", "-Aww", "-o", "args="], capture_output=True, text=True, check=True)
    return listing.stdout.count(f"sygide.debug.server {project}")


@pytest.fixture
def terminal(project):
    terminal = Terminal(project)
    terminal.until(lambda: b"Breakpoint" in terminal.seen and engines(project))
    os.write(terminal.outside, "/* precious ¤".encode())
    terminal.until(lambda: "¤".encode() in terminal.seen)
    yield terminal
    terminal.process.kill()
    terminal.process.wait()
    terminal.hang_up()
    with suppress(OSError):
        os.close(terminal.inside)


def kept(project):
    store = DraftStore(project)
    [path] = store.abandoned()
    store.close()
    return read_drafts(path)["tidy.telesi"].text


def test_sigterm_keeps_the_last_key_and_gives_the_terminal_back(terminal, project):
    terminal.process.terminate()
    terminal.until(lambda: terminal.process.poll() is not None and not engines(project))
    assert terminal.process.returncode == 128 + signal.SIGTERM
    assert termios.tcgetattr(terminal.inside)[3] & termios.ECHO
    assert kept(project).startswith("/* precious ¤")


@pytest.mark.parametrize("is_signalled", [True, False])
def test_a_closed_terminal_keeps_the_last_key(terminal, project, is_signalled):
    terminal.hang_up()
    if is_signalled:
        terminal.process.send_signal(signal.SIGHUP)
    terminal.until(lambda: terminal.process.poll() is not None and not engines(project))
    assert kept(project).startswith("/* precious ¤")


def test_edits_to_a_read_only_folder_are_put_aside(terminal, project):
    before = (project / "tidy.telesi").read_bytes()
    project.chmod(0o555)
    for keys, answer in ((b"\x13", b"Not saved"), (b"\x11", b"aside")):  # Ctrl-S, Ctrl-Q
        os.write(terminal.outside, keys)
        terminal.until(lambda answer=answer: answer in terminal.seen)
    os.write(terminal.outside, b"\x1b[F\r")  # End, Enter
    terminal.until(lambda: terminal.process.poll() is not None and not engines(project))
    project.chmod(0o755)
    assert (terminal.process.returncode, (project / "tidy.telesi").read_bytes()) == (0, before)
    assert kept(project).startswith("/* precious ¤")


def test_no_process_outlives_a_kill(terminal, project):
    terminal.until(lambda: engines(project) > 1 and any(state_folder(project, "drafts").glob("*.json")))
    terminal.process.kill()
    terminal.until(lambda: terminal.process.poll() is not None and not engines(project))
    assert kept(project).startswith("/")
