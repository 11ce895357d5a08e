from queue import SimpleQueue

import pytest

from sygide.core.files import write_atomically
from sygide.workspace.watching import Watcher


class Watched:
    def __init__(self, root):
        self.root = root
        self.reports = SimpleQueue()
        self.watcher = Watcher(root, self.reports.put)
        self.flags = 0

    def changes(self):
        """The names reported before a flag file, which is written last."""
        self.flags += 1
        flag = self.root / f"flag{self.flags}"
        write_atomically(flag, b"")
        seen = set()
        while flag not in seen:
            seen |= self.reports.get(timeout=60)
        return {path.name for path in seen - {flag}}


@pytest.fixture
def watched(tmp_path):
    root = tmp_path.resolve() / "project"
    root.mkdir()
    (root / "a.telesi").write_text("old")
    watched = Watched(root)
    with watched.watcher:
        yield watched


def test_a_plain_write(watched):
    (watched.root / "a.telesi").write_text("new")
    assert watched.changes() == {"a.telesi"}


def test_an_atomic_save_reports_the_file_and_not_its_draft(watched):
    write_atomically(watched.root / "a.telesi", b"new")
    assert watched.changes() == {"a.telesi"}


def test_a_save_that_renames_the_file_away_first(watched):
    (watched.root / "a.telesi").rename(watched.root / "a.telesi~")
    (watched.root / "a.telesi").write_text("new")
    (watched.root / "a.telesi~").unlink()
    assert watched.changes() == {"a.telesi"}


def test_a_deletion(watched):
    (watched.root / "a.telesi").unlink()
    assert watched.changes() == {"a.telesi"}


def test_reading_and_hidden_files_are_no_change(watched):
    (watched.root / "a.telesi").read_text()
    (watched.root / ".git").mkdir()
    (watched.root / ".git" / "index").write_text("x")
    assert watched.changes() == set()


def test_known_content_is_no_change(watched):
    watched.watcher.expect(watched.root / "a.telesi", b"mine")
    write_atomically(watched.root / "a.telesi", b"mine")
    assert watched.changes() == set()


def test_one_file_outside_the_project(watched):
    outside = watched.root.parent / "corpus.ptb"
    watched.watcher.include(outside)
    write_atomically(outside.with_name("other.ptb"), b"(b)")
    write_atomically(outside, b"(a)")
    assert watched.reports.get(timeout=60) == {outside}
