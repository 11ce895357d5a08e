from xml.etree import ElementTree

import pytest

from sygide.cli.main import main
from tests.awkward import OBEYED, PROJECTS, WORD, awkward_project
from tests.debug.pages import data_of


@pytest.mark.parametrize("kind", PROJECTS)
def test_words_and_file_names_stay_text(kind, tmp_path, capsys):
    source = awkward_project(tmp_path, kind)

    def said(command, *options):
        assert main([command, str(tmp_path), *map(str, options)]) in (0, 1)
        out, errors = capsys.readouterr()
        assert not OBEYED.search(errors), (command, options)
        return out, errors

    assert "Compiled" in said("check")[1]
    assert "[/b]␛" in said("run", source, "--trace", "-i", "--profile")[1]
    for line in (
        ["check", "-D"],
        ["test", "-i"],
        ["why", source, "--rule", "r"],
        ["run", source, "--to", "tree"],
    ):
        out, errors = said(*line)
        assert not OBEYED.search(out), line
        assert "[b]␛" in out or line[0] in ("check", "run"), errors

    picture = ElementTree.fromstring(said("run", source, "--to", "svg")[0])
    assert "[/b]␛[41m</svg>" in "".join(picture.itertext())
    document = said("run", source, "--to", "latex")[0]
    assert not OBEYED.search(document)
    assert document.count(r"\end{forest}") == document.count(r"\begin{forest}")
    assert r"\textbackslash{}end\{forest\}" in document
    page = said("export", source)[0]
    assert not OBEYED.search(page)
    assert WORD[:4] in str(data_of(page))
    assert "<i>" not in page
