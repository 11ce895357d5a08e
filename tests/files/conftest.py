import shlex

import pytest

from sygide.cli.main import main


@pytest.fixture
def sygide(tmp_path, monkeypatch, capsys):
    """Runs a command line in a project's folder, whose name has spaces and accents."""
    (folder := tmp_path / "mes règles d'été").mkdir()
    monkeypatch.chdir(folder)
    monkeypatch.setattr("sys.stdin", None)

    def sygide(line):
        return main(shlex.split(line)), *capsys.readouterr()

    return sygide
